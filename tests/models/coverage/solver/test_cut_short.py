"""A search that did not get its time never passes for a complete one."""

import signal
import time
from contextlib import suppress

import pytest

from hrscore.models.coverage.solver import engine
from hrscore.models.coverage.solver.engine import solve_networks
from hrscore.scenario import SolverOptions
from tests.models.coverage.solver.tuning import SEARCH_ONLY
from tests.problems import towns


def search(options, **hooks):
    return solve_networks([towns()], options, params=SEARCH_ONLY, **hooks)["custom"]


def test_ctrl_c_that_a_library_swallows_still_ends_the_solve(ctrl_c_works):
    steps = []

    def swallow(step):
        steps.append(step)
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        search(SolverOptions(work=1000), progress=swallow)
    assert steps[-1].fraction < 0.01
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_search_that_is_kept_from_the_cpu_is_cut_short_unless_its_work_is_counted():
    def stall(step):
        time.sleep(0.3)

    assert search(SolverOptions(time_limit_s=1), progress=stall).cut_short
    assert not search(SolverOptions(work=0.3), progress=stall).cut_short


def test_a_search_that_has_a_core_to_itself_is_complete(monkeypatch):
    monkeypatch.setattr(engine, "cpu_seconds", time.monotonic)
    assert not search(SolverOptions(time_limit_s=0.5)).cut_short


def test_a_cancelled_search_is_cut_short():
    assert search(SolverOptions(work=1000), cancelled=lambda: True).cut_short
