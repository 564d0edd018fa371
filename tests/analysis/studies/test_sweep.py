from dataclasses import replace

import pandas as pd
import pytest

from hrscore.analysis.studies.parameters import spaced
from hrscore.analysis.studies.run import Run
from hrscore.analysis.studies.sweep import Subject, Sweep, tornado_bars
from hrscore.errors import InputError
from hrscore.models.coverage.solver.engine import first_solution, solve_networks
from hrscore.models.coverage.verify import verify
from hrscore.plan import LookAhead
from hrscore.scenario import SolverOptions
from tests.analysis.studies.towns import QUICK, Shuffled, scenario, towns

TOWNS = towns()


def subject(year=None, data=TOWNS, **settings):
    return Subject(data, scenario(**settings), "custom", year)


def outcomes_of(sweep, executor=None):
    return Run(sweep.cases, QUICK, executor or Shuffled()).complete()


def wasteful(when):
    """A solver that ignores hints and, on some problems, builds at twenty sites whether needed or not."""

    def solve(problem, hints):
        honest = first_solution(problem)
        if not when(problem):
            return honest
        forced = problem.min_stations.copy()
        forced[:20] = 1
        plans = first_solution(replace(problem, min_stations=forced)).plans
        bounds = honest.plans[0].bounds.replace(served=10**9, travel_total=0)
        return honest.replace(plans=tuple(plan.replace(bounds=bounds) for plan in plans))

    return solve


@pytest.mark.parametrize(
    ("name", "tight_to_loose", "unlucky"),
    [
        ("gamma", [0.9, 0.8, 0.7, 0.6], lambda problem: problem.gamma == 0.7),
        ("capacity", [1, 1.2, 1.4, 1.6], lambda problem: problem.capacity[0] == 280),
        ("reach", [15, 18, 21, 24], lambda problem: problem.reach == 21),
    ],
)
def test_a_poor_solve_takes_the_verified_plan_of_a_tighter_point(name, tight_to_loose, unlucky):
    sweep = Sweep.grid(subject(), {name: tight_to_loose})
    outcomes = outcomes_of(sweep, Shuffled(solve=wasteful(unlucky)))
    table = sweep.table(outcomes)
    first = table[table["year"] == 2030].set_index(name).loc[tight_to_loose]
    index = first["point"].iloc[2]
    assert outcomes[index].years[0].figures.stations > first["stations"].iloc[1]
    assert first["stations"].is_monotonic_decreasing
    assert first["station_bound"].is_monotonic_decreasing
    assert (table["station_bound"] <= table["stations"]).all()
    source, best = sweep.best(outcomes, index)
    assert source == first["plan_from"].iloc[2] != index
    verify(sweep.cases[index].build(), best.solution().plans)
    assert [plan.station_count for plan in best.solution().plans] == table[table["point"] == index][
        "stations"
    ].tolist()
    assert not best.solution().plans[0].proven


def test_under_look_ahead_plans_are_carried_by_the_value_of_all_years():
    def solve(problem, hints):
        solution = wasteful(lambda problem: problem.gamma == 0.6)(replace(problem, look_ahead=False), hints)
        counts = tuple(plan.station_count for plan in solution.plans)
        record = {"value": sum(counts), "sequential_value": sum(counts), "sequential_counts": counts}
        ahead = LookAhead(network="custom", objective="station_years", bound=10 * problem.gamma, **record)
        return solution.replace(look_ahead=ahead)

    sweep = Sweep.grid(subject(look_ahead=True), {"gamma": [0.6, 0.7]})
    outcomes = outcomes_of(sweep, Shuffled(solve=solve))
    carried = sweep.best(outcomes, 0)[1].solution().look_ahead
    assert (carried.value, carried.bound) == (outcomes[1].rank[0], 6)


def test_no_plan_is_carried_to_another_fleet_size():
    sweep = Sweep.grid(subject(), {"demand": [0.8, 1]})
    table = sweep.table(outcomes_of(sweep, Shuffled(solve=wasteful(lambda each: each.demand.sum() < 7000))))
    assert table["plan_from"].tolist() == table["point"].tolist()
    assert table["vehicles"][0] == round(0.8 * table["vehicles"][2])


