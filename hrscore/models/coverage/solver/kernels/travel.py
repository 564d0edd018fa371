"""Simulated annealing for the third model: move stations to cut travel while as many vehicles are served."""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.basics import (
    Heap,
    below,
    fill_up,
    flag,
    inline,
    inner,
    kernel,
    uniform,
    wide,
)
from hrscore.models.coverage.solver.kernels.flow import LOGGED, WORK, Flow, add_room, log_has_room, shed, undo
from hrscore.models.coverage.solver.kernels.moves import NOWHERE, Placement, propose, shift, shift_work
from hrscore.models.coverage.solver.kernels.reroute import (
    Routing,
    attract,
    commit_prices,
    place,
    price_at,
    set_price,
)


class TravelMoves(NamedTuple):
    """The limits that a move must keep to, and scratch arrays for estimating its cost."""

    #: The most that any vehicle pays.
    max_price: float
    #: By group of points: the most vehicles to serve. Their penalty keeps any from being dropped.
    wanted: Ints
    #: The cover rows that may stay unmet.
    unmet: int
    no_weights: Floats
    demand: Ints
    #: Scratch arrays: by point, and by pair of one site.
    extra: Floats
    item_profit: Floats
    item_size: Floats


@kernel
def route_all(flow: Flow, routing: Routing, heap: Heap, room: Ints) -> None:
    """Open this room, by site, and give an empty flow its least-travel allocation."""
    for site in range(len(room)):
        if room[site] > 0:
            add_room(flow, site, room[site])
    for point in range(len(flow.left)):
        routing.displaced[point] = flow.left[point]
        while routing.displaced[point] > 0:
            place(flow, routing, heap, point, np.inf)
            flow.counters[LOGGED] = 0
    commit_prices(routing, flag(True))


@inner
def _least_change(flow: Flow, routing: Routing, moves: TravelMoves, source: int, site: int) -> float:
    """A lower bound on a move's cost: what it would be if no other station changed its price."""
    change = routing.price[source] * flow.capacity[source]
    closing = flow.room[source] == flow.capacity[source]
    for pair in range(flow.start[source], flow.start[source + 1] if closing else 0):
        if flow.vehicles[pair] > 0:
            point = flow.point[pair]
            second = routing.penalty[point]
            for slot in range(flow.first[point], flow.open_end[point]):
                other = flow.listed[slot]
                if other != pair:
                    second = min(second, routing.cost[other] + routing.price[flow.site[other]])
            moves.extra[point] = second - routing.cost[pair] - routing.price[source]
            change += moves.extra[point] * moves.demand[point]
    count = wide(0)
    for pair in range(flow.start[site], flow.start[site + 1]):
        point = wide(flow.point[pair])
        profit = price_at(flow, routing, point) + moves.extra[point] - routing.cost[pair]
        moves.item_profit[count], moves.item_size[count] = profit, moves.demand[point]
        count += profit > 0
    if flow.room[site] > 0:
        change -= routing.price[site] * flow.capacity[site]
    else:
        change -= fill_up(moves.item_profit, moves.item_size, count, float(flow.capacity[site]))[1]
    for pair in range(flow.start[source], flow.start[source + 1]):
        moves.extra[flow.point[pair]] = 0.0
    flow.counters[WORK] += 3 * (flow.start[source + 1] - flow.start[source])
    flow.counters[WORK] += 6 * (flow.start[site + 1] - flow.start[site])
    return change


@inner
def _open(flow: Flow, routing: Routing, site: int) -> None:
    """Add a station with a price so high that no vehicle wants it yet."""
    if flow.room[site] == 0:
        price = 0.0
        for pair in range(flow.start[site], flow.start[site + 1]):
            price = max(price, price_at(flow, routing, wide(flow.point[pair])) - routing.cost[pair])
        set_price(routing, site, price)
        flow.counters[WORK] += 3 * (flow.start[site + 1] - flow.start[site])
    add_room(flow, site, flow.capacity[site])


@inner
def _move(
    flow: Flow, routing: Routing, heap: Heap, moves: TravelMoves, source: int, site: int, allowed: float
) -> float:
    """Move a station and return the change in cost, or something above what is allowed."""
    _open(flow, routing, site)
    change = routing.price[source] * flow.capacity[source] - routing.price[site] * flow.capacity[site]
    shed(flow, source)
    turned_away = flow.counters[LOGGED]
    for at in range(turned_away):
        pair = flow.log[at, 0]
        routing.displaced[flow.point[pair]] = -flow.log[at, 1]
        routing.paid[flow.point[pair]] = routing.cost[pair] + routing.price[source]
    add_room(flow, source, -flow.capacity[source])
    while routing.price[site] > 0 and flow.load[site] < flow.room[site] and change <= allowed:
        if not log_has_room(flow):
            change = np.inf
            break
        change += attract(flow, routing, heap, site, moves.max_price, allowed - change)
    for at in range(turned_away):
        point = wide(flow.point[flow.log[at, 0]])
        if change <= allowed:
            change += place(flow, routing, heap, point, allowed - change)
        routing.displaced[point] = 0
    return change


@inline
def _serves_no_more(flow: Flow, moves: TravelMoves) -> bool:
    over = 0
    for group in range(len(moves.wanted)):
        over += flow.served[group] > moves.wanted[group]
    return over == 0


@kernel
def anneal_travel(
    flow: Flow,
    routing: Routing,
    heap: Heap,
    state: Placement,
    moves: TravelMoves,
    temperatures: Floats,
    work: int,
) -> None:
    """Anneal for ``work`` operations at each temperature."""
    for temperature in temperatures:
        stop = flow.counters[WORK] + work
        while flow.counters[WORK] < stop:
            station = below(state.rng, len(state.placed))
            source = state.placed[station]
            site = propose(state, source)
            flow.counters[WORK] += 6
            if site == NOWHERE:
                continue
            flow.counters[WORK] += shift_work(state, source, site)
            shift(state, source, site, moves.no_weights)
            allowed = -temperature * np.log(uniform(state.rng) + 1e-300)
            if state.unmet[0] <= moves.unmet and _least_change(flow, routing, moves, source, site) <= allowed:
                change = _move(flow, routing, heap, moves, source, site, allowed)
                accepted = change <= allowed and _serves_no_more(flow, moves)
                commit_prices(routing, accepted)
                if accepted:
                    state.placed[station], flow.counters[LOGGED] = site, 0
                    continue
                add_room(flow, source, flow.capacity[source])
                undo(flow)
                add_room(flow, site, -flow.capacity[site])
            shift(state, site, source, moves.no_weights)
