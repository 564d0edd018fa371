"""Estimates of all the short moves of one station at once, so that only a promising one is tried in the flow.

Taking the station out frees the cover rows that only it meets, and its vehicles that find no spare room.
Each neighbour would gain those within its own reach, and what is unmet there already. The estimate is exact
for the rows. For vehicles it overlooks longer augmenting paths, so some moves must be proposed without it.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.basics import Indices, index_arrays, inline, inner, uniform, wide
from hrscore.models.coverage.solver.kernels.flow import LOGGED, WORK, Flow
from hrscore.models.coverage.solver.kernels.moves import NOWHERE, Placement

#: A move that loses more than this multiple of the temperature is skipped: 1 in 1,000 would be accepted.
_HOPELESS = 7.0


class Screen(NamedTuple):
    #: Row r has the sites from start[r] up to start[r + 1].
    start: Indices
    sites: Indices
    #: By site: the weight of the unmet rows that it meets, and the unserved vehicles within its reach.
    unmet_weight: Floats
    unserved: Ints
    #: By row and by point: what each has added to those sums.
    counted_weight: Floats
    counted_left: Ints
    #: Scratch arrays, by site.
    freed_weight: Floats
    freed: Ints


def new_screen(rows: csr_array, points: int, sites: int) -> Screen:
    (unmet_weight, freed_weight), (unserved, freed) = np.zeros((2, sites)), np.zeros((2, sites), np.int64)
    counted = np.zeros(rows.shape[0]), np.zeros(points, np.int64)
    return Screen(*index_arrays(rows), unmet_weight, unserved, *counted, freed_weight, freed)


@inline
def count_row(screen: Screen, state: Placement, weights: Floats, row: int) -> None:
    change = (weights[row] if state.cover[row] == 0 else 0.0) - screen.counted_weight[row]
    if change != 0:
        screen.counted_weight[row] = weights[row] if state.cover[row] == 0 else 0.0
        for at in range(screen.start[row], screen.start[row + 1]):
            screen.unmet_weight[screen.sites[at]] += change


@inline
def count_point(screen: Screen, flow: Flow, point: int) -> None:
    change = flow.left[point] - screen.counted_left[point]
    if change != 0:
        screen.counted_left[point] += change
        flow.counters[WORK] += flow.first[point + 1] - flow.first[point]
        for slot in range(flow.first[point], flow.first[point + 1]):
            screen.unserved[flow.site[flow.listed[slot]]] += change


@inner
def count_move(screen: Screen, flow: Flow, state: Placement, weights: Floats, source: int, site: int) -> None:
    """Bring the sums up to date after a move, whose changes are still in the flow's log."""
    for at in range(flow.counters[LOGGED]):
        count_point(screen, flow, wide(flow.point[flow.log[at, 0]]))
    for end in (source, site):
        if end != NOWHERE:
            for at in range(state.row_start[end], state.row_start[end + 1]):
                count_row(screen, state, weights, wide(state.rows[at]))


@inline
def gain_of_adding(screen: Screen, flow: Flow, site: int, value: float) -> float:
    return screen.unmet_weight[site] + value * min(screen.unserved[site], flow.capacity[site])


@inner
def loss_of_leaving(
    screen: Screen, flow: Flow, state: Placement, weights: Floats, source: int, value: float
) -> float:
    """Estimate the loss from removing a station, and note in ``screen`` what each neighbour would regain."""
    for at in range(state.near_start[source], state.near_start[source + 1]):
        screen.freed_weight[state.near[at]], screen.freed[state.near[at]] = 0.0, 0
    loss, work = 0.0, 60 + wide(flow.start[source + 1] - flow.start[source])
    for at in range(state.row_start[source], state.row_start[source + 1]):
        row = state.rows[at]
        if state.cover[row] == 1:
            loss, work = loss + weights[row], work + wide(screen.start[row + 1] - screen.start[row]) // 2
            for entry in range(screen.start[row], screen.start[row + 1]):
                screen.freed_weight[screen.sites[entry]] += weights[row]
    excess = flow.load[source] - flow.room[source] + flow.capacity[source]
    for pair in range(flow.start[source], flow.start[source + 1]):
        freed, point = min(wide(flow.vehicles[pair]), excess), flow.point[pair]
        if freed > 0:
            excess -= freed
            for slot in range(flow.first[point], flow.open_end[point]):
                other = flow.site[flow.listed[slot]]
                freed -= (flow.room[other] - flow.load[other]) * (other != source)
        if freed > 0:
            loss, work = loss + value * freed, work + flow.first[point + 1] - flow.first[point]
            for slot in range(flow.first[point], flow.first[point + 1]):
                screen.freed[flow.site[flow.listed[slot]]] += freed
    flow.counters[WORK] += work
    return loss


@inline
def least_gain(state: Placement, temperature: float) -> float:
    """Metropolis's rule: a move is accepted if it gains at least this, which is at most 0."""
    return temperature * np.log(uniform(state.rng) + 1e-300)


@inner
def best_neighbour(
    screen: Screen, flow: Flow, state: Placement, source: int, loss: float, value: float, temperature: float
) -> tuple[int, float]:
    """Draw a Metropolis threshold for each neighbour. Returns the one most above it, and that threshold."""
    best, needed, lead = wide(NOWHERE), 0.0, 0.0
    for at in range(state.near_start[source], state.near_start[source + 1]):
        site = wide(state.near[at])
        vehicles = min(screen.unserved[site] + screen.freed[site], flow.capacity[site])
        estimate = screen.unmet_weight[site] + screen.freed_weight[site] + value * vehicles - loss
        if estimate >= -_HOPELESS * temperature and state.free[site] > 0:
            least = least_gain(state, temperature)
            if estimate - least >= lead:
                best, needed, lead = site, least, estimate - least
    return best, needed
