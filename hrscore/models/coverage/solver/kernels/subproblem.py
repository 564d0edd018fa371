"""The Lagrangian subproblem (see ``bounds.lagrangian``), in which each site is a continuous knapsack."""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.basics import (
    Heap,
    Indices,
    fill_up,
    inline,
    inner,
    kernel,
    pop,
    push,
    wide,
)


class Sites(NamedTuple):
    #: Site j has the pairs from start[j] up to start[j + 1].
    start: Indices
    point: Indices
    cost: Floats
    #: By pair: the vehicles at its point.
    size: Floats
    capacity: Floats
    lower: Ints
    upper: Ints
    cluster: Ints
    #: By cluster: the most new stations.
    cluster_most: Ints
    #: By site: its last threshold, the profit per vehicle at which it fills. Any value gives a valid ceiling.
    threshold: Floats
    #: By site: each new station's extra profit from the multipliers of branches or cuts. It may be negative.
    branch_reward: Floats
    #: The sites that are looked at. The answer is exact only with all of them.
    core: Ints


class Selection(NamedTuple):
    """The subproblem's solution, and scratch arrays for finding it."""

    stations: Ints
    #: By site: the profit of its stations, and the profit per vehicle at which they are full.
    profit: Floats
    threshold: Floats
    #: By site: the exact profit with one more station, or -1 where that is not known yet.
    next_profit: Floats
    #: By site: an upper bound on the profit of its first new station.
    first_gain: Floats
    #: By cluster: how many more stations it may take.
    cluster_left: Ints
    #: By point: vehicles sent.
    sent: Floats
    #: The highest price in the last call. Thresholds equal to it, often a whole city's, follow it.
    highest: Floats
    item_profit: Floats
    item_size: Floats
    work: Ints


def new_selection(sites: Sites, points: int) -> Selection:
    count, widest = len(sites.lower), int(np.diff(sites.start).max()) + 1
    return Selection(
        stations=np.zeros(count, np.int64),
        profit=np.zeros(count),
        threshold=np.zeros(count),
        next_profit=np.zeros(count),
        first_gain=np.zeros(count),
        cluster_left=sites.cluster_most.copy(),
        sent=np.zeros(points),
        highest=np.full(1, -1.0),
        item_profit=np.zeros(widest),
        item_size=np.zeros(widest),
        work=np.zeros(1, np.int64),
    )


# Each scan stops where even the highest price would earn too little.


@inline
def _end(sites: Sites, site: int, longest: float) -> int:
    """The end of a site's pairs that cost at most ``longest``. Pairs come nearest first."""
    first, end = wide(sites.start[site]), wide(sites.start[site + 1])
    while first < end and sites.cost[end - 1] > longest:
        middle = (first + end - 1) >> 1
        first, end = (first, middle) if sites.cost[middle] > longest else (middle + 1, end)
    return end


@inline
def _ceiling(sites: Sites, site: int, price: Floats, end: int, room: float) -> tuple[float, bool]:
    """An upper bound on the knapsack's profit, from the site's last threshold, and whether it is exact."""
    threshold, total, above, tied, most = sites.threshold[site], 0.0, 0.0, 0.0, 0.0
    for pair in range(np.uint64(sites.start[site]), np.uint64(end)):
        surplus, size = price[sites.point[pair]] - sites.cost[pair] - threshold, sites.size[pair]
        total += size * max(surplus, 0.0)
        most = max(most, surplus)
        above += size * (surplus > 0)
        tied += size * (surplus == 0)
    return min(total, room * most) + room * threshold, above <= room and (
        threshold == 0 or above + tied >= room
    )


@inner
def _knapsack(
    sites: Sites, chosen: Selection, site: int, price: Floats, highest: float, room: float
) -> float:
    """Solve a site's continuous knapsack of capacity ``room``. Returns the profit and sets the threshold."""
    # The threshold seldom moves far, so try first with the items near or above the last one.
    least, first = 0.9 * sites.threshold[site], np.uint64(sites.start[site])
    while True:
        count, total, earned, end = np.uint64(0), 0.0, 0.0, _end(sites, site, highest - least)
        for pair in range(first, np.uint64(end)):
            profit, size = price[sites.point[pair]] - sites.cost[pair], sites.size[pair]
            chosen.item_profit[count], chosen.item_size[count] = profit, size
            total += size * (profit > least)
            earned += size * max(profit, 0.0)
            count += np.uint64(profit > least)
        chosen.work[0] += 60 + end - wide(first)
        if total >= room:
            chosen.work[0] += 40 + 3 * wide(count)
            sites.threshold[site], profit = fill_up(chosen.item_profit, chosen.item_size, wide(count), room)
            return profit
        if least == 0:
            sites.threshold[site] = 0.0
            return earned
        least = 0.0


