"""The flow network of vehicles, for allocation, feasibility and outages. Its optimal flows are integers.

source -> region (ceiling) -> point (demand) -> site (by a pair) -> sink (room)
"""

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from hrscore.core.arrays import Ints
from hrscore.core.travel import Pairs


class FlowNetwork:
    """Point i is node i, and site j is node ``points + j``. ``room`` is the vehicles that a site can take."""

    def __init__(
        self, demand: Ints, room: Ints, pairs: Pairs, region: Ints | None = None, ceilings: Ints | None = None
    ) -> None:
        if region is None or ceilings is None:
            region, ceilings = np.zeros(len(demand), np.int64), demand.sum(keepdims=True)
        self.demand, self.points = demand, len(demand)
        pairs = pairs.where(np.flatnonzero((room > 0)[pairs.site]))
        #: Those that could carry a vehicle. They are the first arcs, and those into the points come next.
        self.pairs = pairs = pairs.where(demand[pairs.point] > 0)
        self.regions = regions = self.points + len(room) + np.arange(len(ceilings))
        self.source, self.sink = int(regions[-1]) + 1, int(regions[-1]) + 2
        sites = np.flatnonzero(room)
        tails = pairs.point, regions[region], self.points + sites, [self.source] * len(regions)
        heads = self.points + pairs.site, np.arange(self.points), [self.sink] * len(sites), regions
        # One spare on a pair keeps it out of the minimum cut, which ``MaxFlow.waiting`` reads.
        limits = np.concatenate([demand[pairs.point] + 1, demand, room[sites], ceilings], dtype=np.int64)
        self.arcs = np.concatenate(tails).astype(np.int32), np.concatenate(heads).astype(np.int32), limits

    def min_cost_flow(self, costs: Ints, served: int, floors: Ints) -> Ints:
        """By pair: the cheapest way to serve so many vehicles, with at least its floor from each region."""
        solver, costs = SimpleMinCostFlow(), np.pad(costs, (0, len(self.arcs[0]) - len(costs)))
        solver.add_arcs_with_capacity_and_unit_cost(*self.arcs, costs)
        solver.set_nodes_supplies(self.regions.astype(np.int32), floors)
        solver.set_node_supply(self.source, served - int(floors.sum()))
        solver.set_node_supply(self.sink, -served)
        if solver.solve() != SimpleMinCostFlow.OPTIMAL:
            raise ArithmeticError("the vehicles could not be allocated")
        return solver.flows(np.arange(len(self.pairs.point), dtype=np.int32))


class MaxFlow:
    """The most vehicles that a network serves."""

    def __init__(self, network: FlowNetwork) -> None:
        self.network = network
        self._solver = solve_max_flow(*network.arcs, network.source, network.sink)
        self.served = int(self._solver.optimal_flow())

    def served_by_point(self) -> Ints:
        first = len(self.network.pairs.point)
        return self._solver.flows(np.arange(first, first + self.network.points, dtype=np.int32))

    def waiting(self) -> np.ndarray:
        """By point: whether it is on the source side of the minimum cut, where more room would help."""
        side = np.array(self._solver.get_source_side_min_cut(), np.int64)
        return np.isin(np.arange(self.network.points), side) & (self.network.demand > 0)

    def residual_arcs(self) -> Ints:
        """Three rows: the tails, heads and capacities of the residual network."""
        tails, heads, limits = self.network.arcs
        flow = self._solver.flows(np.arange(len(tails), dtype=np.int32))
        arcs = np.hstack([[tails, heads, limits - flow], [heads, tails, flow]])
        return arcs[:, arcs[2] > 0]


def solve_max_flow(
    tails: np.ndarray, heads: np.ndarray, limits: Ints, source: int, sink: int
) -> SimpleMaxFlow:
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(np.asarray(tails, np.int32), np.asarray(heads, np.int32), limits)
    # With no station there is no arc to the sink, and the solver would not look for a cut.
    solver.add_arc_with_capacity(source, sink, 0)
    if solver.solve(source, sink) != SimpleMaxFlow.OPTIMAL:
        raise ArithmeticError("the flow of vehicles overflowed")
    return solver
