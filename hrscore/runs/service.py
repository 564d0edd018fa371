"""The app's interface to the cache and the worker, shared by all its visitors."""

import atexit
import logging
import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from queue import Empty, SimpleQueue
from typing import Any

from hrscore.core.texts import message
from hrscore.models.protocol import ModelProblem, S
from hrscore.runs.child import WORKER_COMMAND, Child
from hrscore.runs.dispatch import Dispatcher
from hrscore.runs.entry import solve_key
from hrscore.runs.jobs import Job, Jobs
from hrscore.runs.limits import Limits
from hrscore.runs.status import Status
from hrscore.runs.store import Store
from hrscore.runs.wire import Packet
from hrscore.scenario import SolverOptions

_TICK_S = 0.25

_log = logging.getLogger(__name__)
_creating = threading.Lock()


class Service:
    """Thread-safe. Every Streamlit visitor is a thread."""

    def __init__(
        self,
        store: Store | None = None,
        limits: Limits | None = None,
        command: Sequence[str] = WORKER_COMMAND,
    ) -> None:
        self._store = store or Store()
        self._limits = limits or Limits.from_environment()
        self._jobs = Jobs(self._limits)
        self._lock = threading.Lock()
        #: Held while plans are stored, so that a request finds each either in the queue or in the store.
        self._storing = threading.Lock()
        #: The worker's replies. None only wakes the supervisor.
        self._inbox: SimpleQueue[tuple[Child, Packet | None] | None] = SimpleQueue()
        self.dispatcher = Dispatcher(
            self._jobs, self._limits, command, lambda child, reply: self._inbox.put((child, reply))
        )
        self._closed = False
        self._supervisor = threading.Thread(target=self._supervise, name="hrscore-supervisor", daemon=True)
        self._supervisor.start()

    def request(
        self,
        visitor: str,
        slot: str,
        problem: ModelProblem[S],
        options: SolverOptions,
        *,
        hints: Sequence[S] = (),
        background: bool = False,
    ) -> Status[S]:
        """Ask for a solve, or ask after it. Another request in the same slot supersedes this one."""
        seat, options = (visitor, slot), self._limits.clamp(problem, options)
        key = solve_key(problem, options, hints)
        with self._lock:
            if job := self._jobs.find(seat, key):
                self._jobs.hold(seat, job, background)
                return self._status(job)
        self._store_plans()
        earlier = self._store.unfinished(problem, options)
        # A plan that was shown as the result of these very settings goes before any stand-in.
        known = None if earlier and earlier.cut_short else self._store.get(problem, options, hints)
        with self._lock:
            self._jobs.release(seat)
            self._inbox.put(None)
            if known:
                job = Job(key, problem, options, status=Status("done", known, fraction=1.0))
            elif not (job := self._jobs.find(seat, key)):
                if not self._jobs.has_room(visitor, background):
                    return Status("refused", faults=(message("runs.queue_full"),), retry=True)
                starts = (*hints, earlier) if earlier else tuple(hints)
                job = Job(key, problem, options, starts, Status("queued", earlier), earlier=earlier)
            self._jobs.hold(seat, job, background)
            return self._status(job)

    def cancel(self, visitor: str, slot: str) -> None:
        """Withdraw a request. Its solve goes on only if someone else waits for it."""
        with self._lock:
            self._jobs.release((visitor, slot))
        self._inbox.put(None)

    @property
    def worker_pid(self) -> int | None:
        child = self.dispatcher.child
        return child.pid if child else None

    def close(self) -> None:
        self._closed = True
        self._inbox.put(None)
        self._supervisor.join()
        self.dispatcher.close()

    def _status(self, job: Job) -> Status[Any]:
        if job.status.state != "queued":
            return job.status
        return replace(job.status, place=self._jobs.queue("search").index(job) + 1)

    def _supervise(self) -> None:
        while not self._closed:
            try:
                self._step()
            except Exception:  # Every visitor depends on this thread.
                _log.exception("The supervisor of the worker met a fault.")

    def _step(self) -> None:
        try:
            delivery = self._inbox.get(timeout=_TICK_S)
        except Empty:
            delivery = None
        with self._lock:
            if delivery:
                self.dispatcher.take(*delivery)
            self._jobs.drop_abandoned()
            self.dispatcher.step()
        self._store_plans()

    def _store_plans(self) -> None:
        """Keep the plan of each job that has ended or been left, so that its settings show it again."""
        with self._storing:
            with self._lock:
                due, self._jobs.to_store = [(job, job.status) for job in self._jobs.to_store], []
            for job, status in due:
                if status.solution and status.state == "done":
                    self._store.put(job.problem, job.options, status.solution, job.hints)
                elif status.solution and status.solution is not job.earlier:
                    ended = status.solution.model_copy(update={"cut_short": status.finished})
                    self._store.put_unfinished(job.problem, job.options, ended)


def service() -> Service:
    """The service of this process. The first call starts the worker."""
    with _creating:
        return _shared_service()


@cache
def _shared_service() -> Service:
    shared = Service()
    atexit.register(shared.close)
    return shared
