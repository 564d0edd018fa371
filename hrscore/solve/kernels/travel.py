"""Simulated annealing for the third model: move stations to cut travel while as many vehicles are served."""

from typing import NamedTuple

import numpy as np

from hrscore.problem import Floats, Ints
from hrscore.solve.kernels.basics import Heap, below, inner, kernel, uniform
from hrscore.solve.kernels.flow import LOGGED, WORK, Flow, add_room, log_has_room, shed, undo
from hrscore.solve.kernels.moves import NOWHERE, Board, propose, shift, shift_work
from hrscore.solve.kernels.reroute import Market, attract, close_tolls, place, price_at, set_toll


class Tour(NamedTuple):
    capacity: int
    #: The most that any vehicle pays.
    dearest: float
    jump_share: float
    #: By group of points: the vehicles to serve, no more and no fewer.
    wanted: Ints
    #: The cover rows that may stay unmet.
    unmet: int
    no_weights: Floats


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
    close_tolls(market, np.bool_(True))


@inner
def _open(flow: Flow, market: Market, site: int, capacity: int) -> None:
    """Add a station with a toll so high that no vehicle wants it yet."""
    if flow.room[site] == 0:
        toll = 0.0
        for pair in range(flow.start[site], flow.start[site + 1]):
            toll = max(toll, price_at(flow, market, np.int64(flow.point[pair])) - market.cost[pair])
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
        point = np.int64(flow.point[flow.log[at, 0]])
        if change <= allowed:
            change += place(flow, market, heap, point, allowed - change)
        market.loose[point] = 0
    return change


@inner
def _serves_the_same(flow: Flow, tour: Tour) -> bool:
    differing = 0
    for group in range(len(tour.wanted)):
        differing += flow.served[group] != tour.wanted[group]
    return differing == 0


@kernel
def shorten(
    flow: Flow, market: Market, heap: Heap, board: Board, tour: Tour, temperatures: Floats, work: int
) -> float:
    """Try moves for so much work at each temperature. Returns the change in cost."""
    total = 0.0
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
            if board.unmet[0] <= tour.unmet:
                allowed = -temperature * np.log(uniform(board.dice) + 1e-300)
                change = _move(flow, market, heap, tour, source, site, allowed)
                accepted = change <= allowed and _serves_the_same(flow, tour)
                close_tolls(market, accepted)
                if accepted:
                    total, board.placed[station], flow.counters[LOGGED] = total + change, site, 0
                    continue
                add_room(flow, source, tour.capacity)
                undo(flow)
                add_room(flow, site, -tour.capacity)
            shift(board, site, source, tour.no_weights)
    return total
