"""The true optima of a tiny problem, by trying every siting.

It shares no code with the solver and computes in Python's unbounded integers, so no magnitude rounds it.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from hrscore.core.travel import TRAVEL_TOLERANCE, TravelTable
from hrscore.models.coverage.problem import Problem

#: Stations by site.
Stations = tuple[int, ...]


class Score(NamedTuple):
    stations: int
    beyond: int
    served: int
    travel: Fraction

    def rank(self, vehicles_first: bool) -> tuple[int, int, int, Fraction]:
        """Lower is better, in the order of the three models."""
        if vehicles_first:
            return self.stations, -self.served, self.beyond, self.travel
        return self.stations, self.beyond, -self.served, self.travel


class Oracle:
    """For a problem with a travel table. A year is named by its position."""

    def __init__(self, problem: Problem) -> None:
        table = problem.travel
        assert isinstance(table, TravelTable)
        self.problem = problem
        self.pairs = list(zip(table.point.tolist(), table.site.tolist(), table.cost.tolist(), strict=True))
        #: Every float is a whole number of some power of two, so this makes all costs whole.
        self.denominator = max((Fraction(cost).denominator for *_, cost in self.pairs), default=1)
        self.required: Stations = tuple(problem.min_stations.tolist())
        nothing = [0] * len(problem.sites)
        own = nothing if problem.own_capacity is None else problem.own_capacity.tolist()
        self.capacity = [[vehicles or usual for vehicles in own] for usual in problem.capacity]
        self.planned = [nothing] * len(problem.years) if problem.planned is None else problem.planned.tolist()
        self.allocate = cache(self._allocate)

    def sitings(self, year: int, standing: Sequence[int]) -> Iterator[Stations]:
        """All that contain the stations of the year before, and the planned ones that have opened since."""
        now, before, most = (
            self.planned[year],
            self.planned[max(year - 1, 0)],
            self.problem.max_stations.tolist(),
        )
        return itertools.product(
            *(
                range(n - before[j] + now[j], max(n - before[j], most[j]) + now[j] + 1)
                for j, n in enumerate(standing)
            )
        )

    def most_stations(self, year: int) -> int:
        return int(self.problem.max_stations.sum()) + sum(self.planned[year])

    def vehicles_first(self, year: int) -> bool:
        return self.problem.vehicles_first and self.problem.stations[year] is not None

    def beyond(self, siting: Stations) -> int:
        if self.problem.backstop is None:
            return 0
        limit = self.problem.backstop * (1 + TRAVEL_TOLERANCE)
        return len(self.problem.points) - len({i for i, j, cost in self.pairs if siting[j] and cost <= limit})

    def is_valid(self, year: int, siting: Stations) -> bool:
        """Whether it has the year's given count or, without one, meets the year's targets."""
        problem, given = self.problem, self.problem.stations[year]
        if given is not None:
            return sum(siting) == min(given, self.most_stations(year))
        target = _share(problem.gamma, int(problem.demand[year].sum()))
        if sum(siting) * max(self.capacity[year]) < target or self.beyond(siting):
            return False
        flow = self.allocate(year, siting)
        return flow is not None and flow[0] >= target

    def scores(self, year: int, standing: Sequence[int], count: int) -> list[Score]:
        """Of every valid siting with so many stations."""
        return [
            Score(count, self.beyond(siting), *flow)
            for siting in self.sitings(year, standing)
            if sum(siting) == count and self.is_valid(year, siting) and (flow := self.allocate(year, siting))
        ]

    def best(self, year: int, standing: Sequence[int]) -> Score | None:
        """The optimum of the three models in turn, whatever it leaves for the later years."""
        for count in range(self.most_stations(year) + 1):
            if scores := self.scores(year, standing, count):
                return min(scores, key=lambda score: score.rank(self.vehicles_first(year)))
        return None

    def has_plan(self, year: int = 0, standing: Stations | None = None) -> bool:
        """Whether there are sitings for this year and all later ones, each containing the one before."""

        @cache
        def completes(year: int, standing: Stations) -> bool:
            return year == len(self.problem.years) or any(
                self.is_valid(year, siting) and completes(year + 1, siting)
                for siting in self.sitings(year, standing)
            )

        return completes(year, standing or self.required)

    def least_over_all_years(self, weights: Sequence[float]) -> float:
        """The least weighted sum of the years' counts, or infinity."""

        @cache
        def least(year: int, standing: Stations) -> float:
            if year == len(weights):
                return 0.0
            valid = (siting for siting in self.sitings(year, standing) if self.is_valid(year, siting))
            return min((weights[year] * sum(z) + least(year + 1, z) for z in valid), default=math.inf)

        return least(0, self.required)

    def _allocate(self, year: int, siting: Stations) -> tuple[int, Fraction] | None:
        """The most served and then the least travel, or None where the floors cannot be met."""
        problem = self.problem
        demand, regions = problem.demand[year].tolist(), problem.points.regions
        floor = (problem.region_floor or 0) if problem.stations[year] is None else 0
        reach, network = problem.reach * (1 + TRAVEL_TOLERANCE), _Network()
        trips = [
            network.add(("point", i), ("site", j), demand[i], int(Fraction(cost) * self.denominator))
            for i, j, cost in self.pairs
            if siting[j] and cost <= reach
        ]
        # A vehicle that counts towards its region's floor earns more than any chain of trips costs.
        penalty, floors = 1 + 2 * sum(network.cost[arc] for arc in trips), []
        for region in sorted(set(regions)):
            vehicles = sum(count for count, own in zip(demand, regions, strict=True) if own == region)
            floors.append(network.add("source", region, _share(floor, vehicles) if region else 0, -penalty))
            network.add("source", region, vehicles, 0)
        for i, region in enumerate(regions):
            network.add(region, ("point", i), demand[i], 0)
        for j, stations in enumerate(siting):
            network.add(("site", j), "sink", stations * self.capacity[year][j], 0)
        network.fill("source", "sink")
        if any(network.room[arc] for arc in floors):
            return None
        travel = sum(network.cost[arc] * network.flow(arc) for arc in trips)
        return sum(map(network.flow, trips)), Fraction(travel, self.denominator)