@inline
def _send(sites: Sites, chosen: Selection, site: int, price: Floats, end: int, room: float) -> None:
    threshold, tied = chosen.threshold[site], 0.0
    pairs = range(np.uint64(sites.start[site]), np.uint64(end))
    for pair in pairs:
        profit, size = price[sites.point[pair]] - sites.cost[pair], sites.size[pair]
        chosen.sent[sites.point[pair]] += size * (profit > threshold)
        room -= size * (profit > threshold)
        tied += size * (profit == threshold)
    if threshold > 0 and tied > 0:
        share = room / tied
        for pair in pairs:
            profit = price[sites.point[pair]] - sites.cost[pair]
            chosen.sent[sites.point[pair]] += sites.size[pair] * share * (profit == threshold)


@kernel
def solve_subproblem(
    sites: Sites,
    chosen: Selection,
    heap: Heap,
    price: Floats,
    row_reward: Floats,
    least: int,
    most: int,
) -> tuple[float, float]:
    """Add the most profitable stations: ``least`` of them, and up to ``most`` while one earns anything.

    A vehicle earns its point's price less the pair's cost, and a site its row reward once it is open.
    Returns the profit, or minus infinity if too few fit, and what the last station had to earn.
    """
    total, highest, heap.size[0] = 0.0, 0.0, 0
    for point in range(len(price)):
        highest, chosen.sent[point] = max(highest, price[point]), 0.0
    chosen.work[0] += 4 * len(sites.core)
    was_highest, chosen.highest[0] = chosen.highest[0], highest
    for site in sites.core:
        if sites.threshold[site] == was_highest:
            sites.threshold[site] = highest
        standing = chosen.stations[site] = sites.lower[site]
        chosen.profit[site], chosen.next_profit[site], chosen.first_gain[site] = 0.0, -1.0, -np.inf
        capacity, reward = sites.capacity[site], row_reward[site]
        if standing > 0:
            chosen.profit[site] = _knapsack(sites, chosen, site, price, highest, standing * capacity) + reward
            total, chosen.threshold[site] = total + chosen.profit[site], sites.threshold[site]
        chosen.cluster_left[sites.cluster[site]] = sites.cluster_most[sites.cluster[site]]
        if standing < sites.upper[site] and chosen.cluster_left[sites.cluster[site]] > 0:
            end = _end(sites, site, highest - sites.threshold[site])
            ceiling, exact = _ceiling(sites, site, price, end, (standing + 1) * capacity)
            chosen.work[0] += 20 + (end - wide(sites.start[site])) // 2
            chosen.next_profit[site] = ceiling + reward if exact else -1.0
            gain = chosen.first_gain[site] = (
                ceiling + reward + sites.branch_reward[site] - chosen.profit[site]
            )
            if least > 0 or gain > 0:
                push(heap, -gain, site)
    last = 0.0
    while most > 0 and heap.size[0] > 0 and (least > 0 or -heap.keys[0] > 0):
        gain, site = -heap.keys[0], pop(heap)
        if chosen.cluster_left[sites.cluster[site]] <= 0:
            continue
        if chosen.next_profit[site] < 0:
            room = (chosen.stations[site] + 1) * sites.capacity[site]
            chosen.next_profit[site] = _knapsack(sites, chosen, site, price, highest, room) + row_reward[site]
            gain = chosen.next_profit[site] + sites.branch_reward[site] - chosen.profit[site]
            if chosen.stations[site] == sites.lower[site]:
                chosen.first_gain[site] = gain
            if (heap.size[0] > 0 and gain < -heap.keys[0]) or (least <= 0 and gain <= 0):
                push(heap, -gain, site)
                continue
        total, least, most = total + gain, least - 1, most - 1
        last = gain if most == 0 else 0.0
        chosen.stations[site] += 1
        chosen.threshold[site] = sites.threshold[site]
        chosen.cluster_left[sites.cluster[site]] -= 1
        chosen.profit[site], chosen.next_profit[site] = chosen.next_profit[site], -1.0
        if chosen.stations[site] < sites.upper[site]:
            # Profit is concave in room, so the next station earns at most the threshold on all of its own.
            push(heap, -sites.threshold[site] * sites.capacity[site] - sites.branch_reward[site], site)
    for site in sites.core:
        if chosen.stations[site] > 0:
            # The margin keeps a pair that is tied, whatever the rounding.
            end = _end(sites, site, highest - chosen.threshold[site] + 1e-12 * highest)
            _send(sites, chosen, site, price, end, chosen.stations[site] * sites.capacity[site])
            chosen.work[0] += 60 + end - wide(sites.start[site])
    return (-np.inf if least > 0 else total), last
