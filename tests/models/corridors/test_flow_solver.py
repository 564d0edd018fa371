import pandas as pd
import pytest

from hrscore import InfeasibleError, Scenario, SolverOptions, load_network
from hrscore.models.corridors.flow import instance
from hrscore.models.corridors.flow.build import build_problem
from hrscore.models.corridors.flow.model import FLOW
from hrscore.models.corridors.flow.solver import engine, exact, heuristics
from tests.models.corridors.invented import Case, problem

WORK = SolverOptions(work=5)
#: Two ways of 100 km from A to D, through B or through C.
DIAMOND = "from,to,km A,B,30 B,D,70 A,C,70 C,D,30"


def solved(*tables, **settings):
    return engine.solve(problem(*tables, **settings), WORK)


def check_against_enumeration(case, solve, is_proven):
    if max(case.goal.get("gamma", [0])) * case.total > case.served(frozenset(case.sites)) + 1e-9:
        with pytest.raises(InfeasibleError, match=r"with no site between|passes no site"):
            solve(case.problem())
        return
    standing = case.existing
    for at, plan in enumerate(solve(case.problem()).plans):
        plans, stations = case.plans(standing), frozenset(plan.stations)
        assert stations in plans and plan.served == pytest.approx(case.served(stations))
        assert plan.possible == pytest.approx(case.served(frozenset(case.sites)))
        if "gamma" in case.goal:
            enough = [
                each for each in plans if case.served(each) >= case.goal["gamma"][at] * case.total - 1e-9
            ]
            best, found = min(map(len, enough)), len(stations)
            assert stations in enough and plan.bound <= best
        else:
            allowed = [each for each in plans if len(each - case.existing) <= case.goal["add"][at]]
            best, found = max(map(case.served, allowed)), plan.served
            assert stations in allowed and plan.bound >= best - 1e-9
        assert plan.optimal or not is_proven
        assert not plan.optimal or found == pytest.approx(best)
        standing = stations


def only_the_model(monkeypatch):
    """The heuristics solve nearly all small problems, and would leave the model and its cuts untried."""
    monkeypatch.setattr(engine, "build_greedily", lambda *arguments: None)
    monkeypatch.setattr(engine, "search_locally", lambda *arguments: None)


PATHS = ["usual", "whole model", "after the bound", "few sets", "no model", "first plan"]


def follow(path, monkeypatch):
    """A way through the solver, and whether it must end with a proof."""
    if path in ("whole model", "after the bound", "few sets"):
        only_the_model(monkeypatch)
    if path == "few sets":  # As for a trip across a large grid, which leaves most sets to the cuts.
        monkeypatch.setattr(instance, "_WIDEST_TIED_SET", 1)
    if path == "no model":
        monkeypatch.setattr(exact, "size_of", lambda choice: 10**9)
        return lambda each: engine.solve(each, SolverOptions(work=0.03)), False
    if path == "first plan":
        return engine.first_plan, False
    return lambda each: engine.solve(each, WORK.replace(exact=path == "whole model")), True


@pytest.mark.parametrize("path", PATHS)
def test_plans_bounds_and_refusals_agree_with_enumeration(path, monkeypatch):
    solve, is_proven = follow(path, monkeypatch)
    for seed in range(120):
        check_against_enumeration(Case(seed), solve, is_proven)


def test_a_trip_takes_any_one_of_its_tied_paths_but_not_half_of_each():
    def served(*stations):
        sites = " ".join(["id,existing", *(f"{node},1" for node in stations)])
        return solved(DIAMOND, "from,to,trips A,D,1", sites, range_km=75, add=0).plans[0].served

    assert served("B", "D") == served("A", "C") == 1
    assert served("B", "C") == 0


def test_a_station_on_a_one_way_link_serves_only_those_who_pass_it():
    links = "from,to,km,oneway A,north,100,yes north,B,100,yes B,south,100,yes south,A,100,yes"
    tables = links, "from,to,trips A,B,1", "id north south"
    assert len(solved(*tables, range_km=400, gamma=1).plans[0].stations) == 1
    assert solved(*tables, range_km=399, gamma=1).plans[0].stations == ("north", "south")


def test_lengths_that_add_up_to_the_range_are_within_it():
    found = solved("from,to,km A,B,0.1 B,C,0.2", "from,to,trips A,C,1", "id A C", range_km=0.3, gamma=1)
    assert found.plans[0].stations == ("A", "C")


