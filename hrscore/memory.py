"""Giving freed memory back to the system, for processes that run for days on a small host."""

import ctypes
import sys

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


def release_memory() -> None:
    """glibc keeps the holes that large arrays leave between small live objects, unless it is told not to."""
    if _LIBC and hasattr(_LIBC, "malloc_trim"):
        _LIBC.malloc_trim(0)
