"""Small caches that all visitors share. Keys derive from content, so nobody can reach another's data."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from typing import Generic, TypeVar

T = TypeVar("T")

_SLOW = threading.Lock()


class Memo(Generic[T]):
    """A thread-safe LRU cache. Visitors who ask for the same key at once wait for one computation."""

    def __init__(self, size: int, slow: bool = False) -> None:
        """``slow`` caches share a lock and compute one value at a time, so that cached pages stay fast.

        Computing a slow value must not need another slow one, which would deadlock.
        """
        self._size = size
        self._turn = _SLOW if slow else nullcontext()
        self._lock = threading.Lock()
        self._cells: OrderedDict[Hashable, tuple[threading.Lock, list[T]]] = OrderedDict()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        with self._lock:
            lock, cell = self._cells.setdefault(key, (threading.Lock(), []))
            self._cells.move_to_end(key)
            if len(self._cells) > self._size:
                self._cells.popitem(last=False)
        with lock:
            if not cell:
                with self._turn:
                    cell.append(compute())
            return cell[0]
