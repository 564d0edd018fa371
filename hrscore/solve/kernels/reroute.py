"""Repair of a least-travel flow after a station moves, by shortest paths on reduced costs.

Each full station charges a toll, and a vehicle goes where travel plus toll is least, or stays unserved
if that is above its prize. The functions return by how much the dual objective rose. That is a floor
on the move's cost while the repair goes on, and its exact cost at the end.
"""

from typing import NamedTuple

import numpy as np

from hrscore.problem import Floats, Ints
from hrscore.solve.kernels.basics import Heap, flag, heap_pop, heap_push, inline, inner, wide
from hrscore.solve.kernels.flow import STAMP, WORK, Flow, log_has_room, send

_NONE = wide(-1)


class Market(NamedTuple):
    """Costs are whole numbers held as floats, so sums of them are exact."""

    cost: Floats
    #: By point: the cost of leaving a vehicle unserved.
    prize: Floats
    toll: Floats
    #: By point: vehicles turned away and not yet placed, and what each paid before.
    loose: Ints
    paid: Floats
    #: By site: the state of one search. A station is reached by moving vehicles from one pair to another.
    seen: Ints
    distance: Floats
    from_pair: Ints
    to_pair: Ints
    settled: Ints
    #: The tolls before this move, of the sites listed in ``changed`` from position 1; changed[0] counts them.
    old_toll: Floats
    changed: Ints


def new_market(cost: Floats, prize: Floats, sites: int) -> Market:
    def ints() -> Ints:
        return np.zeros(sites + 1, np.int64)

    loose, paid = np.zeros(len(prize), np.int64), np.zeros(len(prize))
    toll, distance, old_toll = np.zeros(sites), np.zeros(sites), np.full(sites, -1.0)
    return Market(cost, prize, toll, loose, paid, ints(), distance, ints(), ints(), ints(), old_toll, ints())


@inline
def set_toll(market: Market, site: int, toll: float) -> None:
    if market.old_toll[site] < 0:
        market.old_toll[site] = market.toll[site]
        market.changed[0] += 1
        market.changed[market.changed[0]] = site
    market.toll[site] = toll


@inner
def close_tolls(market: Market, keep: bool) -> None:
    for at in range(1, market.changed[0] + 1):
        site = market.changed[at]
        if not keep:
            market.toll[site] = market.old_toll[site]
        market.old_toll[site] = -1.0
    market.changed[0] = 0


@inline
def price_at(flow: Flow, market: Market, point: int) -> float:
    """What a vehicle at a point pays now."""
    if flow.used_end[point] > flow.first[point]:
        pair = flow.listed[flow.first[point]]
        return market.cost[pair] + market.toll[flow.site[pair]]
    return market.paid[point] if market.loose[point] > 0 else market.prize[point]


@inline
def _reach(flow: Flow, market: Market, heap: Heap, site: int, distance: float, off: int, on: int) -> None:
    if market.seen[site] != flow.counters[STAMP] or distance < market.distance[site]:
        market.seen[site], market.distance[site] = flow.counters[STAMP], distance
        market.from_pair[site], market.to_pair[site] = off, on
        heap_push(heap, distance, site)
        flow.counters[WORK] += 10


@inline
def _nearest(market: Market, heap: Heap, within: float) -> int:
    while heap.size[0] > 0 and heap.keys[0] < within:
        distance, site = heap.keys[0], heap_pop(heap)
        if distance == market.distance[site]:
            return site
    return _NONE


@inner
def _carry(flow: Flow, market: Market, site: int, most: int, outward: bool) -> int:
    """Move as many vehicles as will pass along the path between a station and the search's root."""
    for moving in range(2):
        at = site
        while at != _NONE and market.to_pair[at] != _NONE:
            off, on = market.from_pair[at], market.to_pair[at]
            if moving:
                send(flow, on, most)
            if off == _NONE:
                break
            if moving:
                send(flow, off, -most)
            else:
                most = min(most, wide(flow.vehicles[off]))
            at = wide(flow.site[off if outward else on])
    return most