def _share(share: float, vehicles: int) -> int:
    return math.ceil(Fraction(repr(share)) * vehicles)


class _Network:
    """A maximum flow of least cost, by successive shortest paths. Arc a's reverse is arc a ^ 1."""

    def __init__(self) -> None:
        self.ends: list[tuple[object, object]] = []
        self.room: list[int] = []
        self.cost: list[int] = []

    def add(self, tail: object, head: object, room: int, cost: int) -> int:
        self.ends += [(tail, head), (head, tail)]
        self.room += [room, 0]
        self.cost += [cost, -cost]
        return len(self.ends) - 2

    def flow(self, arc: int) -> int:
        return self.room[arc ^ 1]

    def fill(self, source: object, sink: object) -> None:
        while path := self._shortest_path(source, sink):
            amount = min(self.room[arc] for arc in path)
            for arc in path:
                self.room[arc] -= amount
                self.room[arc ^ 1] += amount

    def _shortest_path(self, source: object, sink: object) -> list[int]:
        """By Bellman and Ford."""
        arcs = [(arc, *self.ends[arc], self.cost[arc]) for arc, room in enumerate(self.room) if room]
        distance, arrival, changed = {source: 0}, {}, True
        while changed:
            changed = False
            for arc, tail, head, cost in arcs:
                if tail in distance and (head not in distance or distance[tail] + cost < distance[head]):
                    distance[head], arrival[head], changed = distance[tail] + cost, arc, True
        path, node = [], sink
        while node in arrival:
            path.append(arrival[node])
            node = self.ends[arrival[node]][0]
        return path
