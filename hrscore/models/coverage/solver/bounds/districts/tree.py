"""Branch and bound for V[d](m) of ``decomposition``: one district, with each number m of new stations.

A branch says that the sites around one hold at most k new stations, or at least k + 1. Forbidding a single
site would gain nothing, as its neighbour is nearly as good. A node with the branches a[b].z >= need[b] is
bounded as in ``lagrangian``, with multipliers delta[k] on y[k] <= A[k] and beta[b] on the branches:

    cost = beta.need - delta.A - max {sum_j (P[j](z[j]) + sum_b beta[b] a[b, j] z[j]) : m new stations}

where P[j] is at the prices p - delta, a row's at least 0. No node is ever dropped, so the least cost of a
count's nodes is a bound on V[d](m) at any time. Two more rules cover every count and every price:

    cost(m') >= cost(m) - (m' - m) * (the profit of the m-th station)    as the maximum is concave in m
    cost at p' >= cost at p - sum_k A[k] max(p'[k] - p[k], 0)            as 0 <= y[k] <= A[k]
"""

import heapq
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.bounds.districts.partition import Districts
from hrscore.models.coverage.solver.kernels.basics import new_heap
from hrscore.models.coverage.solver.kernels.node_bound import NodeProblem, bound_node
from hrscore.models.coverage.solver.kernels.subproblem import Sites, new_selection
from hrscore.models.coverage.solver.kernels.volume import VALUE, new_volume
from hrscore.models.coverage.solver.params import TreeParams

#: Operations that a node costs outside the kernel.
_NODE_WORK = 60_000


@dataclass(order=True, slots=True)
class Node:
    """A branch and bound node: ``cost`` is its lower bound with ``count`` new stations."""

    cost: float
    count: int = field(compare=False)
    #: Its branches: a and need.
    signs: np.ndarray = field(compare=False)
    need: Floats = field(compare=False)
    #: The prices that it was solved at, and the answer: multipliers, new stations by site, and y / A.
    price: Floats = field(compare=False)
    multipliers: np.ndarray = field(compare=False)
    fractional: np.ndarray = field(compare=False)
    taken: np.ndarray = field(compare=False)
    #: Whether branching can raise it no further.
    final: bool = field(compare=False, default=False)
    #: 1 or -1 for a count above or below all that have been solved, and else 0.
    side: int = field(compare=False, default=0)

    def at(self, station_price: Any) -> Any:
        return self.cost + station_price * self.count


