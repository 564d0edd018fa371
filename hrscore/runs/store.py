"""Finished solutions, found again by a hash of the problem, the options and the solver version."""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Sequence
from pathlib import Path

from hrscore.frozen import Frozen
from hrscore.plan import Solution
from hrscore.problem import Problem
from hrscore.runs.disk import TextCache
from hrscore.runs.entry import is_plain, is_settled, pack, problem_key, solve_key, unpack
from hrscore.runs.limits import EFFORTS
from hrscore.runs.shipped import SWEEP_FOLDER, read_shipped
from hrscore.scenario import SolverOptions
from hrscore.system.paths import results_cache

#: Flows of the solutions kept in memory: room for the presets and a few national ones more.
REMEMBERED_FLOWS = 100_000
#: What a solution weighs apart from its flows, so that small ones are bounded in number too.
_BASE_WEIGHT = 500
#: Follows a request's key in that of its last search that did not finish.
_UNFINISHED = " unfinished"


class _Longest(Frozen):
    """Points to a problem's entry that had the most time."""

    key: str = ""
    seconds: float = 0.0


class Store:
    """With ``stand_ins``, a plain request also takes a shipped or proven solution, or a longer solve's."""

    def __init__(self, folder: Path | None = None, *, stand_ins: bool = True) -> None:
        self._disk = TextCache(folder or results_cache())
        self._stand_ins = stand_ins
        self._recent: OrderedDict[str, Solution] = OrderedDict()
        # A room that opens one link at the same moment reads and verifies its plan once.
        self._lock = threading.Lock()

    def get(
        self, problem: Problem, options: SolverOptions, hints: Sequence[Solution] = (), shared: bool = False
    ) -> Solution | None:
        """A verified solution, if one is known. ``solve_key`` explains the last two arguments."""
        with self._lock:
            # Its own answer comes first, so that a longer solve of the same problem does not change it.
            found = self._read(problem, solve_key(problem, options, hints))
            if found is None and self._stand_ins and is_plain(options):
                found = self._stand_in(problem, options)
            if found is None and shared:
                return self._read(problem, solve_key(problem, options, hints, shared))
            return found

    def unfinished(self, problem: Problem, options: SolverOptions) -> Solution | None:
        """The last plan of a search that was starved, or that was left before it ended.

        It answers no request, but the app shows it while it searches again.
        """
        with self._lock:
            return self._read(problem, solve_key(problem, options) + _UNFINISHED)

    def put_unfinished(self, problem: Problem, options: SolverOptions, solution: Solution) -> None:
        """Not for counted work, which has to start afresh if its plan is to repeat."""
        if not options.work:
            text, key = pack(problem, solution), solve_key(problem, options) + _UNFINISHED
            with self._lock:
                self._remember(problem_key(problem) + key, solution)
                self._disk.set(key, text)

    def put(
        self,
        problem: Problem,
        options: SolverOptions,
        solution: Solution,
        hints: Sequence[Solution] = (),
        shared: bool = False,
    ) -> None:
        """Keep the outcome of a solve, as the answer to no more effort than it really had."""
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
            self._remember(problem_key(problem) + key, solution)
            self._disk.set(key, text)
            longest = self._longest(problem)
            if seconds > longest.seconds or self._disk.get(longest.key) is None:
                self._disk.set(problem_key(problem), _Longest(key=key, seconds=seconds).model_dump_json())

    def _stand_in(self, problem: Problem, options: SolverOptions) -> Solution | None:
        preset = self._recall(problem_key(problem), lambda: read_shipped(problem))
        within_effort = options.time_limit_s <= EFFORTS["thorough"].time_limit_s
        if preset and (within_effort or is_settled(problem, preset)):
            return preset
        if options.time_limit_s <= EFFORTS["quick"].time_limit_s:
            # A slider that lands on a point of a shipped curve shows that very plan.
            point = self._recall(problem_key(problem) + " point", lambda: read_shipped(problem, SWEEP_FOLDER))
            if point:
                return point
        longest = self._longest(problem)
        return self._read(problem, longest.key) if longest.seconds >= options.time_limit_s else None

    def _longest(self, problem: Problem) -> _Longest:
        try:
            return _Longest.model_validate_json(self._disk.get(problem_key(problem)) or "{}")
        except ValueError:
            return _Longest()

    def _read(self, problem: Problem, key: str) -> Solution | None:
        return self._recall(problem_key(problem) + key, lambda: unpack(problem, self._disk.get(key) or ""))

    def _recall(self, name: str, read: Callable[[], Solution | None]) -> Solution | None:
        solution = self._recent.get(name) or read()
        if solution:
            self._remember(name, solution)
        return solution

    def _remember(self, name: str, solution: Solution) -> None:
        self._recent[name] = solution
        self._recent.move_to_end(name)
        while len(self._recent) > 1 and sum(map(_weight, self._recent.values())) > REMEMBERED_FLOWS:
            self._recent.popitem(last=False)


def _weight(solution: Solution) -> int:
    return _BASE_WEIGHT + sum(len(plan.flows) for plan in solution.plans)