def test_a_share_is_not_missed_by_a_trip_too_small_for_highs_to_see(monkeypatch):
    only_the_model(monkeypatch)
    links, trips = "from,to,km A,B,9 B,C,99 C,D,9 D,E,99 E,F,9", "from,to,trips A,B,1e9 C,D,3 E,F,3"
    plan = solved(links, trips, range_km=20, gamma=1 - 4e-9).plans[0]
    assert (len(plan.stations), plan.optimal) == (2, True)


def test_a_later_year_keeps_the_stations_of_an_earlier_one_though_its_trips_move():
    trips = "from,to,trips_2030,trips_2040 A,B,9,0 C,D,1,9"
    first, second = solved("from,to,km A,B,5 B,C,99 C,D,5", trips, range_km=10, stations=[1, 1]).plans
    assert (first.year, first.served, second.year, second.served) == (2030, 9, 2040, 0)
    assert first.stations == second.stations


def test_stations_that_would_serve_nothing_are_not_built():
    assert solved(range_km=120, stations=3).plans[0].stations == ("B",)
    assert solved(range_km=119, stations=2).plans[0].stations == ()


def test_a_stretch_round_the_end_of_a_trip_is_named_with_its_turn():
    with pytest.raises(InfeasibleError, match=r"From B to [AC] and back to B is 120 km"):
        solved("from,to,km A,B,60 B,C,60", "from,to,trips A,C,1", "id B", range_km=119, gamma=1)


def test_a_trip_that_passes_no_site_is_named_however_long_the_range():
    with pytest.raises(InfeasibleError, match="between A and B passes no site"):
        solved("from,to,km A,B,60 B,C,60", "from,to,trips A,B,1", "id C", range_km=999, gamma=1)


@pytest.fixture
def california(shared):
    folder = shared / "benchmarks" / "corridors" / "california"
    data = load_network(folder / "links.csv", folder / "trips.csv")
    return lambda **goal: build_problem(data, Scenario().with_corridors(range_km=100, **goal))


@pytest.mark.parametrize(("count", "percent"), [(1, 30.5446), (5, 67.0844), (10, 87.9798)])
def test_the_optima_of_california(california, count, percent):
    plan = engine.solve(california(stations=count), WORK).plans[0]
    assert plan.optimal and round(100 * plan.served / plan.total, 4) == percent


@pytest.mark.parametrize("range_km", [4, 8, 12])
def test_the_optima_of_the_25_node_network(shared, range_km):
    folder = shared / "benchmarks" / "corridors" / "nodes25"
    data, optima = (
        load_network(folder / "links.csv", folder / "trips.csv"),
        pd.read_csv(folder / "optima.csv"),
    )
    assert len(optima) == 25
    for count, percent in zip(optima["stations"], optima[f"range_{range_km}"], strict=True):
        asked = Scenario().with_corridors(range_km=range_km, stations=count)
        plan = engine.solve(build_problem(data, asked), WORK).plans[0]
        assert plan.optimal and 100 * plan.served / plan.total == pytest.approx(percent, abs=0.0051), count


def test_a_search_with_no_time_gives_the_first_plan_and_claims_no_proof(california):
    first, hurried = (
        engine.first_plan(each := california(stations=10)),
        engine.solve(each, SolverOptions(time_limit_s=0.001)),
    )
    assert hurried.plans == first.plans and not hurried.plans[0].optimal
    assert engine.solve(each, WORK, cancelled=lambda: True).cut_short


def test_counted_work_repeats_and_the_local_search_improves_on_the_first_plan(california, monkeypatch):
    monkeypatch.setattr(exact, "size_of", lambda choice: 10**9)
    monkeypatch.setattr(
        engine, "build_greedily", lambda state, siting, start=None: heuristics.build_greedily(state, siting)
    )
    each = california(stations=10)
    one, other = (engine.solve(each, SolverOptions(work=0.3)).plans[0] for _ in range(2))
    assert one == other and engine.first_plan(each).plans[0].served < one.served < one.bound < one.total


def test_a_further_search_replaces_a_plan_only_if_it_is_clearly_better_or_proven(california):
    first, best = engine.first_plan(each := california(stations=10)), engine.solve(each, WORK)
    assert FLOW.choose(each, first, best)[0] == best and FLOW.choose(each, first, best)[1]
    assert FLOW.choose(each, best, first) == (best, None)
