"""Starting from today's network, through the command line: years, capacities, priorities and additions."""

import csv
from pathlib import Path

import pytest

from hrscore.inputs.storage.folder import save_folder
from tests.command import Solver
from tests.inputs.korea.invented import LPG, applied

TABLES = Path(__file__).parents[1] / "cases"
#: A degree of latitude is 111 km.
TOWN_AND_HAMLETS = "id,lat,lon,demand_2030 town,36,127,100 h1,36.9,127,1 h2,36.909,127,1"
ONE_TOWN = "id,lat,lon,demand_2030,demand_2040 town,36,127,100,100"
WITH_PLANNED = "id,lat,lon,existing,opened here,36,127,0, far,38,127,1,2035"
FOUR_TOWNS = "id,lat,lon,demand_2030 a,35,127,250 b,36,127,90 c,37,127,40 d,38,127,5"
ONE_STANDS = "id,lat,lon,existing a,35,127,1 b,36,127,0 c,37,127,0 d,38,127,0"


@pytest.fixture(params=["", "--exact"], ids=["search", "exact"])
def solve(request, tmp_path, capsys):
    solver = Solver(tmp_path, capsys)
    return lambda flags, *paths, **tables: solver(
        f"--backstop none {request.param} {flags}", *paths, **tables
    )


@pytest.mark.parametrize(
    ("flag", "own", "other"),
    [
        ("", (2, 1), "--priority vehicles, a first plan before any search:\n  2030: 98.0% served, 2 beyond"),
        (
            "--priority vehicles",
            (100, 2),
            "--priority backstop, a first plan before any search:\n  2030: 2.0%",
        ),
    ],
)
@pytest.mark.parametrize("given", ["--stations 1", "--add 1", "--budget 2250000"])
def test_the_priority_chooses_and_the_other_is_named(solve, given, flag, own, other):
    """One station serves the town's 100 and leaves two hamlets beyond the backstop, or the reverse."""
    outcome = solve(f"--backstop 23 {given} {flag}", demand=TOWN_AND_HAMLETS)
    (plan,) = outcome.plans
    assert (plan["served"], plan["beyond_backstop"]) == own
    assert (plan["bounds"]["served"], plan["bounds"]["beyond_backstop"]) == own
    assert other in outcome.out


def test_with_vehicles_first_a_spare_station_still_goes_to_the_backstop(solve):
    demand = "id,lat,lon,demand_2030 a,36,127,50 b,36.1,127,50 empty,38,127,0"
    (plan,) = solve("--backstop 23 --stations 2 --priority vehicles", demand=demand).plans
    assert (plan["served"], plan["beyond_backstop"]) == (100, 0)


def test_a_station_stands_from_its_opening_year(solve):
    outcome = solve("--gamma 1", demand=ONE_TOWN, sites=WITH_PLANNED)
    assert [plan["stations"] for plan in outcome.plans] == [{"here": 1}, {"here": 1, "far": 1}]
    assert outcome.row("of them existing") == ["0", "1"]


@pytest.mark.parametrize("given", ["--add 1", "--budget 2250000", "--stations none,2"])
def test_a_planned_station_takes_nothing_from_an_addition_or_a_budget(solve, given):
    assert [plan["station_count"] for plan in solve(given, demand=ONE_TOWN, sites=WITH_PLANNED).plans] == [
        1,
        2,
    ]


def test_a_count_that_leaves_no_room_for_a_planned_station_says_so(solve):
    refusal = solve("--stations none,1", demand=ONE_TOWN, sites=WITH_PLANNED).refusal
    assert "2030 already needs at least 1" in refusal and "open after 2030: 1" in refusal


def test_a_planned_station_serves_no_year_before_it_opens(solve):
    sites = "id,lat,lon,existing,opened,max_stations only,36,127,1,2035,1"
    assert "2030: at most 0 of 100" in solve("--gamma 1", demand=ONE_TOWN, sites=sites).refusal


