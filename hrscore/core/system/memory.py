"""Memory, for processes that run for days on a small host."""

import ctypes
import gc
import os
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_M_ARENA_MAX = -8
#: A container's limit in bytes, under cgroups 2 and 1.
_LIMIT_FILES = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def spare_memory_mb() -> float:
    """What the machine has free, or the container's limit where that is less."""
    spare: int = psutil.virtual_memory().available
    for name in _LIMIT_FILES:
        with suppress(OSError, ValueError):
            spare = min(spare, int(Path(name).read_text()))
    return spare / 2**20


def share_one_heap() -> None:
    """Make all threads allocate from one heap. Each of the server's many threads would keep its own.

    Arrow chooses its allocator when it first needs one, so the sooner this is called the more it saves.
    """
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if _LIBC and hasattr(_LIBC, "mallopt"):
        _LIBC.mallopt(_M_ARENA_MAX, 1)


def release_memory() -> None:
    """Give freed memory back to the system. glibc would keep the gaps that large arrays leave."""
    if _LIBC and hasattr(_LIBC, "malloc_trim"):
        _LIBC.malloc_trim(0)
    # Arrow has an allocator of its own. Another thread may be halfway through importing it.
    if pool := getattr(sys.modules.get("pyarrow"), "default_memory_pool", None):
        pool().release_unused()


class Tidier:
    """Collects garbage on request, and gives the freed memory back to the system.

    Python's collector counts objects and not bytes, so by itself it lets large arrays pile up in cycles.
    """

    def __init__(self, rest_s: float = 0) -> None:
        """A collection stops every thread, so it skips all that is loaded by now, and waits ``rest_s``."""
        gc.freeze()
        self._rest_s, self._due = rest_s, 0.0

    def tidy(self) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + self._rest_s
            gc.collect()
            release_memory()
