"""A study in the app: one case at a time on the shared worker, behind everyone's own requests."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from hrscore.errors import InfeasibleError, InputError
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Solution
from hrscore.runs.service import Service
from hrscore.runs.status import Status
from hrscore.scenario import SolverOptions

#: A time limit, not counted work: a slow host holds the worker no longer, and presets and longer solves can
#: be reused.
CASE_EFFORT = SolverOptions(time_limit_s=4)
#: All of a visitor's studies use one slot, so a visitor never has more than one case in the queue.
_SLOT = "study"


@dataclass
class _Request:
    ask: Callable[[], Status[Solution]]
    cancel: Callable[[], None]
    status: Status[Solution] = field(init=False)

    def done(self) -> bool:
        self.status = self.ask()
        return self.status.finished and not self.status.retry

    def result(self) -> Solution:
        self.cancel()  # Frees the plan, and lets a failed case be tried again.
        if self.status.state == "refused":
            raise (InfeasibleError if self.status.impossible else InputError)(*self.status.faults)
        if self.status.solution is None:
            raise RuntimeError(*map(str, self.status.faults))
        return self.status.solution


@dataclass
class SharedWorker:
    service: Service
    visitor: str
    slots: int = 1

    def submit(self, problem: Problem, options: SolverOptions, hints: Sequence[Solution]) -> _Request:
        seat = self.visitor, _SLOT
        return _Request(
            partial(self.service.request, *seat, problem, options, hints=hints, background=True),
            partial(self.service.cancel, *seat),
        )
