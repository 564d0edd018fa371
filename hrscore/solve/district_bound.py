"""A travel bound beyond the linear relaxation, from districts in which stations are whole."""

from functools import partial

import numpy as np

from hrscore.problem import Floats, Ints
from hrscore.solve.district_tree import Tree
from hrscore.solve.districts import Districts, draw_districts
from hrscore.solve.lagrange import Relaxation
from hrscore.solve.proof import Proof
from hrscore.solve.rounds import side_by_side

#: Small districts are soon bounded exactly. Larger ones lose less at their borders, and come next.
_SIZES = (15, 24, 40)
#: Every case is kept, so their number is limited.
_MOST_CASES = 16_000
#: As a share of a station's mean travel: the gain that a district is credited with before it has any.
_HOPE = 0.05
#: As shares of the same: how far the fees that are tried lie from the relaxation's.
_FEE_CHANGES = np.linspace(-0.6, 0.6, 121)
#: Against 1 for any station, the weight of giving up one that costs its district a station's mean travel.
_SURPLUS_WEIGHT = 400
#: Districts can give no more when so many rounds add less than this share of the travel.
_STRETCH, _LEVEL = 6, 1e-4
_ROUNDING = 1e-10


class DistrictBound:
    def __init__(self, relaxation: Relaxation) -> None:
        """The relaxation is of the third model, meets all cover rows and has stopped rising."""
        self.relaxation, self.like = relaxation, relaxation.like
        self.unit = self.like.travel / self.like.count
        self.sizes = list(_SIZES)
        self.districts: Districts | None = None
        self.unplanted: list[int] = []
        self.trees: list[Tree] = []
        self.history: list[float] = []
        #: The fee for a station at which the districts together prove the most.
        self.fee = 0.0

    @property
    def finished(self) -> bool:
        return self.districts is None and not self.sizes

    def advance(self, work: int, lanes: int = 1) -> None:
        """So much work in each of one or two lanes."""
        if self.districts is None:
            self.districts = draw_districts(self.relaxation, self.sizes.pop(0))
            self.unplanted = sorted(set(self.districts.of_site.tolist()) - {-1})
            self.trees, self.history, self.fee = [], [], self.districts.fee
        elif self.unplanted:
            while self.unplanted and work > 0:
                self.trees.append(Tree(self.relaxation, self.districts, self.unplanted.pop()))
                work -= self.trees[-1].work
        elif lanes == 1:
            self._grow(self.trees, work)
        else:
            ranked = sorted(self._growing(self.trees), key=self._promise)
            side_by_side(partial(self._grow, ranked[::2], work), partial(self._grow, ranked[1::2], work))

    def report(self, proof: Proof) -> None:
        """Note the bound, and go on to larger districts when these can give no more."""
        districts = self.districts
        if districts is None or self.unplanted:
            return
        fees = (districts.fee + self.unit * _FEE_CHANGES).clip(0)
        refund = fees * (self.like.count - int(self.like.instance.lower.sum()))
        bounds = districts.rest + sum(tree.least(fees) for tree in self.trees) - refund
        self.fee = float(fees[bounds.argmax()])
        proof.note_travel(self.like, float(bounds.max() - _ROUNDING * (abs(districts.rest) + refund.max())))
        if sum(tree.solved for tree in self.trees) > _MOST_CASES:
            self.districts, self.trees, self.sizes = None, [], []
        elif not self._growing(self.trees) or self._has_levelled(float(bounds.max())):
            self.districts, self.trees = None, []

    def surplus(self, stations: Ints) -> Floats:
        """By site: how strongly its district would rather give up one of these stations."""
        new, surplus = stations - self.like.instance.lower, np.zeros(len(stations))
        for tree in self.trees:
            if count := int(new[tree.members].sum()):
                surplus[tree.members] = _SURPLUS_WEIGHT * tree.relief(count, self.fee) / self.unit / count
        return surplus

    def _has_levelled(self, bound: float) -> bool:
        self.history.append(bound)
        return (
            len(self.history) > _STRETCH and bound - self.history[-1 - _STRETCH] < _LEVEL * self.like.travel
        )

    def _growing(self, trees: list[Tree]) -> list[Tree]:
        return [tree for tree in trees if not tree.weakest(self.fee).final]

    def _promise(self, tree: Tree) -> float:
        return (tree.gained + _HOPE * self.unit) / tree.work

    def _grow(self, trees: list[Tree], work: int) -> None:
        growing = self._growing(trees)
        while growing and work > 0:
            tree = max(growing, key=self._promise)
            before = tree.work
            tree.branch(self.fee)
            work -= tree.work - before
            if tree.weakest(self.fee).final:
                growing.remove(tree)
