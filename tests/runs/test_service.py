import gc
import subprocess
import sys
import time
import weakref

import psutil
import pytest

from hrscore.models.coverage.solver.engine import first_solution
from hrscore.runs.child import WORKER_COMMAND
from hrscore.runs.store import Store
from hrscore.scenario import SolverOptions
from tests.problems import greedy_trap, problem, solved
from tests.runs.asking import Request, count
from tests.runs.scripted_worker import NOISY, UNTIL_STOPPED
from tests.waiting import until

pytestmark = pytest.mark.slow


def test_two_visitors_a_moment_apart_each_get_their_own_plan(start_service):
    service = start_service(WORKER_COMMAND)
    one = Request(service, "one", 200, exact=True)
    time.sleep(0.1)
    other = Request(service, "other", 500, exact=True)
    assert [(status.state, count(status)) for status in (one.finished(), other.finished())] == [
        ("done", 3),
        ("done", 6),
    ]
    assert until(lambda: Store().get(one.problem, one.options)) == one.poll().solution
    assert Request(service, "third", 200, exact=True).first_answer.state == "done"
    libraries = " ".join(part.path for part in psutil.Process(service.worker_pid).memory_maps())
    assert "numpy" in libraries and "pandas" not in libraries


def test_the_server_loads_neither_numba_nor_pyomo():
    code = "import sys, hrscore.ui.shell.frame; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "hrscore.runs.service" in loaded.split()
    assert not {"numba", "pyomo"} & set(loaded.split())


def test_the_worker_starts_without_pandas_numba_or_pyomo():
    code = "import sys, hrscore.runs.worker; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "hrscore.models.registry" in loaded.split()
    assert not {"pandas", "numba", "pyomo"} & set(loaded.split())


def test_an_impossible_target_is_refused_with_the_solvers_reason(start_service):
    service = start_service()
    small_site = problem([0], [1000], 492, max_stations=[2])
    status = until(lambda: (s := service.request("one", "plan", small_site, SolverOptions())).finished and s)
    assert (status.state, status.solution, status.impossible) == ("refused", None, True)
    assert "984" in status.faults[0].render("en") and "984" in status.faults[0].render("ko")


def test_a_request_with_no_first_plan_goes_on_to_its_search(start_service):
    service, case = start_service(WORKER_COMMAND), greedy_trap(stations=(None, 2))
    assert first_solution(case) is None
    status = until(lambda: (s := service.request("one", "plan", case, SolverOptions())).finished and s)
    assert (status.state, [plan.station_count for plan in status.solution.plans]) == ("done", [2, 2])


def test_finding_no_plan_in_the_time_is_not_called_impossible(start_service):
    service, case, hurried = (
        start_service(WORKER_COMMAND),
        greedy_trap(stations=(None, 2)),
        SolverOptions(work=1e-9),
    )
    status = until(lambda: (s := service.request("one", "plan", case, hurried)).finished and s)
    assert (status.state, status.impossible) == ("refused", False)
    assert "no plan was found in the time" in str(status.faults[0])


def first_count(service, case, options, hints=()):
    return count(
        until(lambda: (s := service.request("one", "plan", case, options, hints=hints)).finished and s)
    )


def test_counted_work_from_a_hint_does_not_answer_for_counted_work_without(start_service):
    service, case, counted = start_service(), greedy_trap(), SolverOptions(work=1)
    hint = solved(case)
    assert first_count(service, case, counted, [hint]) == 2
    assert until(lambda: Store().get(case, counted, [hint]))
    assert first_count(service, case, counted) == 3


def test_a_search_starts_from_one_that_was_cut_short(start_service):
    case = greedy_trap()
    better = solved(case)
    unproven = [plan.replace(bounds=plan.bounds.replace(station_count=0)) for plan in better.plans]
    Store().put(case, SolverOptions(), better.replace(plans=unproven, cut_short=True))
    assert first_count(start_service(), case, SolverOptions()) == 2


def test_waiting_visitors_get_a_first_plan_and_their_place(start_service):
    service = start_service()
    Request(service, "busy", seed=UNTIL_STOPPED).searching()
    second, third = Request(service, "second", 200), Request(service, "third", 300, seed=NOISY)
    waiting = [request.when(lambda status: status.solution) for request in (second, third)]
    assert [(status.state, status.place, count(status)) for status in waiting] == [
        ("queued", 1, 3),
        ("queued", 2, 4),
    ]
    service.cancel("busy", "plan")
    assert [second.finished().state, third.finished().state] == ["done", "done"]


def test_identical_requests_share_a_solve_that_lasts_while_anyone_wants_it(start_service):
    service = start_service()
    running = Request(service, "one", seed=UNTIL_STOPPED).searching()
    sharing = Request(service, "other", seed=UNTIL_STOPPED)
    assert sharing.first_answer.state == "running" and sharing.first_answer.solution is running.solution
    after = Request(service, "one", 200)
    after.when(lambda status: status.solution)
    assert (after.poll().state, sharing.poll().state) == ("queued", "running")


def test_a_superseded_solve_is_stopped_and_not_stored(start_service):
    service = start_service()
    old = Request(service, "one", seed=UNTIL_STOPPED)
    old.searching()
    worker = service.worker_pid
    assert count(Request(service, "one", 200).finished()) == 3
    assert service.worker_pid == worker
    assert Store().get(old.problem, old.options) is None


def test_a_solve_that_nobody_asks_after_is_stopped(start_service):
    service = start_service(abandon_s=1, grace_s=600)
    Request(service, "gone", seed=UNTIL_STOPPED).searching()
    assert Request(service, "present", 200).finished().state == "done"


def test_a_background_solve_yields_and_then_resumes(start_service):
    service = start_service(grace_s=600)
    sweep = Request(service, "one", seed=UNTIL_STOPPED, background=True)
    sweep.searching()
    assert Request(service, "other", 200).finished().state == "done"
    assert count(sweep.searching()) == 2
    assert Store().get(sweep.problem, sweep.options) is None


def test_a_full_queue_refuses_new_work_but_not_known_or_shared_work(start_service):
    service = start_service(queue=2)
    Request(service, "early", 500).finished()
    Request(service, "one", seed=UNTIL_STOPPED).searching()
    Request(service, "two", 200)
    late = Request(service, "late", 300)
    assert (late.first_answer.state, late.first_answer.retry) == ("refused", True)
    assert Request(service, "reader", 500).first_answer.state == "done"
    assert Request(service, "sharer", 200).first_answer.place == 1
    service.cancel("one", "plan")
    assert count(late.when(lambda status: status.state == "done")) == 4


def test_nothing_is_kept_of_superseded_requests(start_service):
    service, alive = start_service(), weakref.WeakSet()
    for vehicles in range(200):
        latest = Request(service, "one", vehicles)
        alive.add(latest.problem)
    latest.finished()
    gc.collect()
    assert list(alive) == [latest.problem]
