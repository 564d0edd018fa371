"""The worker process: ``python -m hrscore.runs.worker``, with packets on its standard input and output.

It has two lanes, each with one order at a time. The "first" lane makes first plans, so that none
waits for the "search" lane, which is the only user of Pyomo: two Pyomo solves in threads would hang.
"""

import os
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, NoReturn

from hrscore.core.system.memory import Tidier
from hrscore.core.system.processes import kill_family, take_standard_input
from hrscore.errors import InfeasibleError, InputError, NoPlanFoundError
from hrscore.models.protocol import ModelSolution, Progress
from hrscore.models.registry import MODELS, model_of
from hrscore.runs import wire
from hrscore.runs.wire import Packet

_SEARCH_NICENESS = 5


class Worker:
    def __init__(self) -> None:
        # Solvers print, and Pyomo swaps the standard streams, so packets get a descriptor of their own.
        self._replies = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        self._inbox = take_standard_input()
        self._replying = threading.Lock()
        self._orders: dict[str, SimpleQueue[Packet]] = {"first": SimpleQueue(), "search": SimpleQueue()}
        self._stop_search = threading.Event()
        self._tidier = Tidier()

    def serve(self) -> NoReturn:
        """Take orders until the app goes."""
        # A first plan makes many short numpy calls, and after each waits this long for the search lane.
        sys.setswitchinterval(0.0005)
        with suppress(OSError):
            wire.send(self._replies, {"pid": os.getpid()})
        threading.Thread(target=self._run_lane, args=("first", self._first_plan), daemon=True).start()
        threading.Thread(target=self._run_search_lane, daemon=True).start()
        with suppress(EOFError):
            while True:
                self._take(wire.receive(self._inbox))
        kill_family(os.getpid())
        os._exit(0)

    def _take(self, order: Packet) -> None:
        if order.get("stop"):
            self._stop_search.set()
            return
        if order["lane"] == "search":
            self._stop_search.clear()
        self._orders[order["lane"]].put(order)

    def _run_search_lane(self) -> None:
        if sys.platform == "linux":
            # There it holds for this thread and what it starts: pages and first plans get the core first.
            os.nice(_SEARCH_NICENESS)
        for model in MODELS:
            model.warm_up()
        self._run_lane("search", self._search)

    def _run_lane(self, lane: str, solve: Callable[[Packet], ModelSolution | None]) -> None:
        while True:
            try:
                self._reply(lane, "solved", solution=solve(self._orders[lane].get()))
            except InputError as error:
                self._reply(
                    lane, "refused", faults=error.problems, impossible=isinstance(error, InfeasibleError)
                )
            except Exception:
                traceback.print_exc()
                self._reply(lane, "crashed")
            self._tidier.tidy()

    def _first_plan(self, order: Packet) -> ModelSolution | None:
        return model_of(order["problem"]).first_answer(order["problem"], order["hints"])

    def _search(self, order: Packet) -> ModelSolution | None:
        problem = order["problem"]
        try:
            return model_of(problem).solve(
                [problem],
                order["options"],
                hints=order["hints"],
                progress=self._report,
                cancelled=self._stop_search.is_set,
            )[0]
        except NoPlanFoundError:
            # A search that was stopped has not had its time, and may be run again.
            if self._stop_search.is_set():
                return None
            raise

    def _report(self, step: Progress[ModelSolution]) -> None:
        self._reply(
            "search",
            "progress",
            stage=step.stage,
            year=step.year,
            fraction=step.fraction,
            solution=step.solution,
        )

    def _reply(self, lane: str, event: str, **content: Any) -> None:
        with self._replying, suppress(OSError):  # Windows has no BrokenPipeError for this.
            wire.send(self._replies, {"lane": lane, "event": event, **content})


if __name__ == "__main__":
    Worker().serve()
