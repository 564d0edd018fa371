"""The hydrogen that a choice of stations serves, as a maximum flow.

    source -> point (its demand) -> station (within reach) -> sink (its room)

To see how much of the floors is met, the source supplies only those, by way of a node for each kind and
group. A maximum flow can be grown from any smaller one and takes nothing from a point as it grows. So if the
floors can be met at all, they can be met while serving the most.
"""

from functools import cached_property

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.flows import solve_max_flow
from hrscore.models.investment.instance import NONE, Choice, Floors, Instance


class Service:
    """The maximum flow for a choice: of all demand or, with ``floors``, of no more than those ask for."""

    def __init__(self, instance: Instance, choice: Choice, floors: Floors | None = None) -> None:
        self.instance, self.choice, self.floors = instance, choice, floors
        demand, points, chosen = instance.demand, len(instance.demand), choice[choice != NONE]
        station, point = pairs_of(instance, chosen)
        groups = 0 if floors is None else len(floors.by_group)
        first_group = points + len(chosen)
        first_kind = first_group + groups
        source, sink = first_kind + 2, first_kind + 3
        suppliers = np.full(points, source) if floors is None else first_group + floors.group
        # One spare on a pair keeps it out of the minimum cut, which ``waiting`` reads.
        arcs = [
            (suppliers, np.arange(points), demand),
            (point, points + station, demand[point] + 1),
            (points + np.arange(len(chosen)), np.full(len(chosen), sink), instance.options.room[chosen]),
        ]
        if floors is not None:
            group_nodes = first_group + np.arange(groups)
            arcs += [
                (np.full(groups, source), group_nodes, floors.by_group),
                (np.full(2, source), first_kind + np.arange(2), floors.beyond_groups),
                (first_kind + floors.kind, group_nodes, np.full(groups, floors.total)),
            ]
        tails, heads, limits = map(np.concatenate, zip(*arcs, strict=True))
        self.arcs = len(tails)
        self._solver = solve_max_flow(tails, heads, limits, source, sink)
        self.served = int(self._solver.optimal_flow())

    @cached_property
    def unserved(self) -> Ints:
        """By point."""
        demand = self.instance.demand
        return demand - self._solver.flows(np.arange(len(demand), dtype=np.int32))

    @cached_property
    def waiting(self) -> np.ndarray:
        """By point: whether more room within its reach would serve more, there or by a chain of moves."""
        side, points = np.array(self._solver.get_source_side_min_cut(), np.int64), len(self.instance.demand)
        return np.bincount(side[side < points], minlength=points) > 0


def pairs_of(instance: Instance, options: Ints) -> tuple[Ints, Ints]:
    """For each pair of one of the options and a point within its reach: their positions."""
    start, rows = instance.reach.indptr, instance.options.row[options]
    counts = start[rows + 1] - start[rows]
    offsets = np.repeat(start[rows] - (counts.cumsum() - counts), counts)
    return np.repeat(np.arange(len(options)), counts), instance.reach.indices[
        offsets + np.arange(len(offsets))
    ]
