"""What is proven about a year. Each bound holds under its own conditions, whatever the plan.

It starts from the capacity bound. Let f(z) be the most vehicles that stations z serve, l the stations that
stand, and C the largest capacity. A station raises the capacity of any cut of the flow network by at most C,
so by the max-flow min-cut theorem (Ford and Fulkerson, 1956)

    f(z) <= f(l) + C * (sum z - sum l),    and to serve K:    sum z >= sum l + ceil((K - f(l)) / C).
"""

import math
from dataclasses import dataclass, field

import numpy as np

from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.plan import PROOF_TOLERANCE, Bounds

#: Allows for rounding in a bound before it is made whole.
_SLACK = 1e-4


@dataclass
class Proof:
    """The bounds found for a year, each with the conditions under which it holds."""

    instance: Instance
    station_bound: int = 0
    #: (served, limit): a siting that serves at least ``served`` has at least ``limit`` points beyond the
    #: backstop, at the given count.
    beyond_limits: list[tuple[int, int]] = field(default_factory=list)
    #: (count, beyond, limit): a siting that meets the floors, with at most ``count`` stations and at most
    #: ``beyond`` points beyond the backstop, serves at most ``limit``.
    #: With vehicles first the limits must hold however many such points there are.
    served_limits: list[tuple[int, int, int]] = field(default_factory=list)
    #: (count, beyond, served, limit): such a siting that serves at least ``served`` has a total travel of at
    #: least ``limit``.
    travel_limits: list[tuple[int, int, int, float]] = field(default_factory=list)

    def __post_init__(self) -> None:
        instance = self.instance
        self._standing = Siting(instance, instance.lower)
        self._in_reach = int(instance.demand[np.diff(instance.graph.reach.indptr) > 0].sum())
        nothing_to_place = instance.count == self._standing.count
        self.record_beyond(instance.beyond_backstop(instance.lower if nothing_to_place else instance.upper))
        short = max(instance.target - self._standing.served, 0)
        unmet = int(instance.count is None and instance.open_rows.shape[0] > 0)
        self.station_bound = self._standing.count + max(-(-short // instance.max_capacity), unmet)

    def record_stations(self, bound: float) -> None:
        self.station_bound = max(self.station_bound, math.ceil(bound - _SLACK))

    def record_beyond(self, bound: float, served: int = 0) -> None:
        """Record a bound on the points beyond the backstop. Pass ``served`` only with vehicles first."""
        self.beyond_limits.append((served, math.ceil(bound - _SLACK)))

    def record_served(self, count: int, beyond: int, bound: float) -> None:
        """Record a bound on the vehicles served. It must allow for any rounding error above ``_SLACK``."""
        limit = math.floor(bound + _SLACK)
        self.served_limits.append((count, beyond, limit))
        if limit < self.instance.target:
            self.record_stations(count + 1)

    def record_travel(self, siting: Siting, bound: float) -> None:
        self.travel_limits.append((siting.count, siting.beyond, siting.served, bound))

    def beyond_bound(self, siting: Siting) -> int:
        return max(limit for served, limit in self.beyond_limits if not served or served <= siting.served)

    def served_bound(self, siting: Siting) -> int:
        by_capacity = self._standing.served + siting.new * self.instance.max_capacity
        least = 0 if self.instance.vehicles_first else siting.beyond
        found = [n for count, beyond, n in self.served_limits if count >= siting.count and beyond >= least]
        return min(by_capacity, self._in_reach, *found)

    def is_only_choice(self, siting: Siting) -> bool:
        """Whether its count leaves nothing to place, or fills every site."""
        return not siting.new or np.array_equal(siting.stations, self.instance.upper)

    def travel_bound(self, siting: Siting) -> float:
        """The best bound that applies. Not capping it at the siting's travel lets the verifier see faults."""
        found = [
            limit
            for count, beyond, served, limit in self.travel_limits
            if count >= siting.count and beyond >= siting.beyond and served <= siting.served
        ]
        if self.is_only_choice(siting):
            found.append(siting.allocation.travel_bound)
        bound = max([0.0, *found])
        cost = self.instance.graph.pairs.cost
        if found and (cost == np.rint(cost)).all():
            bound = max(bound, float(math.ceil(bound - _SLACK - 1e-8 * bound)))
        return bound

    def count_proven(self, siting: Siting) -> bool:
        if self.instance.count is not None:
            return siting.beyond <= self.beyond_bound(siting)
        return siting.count <= self.station_bound

    def cover_proven(self, siting: Siting) -> bool:
        return self.count_proven(siting) and siting.served >= self.served_bound(siting)

    def travel_proven(self, siting: Siting) -> bool:
        return self.travel_bound(siting) >= siting.travel * (1 - PROOF_TOLERANCE)

    def bounds(self, siting: Siting) -> Bounds:
        return Bounds(
            station_count=self.station_bound if self.instance.count is None else None,
            served=self.served_bound(siting),
            travel_total=self.travel_bound(siting),
            beyond_backstop=self.beyond_bound(siting),
        )
