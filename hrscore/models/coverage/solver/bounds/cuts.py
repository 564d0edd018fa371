"""Two families of cuts that tighten the Lagrangian relaxation, since stations are whole.

Cluster cuts limit the new stations in each cluster of sites, where nearly every new station must be full.

A city with vehicles waiting for 2.9 stations can then take two, where the linear relaxation builds 2.9.

Take a maximum flow to the standing stations. It serves f, and its minimum cut has the waiting points on the
source side. All others are served in full, so only the waiting can add to f. With n new stations of
capacity at most C that must serve K in all, the room that may stay unused is s = f + n C - K. Then

    a new station at j adds at most D[j], the demand of the waiting points in reach, so needs D[j] + s >= C;
    a cluster q with U[q] vehicles unserved adds at most min(U[q], n[q] C), so K - f <= U[q] + (n - n[q]) C,

and as n[q] is whole, n[q] <= floor((U[q] + s) / C): a Chvatal-Gomory cut (Chvatal, 1973). The clusters are
the connected components of the pairs from waiting points to sites that stand or pass the first test.

Mixed-integer rounding cuts (Nemhauser and Wolsey, 1990): the last station of a town serves what is left.

Take any set W of points. The standing stations within its reach have room for S of its vehicles, which leaves
U. With n new stations within its reach, of capacity at most C, it has at most S + min(U, n C) served. Let
k = ceil(U / C) and r = U - (k - 1) C. The line through n = k - 1 and n = k lies above all whole n:

    sum_{i in W} sum_j x[i, j] <= S + U - r (k - n)

Without it, the relaxation gives a town with half a load left over half a station, and counts that as full.
The sets are the clusters of waiting points that full standing stations link.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.siting import Siting


class Clusters(NamedTuple):
    of_site: Ints
    #: By cluster: the most new stations.
    most: Ints
    #: Where every new station must be full: by point, whether it is waiting.
    waiting: np.ndarray | None = None


def no_cuts(instance: Instance) -> Clusters:
    return Clusters(np.zeros(instance.graph.sites, np.int64), instance.upper.sum(keepdims=True))


def cluster_cuts(incumbent: Siting) -> Clusters:
    """They hold for every siting with at most as many stations that serves at least as many."""
    instance, graph, capacity = incumbent.instance, incumbent.instance.graph, incumbent.instance.max_capacity
    flow = Siting(instance, instance.lower).max_flow()
    slack, waiting = flow.served + incumbent.new * capacity - incumbent.served, flow.waiting()
    can_fill = graph.demand_near(instance.demand * waiting) + slack >= capacity
    linked = waiting[graph.pairs.point] & (can_fill | (instance.lower > 0))[graph.pairs.site]
    of_point, of_site = graph.clusters(graph.pairs.where(linked))
    size = graph.points + graph.sites + 1
    unserved = np.bincount(of_point, instance.demand - flow.served_by_point(), size).astype(np.int64)
    most = (unserved + slack) // capacity
    most[-1] = 0
    return Clusters(np.where(can_fill, of_site, size - 1).astype(np.int64), most, None if slack else waiting)


class RoundingCuts:
    """Each as a row: points @ vehicles served - sites @ stations <= limit, standing stations included."""

    def __init__(self, instance: Instance) -> None:
        sets, capacity = _waiting_clusters(instance), instance.max_capacity
        near, demand = (sets @ instance.graph.reach > 0).astype(float), sets @ instance.demand
        left = demand - near @ (instance.lower * instance.capacity)
        stations = np.ceil(left / capacity)
        rest = left - (stations - 1) * capacity
        useful = np.flatnonzero((left > 0) & (rest < capacity))
        self.points, self.sites = sets[useful], csr_array(diags_array(rest) @ near)[useful]
        self.limit: Floats = (demand - rest * (stations + near @ instance.lower))[useful]
        self._by_point, self._by_site = self.points.T, self.sites.T

    def __len__(self) -> int:
        return len(self.limit)

    def charge(self, multipliers: Floats, price: Floats, station_reward: Floats) -> None:
        """Take the multipliers off the points' prices, and set what a station earns by them at each site."""
        price -= self._by_point @ multipliers
        station_reward[:] = self._by_site @ multipliers

    def left_sides(self, served: Floats, stations: Ints) -> Floats:
        return self.points @ served - self.sites @ stations


def _waiting_clusters(instance: Instance) -> csr_array:
    """Clusters by points."""
    graph, waiting = instance.graph, Siting(instance, instance.lower).max_flow().waiting()
    links = graph.pairs.where(waiting[graph.pairs.point] & (instance.lower > 0)[graph.pairs.site])
    linked = np.unique(links.point)
    labels, cluster = np.unique(graph.clusters(links)[0][linked], return_inverse=True)
    return csr_array((np.ones(len(linked)), (cluster, linked)), shape=(len(labels), graph.points))
