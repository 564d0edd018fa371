"""Solving the cases of a study. The result does not depend on the order in which they finish."""

import logging
import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from hrscore.analysis.studies.outcome import Outcome
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.verify import verify_solution
from hrscore.plan import Solution
from hrscore.runs.store import Store
from hrscore.scenario import SolverOptions

#: One killed process fails all the running cases of its pool, so each case gets a few tries.
ATTEMPTS = 3
_POLL_S = 0.05

log = logging.getLogger(__name__)


class Job(Protocol):
    """The part of ``concurrent.futures.Future`` that a study uses."""

    def done(self) -> bool: ...

    def result(self) -> Solution: ...

    def cancel(self) -> object: ...


class Executor(Protocol):
    """Where cases are solved."""

    #: How many jobs it takes at once.
    slots: int

    def submit(self, problem: Problem, options: SolverOptions, hints: Sequence[Solution]) -> Job: ...


@dataclass(frozen=True)
class Case:
    """One solve of a study."""

    build: Callable[[], Problem]
    #: The cases whose plans it starts from. It waits for them, so its hints never depend on timing.
    after: tuple[int, ...] = ()


class Run:
    """A study under way. It moves only while ``advance`` is called, so one left alone stops by itself."""

    def __init__(
        self, cases: Sequence[Case], options: SolverOptions, executor: Executor, store: Store | None = None
    ) -> None:
        self.cases, self.options = cases, options
        #: By position in ``cases``.
        self.outcomes: dict[int, Outcome] = {}
        self.cancelled = False
        #: How many outcomes the store already held.
        self.reused = 0
        self._executor, self._store = executor, store
        self._jobs: dict[int, tuple[Problem, Job]] = {}
        self._attempts: Counter[int] = Counter()

    @property
    def finished(self) -> bool:
        return self.cancelled or len(self.outcomes) == len(self.cases)

    def advance(self, patience_s: float = 0.5) -> None:
        """Collect what is done and start what is ready. It never waits for a solve."""
        deadline = time.monotonic() + patience_s
        while not self.finished and self._step() and time.monotonic() < deadline:
            pass

    def complete(self, progress: Callable[["Run"], None] | None = None) -> dict[int, Outcome]:
        """Wait for every case, calling ``progress`` whenever there is a new outcome."""
        try:
            while not self.finished:
                known = len(self.outcomes)
                self.advance()
                if len(self.outcomes) == known:
                    time.sleep(_POLL_S)
                elif progress:
                    progress(self)
        except BaseException:
            self.cancel()
            raise
        return self.outcomes

    def cancel(self) -> None:
        """Stop, and keep the outcomes so far."""
        self.cancelled = not self.finished or self.cancelled
        while self._jobs:
            self._jobs.popitem()[1][1].cancel()

    def _step(self) -> bool:
        """Collect one finished case or start one that is ready. Returns False if there is neither."""
        for index, (_, job) in self._jobs.items():
            if job.done():
                self._collect(index)
                return True
        if len(self._jobs) < self._executor.slots:
            for index, case in enumerate(self.cases):
                waiting = index not in self.outcomes and index not in self._jobs
                if waiting and all(earlier in self.outcomes for earlier in case.after):
                    self._start(index, case)
                    return True
        return False

    def _start(self, index: int, case: Case) -> None:
        try:
            problem = case.build()
        except InputError as error:
            self.outcomes[index] = Outcome.unsolved(error)
            return
        hints = self._hints(case)
        if self._store is not None and (cached := self._store.get(problem, self.options, hints)):
            self.outcomes[index] = Outcome.of(problem, cached)
            self.reused += 1
            return
        try:
            self._jobs[index] = problem, self._executor.submit(problem, self.options, hints)
        except Exception as error:  # A cluster that has gone away takes no more cases.
            self._fail(index, error)

    def _hints(self, case: Case) -> list[Solution]:
        neighbours = [self.outcomes[earlier] for earlier in case.after]
        return [outcome.solution() for outcome in neighbours if outcome.state == "solved"]

    def _collect(self, index: int) -> None:
        problem, job = self._jobs.pop(index)
        try:
            solution = job.result()
            verify_solution(problem, solution)
        except InputError as error:
            self.outcomes[index] = Outcome.unsolved(error)
        except Exception as error:  # A lost process, or a fault in it, must not end the whole study.
            self._fail(index, error)
        else:
            if self._store is not None:
                self._store.put(problem, self.options, solution, self._hints(self.cases[index]))
            self.outcomes[index] = Outcome.of(problem, solution)

    def _fail(self, index: int, error: Exception) -> None:
        """Count a failed attempt. Until the last one the case gets no outcome, so it is started again."""
        log.warning("A case of a study failed: %r", error)
        self._attempts[index] += 1
        if self._attempts[index] == ATTEMPTS:
            reason = message("studies.case_failed", attempts=ATTEMPTS, error=type(error).__name__)
            self.outcomes[index] = Outcome.unsolved(InputError(reason))
