"""Simulated annealing for the first two models: place a number of stations to serve the most vehicles."""

from typing import NamedTuple

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.augment import Paths, fill, reassign
from hrscore.models.coverage.solver.kernels.basics import below, inline, inner, kernel, uniform
from hrscore.models.coverage.solver.kernels.flow import LOGGED, WORK, Flow, add_room, shed, undo
from hrscore.models.coverage.solver.kernels.moves import NOWHERE, Placement, propose, shift, shift_work
from hrscore.models.coverage.solver.kernels.screen import (
    Screen,
    best_neighbour,
    count_move,
    count_point,
    count_row,
    gain_of_adding,
    least_gain,
    loss_of_leaving,
)


class Scoring(NamedTuple):
    """The annealing objective: the value of the vehicles served, less penalties.

    The flow may hold several years, as layers on the same stations: site j of layer k is k * sites + j.
    """

    #: By layer: the most vehicles a station.
    capacity: Ints
    #: By group of points: the value of a vehicle, the vehicles required, and the penalty for each one short.
    value: Floats
    floors: Ints
    floor_weights: Floats
    #: By cover row: the penalty for leaving it unmet.
    row_weights: Floats
    #: The most stations to search for one augmenting path.
    path_length: int
    #: By site: a baseline's stations. A site's first earns the first bonus, and each other the second.
    baseline: Ints
    bonuses: Floats
    #: The share of moves that ``screen`` suggests.
    screened_share: float
    #: If it is positive, stations may be taken out, and those that are NOWHERE may be added.
    station_cost: float


@inline
def _value(flow: Flow, score: Scoring) -> float:
    value = 0.0
    for group in range(len(flow.served)):
        served, short = flow.served[group], max(score.floors[group] - flow.served[group], 0)
        value += score.value[group] * served - score.floor_weights[group] * short
    return value


@inline
def _bonus(flow: Flow, score: Scoring, source: int, site: int) -> float:
    """The change in the bonuses for baseline sites that a move would bring. Call it before the move."""
    gain = 0.0
    if site != NOWHERE and flow.room[site] < score.baseline[site] * flow.capacity[site]:
        gain += score.bonuses[0] if flow.room[site] == 0 else score.bonuses[1]
    if source != NOWHERE and flow.room[source] <= score.baseline[source] * flow.capacity[source]:
        gain -= score.bonuses[0] if flow.room[source] == flow.capacity[source] else score.bonuses[1]
    return gain


