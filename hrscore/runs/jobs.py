"""Who waits for which solve, and whose turn is next."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import Any

from hrscore.models.protocol import ModelProblem, ModelSolution
from hrscore.models.registry import model_of
from hrscore.runs.limits import Limits
from hrscore.runs.status import Status
from hrscore.scenario import SolverOptions

#: A visitor, and a name for one of that visitor's requests.
Seat = tuple[str, str]


@dataclass(eq=False)
class Job:
    """One solve, shared by everyone who asks for it."""

    key: str
    problem: ModelProblem[Any]
    options: SolverOptions
    hints: Sequence[ModelSolution] = ()
    status: Status[Any] = field(default_factory=lambda: Status("queued"))
    arrived: float = field(default_factory=monotonic)
    #: Workers that died while making its first plan.
    losses: int = 0
    #: Whether it turned out that no plan can be made without a search.
    needs_search: bool = False
    #: What an earlier search of the same request left on screen. If that search ended, it is ``cut_short``.
    earlier: ModelSolution | None = None

    def update(self, **changes: Any) -> None:
        self.status = replace(self.status, **changes)

    def offer(self, solution: ModelSolution | None, final: bool = False) -> None:
        """Take a search's latest plan, unless the earlier one is to stay on screen.

        A plan that was shown as a result gives way only to a final plan that is clearly better. One that was
        shown on the way gives way to the final plan, and before that to any that is clearly better.
        """
        if solution is None:
            return
        earlier, gain = self.earlier, None
        choose = model_of(self.problem).choose
        if earlier and earlier.cut_short:
            if not final:
                return
            solution, gain = choose(self.problem, earlier, solution)
        elif earlier and not final:
            _, reason = choose(self.problem, earlier, solution)
            if reason is None:
                return
        self.update(solution=solution, gain=gain)


@dataclass
class _Ticket:
    job: Job
    background: bool
    polled: float


class Jobs:
    """The jobs by seat. A job is dropped once no visitor's request points to it. Not thread-safe."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._tickets: dict[Seat, _Ticket] = {}
        #: By lane and visitor: when the visitor last had a turn.
        self._turns: dict[tuple[str, str], float] = {}
        #: Jobs that have ended or been left, until the service has stored their plans.
        self.to_store: list[Job] = []

    def find(self, seat: Seat, key: str) -> Job | None:
        """The seat's own job with this key, or else another visitor's that has not failed or been refused."""
        own = self._tickets.get(seat)
        if own and own.job.key == key:
            return own.job
        same = (ticket.job for ticket in self._tickets.values() if ticket.job.key == key)
        return next((job for job in same if job.status.state not in ("failed", "refused")), None)

    def hold(self, seat: Seat, job: Job, background: bool) -> None:
        if seat in self._tickets and self._tickets[seat].job is not job:
            self.release(seat)
        self._tickets[seat] = _Ticket(job, background, monotonic())

    def release(self, seat: Seat) -> None:
        ticket = self._tickets.pop(seat, None)
        job = ticket and ticket.job
        if job and job.status.solution and not job.status.finished and not self.is_wanted(job):
            self.to_store.append(job)

    def has_room(self, visitor: str, background: bool) -> bool:
        tickets = self._open()
        own = sum(seat[0] == visitor and ticket.background == background for seat, ticket in tickets.items())
        places = self._limits.queue // 2 if background else self._limits.queue
        return own < self._limits.per_visitor and len({ticket.job for ticket in tickets.values()}) < places

    def is_wanted(self, job: Job) -> bool:
        return any(ticket.job is job for ticket in self._open().values())

    def is_interactive(self, job: Job) -> bool:
        return any(ticket.job is job and not ticket.background for ticket in self._open().values())

    def queue(self, lane: str, ready: Callable[[Job], bool] = lambda job: True) -> list[Job]:
        """Interactive jobs before background ones; among each, one job of every visitor in turn."""
        rounds: Counter[tuple[str, bool]] = Counter()
        ranked = []
        for (visitor, _), ticket in sorted(self._open().items(), key=lambda item: item[1].job.arrived):
            if ticket.job.status.state == "queued" and ready(ticket.job):
                rounds[visitor, ticket.background] += 1
                waiting_since = max(ticket.job.arrived, self._turns.get((lane, visitor), 0.0))
                rank = (ticket.background, rounds[visitor, ticket.background], waiting_since)
                ranked.append((rank, ticket.job))
        return list(dict.fromkeys(job for _, job in sorted(ranked, key=lambda pair: pair[0])))

    def note_turn(self, lane: str, job: Job) -> None:
        """Send the job's visitors to the back of the lane's queue."""
        for (visitor, _), ticket in self._tickets.items():
            if ticket.job is job:
                self._turns[lane, visitor] = monotonic()

    def drop_abandoned(self) -> None:
        oldest = monotonic() - self._limits.abandon_s
        for seat in [seat for seat, ticket in self._tickets.items() if ticket.polled < oldest]:
            self.release(seat)
        present = {visitor for visitor, _ in self._tickets}
        self._turns = {name: turn for name, turn in self._turns.items() if name[1] in present}

    def _open(self) -> dict[Seat, _Ticket]:
        return {seat: ticket for seat, ticket in self._tickets.items() if not ticket.job.status.finished}
