"""Which sites lie near each other, by way of the points that both reach. It needs no coordinates."""

import numpy as np
from scipy.sparse import csr_array

from hrscore.problem.instance import Graph
from hrscore.problem.ordering import order_by, order_by_cost
from hrscore.solve.params import NeighbourhoodParams

#: Sites at a time, which keeps the memory small.
_SLICE = 256


def neighbours(graph: Graph, listed: np.ndarray, params: NeighbourhoodParams) -> csr_array:
    """Sites by sites: each listed site's listed neighbours, nearest first. Near points are sampled most."""
    (points, sites_each), wide = params.sample, graph.wide_pairs
    wide = wide.where(np.flatnonzero(listed[wide.site]))
    wide = wide.where(order_by_cost(wide.cost))
    by_point, by_site = order_by(wide.point), order_by(wide.site)
    first = np.searchsorted(wide.point[by_point], np.arange(graph.points + 1))
    start = np.searchsorted(wide.site[by_site], np.arange(graph.sites + 1))
    linked = np.flatnonzero(np.diff(start))
    counts, found = np.zeros(graph.sites + 1, np.int32), [np.zeros(0, np.int32)]
    for sites in (linked[at : at + _SLICE] for at in range(0, len(linked), _SLICE)):
        spread = np.linspace(0, 1, points) ** 3 * (start[sites + 1] - start[sites] - 1)[:, None]
        own = by_site[start[sites, None] + spread.astype(np.int64)][:, :, None]
        via = wide.point[own]
        onward = by_point[np.minimum(first[via] + np.arange(sites_each), first[via + 1] - 1)]
        distance = (wide.cost[own] + wide.cost[onward]).reshape(len(sites), -1)
        other = wide.site[onward].reshape(len(sites), -1)
        other = np.take_along_axis(other, order_by_cost(distance), axis=1)
        kept = _first_of_each(other) & (other != sites[:, None])
        kept &= kept.cumsum(axis=1) <= params.neighbours
        counts[sites + 1] = kept.sum(axis=1)
        found.append(other[kept].astype(np.int32))
    entries = np.ones(counts.sum()), np.concatenate(found), counts.cumsum(dtype=np.int32)
    return csr_array(entries, shape=(graph.sites, graph.sites))


def _first_of_each(values: np.ndarray) -> np.ndarray:
    """Whether each entry is the first of its value in its row."""
    order, first = order_by(values), np.empty(values.shape, bool)
    ordered = np.take_along_axis(values, order, axis=1)
    np.put_along_axis(first, order, np.diff(ordered, prepend=-1) != 0, axis=1)
    return first