class Tree:
    """One district's best-first branch and bound, with a heap of nodes for each count of new stations."""

    def __init__(self, districts: Districts, district: int, params: TreeParams) -> None:
        parent, incumbent = districts.parent, districts.incumbent
        self.params, self.support, self.most = params, districts.params.support, incumbent.new
        #: A station's mean travel and mean load.
        self.unit, self.load = incumbent.travel / incumbent.count, incumbent.served / incumbent.count
        self.members = np.flatnonzero(districts.of_site == district)
        self.sites, points = _own_arrays(parent.sites, districts, self.members)
        self.chosen, self.heap = new_selection(self.sites, len(points)), new_heap(len(self.members))
        met = parent.by_site[self.members]
        rows, row = np.unique(met.indices, return_inverse=True)
        self.items = np.append(points, incumbent.instance.graph.points + rows)
        self.amount, self.scale = districts.amount[self.items], item_scales(districts, params)[self.items]
        # A point's price and the costs of its pairs are both measured from its base price.
        self.origin = np.append(districts.base_price[points], np.zeros(len(rows)))
        self.price = districts.first_price[self.items] - self.origin
        #: The parts of a ``NodeProblem`` that all nodes share.
        self._rows = met.indptr.astype(np.int64), len(points) + row
        self._scratch = np.zeros(len(self.items)), np.zeros(len(self.members))
        #: The nodes solved, and what branching has added to the bound.
        self.solved, self.gained = 0, 0.0
        self._around: dict[int, np.ndarray] = {}

        #: By count: its nodes as a heap.
        self.nodes: dict[int, list[Node]] = {}
        #: By side: the nearest and the furthest unsolved count. Their bound is linear, so least at an end.
        self.ends: dict[int, list[Node]] = {}
        fractional = parent.fractional[self.members]
        delta = ((districts.first_price - districts.base_price) * (districts.owner == district))[self.items]
        signs = np.zeros((0, len(self.members)), np.int8)
        root = Node(-np.inf, int(fractional.sum()), signs, np.zeros(0), self.price, delta, fractional, delta)
        self._open(replace(root, side=-1))
        self._open(replace(root, count=root.count + 1, side=1))

    @property
    def work(self) -> int:
        return int(self.chosen.work[0]) + self.solved * _NODE_WORK

    @property
    def size(self) -> int:
        return sum(map(len, self.nodes.values()))

    def bounds(self, station_prices: Floats) -> Floats:
        """The bound on min_m (V[d](m) + f m) at each of these f."""
        return np.min([node.at(station_prices) for node in self._fronts()], axis=0)

    def weakest(self, station_price: float) -> Node:
        """The node that sets the bound, or an unsolved count that would at a slightly different f."""
        for near, far in filter(None, self.ends.values()):
            edge = station_price - far.side * self.params.near_price * self.unit
            if far.at(edge) < near.at(edge):
                return near
        return min(self._fronts(), key=lambda node: node.at(station_price))

    def saving(self, count: int, station_price: float) -> float:
        """Estimate what the district would gain from ``count - 1`` new stations instead of ``count``."""
        fewer, same = (self.nodes[m][0].cost if m in self.nodes else np.inf for m in (count - 1, count))
        return 0.0 if fewer == np.inf else float(np.clip(same + station_price - fewer, 0, self.unit))

    def reprice(self, price: Floats) -> None:
        """Take new prices. Each node's bound falls by the worst case, until the node is solved again."""
        price = price[self.items] - self.origin
        if np.array_equal(price, self.price):
            return
        loss, self.price = float(self.amount @ (price - self.price).clip(0)), price
        for node in chain(*self.nodes.values(), *self.ends.values()):
            node.cost, node.final = node.cost - loss, False

    def _fronts(self) -> list[Node]:
        return [*(nodes[0] for nodes in self.nodes.values()), *chain(*self.ends.values())]

    def grow(self, station_price: float) -> bool:
        """Refine the weakest nodes for one turn. Returns whether the bound can rise further."""
        node = self.weakest(station_price)
        for _ in range(self.params.turn):
            before, branching = node.at(station_price), node.price is self.price and not node.side
            self._refine(node)
            node = self.weakest(station_price)
            self.gained += max(node.at(station_price) - before, 0) if branching else 0
            if node.final:
                return False
        return True

    def _refine(self, node: Node) -> None:
        """Tighten a node: solve its count if that is unsolved, solve it again at new prices, or branch."""
        if node.side:
            self._open(self.ends[node.side][0])
            return
        heapq.heappop(self.nodes[node.count])
        if node.price is not self.price:
            self._add(node, repricing=True)
        elif (near := self._branching_set(node.fractional)) is not None:
            inside, more = int(node.fractional[near].sum()), np.append(node.multipliers, 0)
            for sign, need in ((-1, -inside), (1, inside + 1)):
                signs, needs = np.vstack([node.signs, sign * near], dtype=np.int8), np.append(node.need, need)
                self._add(replace(node, signs=signs, need=needs, multipliers=more))
        else:
            again, _ = self._add(node)
            again.final = again.cost < node.cost + self.params.no_rise * self.unit

    def _open(self, node: Node) -> None:
        """Solve one more count, and bound the counts beyond it linearly, by the module's first rule."""
        step = node.side
        solved, margin = self._add(replace(node, cost=-np.inf))
        end = self.most if step > 0 else 0
        counts = [node.count + step, end] if step * (end - node.count) > 0 and solved.cost < np.inf else []
        self.ends[step] = [
            replace(solved, cost=solved.cost - margin * (count - node.count), count=count, side=step)
            for count in counts
        ]

    def _add(self, node: Node, repricing: bool = False) -> tuple[Node, float]:
        """Bound a node from its parent's multipliers and store it. Also returns its last station's profit."""
        params, items, start = self.params, len(self.items), node.multipliers.astype(float)
        if node.price is not self.price:
            start[:items] = np.where(start[:items] > 0, start[:items] + self.price - node.price, 0).clip(0)
        branches = node.signs, node.need
        problem = NodeProblem(self.amount, self.price, *self._rows, *self._scratch, *branches, node.count)
        scale = np.append(self.scale, [params.branch_scale * self.load] * len(node.need))
        volume = new_volume(start, scale, len(self.members), params.step, self.unit)
        steps = params.reprice_steps if repricing else params.steps
        enough = np.inf if repricing or node.cost == -np.inf else node.cost + params.ample_rise * self.unit
        margin = bound_node(self.sites, self.chosen, self.heap, problem, volume, steps, enough)
        cost = max(float(volume.state[VALUE]), node.cost)
        taken = (1 + volume.direction[:items] / self.amount).astype(np.float16)
        answer = volume.best.astype(np.float32), volume.mean.astype(np.float32), taken
        bounded = Node(cost, node.count, *branches, self.price, *answer)
        heapq.heappush(self.nodes.setdefault(node.count, []), bounded)
        self.solved += 1
        return bounded, margin

    def _branching_set(self, fractional: np.ndarray) -> np.ndarray | None:
        """The sites to branch on: a group around one site, with a fractional total and far from the rest."""
        used = np.flatnonzero(fractional > self.support)
        split = used[np.abs(fractional[used] - np.rint(fractional[used])) > self.params.least_fraction]
        if not len(split):
            return None
        costs = np.array([self._costs_around(site) for site in split.tolist()])
        order = np.argsort(costs[:, used], axis=1, kind="stable")
        near = np.take_along_axis(costs[:, used], order, axis=1)
        held, margin = fractional[used][order].cumsum(axis=1), np.diff(near, append=near[:, -1:])
        score = np.abs(held - np.rint(held)) * margin**0.4
        centre, edge = np.unravel_index(score.argmax(), score.shape)
        if not score[centre, edge]:
            return np.arange(len(fractional)) == split[0]
        return costs[centre] <= near[centre, edge] + margin[centre, edge] / 2

    def _costs_around(self, site: int) -> np.ndarray:
        """The travel cost from the site's nearest point to each site of the district."""
        if site not in self._around:
            start, point = self.sites.start, self.sites.point
            cost = self.sites.cost + self.origin[point]
            self._around[site] = around = np.full(len(self.members), 2 * cost.max(initial=0), np.float32)
            if start[site] < start[site + 1]:
                nearest = point[start[site] + cost[start[site] : start[site + 1]].argmin()]
                pairs = np.flatnonzero(point == nearest)
                around[np.searchsorted(start, pairs, side="right") - 1] = cost[pairs]
        return self._around[site]


