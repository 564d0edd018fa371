"""The app's handle on one worker process. No method waits for the worker to answer."""

import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import SimpleQueue

import psutil

from hrscore.core.system import children
from hrscore.runs import wire
from hrscore.runs.wire import Packet

WORKER_COMMAND = children.python("-m", "hrscore.runs.worker")
#: Every further arena or BLAS thread holds memory that a small host does not have.
_FRUGAL = {"MALLOC_ARENA_MAX": "2", "OPENBLAS_NUM_THREADS": "1"}


class Child:
    """``deliver`` gets this child and each of its replies, from another thread, and None when it has gone."""

    def __init__(self, command: Sequence[str], deliver: Callable[["Child", Packet | None], None]) -> None:
        unset = {name: value for name, value in _FRUGAL.items() if name not in os.environ}
        self._guarded = children.Guarded(command, unset)
        self._process = self._guarded.process
        #: The worker's own, once it has said so. The process that was started may be only a launcher.
        self.pid = self._process.pid
        self._orders: SimpleQueue[Packet | None] = SimpleQueue()
        threading.Thread(target=self._write, name="hrscore-orders", daemon=True).start()
        threading.Thread(target=self._read, args=(deliver,), name="hrscore-replies", daemon=True).start()

    def send(self, order: Packet) -> None:
        self._orders.put(order)

    def memory_mb(self) -> float:
        try:
            return psutil.Process(self.pid).memory_info().rss / 2**20
        except psutil.Error:
            return 0.0

    def kill(self) -> None:
        """End the worker and whatever it has started."""
        self._orders.put(None)
        self._guarded.kill()

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:
            while order := self._orders.get():
                wire.send(stream, order)

    def _read(self, deliver: Callable[["Child", Packet | None], None]) -> None:
        assert self._process.stdout
        try:
            with suppress(EOFError), self._process.stdout as stream:
                self.pid = wire.receive(stream)["pid"]
                while True:
                    deliver(self, wire.receive(stream))
        finally:
            deliver(self, None)
