"""Handing jobs to the worker's two lanes, and replacing a worker that dies, hangs or grows too large."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from time import monotonic

from hrscore.core.texts import Message, message
from hrscore.models.protocol import ModelSolution, Stage
from hrscore.runs.child import Child
from hrscore.runs.entry import is_plain, is_settled
from hrscore.runs.jobs import Job, Jobs
from hrscore.runs.limits import Limits
from hrscore.runs.status import Status
from hrscore.runs.wire import Packet

_log = logging.getLogger(__name__)


@dataclass
class _Run:
    """A job in a lane."""

    job: Job
    #: Seconds until it is told to stop or, once it has been told, until the worker is killed.
    left_s: float
    compile_left_s: float
    stopping: bool = False
    overran: bool = False
    #: None until a search first reports. Its own clock starts then, however slowly the worker started.
    stage: Stage | None = None
    checked: float = field(default_factory=monotonic)

    def count_time(self) -> None:
        now = monotonic()
        if self.stage == "compile" and self.compile_left_s > 0:
            self.compile_left_s -= now - self.checked
        else:
            self.left_s -= now - self.checked
        self.checked = now


class Dispatcher:
    """Not thread-safe: the service calls it from one thread, under its lock."""

    def __init__(
        self,
        jobs: Jobs,
        limits: Limits,
        command: Sequence[str],
        deliver: Callable[[Child, Packet | None], None],
    ) -> None:
        self._jobs, self._limits = jobs, limits
        self._spawn = lambda: Child(command, deliver)
        self.runs: dict[str, _Run] = {}
        self.child: Child | None = None
        self._ensure_worker()

    def step(self) -> None:
        """Stop what is late or unwanted, and fill the idle lanes."""
        self._watch_search()
        self._watch_worker()
        if "first" not in self.runs:
            self._start("first", self._needs_first_plan)
        if "search" not in self.runs:
            self._start("search", self._is_ready_for_search)

    def take(self, child: Child, reply: Packet | None) -> None:
        """Act on a reply."""
        if child is not self.child:
            return
        if reply is None:
            self._replace_worker(message("runs.worker_died"))
            return
        lane, event = reply.pop("lane"), reply.pop("event")
        if event == "progress":
            self._take_progress(self.runs[lane], reply)
            return
        run = self.runs.pop(lane)
        self._jobs.note_turn(lane, run.job)
        if event == "refused" and run.job.earlier:  # The further search found no plan in its time.
            self._take_solution(lane, run, run.job.earlier.model_copy(update={"cut_short": True}))
        elif event == "refused":
            run.job.status = Status("refused", **reply)
        elif event == "crashed":
            self._fail(run.job, message("runs.solver_fault"))
        else:
            self._take_solution(lane, run, reply["solution"])

    def close(self) -> None:
        if self.child:
            self.child.kill()
        self.child = None

    def _take_progress(self, run: _Run, progress: Packet) -> None:
        run.count_time()
        if run.stage is None and not run.stopping:
            run.left_s = self._limits.allowed_s(run.job.options)
        run.stage = progress["stage"]
        run.job.offer(progress.pop("solution"))
        run.job.update(**progress)

    def _take_solution(self, lane: str, run: _Run, solution: ModelSolution | None) -> None:
        job = run.job
        ran_to_end = lane == "search" and not run.stopping
        job.offer(solution, final=ran_to_end)
        job.needs_search = solution is None
        best = job.status.solution
        if best and (ran_to_end or (is_plain(job.options) and is_settled(job.problem, best))):
            job.update(state="done", fraction=1.0)
            self._jobs.to_store.append(job)
        elif run.overran:
            self._fail(job, message("runs.overran"))
        elif lane == "search":
            _requeue(job)

    def _needs_first_plan(self, job: Job) -> bool:
        return job.status.solution is None and not job.needs_search and self._jobs.is_interactive(job)

    def _is_ready_for_search(self, job: Job) -> bool:
        return not self._needs_first_plan(job) and all(run.job is not job for run in self.runs.values())

    def _start(self, lane: str, ready: Callable[[Job], bool]) -> None:
        job = next(iter(self._jobs.queue(lane, ready)), None)
        if job is None:
            return
        child = self._ensure_worker()
        if child is None:
            self._fail(job, message("runs.no_worker"))
            return
        self.runs[lane] = _Run(job, self._limits.first_plan_s, self._limits.compile_s)
        self._jobs.note_turn(lane, job)
        if lane == "search":
            job.update(state="running")
        child.send({"lane": lane, "problem": job.problem, "options": job.options, "hints": job.hints})

    def _ensure_worker(self) -> Child | None:
        try:
            self.child = self.child or self._spawn()
        except OSError:
            _log.exception("The worker process could not be started.")
        return self.child

    def _watch_search(self) -> None:
        run = self.runs.get("search")
        if run is None or run.stopping or self.child is None:
            return
        run.count_time()
        run.overran = run.left_s <= 0
        if run.overran or not self._jobs.is_wanted(run.job) or self._must_yield(run.job):
            run.stopping, run.left_s = True, self._limits.grace_s
            self.child.send({"stop": True})

    def _must_yield(self, job: Job) -> bool:
        waiting = self._jobs.queue("search", self._is_ready_for_search)
        return not self._jobs.is_interactive(job) and any(map(self._jobs.is_interactive, waiting))

    def _watch_worker(self) -> None:
        for lane, run in self.runs.items():
            run.count_time()
            if run.left_s <= 0 and (run.stopping or lane == "first"):
                self._replace_worker(message("runs.overran"), hung=lane)
                return
        if self.child and self.child.memory_mb() > self._limits.worker_mb:
            self._replace_worker(message("runs.out_of_memory", limit_mb=self._limits.worker_mb))

    def _replace_worker(self, reason: Message, hung: str | None = None) -> None:
        """The next job starts the new worker, so one that cannot even start is not restarted for ever."""
        _log.warning("%s", reason)
        self.close()
        for lane, run in self.runs.items():
            if _is_to_blame(lane, run, hung):
                self._fail(run.job, reason)
            else:
                run.job.losses += hung is None
                _requeue(run.job)
        self.runs.clear()

    def _fail(self, job: Job, reason: Message) -> None:
        job.update(state="failed", faults=(reason,))
        self._jobs.to_store.append(job)


def _is_to_blame(lane: str, run: _Run, hung: str | None) -> bool:
    """Whether this job fails when the worker is replaced. The others go back into the queue.

    A hang is blamed on the lane that hung. A crash is blamed on the search, and on a first plan only if that
    job was also running in an earlier crash.
    """
    if hung:
        return lane == hung and (lane == "first" or run.overran)
    return lane == "search" or run.job.losses > 0


def _requeue(job: Job) -> None:
    # Counted work starts again from the same hints, or its plan would not repeat.
    if job.status.solution and not job.options.work:
        job.hints = (job.status.solution,)
    job.update(state="queued", fraction=0.0)