@inner
def attract(flow: Flow, market: Market, heap: Heap, root: int, dearest: float) -> float:
    """Lower a station's toll until one more batch of vehicles comes, or the toll is zero."""
    flow.counters[STAMP] += 1
    heap.size[0], count, spare = 0, 0, flow.room[root] - flow.load[root]
    _reach(flow, market, heap, root, 0.0, _NONE, _NONE)
    best, last, last_pair = np.inf, root, _NONE
    while True:
        site = _nearest(market, heap, best)
        if site == _NONE:
            break
        market.settled[count], count = site, count + 1
        base = market.distance[site] + market.toll[site]
        if base < best:
            best, last, last_pair = base, site, _NONE
        for pair in range(wide(flow.start[site]), wide(flow.start[site + 1])):
            if base + market.cost[pair] - dearest >= best:
                break
            point = wide(flow.point[pair])
            flow.counters[WORK] += 3
            distance = base + market.cost[pair] - price_at(flow, market, point)
            if distance >= best:
                continue
            if flow.left[point] > 0:
                best, last, last_pair = distance, site, pair
                continue
            for slot in range(flow.first[point], flow.used_end[point]):
                other = wide(flow.listed[slot])
                _reach(flow, market, heap, wide(flow.site[other]), distance, other, pair)
    for at in range(count):
        site = market.settled[at]
        set_toll(market, site, market.toll[site] - (best - market.distance[site]))
    if last_pair == _NONE:
        _carry(flow, market, last, spare, flag(False))
    else:
        point = flow.point[last_pair]
        waiting = market.loose[point] if market.loose[point] > 0 else flow.left[point]
        moved = _carry(flow, market, last, min(spare, waiting), flag(False))
        send(flow, last_pair, moved)
        market.loose[point] = max(market.loose[point] - moved, 0)
    return best * spare


@inner
def _place_batch(flow: Flow, market: Market, heap: Heap, root: int) -> float:
    flow.counters[STAMP] += 1
    heap.size[0], count = 0, 0
    best, last, dropped = market.prize[root], _NONE, _NONE
    point, base, pair, site, unseen = root, 0.0, _NONE, _NONE, 0
    while True:
        # Offer the point's vehicles, which come off ``pair``, to every open station in its reach.
        flow.counters[WORK] += 4 + 2 * (flow.open_end[point] - flow.first[point])
        for slot in range(flow.first[point], flow.open_end[point]):
            other = wide(flow.listed[slot])
            to = wide(flow.site[other])
            distance = base + market.cost[other] + market.toll[to]
            if distance < best:
                _reach(flow, market, heap, to, distance, pair, other)
                if flow.load[to] < flow.room[to]:
                    best, last, dropped = distance, to, _NONE
        if unseen == 0:
            site = _nearest(market, heap, best)
            if site == _NONE:
                break
            market.settled[count], count = site, count + 1
            pair, unseen = wide(flow.start[site]) - 1, flow.load[site]
        pair += 1
        while flow.vehicles[pair] == 0:
            pair += 1
            flow.counters[WORK] += 1
        point, unseen = wide(flow.point[pair]), unseen - flow.vehicles[pair]
        base = market.distance[site] - market.cost[pair] - market.toll[site]
        if base + market.prize[point] < best:
            best, last, dropped = base + market.prize[point], site, pair
    for at in range(count):
        site = market.settled[at]
        set_toll(market, site, market.toll[site] + (best - market.distance[site]))
    loose = moved = market.loose[root]
    if dropped != _NONE:
        moved = _carry(flow, market, last, min(loose, wide(flow.vehicles[dropped])), flag(True))
        send(flow, dropped, -moved)
    elif last != _NONE:
        moved = _carry(flow, market, last, min(loose, flow.room[last] - flow.load[last]), flag(True))
    rise = (best - market.paid[root]) * loose
    market.loose[root], market.paid[root] = loose - moved, best
    return rise


@inner
def place(flow: Flow, market: Market, heap: Heap, point: int, allowed: float) -> float:
    """Place a point's loose vehicles. Once that costs more than allowed, the cost is infinite."""
    rise = 0.0
    while market.loose[point] > 0:
        if rise > allowed or not log_has_room(flow):
            return np.inf
        rise += _place_batch(flow, market, heap, point)
    return rise
