"""If one station fails: the vehicles that lose service once all the others are reallocated."""

import math

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from hrscore.analysis.metrics.arrays import capacity_in, demand_in, site_columns, stations_by_site, sum_by
from hrscore.core.arrays import Ints
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.coverage.problem import Problem
from hrscore.models.flows import FlowNetwork, MaxFlow, solve_max_flow
from hrscore.plan import Plan


def outage_table(problem: Problem, plan: Plan, most_work: float = math.inf) -> pd.DataFrame:
    """A row for each site with a station, the most critical first.

    ``vehicles_lost`` is the fall in the most vehicles that can be served when one of the site's stations
    fails. ``vehicles_cut_off`` then have no station within reach at all, and break the ties.
    Raises InputError if the sites times the residual arcs to search would exceed ``most_work``.
    """
    demand, stations = demand_in(problem, plan.year), stations_by_site(problem, plan)
    capacity = np.minimum(capacity_in(problem, plan.year), demand.sum())
    sites = np.flatnonzero(stations)
    flow = MaxFlow(FlowNetwork(demand, stations * capacity, problem.pairs_within(problem.reach, sites)))
    pairs, residual = flow.network.pairs, _Residual(flow)
    if len(sites) * residual.arcs.shape[1] > most_work:
        raise InputError(message("studies.outage_too_large"))
    lost = np.array([residual.loss(site, int(capacity[site])) for site in sites.tolist()], np.int64)
    alone = pairs.where(sum_by(pairs.point, stations[pairs.site], len(demand))[pairs.point] == 1)
    table = pd.DataFrame(site_columns(problem, sites)).assign(
        stations=stations[sites],
        vehicles_lost=lost,
        share_of_served=lost / max(flow.served, 1),
        vehicles_cut_off=sum_by(alone.site, demand[alone.point], len(stations))[sites],
    )
    table = table.sort_values(["vehicles_lost", "vehicles_cut_off"], ascending=False, kind="stable")
    return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="rank")).reset_index()


class _Residual:
    """The part of a maximum flow's residual network from which spare capacity can be reached.

    A failure displaces the vehicles that no longer fit. As many of them keep their service as can flow
    from the site to spare room elsewhere. No such path passes through an unserved vehicle, or the flow would
    not have been maximal, so in most of a tight plan there is nothing to search.
    """

    def __init__(self, flow: MaxFlow) -> None:
        self.points, self.source, self.sink = flow.network.points, flow.network.source, flow.network.sink
        arcs = flow.residual_arcs()
        useful = breadth_first_order(self._graph(arcs).T, self.sink, return_predecessors=False)
        self.arcs = arcs[:, np.isin(arcs[1], useful) & (arcs[0] != self.sink)]
        self.part = connected_components(self._graph(self.arcs[:, self.arcs[1] != self.sink]))[1]

    def loss(self, site: int, capacity: int) -> int:
        node, (tails, heads, limits) = self.points + site, self.arcs
        own_room = (tails == node) & (heads == self.sink)
        displaced = capacity - int(limits[own_room].sum())
        tails, heads, limits = self.arcs[:, (self.part[tails] == self.part[node]) & ~own_room]
        if displaced <= 0 or not (heads == self.sink).any():
            return max(displaced, 0)
        moves = np.append(tails, self.source), np.append(heads, node), np.append(limits, displaced)
        return displaced - int(solve_max_flow(*moves, self.source, self.sink).optimal_flow())

    def _graph(self, arcs: Ints) -> csr_array:
        return csr_array((np.ones(arcs.shape[1]), (arcs[0], arcs[1])), shape=(self.sink + 1,) * 2)
