"""A flow of vehicles that can be changed in place and rolled back."""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.ordering import order_by
from hrscore.models.coverage.solver.kernels.basics import Indices, inline, inner, wide

#: Positions in ``Flow.counters``.
LOGGED, WORK, STAMP = 0, 1, 2


class Flow(NamedTuple):
    #: Site j has the pairs from start[j] up to start[j + 1], nearest first.
    start: Indices
    point: Indices
    site: Indices
    #: Point i's pairs stand in ``listed`` from first[i]: those in use up to used_end[i], then the
    #: other open ones up to open_end[i]. ``slot`` is each pair's place there.
    first: Indices
    used_end: Indices
    open_end: Indices
    listed: Indices
    slot: Indices
    vehicles: Indices
    #: By point: vehicles not served, and the group whose total it counts towards.
    left: Ints
    group: Indices
    served: Ints
    #: By site: the vehicles for each station, those that it serves, and those that it could.
    capacity: Ints
    load: Ints
    room: Ints
    #: Changes since the last commit, as rows of pair and vehicles.
    log: Indices
    counters: Ints


def new_flow(point: Ints, site: Ints, capacity: Ints, demand: Ints, group: Ints) -> Flow:
    """An empty flow on pairs that are ordered by site."""
    sites, listed = len(capacity), order_by(point).astype(np.int32)
    slot = np.empty_like(listed)
    slot[listed] = np.arange(len(listed))
    first = np.searchsorted(point[listed], np.arange(len(demand) + 1)).astype(np.int32)
    return Flow(
        start=np.searchsorted(site, np.arange(sites + 1)).astype(np.int32),
        point=point.astype(np.uint32),
        site=site.astype(np.uint32),
        first=first,
        used_end=first.copy(),
        open_end=first.copy(),
        listed=listed.astype(np.uint32),
        slot=slot.astype(np.uint32),
        vehicles=np.zeros(len(point), np.int32),
        left=demand.astype(np.int64),
        group=group.astype(np.uint32),
        served=np.zeros(group.max() + 1, np.int64),
        capacity=capacity,
        load=np.zeros(sites, np.int64),
        room=np.zeros(sites, np.int64),
        log=np.zeros((32 * len(demand) + 4096, 2), np.int32),
        counters=np.zeros(3, np.int64),
    )


@inline
def _list_at(flow: Flow, pair: int, slot: int) -> None:
    other = flow.listed[slot]
    flow.listed[flow.slot[pair]], flow.slot[other] = other, flow.slot[pair]
    flow.listed[slot], flow.slot[pair] = pair, slot


@inline
def _change(flow: Flow, pair: int, vehicles: int) -> None:
    point = flow.point[pair]
    if flow.vehicles[pair] == 0:
        _list_at(flow, pair, wide(flow.used_end[point]))
        flow.used_end[point] += 1
    flow.vehicles[pair] += vehicles
    if flow.vehicles[pair] == 0:
        flow.used_end[point] -= 1
        _list_at(flow, pair, wide(flow.used_end[point]))
    flow.left[point] -= vehicles
    flow.load[flow.site[pair]] += vehicles
    flow.served[flow.group[point]] += vehicles


@inline
def send(flow: Flow, pair: int, vehicles: int) -> None:
    """Add vehicles to a pair, or take them off it."""
    at = flow.counters[LOGGED]
    flow.log[at, 0], flow.log[at, 1] = pair, vehicles
    flow.counters[LOGGED] += 1
    flow.counters[WORK] += 8
    _change(flow, pair, vehicles)


@inline
def log_has_room(flow: Flow) -> bool:
    """Whether one more augmenting path is sure to fit."""
    return 2 * flow.counters[LOGGED] < len(flow.log)


@inner
def undo(flow: Flow) -> None:
    for at in range(flow.counters[LOGGED] - 1, -1, -1):
        _change(flow, wide(flow.log[at, 0]), -wide(flow.log[at, 1]))
    flow.counters[LOGGED] = 0


@inner
def add_room(flow: Flow, site: int, vehicles: int) -> None:
    """Open, widen, narrow or close a site. Its load must already fit."""
    opening = flow.room[site] == 0
    flow.room[site] += vehicles
    if opening or flow.room[site] == 0:
        flow.counters[WORK] += 2 * (flow.start[site + 1] - flow.start[site])
        for pair in range(wide(flow.start[site]), wide(flow.start[site + 1])):
            point = flow.point[pair]
            if not opening:
                flow.open_end[point] -= 1
            _list_at(flow, pair, wide(flow.open_end[point]))
            if opening:
                flow.open_end[point] += 1


@inner
def shed(flow: Flow, site: int) -> None:
    """Turn vehicles away from a site, nearest first, until the rest fit into one station fewer."""
    pair, keep = wide(flow.start[site]), flow.room[site] - flow.capacity[site]
    while flow.load[site] > keep:
        if flow.vehicles[pair] > 0:
            send(flow, pair, -min(wide(flow.vehicles[pair]), flow.load[site] - keep))
        pair += 1
