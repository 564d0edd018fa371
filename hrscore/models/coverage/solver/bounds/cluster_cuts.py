"""Rounding cuts on the new stations in each cluster of sites, where nearly every new station must be full.

A city with vehicles waiting for 2.9 stations can then take two, where the linear relaxation builds 2.9.

Take a maximum flow to the standing stations. It serves f, and its minimum cut has the waiting points on the
source side. All others are served in full, so only the waiting can add to f. With n new stations of
capacity at most C that must serve K in all, the room that may stay unused is s = f + n C - K. Then

    a new station at j adds at most D[j], the demand of the waiting points in reach, so needs D[j] + s >= C;
    a cluster q with U[q] vehicles unserved adds at most min(U[q], n[q] C), so K - f <= U[q] + (n - n[q]) C,

and as n[q] is whole, n[q] <= floor((U[q] + s) / C): a Chvatal-Gomory cut (Chvatal, 1973). The clusters are
the connected components of the pairs from waiting points to sites that stand or pass the first test.
"""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Ints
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
