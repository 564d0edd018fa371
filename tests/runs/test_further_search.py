"""The same settings show the same plan, until a further search finds one that is clearly better."""

from dataclasses import replace

import numpy as np
import pytest

from hrscore.models.coverage.further_search import clear_gain
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.plan import Bounds, Plan, Solution
from hrscore.runs.store import Store
from hrscore.scenario import SolverOptions
from tests.problems import greedy_trap, problem, solved
from tests.runs.asking import Request
from tests.runs.scripted_worker import STARVED, UNTIL_STOPPED
from tests.waiting import until

FOR_SHARE = problem(np.arange(200), [10] * 200, 100)
FOR_COUNT = replace(FOR_SHARE, stations=(30,), backstop=23.0, vehicles_first=True)
STEADY = replace(FOR_SHARE, baseline=np.array([[1] * 170 + [0] * 30]), allowance=0.015)


def figures(stations=172, served=10_000, mean_travel=5.0, first_site=0):
    sites = {f"p{(first_site + n) % 200}": 1 for n in range(stations)}
    totals = {"station_count": stations, "served": served, "travel_total": mean_travel * served}
    return Solution(
        plans=[Plan(network="custom", year=2022, stations=sites, flows=(), bounds=Bounds(), **totals)]
    )


@pytest.mark.parametrize(
    ("case", "found", "gain"),
    [
        (FOR_SHARE, {"stations": 180, "mean_travel": 3}, None),
        (FOR_SHARE, {"stations": 171}, "2022 needs 171 stations, not 172"),
        (FOR_SHARE, {"mean_travel": 4.95}, None),
        (FOR_SHARE, {"mean_travel": 4.5}, "mean travel in 2022 falls from 5.00 to 4.50"),
        (FOR_COUNT, {"served": 10_010, "first_site": 17}, None),
        (FOR_COUNT, {"served": 10_200}, "2022 serves 10,200 vehicles, not 10,000"),
        (STEADY, {"stations": 170, "first_site": 100}, None),
        (STEADY, {"stations": 174, "mean_travel": 4}, None),
    ],
)
def test_only_a_gain_that_matters_is_clear(case, found, gain):
    said = clear_gain(case, figures(), figures(**found))
    assert (said and str(said)) == gain


def test_the_allowance_may_pay_for_many_more_sites_of_the_baseline():
    assert "keeps 170 of the baseline's sites" in str(
        clear_gain(STEADY, figures(first_site=100), figures(174))
    )


def ask(service, case, visitor="one", hints=(), seed=STARVED):
    return service.request(visitor, "plan", case, SolverOptions(seed=seed), hints=hints)


def finish(service, case, **asked):
    return until(lambda: (status := ask(service, case, **asked)).finished and status)


def counts(status):
    return [plan.station_count for plan in status.solution.plans]


@pytest.mark.slow
def test_a_starved_plan_comes_back_at_once_and_a_worse_search_leaves_it(start_service):
    service, case = start_service(), greedy_trap()
    shown = finish(service, case, hints=[solved(case)])
    assert (counts(shown), shown.solution.cut_short) == ([2, 2], True)
    Request(service, "one", 200).finished()
    assert ask(service, case).solution.plans == shown.solution.plans
    again = finish(service, case)
    assert (again.solution.plans, again.gain) == (shown.solution.plans, None)


@pytest.mark.slow
def test_a_clearly_better_plan_replaces_it_for_good_and_says_why(start_service):
    service, case = start_service(), greedy_trap()
    assert counts(finish(service, case)) == [3, 3]
    service.cancel("one", "plan")
    assert counts(ask(service, case, "reloaded", [solved(case)])) == [3, 3]
    better = finish(service, case, visitor="reloaded")
    assert (counts(better), str(better.gain)) == ([2, 2], "2022 needs 2 stations, not 3")
    service.cancel("reloaded", "plan")
    assert counts(ask(service, case, "third")) == [2, 2]


@pytest.mark.slow
def test_the_plan_of_a_search_that_was_left_comes_back_at_once(start_service):
    service, case = start_service(), greedy_trap()
    hints = [solved(case)]
    until(lambda: ask(service, case, hints=hints, seed=UNTIL_STOPPED).solution)
    Request(service, "one", 200)
    assert counts(ask(service, case, seed=UNTIL_STOPPED)) == [2, 2]


def test_a_longer_search_does_not_change_the_plan_of_a_shorter_one():
    case, quick = greedy_trap(), SolverOptions(time_limit_s=12)
    Store().put(case, quick, first_solution(case))
    Store().put(case, SolverOptions(time_limit_s=60), solved(case))
    assert Store().get(case, quick).plans == first_solution(case).plans
