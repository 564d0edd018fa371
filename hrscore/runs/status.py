"""What a visitor learns about a request."""

from dataclasses import dataclass
from typing import Generic, Literal

from hrscore.core.texts import Message
from hrscore.models.protocol import S, Stage

State = Literal["queued", "running", "done", "failed", "refused"]


@dataclass(frozen=True)
class Status(Generic[S]):
    """A request is "refused" for what it asks or a full queue, and "failed" by a fault of the worker."""

    state: State
    #: The best so far, verified.
    solution: S | None = None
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
