"""The network as it stands, and the order in which to add a plan's new stations to it."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from hrscore.analysis.metrics.arrays import ratio, site_columns, stations_by_site
from hrscore.core.arrays import Ints
from hrscore.core.travel import Pairs
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.models.flows import FlowNetwork, MaxFlow
from hrscore.plan import Plan, Solution


def existing_network(problem: Problem) -> tuple[Problem, Solution]:
    """The first year with its existing stations alone, and their verified plan."""
    existing = problem.existing
    alone = replace(
        problem.year_alone(0),
        min_stations=existing,
        hand_picked=existing[None],
        stations=(int(existing.sum()),),
    )
    solution = first_solution(alone)
    assert solution
    return alone, solution


def build_order(problem: Problem, plans: Sequence[Plan], year: int) -> pd.DataFrame:
    """A row for each of a year's new stations: in turn, the one that adds most to those before it.

    ``served``, ``share_served`` and ``beyond_backstop`` are the network's totals once that station is built.
    """
    position = problem.years.index(year)
    after, before = stations_by_site(problem, plans[position]), problem.existing
    if position:
        before = problem.with_planned(stations_by_site(problem, plans[position - 1]), position, position - 1)
    network = _Growing(problem, position, before, np.flatnonzero(after))
    site, gained, served, beyond = np.array(list(_steps(network, after - before)), np.int64).reshape(-1, 4).T
    return pd.DataFrame(
        {
            "rank": np.arange(1, len(site) + 1),
            "site": site,
            **site_columns(problem, site),
            "vehicles_gained": gained,
            "served": served,
            "share_served": ratio(served, problem.demand[position].sum(), of_nothing=1.0),
            "beyond_backstop": beyond,
        }
    )


class _Growing:
    """A network to which stations are added. Each gain is exact, with all vehicles reallocated.

    Only the points on the source side of the minimum cut can gain from more capacity, and no other point
    uses the sites within their reach. So the others are dropped, and the flow network shrinks as it goes.
    """

    def __init__(self, problem: Problem, position: int, stations: Ints, sites: Ints) -> None:
        self.demand = problem.demand[position]
        self.capacity = np.minimum(problem.site_capacity(position), self.demand.sum())
        self.room = stations * self.capacity
        self.pairs: Pairs = problem.pairs_within(problem.reach, sites)
        flow = self._flow(self.room)
        self.served = flow.served
        self._keep_waiting(flow)
        #: By site: the vehicles within reach, at the points that could gain at the start. It breaks ties.
        self.pressure = np.bincount(self.pairs.site, self.demand[self.pairs.point], len(stations))

        near = problem.pairs_within(problem.backstop or 0, sites)
        shape = len(stations), len(self.demand)
        self.covers = csr_array((np.ones(len(near.site), bool), (near.site, near.point)), shape=shape)
        self.beyond = np.zeros(len(self.demand), bool)
        self.beyond[problem.backstop_points] = problem.backstop is not None
        self.beyond[near.point[stations[near.site] > 0]] = False

    def trial(self, site: int) -> tuple[int, MaxFlow | None]:
        """The vehicles that one more station there would gain, and the flow with it if it changes."""
        if not (self.pairs.site == site).any():
            return 0, None
        room = self.room.copy()
        room[site] += self.capacity[site]
        flow = self._flow(room)
        return flow.served - self._waiting_served, flow

    def rank(self, site: int, gain: int) -> tuple[int, int, float, int]:
        """A sort key: the largest gain first, then the most points newly brought within the backstop."""
        return -gain, -int(self.beyond[self._covered(site)].sum()), -self.pressure[site], site

    def add(self, site: int, gain: int, flow: MaxFlow | None) -> None:
        self.room[site] += self.capacity[site]
        self.served += gain
        self.beyond[self._covered(site)] = False
        if flow:
            self._keep_waiting(flow)

    def _covered(self, site: int) -> Ints:
        return self.covers.indices[self.covers.indptr[site] : self.covers.indptr[site + 1]]

    def _flow(self, room: Ints) -> MaxFlow:
        return MaxFlow(FlowNetwork(self.demand, room, self.pairs))

    def _keep_waiting(self, flow: MaxFlow) -> None:
        waiting = flow.waiting()
        self._waiting_served = int(flow.served_by_point()[waiting].sum())
        self.pairs = self.pairs.where(waiting[self.pairs.point])


def _steps(network: _Growing, new: Ints) -> Iterator[tuple[int, int, int, int]]:
    """Add the stations greedily, yielding each one's site, gain, total served and points beyond the backstop.

    Gains only fall as stations are added, so only the head of the queue is evaluated again (lazy greedy).
    """
    sites = np.repeat(np.arange(len(new)), new).tolist()
    queue = sorted(network.rank(site, int(network.capacity[site])) for site in sites)
    while queue:
        site = heapq.heappop(queue)[-1]
        gain, flow = network.trial(site)
        if queue and (rank := network.rank(site, gain)) > queue[0]:
            heapq.heappush(queue, rank)
        else:
            network.add(site, gain, flow)
            yield site, gain, network.served, int(network.beyond.sum())
