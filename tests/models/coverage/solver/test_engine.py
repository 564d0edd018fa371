import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from hrscore.errors import InfeasibleError, InputError
from hrscore.models.coverage.solver.engine import first_solution, solve_networks
from hrscore.models.coverage.solver.mip import exact
from hrscore.models.coverage.verify import verify
from hrscore.scenario import SolverOptions
from tests.models.coverage.solver.tuning import BY_PATH, SEARCH_ONLY
from tests.problems import places, problem, solved, towns


def order(plan):
    return plan.station_count, -plan.served, plan.travel_total


def test_the_same_seed_and_work_give_the_same_plans_on_one_core_and_two(monkeypatch):
    plans = solved(towns(), SEARCH_ONLY, work=1.5, seed=3).plans
    assert solved(towns(), SEARCH_ONLY, work=1.5, seed=4).plans != plans
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0}, raising=False)
    assert solved(towns(), SEARCH_ONLY, work=1.5, seed=3).plans == plans


def test_more_work_never_worsens_the_first_year():
    orders = [order(solved(towns(), SEARCH_ONLY, work=work).plans[0]) for work in (0.01, 0.3, 0.6, 1.2, 2.4)]
    assert orders == sorted(orders, reverse=True)
    assert orders[-1][0] < orders[0][0]


def test_a_year_whose_count_takes_all_its_time_still_gets_a_travel_bound():
    all_for_cover = SEARCH_ONLY.schedule.model_copy(update={"cover": 1.0, "later_cover": 1.0})
    plans = solved(towns(), SEARCH_ONLY.model_copy(update={"schedule": all_for_cover}), work=0.6).plans
    assert [0 < plan.bounds.travel_total < plan.travel_total for plan in plans] == [True, True]


@pytest.mark.parametrize(("seconds_per_pair", "takes_over"), [(0, True), (1, False)])
def test_highs_takes_over_by_the_clock_only_with_time_to_start(monkeypatch, seconds_per_pair, takes_over):
    calls = []
    for name in ("solve_first_models", "solve_travel"):
        monkeypatch.setattr(exact, name, lambda *_: calls.append(1))
    sizes = {"highs_after_search": 10**9, "rounds_before_highs": 1}
    method = SEARCH_ONLY.method.model_copy(update=sizes | {"highs_seconds_per_pair": seconds_per_pair})
    stages = []
    solve_networks(
        [towns(years=1)],
        SolverOptions(time_limit_s=100),
        params=SEARCH_ONLY.model_copy(update={"method": method}),
        progress=lambda step: stages.append(step.stage),
        cancelled=lambda: stages.count("travel") > 3,
    )
    assert bool(calls) == takes_over


def test_a_proven_solve_stops_before_its_budget_is_spent():
    seen = []
    case = problem([0, 10, 60], [80, 30, 10], 100)
    solution = solve_networks([case], SolverOptions(work=1000), progress=seen.append)["custom"]
    assert solution.plans[0].proven
    assert seen[-1].fraction < 0.01


def test_every_solution_shown_on_the_way_is_valid_and_a_cancel_keeps_the_best():
    seen, case = [], towns()
    options = SolverOptions(work=1000)
    last = solve_networks(
        [case], options, params=SEARCH_ONLY, progress=seen.append, cancelled=lambda: len(seen) > 6
    )["custom"]
    assert seen[0].stage == "first"
    for solution in (event.solution for event in seen if event.solution):
        verify(case, solution.plans)
    assert seen[-1].solution == last
    assert order(last.plans[0]) < order(seen[0].solution.plans[0])


