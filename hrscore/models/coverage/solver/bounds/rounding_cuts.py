"""Mixed-integer rounding cuts (Nemhauser and Wolsey, 1990): the last station of a town serves what is left.

Take any set W of points. The standing stations within its reach have room for S of its vehicles, which leaves
U. With n new stations within its reach, of capacity at most C, it has at most S + min(U, n C) served. Let
k = ceil(U / C) and r = U - (k - 1) C. The line through n = k - 1 and n = k lies above all whole n:

    sum_{i in W} sum_j x[i, j] <= S + U - r (k - n)

Without it, the relaxation gives a town with half a load left over half a station, and counts that as full.
The sets are the clusters of waiting points that full standing stations link.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.siting import Siting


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
