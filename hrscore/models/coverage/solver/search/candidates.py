"""The candidate list: the promising sites that a search works on, and what depends on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from hrscore.core.arrays import Floats, Ints
from hrscore.core.travel import Pairs
from hrscore.models.coverage.instance import Graph, Instance
from hrscore.models.coverage.ordering import order_by, order_by_cost
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.kernels.dominance import essential_rows
from hrscore.models.coverage.solver.params import NeighbourhoodParams

#: Sites processed at a time in finding neighbours, which keeps the memory small.
_SLICE = 256


@dataclass(frozen=True, eq=False)
class Candidates:
    instance: Instance
    params: NeighbourhoodParams
    #: By site: whether a new station may go there. Every cover row keeps at least one such site.
    listed: np.ndarray
    #: By site: its share of a station in the fractional solution.
    fractional: Floats
    #: Whether all cover rows are to be met, so that those implied by others can go.
    all_rows_met: bool

    @classmethod
    def of(
        cls,
        best: Siting,
        params: NeighbourhoodParams,
        fractional: Floats | None,
        keep: Sequence[Ints] = (),
        breadth: int = 2,
    ) -> "Candidates":
        """List the sites of the fractional solution, ``best`` and ``keep``, and enough to meet every row.

        The list has at least ``breadth`` sites for each new station.
        """
        instance = best.instance
        allowed = instance.upper > instance.lower
        if fractional is None:
            return cls(instance, params, allowed, np.zeros(len(allowed)), not best.uncovered)
        listed, fewest = fractional > params.least_share, max(breadth * best.new, params.fewest_candidates)
        listed[np.argsort(-fractional, kind="stable")[:fewest]] = True
        for stations in (best.stations, *keep):
            listed |= stations > instance.lower
        rows = instance.open_rows
        listed[rows[np.flatnonzero(rows @ listed.astype(np.int32) == 0)].indices] = True
        return cls(instance, params, listed & allowed, fractional.clip(0), not best.uncovered)

    @cached_property
    def usable(self) -> np.ndarray:
        return self.listed | (self.instance.lower > 0)

    @cached_property
    def pairs(self) -> Pairs:
        pairs, instance = self.instance.graph.pairs, self.instance
        return pairs.where(self.usable[pairs.site] & (instance.demand[pairs.point] > 0))

    @cached_property
    def rows(self) -> csr_array:
        rows = csr_array(self.instance.open_rows.multiply(self.listed.astype(np.int32)))
        rows.eliminate_zeros()
        return essential_rows(rows) if self.all_rows_met else rows

    @cached_property
    def near(self) -> csr_array:
        return neighbours(self.instance.graph, self.listed, self.params)

    @cached_property
    def jump_weights(self) -> Ints:
        """By site: its weight in the draw for a long jump."""
        extra = np.rint(self.params.jump_weight * np.minimum(self.fractional, 1))
        return self.listed * (1 + extra.astype(np.int64))

    @cached_property
    def move_rate(self) -> Floats:
        pairs = np.bincount(self.pairs.site, minlength=len(self.listed)).clip(1)
        return np.minimum(self.params.cheap_pairs / pairs, 1.0)

    def around(self, site: int) -> Ints:
        """The listed sites in breadth-first order from ``site``. Those not connected to it come last."""
        linked = breadth_first_order(self.near, site, return_predecessors=False)
        rest = self.listed.copy()
        rest[linked] = False
        return np.append(linked, np.flatnonzero(rest))

    def halves(self, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """The listed sites in two compact parts that are about as much work."""
        sites = self.around(int(random.choice(np.flatnonzero(self.listed))))
        weight = (self.jump_weights * self.move_rate)[sites].cumsum()
        first = np.zeros(len(self.listed), bool)
        first[sites[weight <= weight[-1] / 2]] = True
        return first, self.listed & ~first


def neighbours(graph: Graph, listed: np.ndarray, params: NeighbourhoodParams) -> csr_array:
    """Sites by sites: each listed site's listed neighbours, nearest first.

    Two sites are neighbours if they reach the same points, so no coordinates are needed. A site's near points
    are sampled most.
    """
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
