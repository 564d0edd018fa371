"""A stronger travel bound, by Lagrangian relaxation with clusters (Ribeiro and Lorena, 2008).

The sites are partitioned into districts d. The multipliers are those of ``lagrangian``, and f >= 0 for the
count, sum_d n[d] <= n of new stations. But a district keeps its own copy of equation 5, and earns a cover
row's multiplier once however many of its sites meet it. Points and cover rows together are the items k,
each with an amount A[k] (E[i], or 1) and a price p[k] (theta + phi - lam, or mu). Then

    V[d](m) = min {sum c x - sum_k p[k] y[k] : m new stations in d, z whole, sum_i x[i, j] <= C[j] z[j]}
              with y[i] = sum_{j in d} x[i, j] <= E[i], and y[r] = 1 if d has a station in row r
    L = theta K + phi.F - lam.E + sum mu - f n + sum_d min_m (V[d](m) + f m)

A valid plan's part in d is a solution of V[d], so L is a bound for any partition and any multipliers >= 0,
and stays one with a lower bound on each V[d](m), which ``tree`` gives. Subgradient steps then lower the
price of an item that several districts take, and raise it where none does.
"""

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.bounds.districts.partition import Districts, draw_districts
from hrscore.models.coverage.solver.bounds.districts.tree import Tree, item_scales
from hrscore.models.coverage.solver.bounds.lagrangian import LagrangianBound
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.params import SolverParams, TreeParams

#: The work of one batch, between two evaluations of the bound, and the work per pair of drawing districts.
_BATCH_WORK, _DRAWING_WORK = 45_000_000, 300
#: L is a difference of large sums, so this share of them comes off it.
_ROUNDING = 1e-10


class DistrictBound:
    """The travel bound from ever larger districts. It uses one thread: its kernels are too short for two."""

    def __init__(self, parent: LagrangianBound, incumbent: Siting, params: SolverParams) -> None:
        """``parent`` is a stalled Lagrangian bound on travel, in which all cover rows must be met."""
        self.parent, self.incumbent, self.params = parent, incumbent, params
        self.sizes, self.bound = list(params.districts.sizes), -np.inf
        self.current: Decomposition | None = None

    @property
    def finished(self) -> bool:
        return self.current is None and not self.sizes

    def advance(self, work: int) -> None:
        while work > 0 and not self.finished:
            if self.current is None:
                size = self.sizes.pop(0)
                districts = draw_districts(self.parent, self.incumbent, size, self.params.districts)
                self.current = Decomposition(districts, self.params.tree)
                work -= _DRAWING_WORK * len(self.parent.sites.point) + _BATCH_WORK // 10
            else:
                work -= self.current.grow(min(work, _BATCH_WORK)) + _BATCH_WORK // 10
                self._review(self.current)

    def _review(self, current: "Decomposition") -> None:
        """Note the bound, and go on to new prices or larger districts where these can give no more."""
        if current.unstarted:
            return
        params, bound = self.params.districts, current.maximise_bound()
        self.bound = max(self.bound, bound)
        helps = self.bound > self.parent.bound + params.least_gain * self.incumbent.travel
        if not helps and (current.settled or current.batches >= params.trial_batches):
            self.current, self.sizes = None, []
        elif sum(tree.size for tree in current.trees) > params.most_nodes or current.step < params.steps[2]:
            self.current = None
        elif current.settled:
            current.reprice(bound)

    def savings(self, stations: Ints, weight: float) -> Floats:
        """By site: the weighted saving of its district from one new station fewer, shared among them."""
        new, savings = stations - self.incumbent.instance.lower, np.zeros(len(stations))
        if self.current:
            for tree in self.current.trees:
                if count := int(new[tree.members].sum()):
                    saving = tree.saving(count, self.current.station_price)
                    savings[tree.members] = weight * saving / tree.unit / count
        return savings


class Decomposition:
    """The trees of one partition, and the prices that tie them together."""

    def __init__(self, districts: Districts, tree_params: TreeParams) -> None:
        self.districts, self.params, self.tree_params = districts, districts.params, tree_params
        self.unstarted = sorted(set(districts.of_site.tolist()) - {-1})
        self.trees: list[Tree] = []
        self.station_price, self.price = districts.station_price, districts.first_price
        self.direction = np.zeros(len(self.price))
        self.step, self.record, self.batches = self.params.steps[0], -np.inf, 0

    @property
    def settled(self) -> bool:
        few = len(self._open_trees()) <= self.params.unsolved * len(self.trees)
        return few or self.batches >= self.params.batches

    def grow(self, work: int) -> int:
        """Start or branch the trees, the most promising first. Returns the work done."""
        done, params = 0, self.tree_params
        while self.unstarted and done < work:
            self.trees.append(Tree(self.districts, self.unstarted.pop(), params))
            done += self.trees[-1].work
        self.batches += not done
        trees = self._open_trees()
        while trees and done < work:
            tree = max(trees, key=lambda tree: (tree.gained + params.optimism * tree.unit) / tree.work)
            before = tree.work
            if not tree.grow(self.station_price):
                trees.remove(tree)
            done += tree.work - before
        return done

    def maximise_bound(self) -> float:
        """Maximise L over a grid of f, the count's multiplier. The best f becomes ``station_price``."""
        districts, incumbent, span = self.districts, self.districts.incumbent, self.params.count_range
        changes = incumbent.travel / incumbent.count * np.linspace(-span, span, 121)
        tried = (districts.station_price + changes).clip(0)
        count_term, item_term = tried * incumbent.new, districts.amount @ self.price
        bounds = districts.constant + item_term + sum(tree.bounds(tried) for tree in self.trees) - count_term
        self.station_price = float(tried[bounds.argmax()])
        return float(bounds.max() - _ROUNDING * (abs(districts.constant) + abs(item_term) + count_term.max()))

    def reprice(self, bound: float) -> None:
        """Take a subgradient step, with momentum, on the items' prices."""
        districts, params, price = self.districts, self.params, self.price
        slope = districts.amount.copy()
        for tree in self.trees:
            slope[tree.items] -= tree.weakest(self.station_price).taken * tree.amount
        blocked = np.where(slope > 0, price >= districts.max_price, price <= 0)
        slope[blocked | (np.abs(slope) < params.dead_band * districts.amount)] = 0
        self.direction = slope + params.momentum * self.direction
        move = self.direction * item_scales(districts, self.tree_params)
        self.step *= 1.0 if bound > self.record else params.steps[1]
        self.record, self.batches = max(self.record, bound), 0
        # The borders often cause only a part of the remaining gap, so the gain so far limits the aim.
        aim = min(districts.incumbent.travel - bound, abs(bound - districts.parent.bound))
        length = self.step * aim / max(float(move @ self.direction), 1e-9)
        self.price = np.minimum((price + length * move).clip(np.minimum(price, 0)), districts.max_price)
        for tree in self.trees:
            tree.reprice(self.price)

    def _open_trees(self) -> list[Tree]:
        return [tree for tree in self.trees if not tree.weakest(self.station_price).final]
