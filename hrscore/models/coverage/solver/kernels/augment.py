"""Repair of a maximum flow after a station moves, by short augmenting paths between stations.

A search stops after a few stations, so the flow is always valid but now and then short of the maximum.
"""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.solver.kernels.basics import inline, inner, wide
from hrscore.models.coverage.solver.kernels.flow import STAMP, WORK, Flow, log_has_room, send

_UNSERVED = -1


class Paths(NamedTuple):
    """A breadth-first search over stations. All arrays are by site, but for the queue."""

    queue: Ints
    seen: Ints
    parent: Ints
    #: The vehicles that can pass between a station and its parent.
    passing: Ints


def new_paths(sites: int) -> Paths:
    return Paths(*(np.zeros(sites + 1, np.int64) for _ in Paths._fields))


@inner
def _take(flow: Flow, site: int, donor: int, most: int) -> int:
    """Move up to ``most`` vehicles within the site's reach to it, from a station or from the unserved."""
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
def _meet(flow: Flow, paths: Paths, site: int, parent: int, vehicles: int, end: int) -> int:
    """Note vehicles that can pass between a station and its parent. Returns the queue's new end."""
    if paths.seen[site] != flow.counters[STAMP]:
        paths.seen[site], paths.parent[site], paths.passing[site] = flow.counters[STAMP], parent, vehicles
        paths.queue[end] = site
        return end + 1
    if paths.parent[site] == parent:
        paths.passing[site] += vehicles
    return end


@inline
def _narrowest(paths: Paths, site: int, most: int) -> int:
    while site != _UNSERVED:
        most = min(most, paths.passing[site])
        site = paths.parent[site]
    return most


@inner
def _find_unserved(flow: Flow, paths: Paths, root: int, path_length: int) -> tuple[int, int]:
    """The nearest station along a path from the root with unserved vehicles in reach, and how many."""
    flow.counters[STAMP] += 1
    end = _meet(flow, paths, root, wide(_UNSERVED), flow.room[root] - flow.load[root], wide(0))
    at = 0
    while at < min(end, path_length):
        site, unserved = paths.queue[at], 0
        flow.counters[WORK] += 3 * (flow.start[site + 1] - flow.start[site])
        for pair in range(flow.start[site], flow.start[site + 1]):
            point = flow.point[pair]
            unserved += flow.left[point]
            for slot in range(flow.first[point], flow.used_end[point]):
                other = flow.listed[slot]
                end = _meet(flow, paths, wide(flow.site[other]), site, wide(flow.vehicles[other]), end)
        if unserved > 0:
            return site, unserved
        at += 1
    return root, 0


@inner
def fill(flow: Flow, paths: Paths, root: int, path_length: int) -> None:
    """Use a site's spare room, searching at most ``path_length`` stations for each path."""
    if flow.load[root] < flow.room[root]:
        _take(flow, root, wide(_UNSERVED), flow.room[root] - flow.load[root])
    while flow.load[root] < flow.room[root] and log_has_room(flow):
        site, unserved = _find_unserved(flow, paths, root, path_length)
        if unserved == 0:
            return
        amount = _narrowest(paths, site, unserved)
        _take(flow, site, wide(_UNSERVED), amount)
        while site != root:
            _take(flow, paths.parent[site], site, amount)
            site = paths.parent[site]


@inner
def _find_room(flow: Flow, paths: Paths, source: int, path_length: int) -> int:
    """The nearest station with spare room along a path from the unserved vehicles around a site."""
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
                    end = _meet(flow, paths, wide(flow.site[flow.listed[slot]]), parent, vehicles, end)
        for new in range(checked, end):
            if flow.load[paths.queue[new]] < flow.room[paths.queue[new]]:
                return paths.queue[new]
        if at >= min(end, path_length):
            return _UNSERVED
        parent = site = paths.queue[at]
        at += 1


@inner
def reassign(flow: Flow, paths: Paths, source: int, path_length: int) -> None:
    """Find room elsewhere for the unserved vehicles around a site."""
    while log_has_room(flow):
        site = _find_room(flow, paths, source, path_length)
        if site == _UNSERVED:
            return
        amount = _narrowest(paths, site, flow.room[site] - flow.load[site])
        while site != _UNSERVED:
            _take(flow, site, paths.parent[site], amount)
            site = paths.parent[site]
