"""What every kernel uses: the decorator, random numbers and a heap."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar, cast

import numba
import numpy as np

from hrscore.problem import Floats, Ints
from hrscore.solve.kernels import folder, on_disk

Function = TypeVar("Function", bound=Callable[..., object])
Int32s = np.typing.NDArray[np.int32]


def _compiled(function: Function, entry: bool) -> Function:
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder())
    try:
        # No kernel allocates, so counting references (_nrt) would only cost time at every call.
        options = {
            "cache": entry and folder() is not None,
            "no_cpython_wrapper": not entry,
            "forceinline": not entry,
        }
        jit = numba.njit(nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True, **options)
        return cast(Function, jit(function))
    finally:
        numba.config.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is kept on disk."""
    on_disk.append(compiled := _compiled(function, entry=True))
    return compiled


def inner(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return _compiled(function, entry=False)


def new_dice(*seed: int) -> np.ndarray:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1)


@inner
def uniform(dice: np.ndarray) -> float:
    """A number in [0, 1), by xorshift."""
    state = dice[0]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    dice[0] = state
    return (state >> np.uint64(11)) * 2.0**-53


@inner
def below(dice: np.ndarray, limit: int) -> int:
    return int(uniform(dice) * limit)


class Heap(NamedTuple):
    """A binary heap with the least key on top."""

    keys: Floats
    items: Ints
    size: Ints


def new_heap(room: int) -> Heap:
    return Heap(np.zeros(room + 1), np.zeros(room + 1, np.int64), np.zeros(1, np.int64))


@inner
def heap_push(heap: Heap, key: float, item: int) -> None:
    at = heap.size[0]
    heap.size[0] += 1
    while at > 0 and heap.keys[(at - 1) >> 1] > key:
        parent = (at - 1) >> 1
        heap.keys[at], heap.items[at] = heap.keys[parent], heap.items[parent]
        at = parent
    heap.keys[at], heap.items[at] = key, item


@inner
def heap_pop(heap: Heap) -> int:
    top = heap.items[0]
    heap.size[0] -= 1
    size = heap.size[0]
    key, item, at = heap.keys[size], heap.items[size], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and heap.keys[child + 1] < heap.keys[child]:
            child += 1
        if heap.keys[child] >= key:
            break
        heap.keys[at], heap.items[at] = heap.keys[child], heap.items[child]
        at = child
    heap.keys[at], heap.items[at] = key, item
    return top


@inner
def fill_level(profit: Floats, size: Floats, count: int, room: float) -> float:
    """The profit of the item that fills the room when the best go first: a weighted quickselect."""
    while True:
        pivot = profit[count >> 1]
        above = equal = 0.0
        for item in range(count):
            above += size[item] * (profit[item] > pivot)
            equal += size[item] * (profit[item] == pivot)
        if above < room <= above + equal:
            return pivot
        side = 1.0 if above >= room else -1.0
        if above < room:
            room -= above + equal
        kept = 0
        for item in range(count):
            profit[kept], size[kept] = profit[item], size[item]
            kept += side * (profit[kept] - pivot) > 0
        count = kept
        if count == 0:
            return pivot
