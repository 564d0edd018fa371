import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from hrscore.analysis.metrics import baseline_changes
from hrscore.analysis.metrics.arrays import stations_by_site
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.solver.engine import first_solution, solve_networks
from hrscore.models.coverage.verify import verify_solution
from hrscore.runs.presets import PRESETS
from hrscore.scenario import Baseline, SolverOptions
from tests.problems import problem, solved, towns


def close_to(case, baseline, allowance=0.015):
    if not isinstance(baseline, list | np.ndarray):
        baseline = [stations_by_site(case, plan) for plan in baseline.plans]
    return replace(case, baseline=np.atleast_2d(np.array(baseline, np.int64)), allowance=allowance)


def sites_of(solution):
    return [dict(plan.stations) for plan in solution.plans]


def test_of_equally_good_plans_it_takes_the_baselines_though_another_travels_less():
    case = problem([0, 1, 2], [10, 80, 10], 100)
    assert sites_of(solved(case)) == [{"p1": 1}]
    (plan,) = solved(close_to(case, [0, 0, 1])).plans
    assert plan.stations == {"p2": 1}
    assert plan.bounds.travel_total == pytest.approx(20, rel=1e-5)
    assert plan.travel_total == pytest.approx(100)
    assert not plan.proven


@pytest.mark.parametrize(("allowance", "count", "changes"), [(0.99, 1, (0, 1, 2)), (1.0, 2, (2, 0, 0))])
def test_it_buys_a_station_only_if_the_allowance_covers_it(allowance, count, changes):
    case = close_to(problem([0, 14, 28], [10, 10, 10], 100), [1, 0, 1], allowance)
    (plan,) = solved(case).plans
    assert (plan.station_count, plan.bounds.station_count) == (count, 1)
    assert baseline_changes(case, plan) == changes


@pytest.mark.parametrize(("allowance", "site"), [(0.015, "p0"), (0.02, "p1")])
def test_under_a_given_count_the_allowance_is_in_vehicles(allowance, site):
    case = close_to(problem([0, 50], [100, 98], 100, stations=(1,)), [0, 1], allowance)
    (plan,) = solved(case).plans
    assert (plan.stations, plan.bounds.served) == ({site: 1}, 100)


def test_a_site_is_given_up_where_keeping_it_would_cost_a_later_year_a_station():
    case = problem([0, 14, 28], [[10, 0, 0], [10, 0, 10]], 100, look_ahead=True)
    solution = solved(close_to(case, [[1, 0, 0], [1, 0, 1]]))
    assert sites_of(solution) == [{"p1": 1}, {"p1": 1}]
    assert solution.look_ahead.value == 2


def test_an_early_year_keeps_within_a_later_count_whatever_the_allowance():
    case = problem([0, 14, 28], [[10] * 3] * 2, 100, stations=(None, 1))
    assert sites_of(solved(close_to(case, [[1, 0, 1]] * 2, 1.0))) == [{"p1": 1}, {"p1": 1}]


def serves(case, stations):
    """By Hall's theorem, apart from the solver: the least, over sets of sites, of their room and the rest."""
    near = np.abs(case.points.lon[:, None] - case.sites.lon) <= 15 * case.sites.lon[1] / 7
    cuts = (np.array(cut) for cut in itertools.product([False, True], repeat=len(stations)))
    return min(
        case.capacity[0] * stations[cut].sum()
        + case.demand[0][(near & ~cut & (stations > 0)).any(axis=1)].sum()
        for cut in cuts
    )


@pytest.mark.parametrize("seed", range(12))
def test_it_keeps_as_many_sites_as_brute_force_and_its_bounds_are_the_free_problems(seed):
    random = np.random.default_rng(seed)
    free = problem(
        7 * np.arange(7),
        random.integers(0, 70, 7),
        100,
        max_stations=[1] * 7,
        gamma=random.choice([0.7, 0.9, 1]),
    )
    baseline, allowance = random.integers(0, 2, 7), random.choice([0, 0.5])
    every = [np.array(each) for each in itertools.product([0, 1], repeat=7)]
    valid = [each for each in every if serves(free, each) >= math.ceil(free.gamma * free.demand.sum() - 1e-9)]
    fewest = min(each.sum() for each in valid)
    most_kept = max(each @ baseline for each in valid if each.sum() <= fewest * (1 + allowance))

    case = close_to(free, baseline, allowance)
    (plan,) = solved(case, work=5).plans
    assert baseline_changes(case, plan).kept == most_kept
    assert plan.bounds.station_count == fewest <= plan.station_count <= fewest * (1 + allowance)
    assert plan.bounds.served >= max(serves(free, each) for each in every if each.sum() == plan.station_count)


@pytest.fixture(scope="module")
def before():
    return solved(towns(), work=2)


@pytest.mark.parametrize("step", [{"gamma": 0.91}, {"gamma": 0.89}, {"reach": 14.0}, {"region_floor": 0.88}])
def test_a_small_step_keeps_nine_sites_in_ten_where_the_search_takes_the_problem(before, step):
    case = close_to(towns(**step), before, 0.05)
    first, solution = first_solution(case), solved(case, work=3)
    verify_solution(case.free, solution)
    for plan, old in zip((*first.plans, *solution.plans), before.plans * 2, strict=True):
        assert baseline_changes(case, plan).kept >= 0.9 * len(old.stations)
    assert all(plan.bounds.travel_total > 0.5 * plan.travel_total for plan in solution.plans)


def test_what_was_solved_before_has_no_bearing_on_it(before):
    case, options = close_to(towns(gamma=0.8), before), SolverOptions(work=2)
    other = solved(towns(gamma=0.8), work=2, seed=1)
    assert solve_networks([case], options, hints=[other])["custom"].plans == solved(case, work=2).plans


def test_a_search_that_is_cancelled_at_once_still_gives_a_valid_plan(before):
    case = close_to(towns(backstop=15.0), before)
    solution = solve_networks([case], SolverOptions(), cancelled=lambda: True)["custom"]
    verify_solution(case, solution)
    assert solution.cut_short


@pytest.mark.slow
def test_a_short_search_keeps_a_national_baseline_that_lies_just_beyond_the_allowance():
    """With all of the baseline it takes 328 stations, and the free plan's 322 allow 326."""
    scenario = PRESETS["real_times"].with_network(
        "general", gamma=0.92, stay_close_to=Baseline(preset="real_times")
    )
    case = build_problem(bundled_dataset(), scenario, "general")
    for plan in solved(case, work=4).plans:
        changes = baseline_changes(case, plan)
        assert changes.dropped <= 0.03 * changes.kept
