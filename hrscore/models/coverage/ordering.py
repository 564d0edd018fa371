"""Stable orders of pairs. numpy's own stable sort of floats would take a tenth of a large country's solve."""

import numpy as np

from hrscore.core.arrays import Ints


def order_by(keys: Ints, cost: np.ndarray | None = None) -> Ints:
    """A stable order by key and then, if given, by cost."""
    if cost is not None:
        by_cost = order_by_cost(cost)
        return by_cost[order_by(keys[by_cost])]
    # numpy sorts 16-bit keys by radix, several times faster.
    return np.argsort(keys.astype(np.uint16) if keys.max(initial=0) < 2**16 else keys, kind="stable")


def order_by_cost(cost: np.ndarray) -> Ints:
    """A stable order along the last axis. No cost may be negative.

    The bits of such floats order as integers do. With its position in the lower half, each entry is unique,
    so numpy's unstable sort will do, and that one is vectorised.
    """
    # The magnitude makes -0.0 equal to 0.0.
    bits = np.abs(cost, dtype=np.float32).view(np.uint32).astype(np.uint64)
    packed = bits << np.uint64(32) | np.arange(cost.shape[-1], dtype=np.uint64)
    packed.sort()
    order = packed.astype(np.uint32).astype(np.int64)
    if cost.dtype == np.float32:
        return order
    # Only costs that are equal in 32 bits can be out of order, and a stable sort is quick on such runs.
    exact = np.argsort(np.take_along_axis(cost, order, axis=-1), kind="stable")
    return np.take_along_axis(order, exact, axis=-1)
