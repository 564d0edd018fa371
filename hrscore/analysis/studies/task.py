"""What runs in a study's own processes, local or on a cluster. It imports no pandas."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Sequence
from contextlib import suppress

import psutil

from hrscore.core.system.processes import kill_family
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.coverage.problem import Problem
from hrscore.models.registry import model_of
from hrscore.plan import Solution
from hrscore.scenario import SolverOptions

# Pyomo hangs when two solves overlap in one process, and a Dask worker may have several threads.
_one_at_a_time = threading.Lock()


def solve_case(problem: Problem, options: SolverOptions, hints: Sequence[Solution], version: str) -> Solution:
    model = model_of(problem)
    if version != model.version:
        raise InputError(message("studies.other_version", worker=model.version, here=version))
    with _one_at_a_time:
        return model.solve([problem], options, hints=hints)[0]


def follow_parent(pid: int) -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if "fork" in multiprocessing.get_all_start_methods():
        # Nothing forks. Under any other method Pyomo's lock is a named one, reported as leaked at the end.
        multiprocessing.set_start_method("fork", force=True)
    threading.Thread(target=_end_after, args=(pid,), daemon=True).start()


def _end_after(pid: int) -> None:
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.25)
    kill_family(os.getpid())
