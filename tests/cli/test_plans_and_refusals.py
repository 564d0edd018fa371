"""Problems whose right plan, proof or refusal is known, each through the command line."""

from pathlib import Path

import pytest

from hrscore import Result, load_tables
from hrscore.cli import main
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.verify import verify
from hrscore.output.report.summary import YearSummary
from tests.command import Solver

HEADER = "id,lat,lon,demand_2022 "
TABLES = Path(__file__).parents[1] / "cases"
#: A degree of latitude is 111 km.
THREE_DISTANT = HEADER + "a,35,127,10 b,36,127,10 c,37,127,10"


@pytest.fixture(params=["", "--exact"], ids=["search", "exact"])
def solve(request, tmp_path, capsys):
    solver = Solver(tmp_path, capsys)
    return lambda flags, *paths, **tables: solver(
        f"--gamma 1 --backstop none {request.param} {flags}", *paths, **tables
    )


def test_spare_capacity_is_of_no_use_beyond_the_reach(solve):
    """Two stations could hold all 160 vehicles, but the towns lie 60 km apart."""
    (plan,) = solve("--capacity 100 --reach 15", demand=HEADER + "a,36,127,150 b,36.54,127,10").plans
    assert (plan["stations"], plan["station_count"], plan["served"]) == ({"a": 2, "b": 1}, 3, 160)


def test_only_the_open_site_serves(solve):
    (plan,) = solve("--stations 1", demand=THREE_DISTANT).plans
    (site,) = plan["stations"]
    assert (plan["served"], plan["flows"], plan["bounds"]["station_count"]) == (10, [[site, site, 10]], None)


def test_an_island_is_named_with_the_highest_share(solve):
    demand = HEADER + "town,36,127,75 island,33.4,126.5,25"
    refusal = solve("", demand=demand, sites="id,lat,lon mainland,36,127").refusal
    assert "island" in refusal and "75" in refusal and "%" in refusal


def test_a_small_site_says_how_many_it_can_serve(solve):
    """The site has room for two stations of 492."""
    sites = "id,lat,lon,max_stations s,36,127,2"
    assert "984" in solve("--capacity 492", demand=HEADER + "a,36,127,1000", sites=sites).refusal


def test_a_total_below_the_existing_stations_names_both_numbers(solve):
    refusal = solve("--stations 2", demand=THREE_DISTANT, sites="id,lat,lon,existing s,36,127,3").refusal
    assert {"2", "3"} <= {word.strip(".,;:") for word in refusal.split()}


def test_an_idle_existing_station_stands_in_every_year(solve):
    outcome = solve(
        "",
        demand="id,lat,lon,demand_2022,demand_2030 a,36,127,0,20",
        sites="id,lat,lon,existing near,36,127,0 idle,38,127,1",
    )
    assert [plan["stations"] for plan in outcome.plans] == [{"idle": 1}, {"idle": 1, "near": 1}]
    assert [plan["flows"] for plan in outcome.plans] == [[], [["a", "near", 20]]]
    assert outcome.row("Mean travel (km)") == ["-", "0.00"]
    assert "nan" not in f"{outcome.out} {outcome.written}".lower()


@pytest.mark.parametrize(
    "flags", ["--require a Ulleung --forbid Ulleung", "--require Ulleung2", "--forbid Ulleung2"]
)
def test_a_contradictory_or_unknown_site_is_named(solve, flags):
    assert flags.split()[-1] in solve(flags, demand=THREE_DISTANT + " Ulleung,37.5,130.9,1").refusal


def test_a_full_station_is_not_mistaken_for_distance(solve, tmp_path):
    outcome = solve("--stations 1 --capacity 492", demand=HEADER + "a,36,127,600")
    labels = ["Share served", "Unserved, station full", "Unserved, out of reach"]
    assert [outcome.row(label) for label in labels] == [["82.0%"], ["108"], ["0"]]
    result = Result.parse(outcome.written)
    problem = build_problem(load_tables(tmp_path / "demand.csv"), result.scenario, "custom")
    year = YearSummary.of(problem, result.plans, result.plans[0].year)
    assert (year.utilisation, year.share_served, year.station_full, year.out_of_reach) == (1, 0.82, 108, 0)