@inline
def _move(flow: Flow, paths: Paths, score: Scoring, source: int, site: int) -> None:
    for offset in range(0, len(flow.room), len(flow.room) // len(score.capacity)):
        if source != NOWHERE:
            shed(flow, source + offset)
            add_room(flow, source + offset, -flow.capacity[source + offset])
        if site != NOWHERE:
            add_room(flow, site + offset, flow.capacity[site + offset])
            fill(flow, paths, site + offset, score.path_length)
        if source != NOWHERE:
            reassign(flow, paths, source + offset, score.path_length)


@inline
def _move_back(flow: Flow, score: Scoring, source: int, site: int) -> None:
    sites = len(flow.room) // len(score.capacity)
    for layered in range(source, len(flow.room) if source != NOWHERE else source, sites):
        add_room(flow, layered, flow.capacity[layered])
    undo(flow)
    for layered in range(site, len(flow.room) if site != NOWHERE else site, sites):
        add_room(flow, layered, -flow.capacity[layered])


@inner
def _raise_weights(flow: Flow, state: Placement, score: Scoring, step: float) -> float:
    """Raise the penalty of whatever is unmet. Returns the most value that one move can gain."""
    for row in range(len(state.cover) if state.unmet[0] > 0 else 0):
        if state.cover[row] == 0:
            score.row_weights[row] += step
    steepest = 0.0
    for group in range(len(flow.served)):
        if flow.served[group] < score.floors[group]:
            score.floor_weights[group] += step / score.capacity[0]
        steepest = max(steepest, score.floor_weights[group])
    value, capacity = score.value, score.capacity
    most = (value[0] + steepest) * capacity[0]
    for layer in range(1, len(capacity)):
        most += value[len(value) - len(capacity) + layer] * capacity[layer]
    return most


@kernel
def settle(flow: Flow, paths: Paths, room: Ints) -> None:
    """Add this room, by site and layer, and make the flow a true maximum."""
    for site in range(len(room)):
        if room[site] > 0:
            add_room(flow, site, room[site])
    for site in range(len(room)):
        fill(flow, paths, site, len(room))
        flow.counters[LOGGED] = 0


@inner
def _attempt(flow: Flow, paths: Paths, score: Scoring, source: int, site: int, needed: float) -> float:
    """Move a station in the flow, and back again unless that gains what is needed. Returns the gain.

    The caller clears the log of a move that stays.
    """
    gain = -_value(flow, score)
    _move(flow, paths, score, source, site)
    gain += _value(flow, score)
    if gain < needed:
        _move_back(flow, score, source, site)
    return gain


@kernel
def attempt(
    flow: Flow,
    paths: Paths,
    state: Placement,
    score: Scoring,
    sites: Ints,
    add: bool,
    needed: float,
    gains: Floats,
) -> None:
    """Add or take out a station at each of the sites, where that gains what is needed. Notes each gain."""
    for at in range(len(sites)):
        source, site = (NOWHERE, sites[at]) if add else (sites[at], NOWHERE)
        known = shift(state, source, site, score.row_weights) + _bonus(flow, score, source, site)
        gains[at] = known + _attempt(flow, paths, score, source, site, needed - known)
        if gains[at] < needed:
            shift(state, site, source, score.row_weights)
        flow.counters[LOGGED] = 0


@inline
def _propose(
    flow: Flow, screen: Screen, state: Placement, score: Scoring, source: int, temperature: float
) -> tuple[int, float]:
    """Propose a site for a station, and the least gain that accepts the move. Its own site means no move."""
    needed, value = least_gain(state, temperature), score.value[0]
    if source == NOWHERE:
        site, needed = state.targets[below(state.rng, len(state.targets))], needed + score.station_cost
        promising = state.free[site] > 0 and gain_of_adding(screen, flow, site, value) >= needed
        return (site if promising else source), needed
    if uniform(state.rng) >= score.screened_share:
        site = propose(state, source)
    elif uniform(state.rng) > state.move_rate[source]:
        site = NOWHERE
    else:
        loss = loss_of_leaving(screen, flow, state, score.row_weights, source, value)
        if score.station_cost > 0 and score.station_cost - loss >= needed:
            return NOWHERE, needed - score.station_cost
        site, needed = best_neighbour(screen, flow, state, source, loss, value, temperature)
    return (source if site == NOWHERE else site), needed


@kernel
def anneal_cover(
    flow: Flow,
    paths: Paths,
    screen: Screen,
    state: Placement,
    score: Scoring,
    temperatures: Floats,
    work: int,
    step: float,
    enough: int,
) -> None:
    """Anneal for ``work`` at each temperature. Stop early once all rows are met and ``enough`` are served."""
    for point in range(len(flow.left)):
        count_point(screen, flow, point)
    for temperature in temperatures:
        stop, most = flow.counters[WORK] + work, _raise_weights(flow, state, score, step)
        for row in range(len(state.cover)):
            count_row(screen, state, score.row_weights, row)
        while flow.counters[WORK] < stop:
            station = below(state.rng, len(state.placed))
            source = state.placed[station]
            site, needed = _propose(flow, screen, state, score, source, temperature)
            flow.counters[WORK] += 10
            if site == source:
                continue
            flow.counters[WORK] += shift_work(state, source, site)
            needed -= shift(state, source, site, score.row_weights) + _bonus(flow, score, source, site)
            if needed > most or _attempt(flow, paths, score, source, site, needed) < needed:
                shift(state, site, source, score.row_weights)
                continue
            count_move(screen, flow, state, score.row_weights, source, site)
            state.placed[station], flow.counters[LOGGED] = site, 0
            if state.unmet[0] == 0 and flow.served[0] >= enough:
                return
