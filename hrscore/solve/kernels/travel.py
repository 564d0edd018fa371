"""Simulated annealing for the third model: move stations to cut travel while as many vehicles are served."""

from typing import NamedTuple

import numpy as np

from hrscore.problem import Floats, Ints
from hrscore.solve.kernels.basics import Heap, below, fill_up, flag, inline, inner, kernel, uniform, wide
from hrscore.solve.kernels.flow import LOGGED, WORK, Flow, add_room, log_has_room, shed, undo
from hrscore.solve.kernels.moves import NOWHERE, Board, propose, shift, shift_work
from hrscore.solve.kernels.reroute import Market, attract, close_tolls, place, price_at, set_toll


class Tour(NamedTuple):
    capacity: int
    #: The most that any vehicle pays.
    dearest: float
    jump_share: float
    #: By group of points: the most vehicles to serve. Their prize keeps any from being dropped.
    wanted: Ints
    #: The cover rows that may stay unmet.
    unmet: int
    no_weights: Floats
    demand: Ints
    #: Room to work in: by point, and by pair of one site.
    extra: Floats
    item_profit: Floats
    item_size: Floats


@kernel
def allocate(flow: Flow, market: Market, heap: Heap, room: Ints) -> None:
    """Open this room, by site, and give an empty flow its least-travel allocation."""
    for site in range(len(room)):
        if room[site] > 0:
            add_room(flow, site, room[site])
    for point in range(len(flow.left)):
        market.loose[point] = flow.left[point]
        while market.loose[point] > 0:
            place(flow, market, heap, point, np.inf)
            flow.counters[LOGGED] = 0
    close_tolls(market, flag(True))


@inner
def _least_change(flow: Flow, market: Market, tour: Tour, source: int, site: int) -> float:
    """A floor on a move's cost: what it would be if no other station changed its toll."""
    change, closing = market.toll[source] * tour.capacity, flow.room[source] == tour.capacity
    for pair in range(flow.start[source], flow.start[source + 1] if closing else 0):
        if flow.vehicles[pair] > 0:
            point = flow.point[pair]
            second = market.prize[point]
            for slot in range(flow.first[point], flow.open_end[point]):
                other = flow.listed[slot]
                if other != pair:
                    second = min(second, market.cost[other] + market.toll[flow.site[other]])
            tour.extra[point] = second - market.cost[pair] - market.toll[source]
            change += tour.extra[point] * tour.demand[point]
    count = wide(0)
    for pair in range(flow.start[site], flow.start[site + 1]):
        point = wide(flow.point[pair])
        profit = price_at(flow, market, point) + tour.extra[point] - market.cost[pair]
        tour.item_profit[count], tour.item_size[count] = profit, tour.demand[point]
        count += profit > 0
    if flow.room[site] > 0:
        change -= market.toll[site] * tour.capacity
    else:
        change -= fill_up(tour.item_profit, tour.item_size, count, float(tour.capacity))[1]
    for pair in range(flow.start[source], flow.start[source + 1]):
        tour.extra[flow.point[pair]] = 0.0
    flow.counters[WORK] += 3 * (flow.start[source + 1] - flow.start[source])
    flow.counters[WORK] += 6 * (flow.start[site + 1] - flow.start[site])
    return change


@inner
def _open(flow: Flow, market: Market, site: int, capacity: int) -> None:
    """Add a station with a toll so high that no vehicle wants it yet."""
    if flow.room[site] == 0:
        toll = 0.0
        for pair in range(flow.start[site], flow.start[site + 1]):
            toll = max(toll, price_at(flow, market, wide(flow.point[pair])) - market.cost[pair])
        set_toll(market, site, toll)
        flow.counters[WORK] += 3 * (flow.start[site + 1] - flow.start[site])
    add_room(flow, site, capacity)


@inner
def _move(
    flow: Flow, market: Market, heap: Heap, tour: Tour, source: int, site: int, allowed: float
) -> float:
    """Move a station and return the change in cost, or something above what is allowed."""
    _open(flow, market, site, tour.capacity)
    change = (market.toll[source] - market.toll[site]) * tour.capacity
    shed(flow, source, flow.room[source] - tour.capacity)
    turned_away = flow.counters[LOGGED]
    for at in range(turned_away):
        pair = flow.log[at, 0]
        market.loose[flow.point[pair]] = -flow.log[at, 1]
        market.paid[flow.point[pair]] = market.cost[pair] + market.toll[source]
    add_room(flow, source, -tour.capacity)
    while market.toll[site] > 0 and flow.load[site] < flow.room[site] and change <= allowed:
        change += attract(flow, market, heap, site, tour.dearest) if log_has_room(flow) else np.inf
    for at in range(turned_away):
        point = wide(flow.point[flow.log[at, 0]])
        if change <= allowed:
            change += place(flow, market, heap, point, allowed - change)
        market.loose[point] = 0
    return change


@inline
def _serves_no_more(flow: Flow, tour: Tour) -> bool:
    over = 0
    for group in range(len(tour.wanted)):
        over += flow.served[group] > tour.wanted[group]
    return over == 0


@kernel
def shorten(
    flow: Flow, market: Market, heap: Heap, board: Board, tour: Tour, temperatures: Floats, work: int
) -> None:
    """Try moves for so much work at each temperature."""
    for temperature in temperatures:
        stop = flow.counters[WORK] + work
        while flow.counters[WORK] < stop:
            station = below(board.dice, len(board.placed))
            source = board.placed[station]
            site = propose(board, source, tour.jump_share)
            flow.counters[WORK] += 6
            if site == NOWHERE:
                continue
            flow.counters[WORK] += shift_work(board, source, site)
            shift(board, source, site, tour.no_weights)
            allowed = -temperature * np.log(uniform(board.dice) + 1e-300)
            if board.unmet[0] <= tour.unmet and _least_change(flow, market, tour, source, site) <= allowed:
                change = _move(flow, market, heap, tour, source, site, allowed)
                accepted = change <= allowed and _serves_no_more(flow, tour)
                close_tolls(market, accepted)
                if accepted:
                    board.placed[station], flow.counters[LOGGED] = site, 0
                    continue
                add_room(flow, source, tour.capacity)
                undo(flow)
                add_room(flow, site, -tour.capacity)
            shift(board, site, source, tour.no_weights)
