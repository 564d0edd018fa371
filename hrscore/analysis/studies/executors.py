"""Where the command line solves a study's cases: in local processes or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import loky

from hrscore.analysis.studies.run import Executor, Job
from hrscore.analysis.studies.task import follow_parent, solve_case
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.coverage.problem import Problem
from hrscore.models.registry import model_of
from hrscore.plan import Solution
from hrscore.scenario import SolverOptions

#: A national solve takes up to 400 MB, so more processes than this run only if the user asks.
DEFAULT_PROCESSES = 8
#: Cases handed to a scheduler at once. Each holds its problem in memory here.
CLUSTER_SLOTS = 256


@dataclass
class _Pool:
    slots: int
    call: Callable[..., Job]

    def submit(self, problem: Problem, options: SolverOptions, hints: Sequence[Solution]) -> Job:
        return self.call(solve_case, problem, options, hints, model_of(problem).version)


@contextmanager
def local_processes(count: int | None = None) -> Iterator[Executor]:
    """A pool of local processes. They start with the first case, and do not re-import the calling script."""
    count = count or min(loky.cpu_count(), DEFAULT_PROCESSES)
    pools: list[loky.ProcessPoolExecutor] = []

    def call(*task: Any) -> Job:
        if pools:
            try:
                return pools[-1].submit(*task)
            except loky.BrokenProcessPool:  # One killed process ends its whole pool.
                pass
        pools.append(loky.ProcessPoolExecutor(count, initializer=follow_parent, initargs=(os.getpid(),)))
        return pools[-1].submit(*task)

    try:
        yield _Pool(count, call)
    finally:
        for pool in pools:
            pool.shutdown(kill_workers=True)


@contextmanager
def dask_cluster(address: str, wait_s: float = 20) -> Iterator[Executor]:
    """Connect to a Dask scheduler. Its workers need hrscore, but neither the data nor the cache."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(message("studies.no_dask")) from None
    try:
        client = Client(address, timeout=wait_s, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(message("studies.no_scheduler", address=address)) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=wait_s)
        except TimeoutError:
            raise InputError(message("studies.no_workers", address=address)) from None
        yield _Pool(CLUSTER_SLOTS, partial(client.submit, pure=False))
