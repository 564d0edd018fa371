"""What every kernel uses: the decorator, random numbers and a heap."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels import folder, on_disk

Function = TypeVar("Function", bound=Callable[..., object])
#: 32-bit arrays. Unsigned ones spare numba its check for a negative index.
Indices = NDArray[np.integer]
# Numba compiles a function again for each width of integer and each literal that it is given.
# Passing arguments through these keeps that to once.
wide = cast(Callable[[object], int], np.int64)
flag = cast(Callable[[object], bool], np.bool_)


def _compiled(function: Function, entry: bool, inline: bool = False, reorder: bool = False) -> Function:
    options: dict[str, Any] = {
        "fastmath": {"reassoc", "nsz", "nnan"} if reorder else False,
        "nogil": True,
        "error_model": "numpy",
        "cache": entry and folder() is not None,
        "forceinline": inline,
        "no_cpython_wrapper": not entry,
        "no_cfunc_wrapper": True,
        # No kernel allocates, so counting references would only cost time at every call.
        "_nrt": False,
    }
    # Numba picks the cache folder here, and other users of numba in this process keep their own.
    settings = vars(numba.config)
    usual, settings["CACHE_DIR"] = settings["CACHE_DIR"], str(folder())
    try:
        return cast(Function, numba.njit(**options)(function))
    finally:
        settings["CACHE_DIR"] = usual


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is kept on disk."""
    on_disk.append(compiled := _compiled(function, entry=True))
    return compiled


def summing(function: Function) -> Function:
    """As ``kernel``, but its sums may be added up in any order, so that they can use vector instructions."""
    on_disk.append(compiled := _compiled(function, entry=True, reorder=True))
    return compiled


def inner(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return _compiled(function, entry=False)


def inline(function: Function) -> Function:
    """As ``inner``, where passing the arguments would take longer than the work. It sums in any order."""
    return _compiled(function, entry=False, inline=True, reorder=True)


def index_arrays(matrix: csr_array) -> tuple[Indices, Indices]:
    """Where each row starts, and its columns, in the one type that the kernels are compiled for."""
    start, columns = (part.astype(np.int32, copy=False) for part in (matrix.indptr, matrix.indices))
    return start.view(np.uint32), columns.view(np.uint32)


def new_rng(*seed: int) -> np.ndarray:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1)


@inline
def uniform(rng: np.ndarray) -> float:
    """A number in [0, 1), by xorshift."""
    state = rng[0]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    rng[0] = state
    return (state >> np.uint64(11)) * 2.0**-53


@inline
def below(rng: np.ndarray, limit: int) -> int:
    return int(uniform(rng) * limit)


class Heap(NamedTuple):
    """A binary heap with the least key on top. Kernels check no bounds, so a full one ignores a push."""

    keys: Floats
    items: Ints
    size: Ints


def new_heap(room: int) -> Heap:
    return Heap(np.zeros(room + 1), np.zeros(room + 1, np.int64), np.zeros(1, np.int64))


@inline
def push(heap: Heap, key: float, item: int) -> None:
    at = heap.size[0]
    if at == len(heap.keys):
        return
    heap.size[0] += 1
    while at > 0 and heap.keys[(at - 1) >> 1] > key:
        parent = (at - 1) >> 1
        heap.keys[at], heap.items[at] = heap.keys[parent], heap.items[parent]
        at = parent
    heap.keys[at], heap.items[at] = key, item


@inline
def pop(heap: Heap) -> int:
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


@inline
def fill_up(profit: Floats, size: Floats, count: int, room: float) -> tuple[float, float]:
    """Solve a continuous knapsack by weighted quickselect, which overwrites ``profit`` and ``size``.

    Returns the profit of the item that fills the room, or 0 if all fit, and the whole profit.
    """
    total = 0.0
    while count > 0:
        pivot = profit[count >> 1]
        above = equal = earned = 0.0
        for item in range(count):
            amount = size[item] * (profit[item] > pivot)
            above, earned = above + amount, earned + amount * profit[item]
            equal += size[item] * (profit[item] == pivot)
        if above < room <= above + equal:
            return pivot, total + earned + (room - above) * pivot
        side = 1.0 if above >= room else -1.0
        if above < room:
            room, total = room - above - equal, total + earned + equal * pivot
        kept = 0
        for item in range(count):
            profit[kept], size[kept] = profit[item], size[item]
            kept += side * (profit[kept] - pivot) > 0
        count = kept
    return 0.0, total
