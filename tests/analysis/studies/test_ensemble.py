import numpy as np
import pandas as pd
import pytest

from hrscore.analysis.metrics.arrays import stations_by_site
from hrscore.analysis.studies.ensemble import Ensemble, Futures
from hrscore.analysis.studies.no_regret import no_regret_places
from hrscore.analysis.studies.outcome import Outcome
from hrscore.analysis.studies.run import Run
from hrscore.errors import InputError
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.models.flows import FlowNetwork, MaxFlow
from tests.analysis.studies.towns import QUICK, Shuffled, scenario, towns
from tests.plans import plan_of
from tests.problems import places, problem
from tests.verified import without_coordinates


def ensemble(data=None, settings=None, **futures):
    data, asked = data or towns(), scenario(**settings or {})
    current = first_solution(build_problem(data, asked, "custom")).plans
    return Ensemble(data, asked, "custom", current, Futures(**futures))


def places_of(case, current, *futures):
    plans = [plan_of(case, 2022, stations, ()) for stations in (current, *futures)]
    return no_regret_places(case, [stations_by_site(case, plan) for plan in plans[1:]], plans[0])


def test_futures_follow_the_seed_and_stay_within_their_spreads():
    few, many, other = ensemble(count=2), ensemble(count=60), ensemble(count=2, seed=1)
    assert few.future(1) == many.future(1) != other.future(1)
    drawn = [many.future(number) for number in range(60)]
    for spread, factors in [
        (0.3, [future.demand_factor for future in drawn]),
        (0.15, [future.speed_factor for future in drawn]),
        (0.4, [future.uptake["East"] for future in drawn]),
    ]:
        assert 0.8 * spread < np.abs(np.array(factors) - 1).max() <= spread + 1e-9
    assert any(future.uptake["East"] != future.uptake["West"] for future in drawn)


def test_the_table_states_the_speed_factor_that_a_travel_table_was_divided_by(tmp_path):
    solved = without_coordinates(tmp_path)
    study = Ensemble(
        solved.dataset, solved.scenario, "custom", solved.solutions["custom"].plans, Futures(count=1)
    )
    problems = [case.build() for case in study.cases]
    outcomes = {index: Outcome.of(each, first_solution(each)) for index, each in enumerate(problems)}
    (factor,) = study.table(outcomes)["speed_factor"]
    assert factor != 1
    assert problems[0].travel.cost * factor == pytest.approx([1.5, 4])


def test_bad_futures_are_refused():
    with pytest.raises(InputError) as refusal:
        Futures(count=0, fleet_spread=1.5)
    assert len(refusal.value.problems) == 2


def test_the_current_plan_is_scored_exactly_in_each_future():
    study = ensemble(count=6)
    table = study.table(Run(study.cases, QUICK, Shuffled()).complete())
    for row in table[table["year"] == 2040].itertuples():
        future = build_problem(study.dataset, study.future(row.future - 1), "custom")
        room = stations_by_site(future, study.current[1]) * future.capacity[1]
        assert (
            row.current_served
            == MaxFlow(FlowNetwork(future.demand[1], room, future.pairs_within(future.reach))).served
        )
        assert row.current_meets_gamma == (row.current_served >= 0.9 * future.demand[1].sum())
    assert set(table["current_meets_gamma"]) == {True, False}
    assert table["stations"].nunique() > 2


def test_with_no_spread_every_place_is_chosen_by_every_future():
    study = ensemble(count=3, fleet_spread=0, uptake_spread=0, speed_spread=0)
    found = study.places(Run(study.cases, QUICK, Shuffled()).complete(), 2040)
    assert found["no_regret"].all()
    assert found["fewest_stations"].sum() == found["current_stations"].sum() == study.current[1].station_count


def test_a_future_without_a_plan_still_scores_the_current_one():
    sites = towns().tables["demand"][["id", "lat", "lon"]].head(7).assign(max_stations=3)
    study = ensemble(towns(sites=sites), {"reach": 90}, count=8, fleet_spread=0.6)
    outcomes = Run(study.cases, QUICK, Shuffled()).complete()
    table = study.table(outcomes)
    assert set(table["status"]) == {"solved", "impossible"}
    assert table["current_served"].notna().all()
    assert study.places(outcomes, 2040)["share_of_futures"].max() == 1
    assert study.places({}, 2040).empty
    assert study.table({}).empty


def test_neighbours_that_stand_in_for_each_other_are_one_place():
    case = problem([0, 1, 2, 100, 200], [10] * 5, 100, existing=[0, 0, 0, 0, 1])
    futures = [{"p0": 1, "p3": 1}, {"p1": 2}, {"p2": 1}, {"p1": 1}]
    found = places_of(case, {"p2": 1, "p4": 1}, *({**stations, "p4": 1} for stations in futures))
    expected = {
        "site_ids": ["p1 p0 p2", "p3"],
        "share_of_futures": [1, 0.25],
        "no_regret": [True, False],
        "fewest_stations": [1, 0],
        "current_stations": [1, 0],
    }
    pd.testing.assert_frame_equal(found[list(expected)], pd.DataFrame(expected))


def test_close_sites_on_different_routes_do_not_stand_in():
    case = problem(places([0, 1], routes=["A", "B"]), [10, 10], 100)
    assert places_of(case, {}, {"p0": 1}, {"p1": 1})["share_of_futures"].tolist() == [0.5, 0.5]


def test_a_place_does_not_grow_along_a_chain_of_neighbours():
    case = problem(range(0, 120, 2), [10] * 60, 100)
    found = places_of(case, {}, *({f"p{site}": 1} for site in range(60)))
    assert found["sites"].sum() == 60
    assert 1 < found["sites"].max() <= 15
