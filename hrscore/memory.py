"""Giving freed memory back to the system, for processes that run for days on a small host."""

import ctypes
import gc
import sys
import time

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


def release_memory() -> None:
    """glibc keeps the holes that large arrays leave between small live objects, unless it is told not to."""
    if _LIBC and hasattr(_LIBC, "malloc_trim"):
        _LIBC.malloc_trim(0)


class Tidier:
    """The collector counts objects and not bytes, so by itself it lets large arrays pile up in cycles."""

    def __init__(self, rest_s: float = 0) -> None:
        """A collection stops every thread. So it skips the modules loaded by now, and rests in between."""
        gc.freeze()
        self._rest_s, self._due = rest_s, 0.0

    def tidy(self) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + self._rest_s
            gc.collect()
            release_memory()
