"""Repair of a least-travel flow after a station moves, by shortest paths on reduced costs.

A full site has a price, the dual of its capacity row. A vehicle goes where travel plus price is least, or
stays unserved if that is above its penalty. The functions return by how much the dual objective rose. That
is a lower bound on the move's cost while the repair goes on, and its exact cost at the end.
"""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.basics import Heap, flag, inline, inner, pop, push, wide
from hrscore.models.coverage.solver.kernels.flow import STAMP, WORK, Flow, log_has_room, send

_NONE = wide(-1)


class Routing(NamedTuple):
    """Costs are whole numbers held as floats, so sums of them are exact."""

    cost: Floats
    #: By point: the cost of leaving a vehicle unserved.
    penalty: Floats
    price: Floats
    #: By point: vehicles turned away and not yet placed, and what each paid before.
    displaced: Ints
    paid: Floats
    #: By site: the state of one search. A station is reached by moving vehicles from one pair to another.
    seen: Ints
    distance: Floats
    from_pair: Ints
    to_pair: Ints
    settled: Ints
    #: The prices before this move, of the sites in ``changed`` from position 1; changed[0] counts them.
    old_price: Floats
    changed: Ints


def new_routing(cost: Floats, penalty: Floats, sites: int) -> Routing:
    displaced, paid = np.zeros(len(penalty), np.int64), np.zeros(len(penalty))
    price, distance, old_price = np.zeros(sites), np.zeros(sites), np.full(sites, -1.0)
    seen, off, on, settled, changed = np.zeros((5, sites + 1), np.int64)
    return Routing(
        cost, penalty, price, displaced, paid, seen, distance, off, on, settled, old_price, changed
    )


@inline
def set_price(routing: Routing, site: int, price: float) -> None:
    if routing.old_price[site] < 0:
        routing.old_price[site] = routing.price[site]
        routing.changed[0] += 1
        routing.changed[routing.changed[0]] = site
    routing.price[site] = price


@inner
def commit_prices(routing: Routing, keep: bool) -> None:
    for at in range(1, routing.changed[0] + 1):
        site = routing.changed[at]
        if not keep:
            routing.price[site] = routing.old_price[site]
        routing.old_price[site] = -1.0
    routing.changed[0] = 0


@inline
def price_at(flow: Flow, routing: Routing, point: int) -> float:
    """What a vehicle at a point pays now."""
    if flow.used_end[point] > flow.first[point]:
        pair = flow.listed[flow.first[point]]
        return routing.cost[pair] + routing.price[flow.site[pair]]
    return routing.paid[point] if routing.displaced[point] > 0 else routing.penalty[point]


@inline
def _reach(flow: Flow, routing: Routing, heap: Heap, site: int, distance: float, off: int, on: int) -> None:
    if routing.seen[site] != flow.counters[STAMP] or distance < routing.distance[site]:
        routing.seen[site], routing.distance[site] = flow.counters[STAMP], distance
        routing.from_pair[site], routing.to_pair[site] = off, on
        push(heap, distance, site)
        flow.counters[WORK] += 10


@inline
def _nearest(routing: Routing, heap: Heap, within: float) -> int:
    while heap.size[0] > 0 and heap.keys[0] < within:
        distance, site = heap.keys[0], pop(heap)
        if distance == routing.distance[site]:
            return site
    return _NONE


