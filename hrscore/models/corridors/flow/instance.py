"""Routes every trip of a problem, and turns the routes into cover sets."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, dijkstra

from hrscore.core.arrays import Floats, Ints
from hrscore.models.corridors.flow.cover import CoverBuilder, SiteSet
from hrscore.models.corridors.flow.problem import MM_PER_KM, FlowProblem, Stretch
from hrscore.models.corridors.flow.round_trips import RoundTrip, TiedPaths

#: On a grid, tied paths pass thousands of sites. A set of more than this tells a bound little.
_WIDEST_TIED_SET = 48
_CACHED_DISTANCES = 4_000_000
_MOST_STRETCHES = 10


class Instance:
    """Two covers, which are the same where no shortest paths tie.

    ``sufficient`` follows one path of each trip: what it serves is served, so the heuristics use it.
    ``necessary`` holds on all tied paths: what it does not serve is not served, so the bounds use it.
    """

    def __init__(self, problem: FlowProblem) -> None:
        self.problem = problem
        count, range_mm = len(problem.nodes), problem.range_mm
        self._distances = lru_cache(max(_CACHED_DISTANCES // count, 64))(self._distances_from)
        #: By pair: its round trip over all of its shortest paths, if it has several.
        self.tied: dict[int, RoundTrip] = {}
        #: By pair that no stations can serve: its longest stretch with no site.
        self._blocked: dict[int, tuple[int, int, int | None, float]] = {}
        self._sets = CoverBuilder(count)
        sufficient: list[SiteSet] = [()] * len(problem.origin)
        self._necessary = list(sufficient)
        for pair, one, every in _round_trips(problem):
            sets = one.cover_sets(range_mm)
            if every and not all(sets):
                sets = self._on_another_path(every)
            if not all(sets):
                self._blocked[pair] = one.longest_stretch(problem.origin[pair], problem.destination[pair])
                sets, every = [()], None
            sufficient[pair] = self._necessary[pair] = self._sets.numbers(sets)
            if every:
                self._necessary[pair] = self._sets.numbers(every.cover_sets(range_mm, _WIDEST_TIED_SET))
                self.tied[pair] = _packed(every)
        self.sufficient = self.necessary = self._sets.cover(sufficient)
        if self.tied:
            self.necessary = self._sets.cover(self._necessary)
        else:
            del self._sets, self._necessary

    @cached_property
    def is_possible(self) -> np.ndarray:
        """By pair: whether a station at every site would serve it."""
        return self.sufficient.served(self.problem.is_site)

    def served(self, stations: np.ndarray) -> np.ndarray:
        """By pair, exactly."""
        served = self.sufficient.served(stations)
        for pair in np.flatnonzero(self.necessary.served(stations) & ~served).tolist() if self.tied else ():
            paths = self._paths(self.tied[pair], stations)
            served[pair] = paths.is_served(paths.sites)
        return served

    def tighten(self, stations: np.ndarray, pairs: Iterable[int]) -> None:
        """Give ``necessary`` a further set for each of these pairs, which it wrongly counts as served."""
        for pair in pairs:
            cut = self._paths(self.tied[pair], self.problem.is_site).cut(stations)
            self._necessary[pair] = (*self._necessary[pair], self._sets.number(cut))
        self.necessary = self._sets.cover(self._necessary)

    def stretches(self, trips: Floats) -> list[Stretch]:
        """The stretches that stop the most of these trips, whatever is built."""
        stopped, nodes = Counter[tuple[int, int, int | None, float]](), self.problem.nodes
        for pair, (start, end, turn, mm) in self._blocked.items():
            ends = sorted((start, end)) if self.problem.is_two_way else (start, end)
            stopped[ends[0], ends[1], turn, mm] += trips[pair]
        return [
            Stretch(
                from_node=nodes[start],
                to_node=nodes[end],
                turn=None if turn is None else nodes[turn],
                km=mm / MM_PER_KM,
                trips=count,
            )
            for (start, end, turn, mm), count in stopped.most_common(_MOST_STRETCHES)
            if count
        ]

    def _on_another_path(self, trip: RoundTrip) -> list[SiteSet]:
        """Sufficient sets for a trip whose first path has a stretch that is too long."""
        if any(start == end for start, end in trip.windows(self.problem.range_mm)):
            return [()]
        sites = self._paths(trip, self.problem.is_site).one_way_to_serve()
        return [()] if sites is None else [(site,) for site in sites]

    def _paths(self, trip: RoundTrip, among: np.ndarray) -> TiedPaths:
        return TiedPaths(trip, among, self.problem.range_mm, self._distances)

    def _distances_from(self, node: int) -> Floats:
        return dijkstra(self.problem.graph, indices=node)


def _packed(trip: RoundTrip) -> RoundTrip:
    """In arrays, which take a fifth of the memory."""
    sites, mm = np.array(trip.sites, np.int32), np.array(trip.mm)
    return RoundTrip(sites, mm, trip.outward, trip.out_mm, trip.back_mm)  # type: ignore[arg-type]


class _Tree:
    """The shortest paths from one node."""

    def __init__(self, problem: FlowProblem, graph: csr_array, tails: Ints, root: int) -> None:
        self._is_site = problem.is_site
        self.mm, before = dijkstra(graph, indices=root, return_predecessors=True)
        self._before = before.tolist()
        is_tight = (self.mm[tails] + graph.data == self.mm[graph.indices]) & np.isfinite(self.mm[tails])
        self._tight = graph.indices[is_tight], tails[is_tight]
        ways_in = np.bincount(self._tight[0], minlength=len(self.mm))
        ways_in[root] += 1  # A loop of no length may lead back to it.
        self._has_tie = ways_in > 1

    @cached_property
    def _backwards(self) -> csr_array:
        return csr_array((np.ones(len(self._tight[0])), self._tight), shape=(len(self.mm),) * 2)

    def sites_to(self, node: int) -> tuple[Ints, Ints | None]:
        """The sites on one shortest path from the root and, if several tie, on all. Nearest first."""
        path = [node]
        while (before := self._before[path[-1]]) >= 0:
            path.append(before)
        one = np.array(path[::-1])
        if not self._has_tie[one].any():
            return one[self._is_site[one]], None
        every = breadth_first_order(self._backwards, node, return_predecessors=False)
        every = every[self._is_site[every]]
        return one[self._is_site[one]], every[self.mm[every].argsort(kind="stable")]


def _round_trips(problem: FlowProblem) -> Iterator[tuple[int, RoundTrip, RoundTrip | None]]:
    """Each pair with its round trip on one shortest path and, if several tie, on all of them."""
    graphs = [problem.graph] if problem.is_two_way else [problem.graph, problem.graph.T.tocsr()]
    tails = [np.repeat(np.arange(len(problem.nodes)), np.diff(graph.indptr)) for graph in graphs]
    order = problem.origin.argsort(kind="stable")
    for pairs in np.split(order, np.flatnonzero(np.diff(problem.origin[order])) + 1):
        origin = int(problem.origin[pairs[0]])
        trees = [_Tree(problem, graph, own, origin) for graph, own in zip(graphs, tails, strict=True)]
        for pair, destination in zip(pairs.tolist(), problem.destination[pairs].tolist(), strict=True):
            legs = [tree.sites_to(destination) for tree in trees]
            one = _joined(trees, [sites for sites, _ in legs], destination)
            if all(every is None for _, every in legs):
                yield pair, one, None
            else:
                all_sites = [sites if every is None else every for sites, every in legs]
                yield pair, one, _joined(trees, all_sites, destination)


def _joined(trees: list[_Tree], legs: list[Ints], destination: int) -> RoundTrip:
    """A second tree is on the reversed links, so its distances are those still to go on the way back."""
    sites, mm, out = legs[0].tolist(), trees[0].mm[legs[0]].tolist(), float(trees[0].mm[destination])
    if len(trees) == 1:
        return RoundTrip(sites, mm, len(sites), out, None)
    back, returning = float(trees[1].mm[destination]), legs[1][::-1]
    later = (out + back - trees[1].mm[returning]).tolist()
    return RoundTrip(sites + returning.tolist(), mm + later, len(sites), out, back)
