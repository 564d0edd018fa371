"""Two tasks at a time, in lockstep, so that one core and two give the same plan for the same work."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

from hrscore.core.system.memory import release_memory
from hrscore.models.runtime.budget import Budget

#: The units of counted work for a round, whatever its parameters: for its tasks, and for setting them up.
_TASK_UNITS, _OVERHEAD = 0.09, 0.01
#: A search by the clock is starved if it gets less than this share of one core.
_STARVED_BELOW = 0.7
#: For each thread: the CPU seconds of the tasks that ran beside its own.
_beside = threading.local()


def rounds(budget: Budget, at_least: int = 0) -> Iterator[int]:
    """Count rounds for as long as half of another one fits. Only a cancel ends them before ``at_least``."""
    number, last = 0, _TASK_UNITS
    while budget.left > last / 2 or (number < at_least and not budget.meter.cancelled()):
        before = budget.meter.spent
        release_memory()
        yield number
        budget.meter.charge(_TASK_UNITS + _OVERHEAD)
        number, last = number + 1, budget.meter.spent - before


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def cpu_seconds() -> float:
    """CPU time of this thread and its side tasks. The whole process's would include other visitors'."""
    return time.thread_time() + getattr(_beside, "seconds", 0.0)


def is_starved(cpu_s: float, clock_s: float) -> bool:
    return cpu_s < _STARVED_BELOW * clock_s


def side_by_side(first: Callable[[], object], second: Callable[[], object] = lambda: None) -> None:
    if cores() < 2:
        first()
        second()
        return
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(_timed, second)
        first()
        _beside.seconds = getattr(_beside, "seconds", 0.0) + other.result()


def _timed(task: Callable[[], object]) -> float:
    before = time.thread_time()
    task()
    return time.thread_time() - before
