import subprocess
import sys

import psutil
import pytest

from hrscore.runs.store import Store
from tests.runs.asking import Request, count
from tests.runs.scripted_worker import (
    COMMAND,
    COMPILING,
    DEAF,
    FAULTY,
    FROZEN,
    LAUNCHER,
    STUCK_REACH,
    UNTIL_STOPPED,
)
from tests.waiting import has_ended, until

pytestmark = pytest.mark.slow


def assert_failed_with_its_plan(request, key):
    status = request.finished()
    assert (status.state, count(status), [fault.key for fault in status.faults]) == ("failed", 2, [key])
    assert Store().get(request.problem, request.options) is None


def test_a_killed_worker_leaves_the_best_plan_and_the_next_solve_works(start_service):
    service = start_service()
    doomed = Request(service, "one", seed=UNTIL_STOPPED)
    doomed.searching()
    waiting = Request(service, "other", 200)
    worker = psutil.Process(service.worker_pid)
    (compiler,) = worker.children()
    worker.kill()
    assert_failed_with_its_plan(doomed, "runs.worker_died")
    assert waiting.finished().state == "done"
    until(lambda: has_ended(compiler))
    assert doomed.poll().state == "failed"
    service.cancel("one", "plan")
    assert doomed.searching()


@pytest.mark.parametrize("seed", [UNTIL_STOPPED, DEAF, FROZEN])
def test_a_solver_that_outlasts_its_limit_is_stopped(start_service, seed):
    service = start_service(solve_s=0.2, grace_s=1)
    assert_failed_with_its_plan(Request(service, "one", seed=seed, time_limit_s=1e6), "runs.overran")
    assert count(Request(service, "one", 200).finished()) == 3


def test_compiling_does_not_count_against_the_limit(start_service):
    assert Request(start_service(solve_s=0.1, grace_s=0.7), "one", seed=COMPILING).finished().state == "done"


def test_a_stuck_first_plan_fails_alone(start_service):
    service = start_service()
    innocent = Request(service, "one", seed=UNTIL_STOPPED)
    innocent.searching()
    stuck = Request(service, "other", reach=STUCK_REACH)
    until(lambda: service.dispatcher.runs.get("first")).left_s = 0  # Its time has run out.
    assert (stuck.finished().state, stuck.poll().solution) == ("failed", None)
    assert count(innocent.searching()) == 2


def test_a_fault_in_the_solver_costs_only_its_own_solve(start_service):
    service = start_service()
    worker = service.worker_pid
    assert_failed_with_its_plan(Request(service, "one", seed=FAULTY), "runs.solver_fault")
    assert Request(service, "one", 200).finished().state == "done"
    assert service.worker_pid == worker


@pytest.mark.parametrize(
    ("setup", "key"),
    [
        ({"worker_mb": 15}, "runs.out_of_memory"),
        ({"command": (sys.executable, "-c", "pass")}, "runs.worker_died"),
        ({"command": ("no-such-python",)}, "runs.no_worker"),
    ],
)
def test_a_worker_that_cannot_live_gives_a_message(start_service, setup, key):
    status = Request(start_service(**setup), "one", seed=UNTIL_STOPPED).finished()
    assert (status.state, status.faults[0].key) == ("failed", key)


def test_the_memory_guard_measures_the_worker_and_not_its_launcher(start_service):
    service = start_service((*LAUNCHER, *COMMAND))
    Request(service, "one", seed=UNTIL_STOPPED).searching()
    worker = psutil.Process(service.worker_pid)
    between_mb = (worker.memory_info().rss + worker.parent().memory_info().rss) / 2 / 2**20
    assert "-c" not in worker.cmdline()
    service.close()
    until(lambda: has_ended(worker))
    guarded = start_service((*LAUNCHER, *COMMAND), worker_mb=between_mb)
    assert Request(guarded, "one", seed=UNTIL_STOPPED).finished().faults[0].key == "runs.out_of_memory"


APP = """
import time
from hrscore.runs.service import Service
from tests.runs.asking import Request
from tests.runs.scripted_worker import COMMAND, FROZEN
Request(Service(command=COMMAND), "one", seed=FROZEN).searching()
time.sleep(0.5)
print("frozen", flush=True)
time.sleep(600)
"""


def test_not_even_a_frozen_worker_outlives_a_killed_app(pytestconfig):
    with subprocess.Popen(
        [sys.executable, "-c", APP], cwd=pytestconfig.rootpath, stdout=subprocess.PIPE
    ) as app:
        try:
            assert app.stdout.readline().strip() == b"frozen"
            family = psutil.Process(app.pid).children(recursive=True)
        finally:
            app.kill()
    assert len(family) >= 2  # The worker and its compiler, with any guard or launcher.
    until(lambda: all(map(has_ended, family)))