def test_each_site_has_its_own_capacity(solve):
    """The 600 vehicles around S1 need six of its stations of 100. One of 900 at S2 serves the other 50."""
    tables = "--demand", TABLES / "towns.csv", "--sites", TABLES / "sites_capacity.csv"
    (plan,) = solve("--gamma 1 --reach 15", *tables).plans
    assert (plan["stations"], plan["bounds"]["station_count"]) == ({"S1": 6, "S2": 1}, 7)


def test_the_added_stations_are_ranked_on_screen_and_in_a_file(solve, tmp_path):
    file = tmp_path / "order.csv"
    outcome = solve("--add 4 --capacity 100 --build-order", file, demand=FOUR_TOWNS, sites=ONE_STANDS)
    rows = list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))
    assert [(row["rank"], row["site_id"], row["vehicles_gained"], row["served"]) for row in rows] == [
        ("1", "a", "100", "200"),
        ("2", "b", "90", "290"),
        ("3", "a", "50", "340"),
        ("4", "c", "40", "380"),
    ]
    assert "They serve 280 more, and take the share served from 26.0% to 98.7%" in outcome.out
    assert "   2       90    75.3%  b" in outcome.out


def test_adding_none_scores_the_network_as_it_stands(solve):
    (plan,) = solve("--add 0 --capacity 100", demand=FOUR_TOWNS, sites=ONE_STANDS).plans
    assert (plan["stations"], plan["served"]) == ({"a": 1}, 100)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--add 1 --stations 2", "only one of them"),
        ("--add -1", "at least 0"),
        ("--add 1,2", "2 values"),
        ("--build-order order.csv", "Add --add 30"),
        ("--fleet 2030=-5", "at least 0"),
        ("--travel-unit s", "no travel table"),
        ("--map sites.id=Name", "no file is that table"),
        ("--fleet 2030=45,000", "without separators"),
        ("--preset paper", "for Korea's data"),
        ("--preset tomorrow", "current_policy"),
        ("--candidates gaps", "list of LPG or fuel stations"),
    ],
)
def test_a_flag_that_cannot_apply_is_refused(tmp_path, capsys, monkeypatch, flags, cause):
    monkeypatch.chdir(tmp_path)
    assert cause in Solver(tmp_path, capsys)(flags, demand=FOUR_TOWNS).refusal


def test_one_total_is_so_many_cars_and_car_equivalents_are_named(tmp_path, capsys):
    solve = Solver(tmp_path, capsys)
    outcome = solve("--network general --fleet 2026=45000 --add 3 --time-limit 0.01")
    assert outcome.row("Vehicles") == ["45,000"] and "equivalents" not in outcome.out
    assert "In 2030, 2040 the vehicles are car equivalents" in solve("--network general").out


def test_the_current_policy_opens_solved_with_its_sources(tmp_path, capsys):
    outcome = Solver(tmp_path, capsys)("--preset current_policy")
    assert outcome.out.count("Reused from a preset") == 3
    fleet = outcome.written["scenario"]["fleet"]
    assert {year: sum(kinds.values()) for year, kinds in fleet.items()} == {"2026": 45_093, "2030": 300_000}
    assert "Ministry of Environment" in outcome.out and "Assumed: the other 278,800 are cars" in outcome.out


def test_a_list_of_sites_that_leaves_gaps_is_refused_with_the_remedy(tmp_path, capsys):
    save_folder(applied(LPG)[0], tmp_path / "data")
    solve, flags = Solver(tmp_path, capsys), "--network general --time-limit 0.01 --gamma 0.1"
    refusal = solve(f"{flags} --data", tmp_path / "data").refusal
    assert "areas no listed site lies within the backstop: " in refusal and "--candidates gaps" in refusal
    filled = solve(f"{flags} --candidates gaps --data", tmp_path / "data")
    assert filled.plans[0]["beyond_backstop"] == 0 and "no listed site" not in filled.err
