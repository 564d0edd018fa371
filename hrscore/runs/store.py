"""Finished solutions, found again by a hash of the problem, the options and the solver version."""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from hrscore.core.frozen import Frozen
from hrscore.core.system.paths import results_cache
from hrscore.models.protocol import ModelProblem, S
from hrscore.models.registry import model_of
from hrscore.runs.disk import TextCache
from hrscore.runs.entry import is_plain, is_settled, pack, problem_key, solve_key, unpack
from hrscore.runs.limits import EFFORTS
from hrscore.runs.shipped import SWEEP_FOLDER, read_shipped
from hrscore.scenario import SolverOptions

#: Rows of the solutions kept in memory: room for the presets and a few national ones more.
REMEMBERED_ROWS = 100_000
#: What a solution weighs apart from its rows, so that small ones are bounded in number too.
_BASE_WEIGHT = 500
#: Follows a request's key in that of its last search that did not finish.
_UNFINISHED = " unfinished"


class _Longest(Frozen):
    """Points to a problem's entry that had the most time."""

    key: str = ""
    seconds: float = 0.0


class Store:
    """The cache of solutions: on disk, with the latest in memory too.

    With ``stand_ins``, a request that names no seed, work or method may also be answered by a solution that
    is at least as good: a preset's, a proven one, or that of a longer solve.
    """

    def __init__(self, folder: Path | None = None, *, stand_ins: bool = True) -> None:
        self._disk = TextCache(folder or results_cache())
        self._stand_ins = stand_ins
        #: Solutions with their weights, the most recently used last.
        self._recent: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        # A room that opens one link at the same moment reads and verifies its plan once.
        self._lock = threading.Lock()

    def get(
        self, problem: ModelProblem[S], options: SolverOptions, hints: Sequence[S] = (), shared: bool = False
    ) -> S | None:
        """A verified solution, if one is known. ``solve_key`` explains the last two arguments."""
        with self._lock:
            # Its own answer comes first, so that a longer solve of the same problem does not change it.
            found = self._read(problem, solve_key(problem, options, hints))
            if found is None and self._stand_ins and is_plain(options):
                found = self._stand_in(problem, options)
            if found is None and shared:
                return self._read(problem, solve_key(problem, options, hints, shared))
            return found

    def unfinished(self, problem: ModelProblem[S], options: SolverOptions) -> S | None:
        """The last plan of a search that was starved, or that was left before it ended.

        It answers no request, but the app shows it while it searches again.
        """
        with self._lock:
            return self._read(problem, solve_key(problem, options) + _UNFINISHED)

    def put_unfinished(self, problem: ModelProblem[S], options: SolverOptions, solution: S) -> None:
        """Keep what ``unfinished`` returns. Counted work is left out: it must start afresh to repeat."""
        if not options.work:
            text, key = pack(problem, solution), solve_key(problem, options) + _UNFINISHED
            with self._lock:
                self._remember(problem, key, solution)
                self._disk.set(key, text)

    def put(
        self,
        problem: ModelProblem[S],
        options: SolverOptions,
        solution: S,
        hints: Sequence[S] = (),
        shared: bool = False,
    ) -> None:
        """Keep a solution. One whose search was cut short is kept as unfinished, and answers no request."""
        settled = is_settled(problem, solution)
        if solution.cut_short and not settled:
            self.put_unfinished(problem, options, solution)
            return
        text, key = pack(problem, solution), solve_key(problem, options, hints, shared and not settled)
        seconds = (solution.seconds if shared else options.time_limit_s) if is_plain(options) else 0.0
        if settled:
            seconds = sys.float_info.max
        with self._lock:
            self._recent.pop(problem_key(problem) + key + _UNFINISHED, None)
            self._disk.delete(key + _UNFINISHED)
            self._remember(problem, key, solution)
            self._disk.set(key, text)
            longest = self._longest(problem)
            if seconds > longest.seconds or self._disk.get(longest.key) is None:
                self._disk.set(problem_key(problem), _Longest(key=key, seconds=seconds).model_dump_json())

    def _stand_in(self, problem: ModelProblem[S], options: SolverOptions) -> S | None:
        preset = self._recall(problem, "", lambda: read_shipped(problem))
        within_effort = options.time_limit_s <= EFFORTS["thorough"].time_limit_s
        if preset and (within_effort or is_settled(problem, preset)):
            return preset
        if options.time_limit_s <= EFFORTS["quick"].time_limit_s:
            # A slider that lands on a point of a shipped curve shows that very plan.
            point = self._recall(problem, " point", lambda: read_shipped(problem, SWEEP_FOLDER))
            if point:
                return point
        longest = self._longest(problem)
        return self._read(problem, longest.key) if longest.seconds >= options.time_limit_s else None

    def _longest(self, problem: ModelProblem[S]) -> _Longest:
        try:
            return _Longest.model_validate_json(self._disk.get(problem_key(problem)) or "{}")
        except ValueError:
            return _Longest()

    def _read(self, problem: ModelProblem[S], key: str) -> S | None:
        return self._recall(problem, key, lambda: unpack(problem, self._disk.get(key) or ""))

    def _recall(self, problem: ModelProblem[S], key: str, read: Callable[[], S | None]) -> S | None:
        name = problem_key(problem) + key
        if name in self._recent:
            self._recent.move_to_end(name)
            return self._recent[name][0]
        if solution := read():
            self._remember(problem, key, solution)
        return solution

    def _remember(self, problem: ModelProblem[S], key: str, solution: S) -> None:
        name, recent = problem_key(problem) + key, self._recent
        recent[name] = solution, _BASE_WEIGHT + model_of(problem).summarise(problem, solution).rows
        recent.move_to_end(name)
        while len(recent) > 1 and sum(weight for _, weight in recent.values()) > REMEMBERED_ROWS:
            recent.popitem(last=False)
