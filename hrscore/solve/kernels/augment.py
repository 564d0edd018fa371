"""Repair of a maximum flow after a station moves, by short chains of transfers between stations.

A search stops after a few stations, so the flow is always valid but now and then short of the maximum.
"""

from typing import NamedTuple

import numpy as np

from hrscore.problem import Ints
from hrscore.solve.kernels.basics import inline, inner, wide
from hrscore.solve.kernels.flow import STAMP, WORK, Flow, log_has_room, send

_UNSERVED = -1


class Trail(NamedTuple):
    """A breadth-first search over stations. All arrays are by site, but for the queue."""

    queue: Ints
    seen: Ints
    parent: Ints
    #: The vehicles that can pass between a station and its parent.
    passing: Ints


def new_trail(sites: int) -> Trail:
    return Trail(*(np.zeros(sites + 1, np.int64) for _ in Trail._fields))


@inner
def _take(flow: Flow, site: int, donor: int, most: int) -> int:
    """Move up to so many vehicles within the site's reach to it, from a station or from the unserved."""
    wanted = most
    for pair in range(wide(flow.start[site]), wide(flow.start[site + 1])):
        point, amount = flow.point[pair], 0
        flow.counters[WORK] += 1
        if donor == _UNSERVED:
            amount = min(flow.left[point], wanted)
        else:
            for slot in range(flow.first[point], flow.used_end[point]):
                other = wide(flow.listed[slot])
                if flow.site[other] == donor:
                    amount = min(wide(flow.vehicles[other]), wanted)
                    send(flow, other, -amount)
                    break
        if amount > 0:
            send(flow, pair, amount)
            wanted -= amount
            if wanted == 0:
                break
    return most - wanted


@inline
def _meet(flow: Flow, trail: Trail, site: int, parent: int, vehicles: int, end: int) -> int:
    """Note vehicles that can pass between a station and its parent. Returns the queue's new end."""
    if trail.seen[site] != flow.counters[STAMP]:
        trail.seen[site], trail.parent[site], trail.passing[site] = flow.counters[STAMP], parent, vehicles
        trail.queue[end] = site
        return end + 1
    if trail.parent[site] == parent:
        trail.passing[site] += vehicles
    return end


@inline
def _narrowest(trail: Trail, site: int, most: int) -> int:
    while site != _UNSERVED:
        most = min(most, trail.passing[site])
        site = trail.parent[site]
    return most


@inner
def _find_unserved(flow: Flow, trail: Trail, root: int, reach: int) -> tuple[int, int]:
    """The nearest station along a chain from the root with unserved vehicles in reach, and how many."""
    flow.counters[STAMP] += 1
    end = _meet(flow, trail, root, wide(_UNSERVED), flow.room[root] - flow.load[root], wide(0))
    at = 0
    while at < min(end, reach):
        site, unserved = trail.queue[at], 0
        flow.counters[WORK] += 3 * (flow.start[site + 1] - flow.start[site])
        for pair in range(flow.start[site], flow.start[site + 1]):
            point = flow.point[pair]
            unserved += flow.left[point]
            for slot in range(flow.first[point], flow.used_end[point]):
                other = flow.listed[slot]
                end = _meet(flow, trail, wide(flow.site[other]), site, wide(flow.vehicles[other]), end)
        if unserved > 0:
            return site, unserved
        at += 1
    return root, 0


@inner
def fill(flow: Flow, trail: Trail, root: int, reach: int) -> None:
    """Use a site's spare room, searching at most ``reach`` stations for each chain."""
    if flow.load[root] < flow.room[root]:
        _take(flow, root, wide(_UNSERVED), flow.room[root] - flow.load[root])
    while flow.load[root] < flow.room[root] and log_has_room(flow):
        site, unserved = _find_unserved(flow, trail, root, reach)
        if unserved == 0:
            return
        amount = _narrowest(trail, site, unserved)
        _take(flow, site, wide(_UNSERVED), amount)
        while site != root:
            _take(flow, trail.parent[site], site, amount)
            site = trail.parent[site]


@inner
def _find_room(flow: Flow, trail: Trail, source: int, reach: int) -> int:
    """The nearest station with spare room along a chain from the unserved vehicles around a site."""
    flow.counters[STAMP] += 1
    parent, site, at, end = wide(_UNSERVED), source, 0, wide(0)
    while True:
        checked = end
        flow.counters[WORK] += flow.start[site + 1] - flow.start[site]
        for pair in range(flow.start[site], flow.start[site + 1]):
            point = flow.point[pair]
            vehicles = flow.left[point] if parent == _UNSERVED else wide(flow.vehicles[pair])
            if vehicles > 0:
                flow.counters[WORK] += 2 * (flow.open_end[point] - flow.first[point])
                for slot in range(flow.first[point], flow.open_end[point]):
                    end = _meet(flow, trail, wide(flow.site[flow.listed[slot]]), parent, vehicles, end)
        for new in range(checked, end):
            if flow.load[trail.queue[new]] < flow.room[trail.queue[new]]:
                return trail.queue[new]
        if at >= min(end, reach):
            return _UNSERVED
        parent = site = trail.queue[at]
        at += 1


@inner
def rehome(flow: Flow, trail: Trail, source: int, reach: int) -> None:
    """Find room elsewhere for the unserved vehicles around a site."""
    while log_has_room(flow):
        site = _find_room(flow, trail, source, reach)
        if site == _UNSERVED:
            return
        amount = _narrowest(trail, site, flow.room[site] - flow.load[site])
        while site != _UNSERVED:
            _take(flow, site, trail.parent[site], amount)
            site = trail.parent[site]
