"""One network in one year as sparse arrays. Geography ends here: the solver sees only costs."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import connected_components

from hrscore.core.arrays import Ints
from hrscore.core.travel import TRAVEL_TOLERANCE, Pairs
from hrscore.models.coverage.ordering import order_by
from hrscore.models.coverage.problem import Problem, share_of


@dataclass(frozen=True, eq=False)
class Graph:
    """Which sites can serve which points. It leaves out the sites that can have no station."""

    points: int
    sites: int
    #: Within reach, ordered by site and then by cost.
    pairs: Pairs
    #: ``Problem.backstop_points`` by sites, 1 within the backstop. Without a backstop it has no rows.
    backstop: csr_array
    #: Within reach or backstop, in no set order. They only tell which sites are neighbours, so 32 bits do.
    wide_pairs: Pairs

    @classmethod
    def by_year(cls, problem: Problem) -> list["Graph"]:
        """The years share one graph, unless a planned station opens where no other may stand."""
        graphs: list[Graph] = []
        allowed = [np.flatnonzero(problem.limits(position)[1]) for position in range(len(problem.years))]
        for position, sites in enumerate(allowed):
            same = position and len(sites) == len(allowed[position - 1])
            graphs.append(graphs[-1] if same else cls.of(problem, sites))
        return graphs

    @classmethod
    def of(cls, problem: Problem, allowed: Ints) -> "Graph":
        shape = len(problem.points), len(problem.sites)
        if problem.hand_picked is not None:
            allowed = np.flatnonzero(problem.hand_picked.any(axis=0) | (problem.min_stations > 0))
        near = problem.pairs_within(max(problem.reach, problem.backstop or 0), allowed)
        backstop = csr_array((0, shape[1]), dtype=np.int32)
        if problem.backstop is not None:
            backstop = _incidence(near.where(near.cost <= problem.backstop * (1 + TRAVEL_TOLERANCE)), shape)
            backstop = backstop[problem.backstop_points]
        pairs = near.where(near.cost <= problem.reach * (1 + TRAVEL_TOLERANCE))
        wide = Pairs(near.point.astype(np.int32), near.site.astype(np.int32), near.cost.astype(np.float32))
        return cls(*shape, pairs.where(order_by(pairs.site, pairs.cost)), backstop, wide)

    @cached_property
    def site_start(self) -> Ints:
        """Site j has the pairs from site_start[j] up to site_start[j + 1]."""
        return np.searchsorted(self.pairs.site, np.arange(self.sites + 1))

    @cached_property
    def nearness(self) -> np.ndarray:
        """By pair: how many sites are nearer to its point."""
        by_point = order_by(self.pairs.point, self.pairs.cost)
        place = np.empty(len(by_point), np.int32)
        place[by_point] = np.arange(len(by_point)) - self.reach.indptr[self.pairs.point[by_point]]
        return place

    @cached_property
    def reach(self) -> csr_array:
        """Points by sites, 1 within reach."""
        return _incidence(self.pairs, (self.points, self.sites))

    def clusters(self, links: Pairs) -> tuple[Ints, Ints]:
        """By point and by site: a label shared by all that these pairs connect."""
        size = self.points + self.sites
        ends = links.point, self.points + links.site
        labels = connected_components(
            csr_array((np.ones(len(links.point)), ends), shape=(size, size)), False
        )[1]
        return labels[: self.points], labels[self.points :]

    def demand_near(self, demand: Ints) -> Ints:
        """By site: the vehicles within its reach."""
        return self.reach.T @ demand


def _incidence(pairs: Pairs, shape: tuple[int, int]) -> csr_array:
    at = pairs.point.astype(np.int32), pairs.site.astype(np.int32)
    return csr_array((np.ones(len(pairs.point), np.int32), at), shape=shape)


@dataclass(frozen=True, eq=False)
class Instance:
    """The paper's sets and parameters for one year."""

    graph: Graph
    demand: Ints
    #: By site: the vehicles that each station there can serve.
    capacity: Ints
    #: By site: stations that stand already or are required.
    lower: Ints
    #: By site: the most stations that are allowed and could be of any use.
    upper: Ints
    #: The given total, or None to find the fewest that reach the target.
    count: int | None
    #: Vehicles to serve, in all and by region. Zero where the count is given.
    target: int
    floors: Ints
    #: By point: its position in ``floors``.
    region: Ints
    #: With a given total: whether the vehicles served come before the points beyond the backstop.
    vehicles_first: bool = False

    @classmethod
    def of(cls, problem: Problem, graph: Graph, year: int, standing: Ints) -> "Instance":
        """The instance of the year at this position, given the stations that stand at its start."""
        demand, count = problem.demand[year], problem.stations[year]
        total = int(demand.sum())
        capacity = np.minimum(problem.site_capacity(year), max(total, 1))
        fewest, most = problem.limits(year)
        lower = np.maximum(standing, fewest)
        useful = np.maximum(-(-graph.demand_near(demand) // capacity), 1)
        upper = np.maximum(np.minimum(useful, most), lower)
        region, floors = np.zeros(len(demand), np.int64), np.zeros(1, np.int64)
        if count is not None:
            # A given total is built even where it is more than is of use, as far as the sites allow.
            while (missing := count - upper.sum()) > 0 and (roomy := upper < most).any():
                upper[np.flatnonzero(roomy)[:missing]] += 1
            count = min(count, int(upper.sum()))
            return cls(
                graph, demand, capacity, lower, upper, count, 0, floors, region, problem.vehicles_first
            )
        if problem.region_floor:
            names, region = np.unique(problem.points.regions, return_inverse=True)
            totals = np.bincount(region, demand, len(names))
            floors = np.array([share_of(problem.region_floor, n) for n in totals]) * (names != "")
        target = max(share_of(problem.gamma, total), int(floors.sum()))
        return cls(graph, demand, capacity, lower, upper, None, target, floors, region)

    def without_targets(self) -> "Instance":
        return replace(self, target=0, floors=np.zeros_like(self.floors))

    @cached_property
    def total(self) -> int:
        return int(self.demand.sum())

    @cached_property
    def max_capacity(self) -> int:
        """No station serves more. Bounds and scales that need one figure for all sites take this."""
        return int(self.capacity.max())

    @property
    def cover_rows(self) -> csr_array:
        """Sets of sites of which each needs a station.

        These are the backstop's rows, and the reach of each point too large for the target to do without.
        """
        spare = np.bincount(self.region, self.demand, len(self.floors)) - self.floors
        essential = self.demand > np.minimum(spare[self.region], self.total - self.target)
        rows = vstack([self.graph.backstop, self.graph.reach[np.flatnonzero(essential)]], format="csr")
        return rows[np.flatnonzero(np.diff(rows.indptr) > 0)]

    @cached_property
    def open_rows(self) -> csr_array:
        """The cover rows that the standing stations leave unmet."""
        rows = self.cover_rows
        return rows[np.flatnonzero(rows @ self.lower == 0)]

    @cached_property
    def unmeetable(self) -> int:
        """Points with no allowed site within the backstop."""
        return int(np.count_nonzero(np.diff(self.graph.backstop.indptr) == 0))

    def beyond_backstop(self, stations: Ints) -> int:
        return int(np.count_nonzero(self.graph.backstop @ stations == 0))
