"""Simulated annealing for the first two models: place a number of stations to serve the most vehicles."""

from typing import NamedTuple

import numpy as np

from hrscore.problem import Floats, Ints
from hrscore.solve.kernels.augment import Trail, fill, rehome
from hrscore.solve.kernels.basics import below, inline, inner, kernel, uniform
from hrscore.solve.kernels.flow import LOGGED, WORK, Flow, add_room, shed, undo
from hrscore.solve.kernels.moves import NOWHERE, Board, propose, shift, shift_work

_JUMP_SHARE = 0.15


class Goal(NamedTuple):
    """What a layout is worth.

    The flow may hold several years, as layers on the same stations: site j of layer k is k * sites + j.
    """

    #: By layer: vehicles a station.
    capacity: Ints
    #: By group of points: the worth of a vehicle, the vehicles required, and the fine for each one short.
    worth: Floats
    floors: Ints
    fines: Floats
    #: By cover row: the fine for leaving it unmet.
    weights: Floats
    #: The most stations to search for one chain of transfers.
    chain: int


@inline
def _worth(flow: Flow, goal: Goal) -> float:
    worth = 0.0
    for group in range(len(flow.served)):
        served = flow.served[group]
        worth += goal.worth[group] * served - goal.fines[group] * max(goal.floors[group] - served, 0)
    return worth


@inline
def _move(flow: Flow, trail: Trail, goal: Goal, source: int, site: int) -> None:
    sites = len(flow.room) // len(goal.capacity)
    for layer in range(len(goal.capacity)):
        capacity, offset = goal.capacity[layer], layer * sites
        if source != NOWHERE:
            shed(flow, source + offset, flow.room[source + offset] - capacity)
            add_room(flow, source + offset, -capacity)
        if site != NOWHERE:
            add_room(flow, site + offset, capacity)
            fill(flow, trail, site + offset, goal.chain)
        if source != NOWHERE:
            rehome(flow, trail, source + offset, goal.chain)


@inline
def _move_back(flow: Flow, goal: Goal, source: int, site: int) -> None:
    sites = len(flow.room) // len(goal.capacity)
    for layer in range(len(goal.capacity) if source != NOWHERE else 0):
        add_room(flow, source + layer * sites, goal.capacity[layer])
    undo(flow)
    for layer in range(len(goal.capacity) if site != NOWHERE else 0):
        add_room(flow, site + layer * sites, -goal.capacity[layer])


@inner
def _raise_fines(flow: Flow, board: Board, goal: Goal, step: float) -> float:
    """Make whatever is unmet dearer. Returns the most that one move can gain in worth."""
    for row in range(len(board.cover) if board.unmet[0] > 0 else 0):
        if board.cover[row] == 0:
            goal.weights[row] += step
    steepest = 0.0
    for group in range(len(flow.served)):
        if flow.served[group] < goal.floors[group]:
            goal.fines[group] += step / goal.capacity[0]
        steepest = max(steepest, goal.fines[group])
    most = (goal.worth[0] + steepest) * goal.capacity[0]
    for layer in range(1, len(goal.capacity)):
        most += goal.worth[len(goal.worth) - len(goal.capacity) + layer] * goal.capacity[layer]
    return most


@kernel
def settle(flow: Flow, trail: Trail, room: Ints) -> None:
    """Add this room, by site and layer, and make the flow a true maximum."""
    for site in range(len(room)):
        if room[site] > 0:
            add_room(flow, site, room[site])
    for site in range(len(room)):
        fill(flow, trail, site, len(room))
        flow.counters[LOGGED] = 0


@inner
def _attempt(flow: Flow, trail: Trail, goal: Goal, source: int, site: int, needed: float) -> float:
    """Move a station in the flow, and back again unless that gains what is needed. Returns the gain."""
    gain = -_worth(flow, goal)
    _move(flow, trail, goal, source, site)
    gain += _worth(flow, goal)
    if gain >= needed:
        flow.counters[LOGGED] = 0
    else:
        _move_back(flow, goal, source, site)
    return gain


@kernel
def attempt(
    flow: Flow, trail: Trail, board: Board, goal: Goal, sites: Ints, add: bool, needed: float, gains: Floats
) -> None:
    """Add or take out a station at each of the sites, where that gains what is needed. Notes each gain."""
    for at in range(len(sites)):
        source, site = (NOWHERE, sites[at]) if add else (sites[at], NOWHERE)
        rows = shift(board, source, site, goal.weights)
        gains[at] = rows + _attempt(flow, trail, goal, source, site, needed - rows)
        if gains[at] < needed:
            shift(board, site, source, goal.weights)


@kernel
def anneal(
    flow: Flow,
    trail: Trail,
    board: Board,
    goal: Goal,
    temperatures: Floats,
    work: int,
    step: float,
    enough: int,
) -> None:
    """Try moves for so much work at each temperature, or until all is met and enough vehicles are served."""
    for temperature in temperatures:
        stop, most = flow.counters[WORK] + work, _raise_fines(flow, board, goal, step)
        while flow.counters[WORK] < stop:
            station = below(board.dice, len(board.placed))
            source = board.placed[station]
            site = propose(board, source, _JUMP_SHARE)
            flow.counters[WORK] += 6
            if site == NOWHERE:
                continue
            flow.counters[WORK] += shift_work(board, source, site)
            needed = temperature * np.log(uniform(board.dice) + 1e-300)
            needed -= shift(board, source, site, goal.weights)
            if needed > most or _attempt(flow, trail, goal, source, site, needed) < needed:
                shift(board, site, source, goal.weights)
                continue
            board.placed[station] = site
            if board.unmet[0] == 0 and flow.served[0] >= enough:
                return
