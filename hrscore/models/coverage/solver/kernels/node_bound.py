"""The bound of one node of a district's tree (see ``bounds.districts.tree``), which has thousands."""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.basics import Heap, inline, kernel
from hrscore.models.coverage.solver.kernels.subproblem import Selection, Sites, solve_subproblem
from hrscore.models.coverage.solver.kernels.volume import FACTOR, VALUE, Volume, absorb, advance, aim


class NodeProblem(NamedTuple):
    """A multiplier goes with each item (the points, then the cover rows) and with each branch."""

    amount: Floats
    price: Floats
    #: An open site j meets the items from row_start[j] up to row_start[j + 1] of ``rows``.
    row_start: Ints
    rows: Ints
    #: Scratch arrays, by item and by site.
    net_price: Floats
    row_reward: Floats
    #: Branch k says that the new stations, weighted by signs[k], add up to at least need[k].
    signs: np.ndarray
    need: Floats
    new_stations: int


@inline
def _evaluate(
    sites: Sites, chosen: Selection, heap: Heap, node: NodeProblem, volume: Volume
) -> tuple[float, float]:
    trial, slope, net = volume.trial, volume.subgradient, node.net_price
    items, value = len(net), 0.0
    for item in range(items):
        net[item] = node.price[item] - trial[item]
        value -= node.amount[item] * trial[item]
    for site in range(len(sites.lower)):
        sites.branch_reward[site] = node.row_reward[site] = 0.0
        for at in range(node.row_start[site], node.row_start[site + 1]):
            node.row_reward[site] += max(net[node.rows[at]], 0.0)
    for branch in range(len(node.need)):
        value += trial[items + branch] * node.need[branch]
        for site in range(len(sites.lower)):
            sites.branch_reward[site] += trial[items + branch] * node.signs[branch, site]
    price, count = net[: len(chosen.sent)], node.new_stations
    profit, margin = solve_subproblem(sites, chosen, heap, price, node.row_reward, count, count)

    for item in range(items):
        slope[item] = (chosen.sent[item] if item < len(chosen.sent) else 0.0) - node.amount[item]
    for site in range(len(sites.lower)):
        volume.stations[site] = chosen.stations[site] - sites.lower[site]
        for at in range(node.row_start[site], node.row_start[site + 1] if chosen.stations[site] else 0):
            slope[node.rows[at]] += net[node.rows[at]] > 0
    for branch in range(len(node.need)):
        slope[items + branch] = node.need[branch]
        for site in range(len(sites.lower)):
            slope[items + branch] -= node.signs[branch, site] * volume.stations[site]
    chosen.work[0] += 3 * len(trial) + len(node.rows) // 2 + len(node.need) * len(sites.lower)
    return value - profit, margin


@kernel
def bound_node(
    sites: Sites, chosen: Selection, heap: Heap, node: NodeProblem, volume: Volume, steps: int, enough: float
) -> float:
    """Raise a node's bound by the volume algorithm, up to ``enough``. Returns the last station's profit."""
    margin = 0.0
    for step in range(steps):
        norm = aim(volume) + 1e-12
        advance(volume, volume.state[FACTOR] / norm)
        value, last = _evaluate(sites, chosen, heap, node, volume)
        if absorb(volume, value, 1 / (step + 1), 1 / (step + 1)):
            margin = last
        if volume.state[VALUE] >= enough or norm <= 1e-12 < step:
            break
    return margin