@inner
def _carry(flow: Flow, routing: Routing, site: int, most: int, outward: bool) -> int:
    """Move as many vehicles as will pass along the path between a station and the search's root."""
    for moving in range(2):
        at = site
        while at != _NONE and routing.to_pair[at] != _NONE:
            off, on = routing.from_pair[at], routing.to_pair[at]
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
def attract(flow: Flow, routing: Routing, heap: Heap, root: int, max_price: float, allowed: float) -> float:
    """Lower a station's price until one more batch of vehicles comes, or the price is zero.

    If that would cost more than allowed, the search stops there and the cost is infinite.
    """
    flow.counters[STAMP] += 1
    heap.size[0], count, spare = 0, 0, flow.room[root] - flow.load[root]
    _reach(flow, routing, heap, root, 0.0, _NONE, _NONE)
    best, last, last_pair = allowed / spare + 1, _NONE, _NONE
    while True:
        site = _nearest(routing, heap, best)
        if site == _NONE:
            break
        routing.settled[count], count = site, count + 1
        base = routing.distance[site] + routing.price[site]
        if base < best:
            best, last, last_pair = base, site, _NONE
        for pair in range(wide(flow.start[site]), wide(flow.start[site + 1])):
            if base + routing.cost[pair] - max_price >= best:
                break
            point = wide(flow.point[pair])
            flow.counters[WORK] += 3
            distance = base + routing.cost[pair] - price_at(flow, routing, point)
            if distance >= best:
                continue
            if flow.left[point] > 0:
                best, last, last_pair = distance, site, pair
                continue
            for slot in range(flow.first[point], flow.used_end[point]):
                other = wide(flow.listed[slot])
                _reach(flow, routing, heap, wide(flow.site[other]), distance, other, pair)
    if last == _NONE:
        return np.inf
    for at in range(count):
        site = routing.settled[at]
        set_price(routing, site, routing.price[site] - (best - routing.distance[site]))
    if last_pair == _NONE:
        _carry(flow, routing, last, spare, flag(False))
    else:
        point = flow.point[last_pair]
        waiting = routing.displaced[point] if routing.displaced[point] > 0 else flow.left[point]
        moved = _carry(flow, routing, last, min(spare, waiting), flag(False))
        send(flow, last_pair, moved)
        routing.displaced[point] = max(routing.displaced[point] - moved, 0)
    return best * spare


@inner
def _place_batch(flow: Flow, routing: Routing, heap: Heap, root: int, allowed: float) -> float:
    flow.counters[STAMP] += 1
    heap.size[0], count = 0, 0
    limit = routing.paid[root] + allowed / routing.displaced[root] + 1
    best, last, dropped = min(routing.penalty[root], limit), _NONE, _NONE
    point, base, pair, site, unseen = root, 0.0, _NONE, _NONE, 0
    while True:
        # Offer the point's vehicles, which come off ``pair``, to every open station in its reach.
        flow.counters[WORK] += 4 + 2 * (flow.open_end[point] - flow.first[point])
        for slot in range(flow.first[point], flow.open_end[point]):
            other = wide(flow.listed[slot])
            to = wide(flow.site[other])
            distance = base + routing.cost[other] + routing.price[to]
            if distance < best:
                _reach(flow, routing, heap, to, distance, pair, other)
                if flow.load[to] < flow.room[to]:
                    best, last, dropped = distance, to, _NONE
        if unseen == 0:
            site = _nearest(routing, heap, best)
            if site == _NONE:
                break
            routing.settled[count], count = site, count + 1
            pair, unseen = wide(flow.start[site]) - 1, flow.load[site]
        pair += 1
        while flow.vehicles[pair] == 0:
            pair += 1
            flow.counters[WORK] += 1
        point, unseen = wide(flow.point[pair]), unseen - flow.vehicles[pair]
        base = routing.distance[site] - routing.cost[pair] - routing.price[site]
        if base + routing.penalty[point] < best:
            best, last, dropped = base + routing.penalty[point], site, pair
    if best == limit:
        return np.inf
    for at in range(count):
        site = routing.settled[at]
        set_price(routing, site, routing.price[site] + (best - routing.distance[site]))
    displaced = moved = routing.displaced[root]
    if dropped != _NONE:
        moved = _carry(flow, routing, last, min(displaced, wide(flow.vehicles[dropped])), flag(True))
        send(flow, dropped, -moved)
    elif last != _NONE:
        moved = _carry(flow, routing, last, min(displaced, flow.room[last] - flow.load[last]), flag(True))
    rise = (best - routing.paid[root]) * displaced
    routing.displaced[root], routing.paid[root] = displaced - moved, best
    return rise


@inner
def place(flow: Flow, routing: Routing, heap: Heap, point: int, allowed: float) -> float:
    """Place a point's displaced vehicles. Once that costs more than allowed, the cost is infinite."""
    rise = 0.0
    while routing.displaced[point] > 0:
        if rise > allowed or not log_has_room(flow):
            return np.inf
        rise += _place_batch(flow, routing, heap, point, allowed - rise)
    return rise