def test_a_heat_map_is_monotone_both_ways_and_the_same_in_any_order():
    tables = []
    for seed, slots in [(0, 1), (1, 3), (2, 50)]:
        sweep = Sweep.grid(subject(2040), {"gamma": spaced(0.7, 1, 4), "reach": [8, 10, 12, 14]})
        run = Run(sweep.cases, QUICK, Shuffled(seed, slots))
        tables.append(sweep.table(run.complete(lambda run, sweep=sweep: sweep.table(run.outcomes))))
    assert list(run.outcomes) != sorted(run.outcomes)
    pd.testing.assert_frame_equal(tables[0], tables[1])
    pd.testing.assert_frame_equal(tables[0], tables[2])
    grid = tables[0].pivot(index="gamma", columns="reach", values="stations")
    assert (grid.diff(axis=0).iloc[1:] >= 0).all(axis=None)
    assert (grid.diff(axis=1).iloc[:, 1:] <= 0).all(axis=None)
    assert set(tables[0]["year"]) == {2040}


def test_every_other_point_starts_from_its_neighbours():
    sweep, executor = Sweep.grid(subject(), {"gamma": [0.6, 0.7, 0.8]}), Shuffled()
    outcomes = outcomes_of(sweep, executor)
    hints = {problem.gamma: hints for problem, hints in executor.submitted}
    assert hints == {0.6: [], 0.8: [], 0.7: [outcomes[0].solution(), outcomes[2].solution()]}


def test_the_band_holds_the_true_optimum():
    sweep = Sweep.grid(subject(2030, towns(12)), {"gamma": spaced(0.5, 1, 4)})
    for row in sweep.table(outcomes_of(sweep)).itertuples():
        exact = solve_networks([sweep.cases[row.point].build()], SolverOptions(exact=True))["custom"].plans[0]
        assert row.station_bound <= exact.station_count <= row.stations


def test_an_impossible_point_is_reported_and_the_others_are_solved():
    sites = TOWNS.tables["demand"][["id", "lat", "lon"]].head(12).assign(existing=[2] + [0] * 11)
    sweep = Sweep.grid(subject(2030, towns(sites=sites), station_cost_usd=10), {"reach": [0.5, 1, 60]})
    table = sweep.table(outcomes_of(sweep))
    assert table["status"].tolist() == ["impossible", "impossible", "solved"]
    assert table["stations"].isna().tolist() == [True, True, False]
    assert "%" in table["reason"][0]
    assert table["investment_usd"][2] == 10 * (table["stations"][2] - 2)
    assert table["investment_bound_usd"][2] == 10 * (table["station_bound"][2] - 2)


def test_a_given_count_is_set_aside():
    given = subject(stations={2030: 3})
    assert given.has_given_stations
    assert not subject().has_given_stations
    assert given.problem({}).fingerprint == subject().problem({}).fingerprint


def test_a_tornado_moves_each_setting_in_use_and_puts_the_widest_first():
    sweep = Sweep.tornado(subject(gamma=1.0, reach=60))
    bars = tornado_bars(sweep, sweep.table(outcomes_of(sweep)), 2040)
    ends = bars.set_index(["parameter", "end"])
    assert set(bars["parameter"]) == {"gamma", "capacity", "reach", "demand", "speed"}
    assert ("gamma", "high") not in ends.index
    assert set(bars["parameter"][:4]) == {"capacity", "demand"}
    assert ends["change"]["capacity", "low"] > 0 > ends["change"]["capacity", "high"]
    assert ends["certain"]["capacity", "low"]
    assert not ends["certain"]["reach", "high"]


def test_all_bad_values_are_refused_together():
    with pytest.raises(InputError) as refusal:
        Sweep.grid(subject(), {"gamma": [float("nan")], "capacity": [492], "colour": [1], "reach": []})
    assert len(refusal.value.problems) == 4
    assert "capacity is a factor" in str(refusal.value)


@pytest.mark.parametrize(
    ("what", "axes", "said"),
    [
        (subject(2031), {"gamma": [0.5]}, "2030, 2040"),
        (subject(), {"gamma": spaced(0, 1, 50), "reach": spaced(1, 9, 50)}, "2,500 points"),
        (
            subject(data=replace(TOWNS, tables={"demand": TOWNS.tables["demand"].drop(columns="speed_kmh")})),
            {"speed": [2]},
            "no effect",
        ),
    ],
)
def test_refusals(what, axes, said):
    with pytest.raises(InputError, match=said):
        Sweep.grid(what, axes)
