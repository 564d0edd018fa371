"""Exact allocation of vehicles to given stations. It is a network flow, so the optimum is whole."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from hrscore.instance import Graph, Instance, order_by
from hrscore.pairs import Pairs
from hrscore.problem import Floats, Ints

#: Costs become whole numbers up to this, which leaves an error far below the tolerance of a proof.
COST_STEPS = 2**24
#: Setting up a network takes about as long as solving one of so many pairs.
_PART_PAIRS = 500


def whole_costs(cost: Floats) -> tuple[Ints, float]:
    """Costs as whole numbers, and the factor that made them so. Whole costs stay exact."""
    longest = float(cost.max(initial=0.0))
    factor = 2.0 ** np.floor(np.log2(COST_STEPS / longest)) if longest > 1e-200 else 1.0
    return np.rint(cost * factor).astype(np.int64), factor


class MaxFlow:
    """The most vehicles that sites can serve, optionally with a ceiling on each region."""

    def __init__(
        self, demand: Ints, room: Ints, pairs: Pairs, region: Ints | None = None, ceilings: Ints | None = None
    ) -> None:
        if region is None or ceilings is None:
            region, ceilings = np.zeros(len(demand), np.int64), demand.sum(keepdims=True)
        self._net = net = _Net(demand, room, pairs, region, len(ceilings))
        self._solver = SimpleMaxFlow()
        self._solver.add_arcs_with_capacity(*net.arcs(ceilings))
        # With no station there is no arc to the sink, and the solver would not look for a cut.
        self._solver.add_arc_with_capacity(net.source, net.sink, 0)
        if self._solver.solve(net.source, net.sink) != SimpleMaxFlow.OPTIMAL:
            raise ArithmeticError("the flow of vehicles overflowed")
        self.served = int(self._solver.optimal_flow())
        #: Those that could carry a vehicle.
        self.pairs = net.pairs

    def served_by_point(self) -> Ints:
        return self._solver.flows(self._net.point_arcs)

    def waiting(self) -> np.ndarray:
        """By point: whether more room within its reach would serve more vehicles, its own or by a chain."""
        side = np.array(self._solver.get_source_side_min_cut(), np.int64)
        return np.isin(np.arange(self._net.points), side) & (self._net.demand > 0)


def most_served(demand: Ints, capacity_by_site: Ints, pairs: Pairs) -> int:
    return MaxFlow(demand, capacity_by_site, pairs).served


def least_travel(instance: Instance, room: Ints, flow: MaxFlow) -> tuple[Pairs, Ints]:
    """Of all flows that serve as many as this maximum flow and meet the floors, one of least cost.

    The solver's time grows faster than its network, so parts that share no vehicle are solved apart.
    """
    pairs, waiting = flow.pairs, flow.waiting()
    # A site within reach of waiting vehicles is full of them in every maximum flow.
    crowded = np.bincount(pairs.site[waiting[pairs.point]], minlength=len(room)) > 0
    pairs = pairs.where(waiting[pairs.point] == crowded[pairs.site])
    costs, vehicles = whole_costs(pairs.cost)[0], np.zeros(len(pairs.cost), np.int64)
    served = flow.served_by_point()
    for part in [np.arange(len(costs))] if instance.floors.any() else _parts(instance.graph, pairs):
        points, point = np.unique(pairs.point[part], return_inverse=True)
        sites, site = np.unique(pairs.site[part], return_inverse=True)
        own = Pairs(point, site, pairs.cost[part])
        net = _Net(instance.demand[points], room[sites], own, instance.region[points], len(instance.floors))
        vehicles[part] = _cheapest(net, costs[part], int(served[points].sum()), instance.floors)
    return pairs, vehicles


def _parts(graph: Graph, pairs: Pairs) -> list[Ints]:
    """Positions of pairs, by the cluster that they connect. Small clusters go together."""
    cluster = graph.clusters(pairs)[0][pairs.point]
    order = order_by(cluster)
    starts = np.flatnonzero(np.diff(cluster[order])) + 1
    return np.split(order, starts[np.diff(starts // _PART_PAIRS, prepend=0) > 0])


def _cheapest(net: "_Net", costs: Ints, served: int, floors: Ints) -> Ints:
    tails, heads, limits = net.arcs(np.full(len(floors), served))
    solver = SimpleMinCostFlow()
    solver.add_arcs_with_capacity_and_unit_cost(
        tails, heads, limits, np.pad(costs, (0, len(tails) - len(costs)))
    )
    solver.set_nodes_supplies(net.regions.astype(np.int32), floors)
    solver.set_node_supply(net.source, served - int(floors.sum()))
    solver.set_node_supply(net.sink, -served)
    if solver.solve() != SimpleMinCostFlow.OPTIMAL:
        raise ArithmeticError("the vehicles could not be allocated")
    return solver.flows(net.pair_arcs)


class _Net:
    """Source, regions, points, sites, sink. Only pairs that could carry a vehicle become arcs."""

    def __init__(self, demand: Ints, room: Ints, pairs: Pairs, region: Ints, regions: int) -> None:
        self.demand, self.room, self.region, self.points = demand, room, region, len(demand)
        pairs = pairs.where(np.flatnonzero((room > 0)[pairs.site]))
        self.pairs = pairs.where(demand[pairs.point] > 0)
        self.open = np.flatnonzero(room)
        self.regions = self.points + len(room) + np.arange(regions)
        self.source, self.sink = int(self.regions[-1]) + 1, int(self.regions[-1]) + 2
        self.pair_arcs = np.arange(len(self.pairs.point), dtype=np.int32)
        self.point_arcs = np.arange(self.points, dtype=np.int32) + len(self.pair_arcs)

    def arcs(self, ceilings: Ints) -> tuple[np.ndarray, np.ndarray, Ints]:
        """Tails, heads and capacities, the pairs first and the points next."""
        pairs, first_site = self.pairs, self.points
        tails = pairs.point, self.regions[self.region], first_site + self.open, [self.source] * len(ceilings)
        heads = first_site + pairs.site, np.arange(self.points), [self.sink] * len(self.open), self.regions
        # One spare on a pair keeps it out of the minimum cut, which `waiting` reads.
        limits = self.demand[pairs.point] + 1, self.demand, self.room[self.open], ceilings
        return (
            np.concatenate(tails).astype(np.int32),
            np.concatenate(heads).astype(np.int32),
            np.concatenate(limits).astype(np.int64),
        )


@dataclass(frozen=True, eq=False)
class Layout:
    """Stations by site, and how well they do. Each figure is computed exactly, when first asked for."""

    instance: Instance
    stations: Ints

    @cached_property
    def count(self) -> int:
        return int(self.stations.sum())

    @cached_property
    def beyond(self) -> int:
        return self.instance.beyond_backstop(self.stations)

    @property
    def excused(self) -> int:
        """The points beyond the backstop that some site could have covered."""
        return self.beyond - self.instance.unmeetable

    @cached_property
    def room(self) -> Ints:
        return self.stations * self.instance.capacity

    def max_flow(self, up_to_floors: bool = False) -> MaxFlow:
        instance = self.instance
        ceilings = instance.floors if up_to_floors else None
        return MaxFlow(instance.demand, self.room, instance.graph.pairs, instance.region, ceilings)

    @cached_property
    def served(self) -> int:
        return self.max_flow().served

    @cached_property
    def meets_floors(self) -> bool:
        # A flow that meets the floors can always be grown into a maximum flow, so they cost no vehicle.
        floors = int(self.instance.floors.sum())
        return not floors or self.max_flow(up_to_floors=True).served == floors

    @cached_property
    def feasible(self) -> bool:
        instance = self.instance
        if (self.stations < instance.lower).any() or (self.stations > instance.upper).any():
            return False
        if instance.count is not None:
            return self.count == instance.count
        return not self.beyond and self.served >= instance.target and self.meets_floors

    @property
    def cover_rank(self) -> tuple[int, int]:
        """Lower is better, in the order of the first two models."""
        return self.count if self.instance.count is None else self.beyond, -self.served

    @cached_property
    def flows(self) -> tuple[Pairs, Ints]:
        """The pairs in use and their vehicles: the most served, the floors met, then the least travel."""
        pairs, vehicles = least_travel(self.instance, self.room, self.max_flow())
        return pairs.where(vehicles > 0), vehicles[vehicles > 0]

    @cached_property
    def travel(self) -> float:
        pairs, vehicles = self.flows
        return float((pairs.cost * vehicles).sum())

    def beats(self, other: "Layout") -> bool:
        """Whether it is valid and better in the order of the three models."""
        if not self.feasible or self.cover_rank > other.cover_rank:
            return False
        return self.cover_rank < other.cover_rank or self.travel < other.travel * (1 - 1e-12)
