"""What a visitor learns about a request."""

from dataclasses import dataclass
from typing import Literal

from hrscore.plan import Solution
from hrscore.solve import Stage
from hrscore.texts import Message

State = Literal["queued", "running", "done", "failed", "refused"]


@dataclass(frozen=True)
class Status:
    """A request is "refused" for what it asks or a full queue, and "failed" by a fault of the worker."""

    state: State
    #: The best so far, verified.
    solution: Solution | None = None
    fraction: float = 0.0
    stage: Stage = "first"
    year: int | None = None
    #: In the queue; 1 is next.
    place: int | None = None
    faults: tuple[Message, ...] = ()
    #: Refused only because the queue is full.
    retry: bool = False
    #: Refused because no plan can meet the target.
    impossible: bool = False
    #: Why a further search has replaced the plan that these settings gave before.
    gain: Message | None = None

    @property
    def finished(self) -> bool:
        return self.state not in ("queued", "running")

    @property
    def revision(self) -> int:
        """Differs whenever there is something new to draw. Progress alone does not change it."""
        plans = self.solution.plans if self.solution else ()
        drawn = [(*plan.stations.items(), plan.served, plan.travel_total, plan.bounds) for plan in plans]
        return hash((self.finished, *drawn))
