"""A choice of stations for one year, judged exactly."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.core.travel import Pairs
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.allocation import Allocation, allocate
from hrscore.models.coverage.solver.params import DEFAULT_ALLOCATION, AllocationParams
from hrscore.models.flows import FlowNetwork, MaxFlow


@dataclass(frozen=True, eq=False)
class Siting:
    """Stations by site, and how well they do. Each figure is computed exactly, when first asked for."""

    instance: Instance
    stations: Ints
    params: AllocationParams = DEFAULT_ALLOCATION

    @cached_property
    def count(self) -> int:
        return int(self.stations.sum())

    @cached_property
    def beyond(self) -> int:
        return self.instance.beyond_backstop(self.stations)

    @cached_property
    def new(self) -> int:
        """The stations besides those that stand already or are required."""
        return self.count - int(self.instance.lower.sum())

    @property
    def uncovered(self) -> int:
        """The points beyond the backstop that some site could have covered."""
        return self.beyond - self.instance.unmeetable

    @cached_property
    def room(self) -> Ints:
        return self.stations * self.instance.capacity

    def max_flow(self, up_to_floors: bool = False) -> MaxFlow:
        instance, pairs = self.instance, self.instance.graph.pairs
        ceilings = instance.floors if up_to_floors else None
        return MaxFlow(FlowNetwork(instance.demand, self.room, pairs, instance.region, ceilings))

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
        if self.instance.vehicles_first:
            return -self.served, self.beyond
        return self.count if self.instance.count is None else self.beyond, -self.served

    @cached_property
    def allocation(self) -> Allocation:
        """The most served, the floors met, then the least travel."""
        return allocate(self.instance, self.room, self.max_flow(), self.params)

    @property
    def flows(self) -> tuple[Pairs, Ints]:
        return self.allocation.pairs, self.allocation.vehicles

    @property
    def travel(self) -> float:
        return self.allocation.travel

    def bottleneck(self, wanted: float) -> Ints:
        """The sites of which at least one must get another station, for any siting to do better.

        If this one fails the floors or serves fewer than wanted, they are the sites of a minimum cut.
        """
        instance = self.instance
        if self.meets_floors and self.served >= wanted:
            return np.arange(len(self.stations))
        waiting = self.max_flow(up_to_floors=not self.meets_floors).waiting()
        return np.flatnonzero(instance.graph.demand_near(instance.demand * waiting))

    def beats(self, other: "Siting") -> bool:
        """Whether it is valid and better in the order of the three models."""
        if not self.feasible or self.cover_rank > other.cover_rank:
            return False
        return self.cover_rank < other.cover_rank or self.travel < other.travel * (1 - 1e-12)