def test_almost_no_time_still_gives_a_valid_national_plan(shared, tmp_path, capsys):
    national = shared / "benchmarks" / "korea-general.csv"
    outcome = Solver(tmp_path, capsys)("--time-limit 0.05 --demand", national)
    result = Result.parse(outcome.written)
    verify(build_problem(load_tables(national), result.scenario, "custom"), result.plans)
    assert not result.plans[0].proven
    assert outcome.row("Proven optimal")[0] == "not proven"


def test_routes_do_not_share_a_station(solve):
    """The two points are only 1 km apart."""
    demand = "id,lat,lon,route,demand_2022 a,36,127,north,10 b,36.009,127,south,10"
    assert solve("", demand=demand).plans[0]["stations"] == {"a": 1, "b": 1}


def test_a_share_is_the_decimal_that_was_typed(solve):
    """In floating point 0.07 * 100 is just over 7, which would call for a second station."""
    (plan,) = solve("--gamma 0.07 --capacity 7", demand=HEADER + "a,36,127,100").plans
    assert (plan["station_count"], plan["served"]) == (1, 7)


def solve_folder(solver, name, flags):
    tables = [
        part
        for table in ("demand", "sites", "travel")
        for part in (f"--{table}", TABLES / name / f"{table}.csv")
    ]
    return solver(flags, *tables)


def test_a_later_count_is_not_refused_for_a_poor_first_plan(solve):
    """The middle site reaches most points, but a plan that starts there needs 3. The outer two will do."""
    flags = "--capacity 100 --reach 11 --gamma 0.9"
    for count in ("--stations none,2", "--budget none,2 --station-cost 1"):
        plans = solve_folder(solve, "given_count", f"{flags} {count}").plans
        assert [plan["station_count"] for plan in plans] == [2, 2]
    assert "proven that 2030 already needs at least 2" in (
        solve_folder(solve, "given_count", f"{flags} --stations none,1").refusal
    )


@pytest.mark.slow
def test_a_later_count_on_general_roads_is_met_or_refused_as_proven_or_as_out_of_time(tmp_path, capsys):
    def solve(count, work):
        return Solver(tmp_path, capsys)(f"--network general --stations none,{count},none --work {work}")

    first, second, _ = solve(190, 2).plans
    assert first["station_count"] <= second["station_count"] == 190
    assert "it is proven that 2022 already needs at least" in solve(150, 5).refusal
    refusal = solve(180, 0.3).refusal
    assert "no plan was found in the time" in refusal and "proven" not in refusal


def test_a_placeholder_cost_does_not_round_the_others_away(solve):
    """Pairs with no road cost 1e12. Each point's 100 vehicles have a trip of 2, 2 and 3 at best."""
    outcome = solve_folder(solve, "placeholder_cost", "--capacity 100 --reach 1e12")
    (plan,) = outcome.plans
    assert (plan["travel_total"], plan["bounds"]["travel_total"]) == (700, 700)
    assert outcome.row("Proven optimal") == ["yes"]


def test_a_huge_capacity_does_not_prove_a_station_too_many(solve):
    """Demand runs from 2 to 20 million a point. Three stations can serve 90% of the 60 million."""
    (plan,) = solve_folder(solve, "huge_capacity", "--capacity 20000000 --reach 101 --gamma 0.9").plans
    assert (plan["station_count"], plan["bounds"]["station_count"]) == (3, 3)


@pytest.mark.slow
def test_counted_work_repeats_after_a_sweep_has_filled_the_cache(tmp_path, capsys):
    solve, flags = Solver(tmp_path, capsys), "--network bus --work 0.3"
    assert main(f"sweep {flags} --jobs 1 --vary gamma=0.79,0.8,0.81".split()) == 0
    assert "Reused" in solve(f"{flags} --gamma 0.79").out
    assert solve(f"{flags} --gamma 0.8").plans == solve(f"{flags} --gamma 0.8 --no-cache").plans