def item_scales(districts: Districts, params: TreeParams) -> Floats:
    """By item: the relative step size of its multiplier."""
    incumbent, amount = districts.incumbent, districts.amount
    is_point = np.arange(len(amount)) < incumbent.instance.graph.points
    return np.where(is_point, 1 / amount.clip(1), params.row_scale * incumbent.served / incumbent.count)


def _own_arrays(sites: Sites, districts: Districts, members: Ints) -> tuple[Sites, Ints]:
    """A district's sites and their points. Pairs go by cost less base price, so a scan ends early."""
    pairs = np.concatenate([np.arange(sites.start[j], sites.start[j + 1]) for j in members.tolist()])
    site = np.repeat(np.arange(len(members)), np.diff(sites.start)[members])
    cost = sites.cost[pairs] - districts.base_price[sites.point[pairs]]
    order = np.lexsort((cost, site))
    points, point = np.unique(sites.point[pairs[order]], return_inverse=True)
    clusters, cluster = np.unique(sites.cluster[members], return_inverse=True)
    own = Sites(
        start=np.searchsorted(site[order], np.arange(len(members) + 1)).astype(np.uint32),
        point=point.astype(np.uint32),
        cost=cost[order],
        size=sites.size[pairs[order]],
        capacity=sites.capacity[members],
        lower=sites.lower[members],
        upper=sites.upper[members],
        cluster=cluster,
        cluster_most=sites.cluster_most[clusters],
        threshold=districts.threshold[members],
        branch_reward=np.zeros(len(members)),
        core=np.arange(len(members)),
    )
    return own, points.astype(np.int64)