def test_a_first_plan_loads_neither_the_compiler_nor_pyomo():
    code = (
        "import sys; from tests.problems import towns;"
        "from hrscore.models.coverage.solver.engine import first_solution;"
        "first_solution(towns()); print(sorted({'numba', 'pyomo', 'pandas'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def test_a_hint_is_never_beaten_by_a_worse_first_year():
    tight = solved(towns(), SEARCH_ONLY, work=1.5)
    looser = towns(gamma=0.895)
    assert first_solution(looser).plans[0].station_count > tight.plans[0].station_count
    assert first_solution(looser, [tight]).plans[0].station_count <= tight.plans[0].station_count


def test_a_station_is_added_where_only_moving_other_vehicles_on_helps():
    # Greedy fills the middle site from p0, which leaves p1 with no site that has room.
    case = problem([0, 20], [100, 100], 100, sites=[10, -14], max_stations=[1, 1])
    assert first_solution(case).plans[0].flows == (("p0", "s1", 100), ("p1", "s0", 100))


def test_a_hand_picked_plan_is_scored_and_not_improved():
    case = problem([0, 10, 60], [80, 30, 10], 100, backstop=20.0, hand_picked=np.array([[0, 1, 0]]))
    plan = solved(case).plans[0]
    assert (plan.stations, plan.served, plan.beyond_backstop) == ({"p1": 1}, 100, 1)
    assert plan.travel_total == pytest.approx(700)
    assert not plan.proven


def test_a_given_total_is_built_in_full_as_far_as_the_sites_allow():
    assert solved(problem([0, 50], [10, 10], 100, stations=(5,))).plans[0].station_count == 5
    assert (
        solved(problem([0, 50], [10, 10], 100, stations=(5,), max_stations=[1, 2])).plans[0].station_count
        == 3
    )


def test_given_totals_may_not_fall():
    with pytest.raises(InfeasibleError, match="2030: 1 stations are given, but 2 already stand"):
        solved(problem([0, 50], [[10, 10]] * 2, 100, stations=(2, 1)))


def test_a_year_without_demand_needs_no_station():
    first, second = solved(problem([0, 50], [[0, 0], [5, 0]], 100)).plans
    assert (first.station_count, second.station_count) == (0, 1)
    assert first.proven


def test_a_floor_buys_a_station_for_the_region_that_gamma_leaves_out():
    case = problem(places([0, 100], regions=["City", "Hills"]), [95, 5], 100, gamma=0.9)
    assert solved(case).plans[0].stations == {"p0": 1}
    assert solved(replace(case, region_floor=0.7)).plans[0].stations == {"p0": 1, "p1": 1}


def test_an_impossible_floor_names_the_region_and_the_most_that_it_can_reach():
    points = places([0, 100, 200], regions=["City", "Hills", "Hills"])
    case = problem(points, [90, 6, 4], 100, sites=[0, 100], gamma=0.5, region_floor=0.7)
    with pytest.raises(InfeasibleError, match=r"Hills: at most 6 of its 10 vehicles can be served \(60%\)"):
        solved(case)


def test_floors_that_need_the_same_full_site_are_named_together():
    case = problem(places([0, 1], regions=["A", "B"]), [10, 10], 12, sites=[0], max_stations=[1], gamma=0.1)
    with pytest.raises(InfeasibleError, match=r"floors of A, B .* 2 vehicles short"):
        solved(replace(case, region_floor=0.7))


def test_a_floor_needs_regions():
    with pytest.raises(InputError, match="needs a region"):
        solved(problem([0], [5], 10, region_floor=0.5))


@pytest.mark.parametrize("path", ["whole", "search"])
def test_look_ahead_saves_a_station(path):
    # In 2022 a station in town saves travel. One halfway out would also reach the suburb of 2030.
    case = problem([0, 14, 28], [[50, 0, 0], [50, 0, 50]], 100)
    assert [plan.station_count for plan in solved(case, BY_PATH[path], work=5).plans] == [1, 2]
    solution = solved(replace(case, look_ahead=True), BY_PATH[path], work=5)
    assert [plan.stations for plan in solution.plans] == [{"p1": 1}, {"p1": 1}]
    record = solution.look_ahead
    assert (record.value, record.bound, record.sequential_value, record.sequential_counts) == (
        2,
        2,
        3,
        (1, 2),
    )
    assert {plan.bounds.scope for plan in solution.plans} == {"any_earlier_years"}


def test_looking_ahead_never_ends_worse_than_the_plan_that_it_starts_from():
    """The best site for the first year alone costs the second a station, and there is no time to search."""
    case = problem([0, 14, 28], [[10, 0, 0], [10, 0, 10]], 100, look_ahead=True)
    good = solved(case)
    hurried = solve_networks([case], SolverOptions(work=1e-9), hints=[good])["custom"]
    assert (first_solution(case).look_ahead.value, hurried.look_ahead.value) == (3, 2)
