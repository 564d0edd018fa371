"""Compile the kernels once, in a child process, so that no first plan waits and the memory is given back."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from hrscore.core.system import children
from hrscore.core.system.processes import family, kill_family
from hrscore.models.coverage.solver import kernels

_POLL_S = 0.25


def _load() -> None:
    from hrscore.models.coverage.solver.precompile.warm_up import warm_up

    warm_up()


@dataclass
class Compiler:
    command: Sequence[str] = children.python("-m", __package__, "--child")
    #: The child is killed after ``deadline_s`` in all, or after ``idle_s`` without using the CPU.
    deadline_s: float = 180.0
    idle_s: float = 15.0
    #: Where the kernels are kept, and what loads them here or, if they are not there, compiles them.
    folder: Callable[[], Path | None] = kernels.folder
    load: Callable[[], None] = _load
    child: children.Process | None = None
    _lock: threading.Lock = field(default_factory=threading.Lock)
    _loaded: threading.Event = field(default_factory=threading.Event)

    def is_done(self) -> bool:
        return self._loaded.is_set() or bool((folder := self.folder()) and (folder / "compiled").exists())

    def start(self) -> None:
        """Begin compiling in the background, unless that is done or under way."""
        with self._lock:
            folder, quiet = self.folder(), children.DEVNULL
            if self.child is not None or self.is_done() or folder is None:
                return
            variables = {"HRSCORE_KERNELS": str(folder.parent)}
            # If it cannot be started, the kernels compile where they are needed.
            with suppress(OSError):
                # The child ends when the pipe to its input closes, so it never outlives its parent.
                self.child = children.start(self.command, variables, stdout=quiet, stderr=quiet)
                threading.Thread(target=self.child.wait, daemon=True).start()

    def wait(self, cancelled: Callable[[], bool] = lambda: False) -> None:
        """Return once the kernels are loaded, or on a cancel. If the child fails, they compile here."""
        self.start()
        began = busy_at = time.monotonic()
        used = 0.0
        while self.child is not None and self.child.returncode is None and not self.is_done():
            if cancelled():
                return
            now, used_before, used = time.monotonic(), used, _cpu_seconds(self.child.pid)
            if used != used_before:
                busy_at = now
            if now - began > self.deadline_s or now - busy_at > self.idle_s:
                kill_family(self.child.pid)
                break
            self._loaded.wait(_POLL_S)
        self.finish_here()

    def finish_here(self) -> None:
        self.load()
        # Damaged kernels are thrown away with their folder, and then there is nothing to mark.
        if not self.is_done() and (folder := self.folder()):
            with suppress(OSError):
                (folder / "compiled").touch()
        self._loaded.set()


COMPILER = Compiler()


def _cpu_seconds(pid: int) -> float:
    seconds = 0.0
    for process in family(pid):
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:2])
    return seconds
