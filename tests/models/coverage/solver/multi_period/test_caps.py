"""A later year's given count, beside earlier years that plan for a share."""

import pytest

from hrscore.errors import InfeasibleError, NoPlanFoundError
from hrscore.models.coverage.solver.engine import first_solution, solve_networks
from hrscore.scenario import SolverOptions
from tests.models.coverage.solver.tuning import BY_PATH, SEARCH_ONLY
from tests.problems import greedy_trap, problem, solved


@pytest.fixture(params=["whole", "search"])
def path(request):
    return request.param


def test_the_first_year_is_searched_until_it_is_within_the_count(path):
    case = greedy_trap(stations=(None, 2))
    assert first_solution(greedy_trap()).plans[0].station_count == 3
    assert [plan.stations for plan in solved(case, BY_PATH[path], work=5).plans] == [{"s0": 1, "s2": 1}] * 2


@pytest.mark.parametrize("first", [None, 1])
def test_an_early_year_gives_up_its_best_site_for_a_later_count(path, first):
    # In 2022 a station in town saves travel, but only one halfway out also reaches the suburb of 2030.
    case = problem([0, 14, 28], [[50, 0, 0], [50, 0, 50], [50, 0, 50]], 100, stations=(first, None, 1))
    plans = solved(case, BY_PATH[path], work=5).plans
    assert [plan.stations for plan in plans] == [{"p1": 1}] * 3
    assert not plans[0].proven


def test_capacity_alone_refuses_at_once():
    with pytest.raises(
        InfeasibleError, match=r"2030: 2 stations are given, but .* 2022 already needs at least 3"
    ):
        first_solution(problem([0], [[250], [250]], 100, stations=(None, 2)))


def test_years_that_fit_one_by_one_but_not_together_are_impossible_only_with_a_proof(path):
    case = problem([0, 50], [[5, 0], [0, 5], [5, 5]], 100, stations=(None, None, 1))
    with pytest.raises(InfeasibleError if path == "whole" else NoPlanFoundError):
        solved(case, BY_PATH[path], work=5)


def test_without_time_it_says_that_none_was_found_and_not_that_there_is_none():
    with pytest.raises(NoPlanFoundError, match="has 3, and it needs at least 1") as refusal:
        solved(greedy_trap(stations=(None, 2)), work=1e-9)
    assert not isinstance(refusal.value, InfeasibleError)


def test_no_plan_above_the_count_is_ever_shown():
    seen = []
    solve_networks(
        [greedy_trap(stations=(None, 2))], SolverOptions(work=5), params=SEARCH_ONLY, progress=seen.append
    )
    assert seen[0].solution is None
    assert {plan.station_count for step in seen if step.solution for plan in step.solution.plans} == {2}


def test_given_counts_that_fall_are_impossible_across_a_year_for_a_share():
    with pytest.raises(InfeasibleError, match="2038: 1 stations are given, but 2 already stand"):
        solved(problem([0], [[5]] * 3, 100, stations=(2, None, 1)))
