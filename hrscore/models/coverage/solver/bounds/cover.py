"""The bounds of the first two models, kept in step with a search that goes on finding better sitings."""

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.bounds.lagrangian import LagrangianBound
from hrscore.models.coverage.solver.kernels.dominance import essential_rows
from hrscore.models.coverage.solver.state import YearState
from hrscore.models.coverage.solver.state.prices import Prices


def first_prices(instance: Instance, rows: csr_array, vehicles: int) -> tuple[Prices, int]:
    """Initial prices of at most 1, and a capacity that no new station's profit exceeds at those prices.

    A point's vehicles are the cheaper to serve, the larger the largest station that can be built within
    reach. The capacity is that of the last point needed to serve ``vehicles``, cheapest first. From one flat
    price the ascent would stall where sites differ: any step makes all the large ones profitable at once.
    """
    pairs = instance.graph.pairs
    largest = np.zeros(len(instance.demand), np.int64)
    np.maximum.at(largest, pairs.point, (instance.capacity * (instance.upper > instance.lower))[pairs.site])
    largest[largest == 0] = instance.max_capacity
    order = np.argsort(-largest, kind="stable")
    capacity = int(largest[order[np.searchsorted(instance.demand[order].cumsum(), vehicles)]])
    return Prices.flat(instance, rows, 1.0)._replace(vehicle=np.minimum(capacity / largest, 1.0)), capacity


class CoverBounds:
    """A year's Lagrangian bounds: on the count (or the points beyond the backstop), and on those served."""

    def __init__(self, year: YearState) -> None:
        self.year, instance = year, year.instance
        self.essential = essential_rows(instance.open_rows)
        self.count: LagrangianBound | None = None
        self.served: LagrangianBound | None = None
        if not year.proof.count_proven(year.best):
            given = instance.count is not None
            rows = instance.open_rows if given else self.essential
            start, capacity = first_prices(instance, rows, instance.target)
            start = start.times(0.0 if given else 1 / capacity)
            self.count = LagrangianBound("backstop" if given else "stations", year, rows, start)
        self.update()

    @property
    def rising(self) -> LagrangianBound | None:
        """The bound that may still rise, the earlier model first."""
        proof, best = self.year.proof, self.year.best
        met = {self.count: proof.count_proven(best), self.served: best.served >= proof.served_bound(best)}
        return next((bound for bound in self._in_order if not bound.stalled and not met[bound]), None)

    @property
    def _in_order(self) -> list[LagrangianBound]:
        bounds = (self.served, self.count) if self.year.instance.vehicles_first else (self.count, self.served)
        return [bound for bound in bounds if bound]

    @property
    def fractional(self) -> Floats | None:
        """The fractional solution of the earliest model that has one good enough to guide the search."""
        for bound in self._in_order:
            converged = bound.steps >= self.year.params.cover.guide_steps or bound.stalled
            if converged and (bound.model != "backstop" or self.year.best.uncovered):
                return bound.fractional
        return None

    def update(self) -> None:
        """Report the bounds, and start that of the vehicles served again if the count has changed."""
        proof, best = self.year.proof, self.year.best
        if self.count:
            self.count.report(proof)
            if self.count.model == "stations":
                self.count.report_served(proof, best)
                self.year.cover_prices = self.essential, self.count.prices
        old = self.served.incumbent if self.served and self.served.steps else None
        # With vehicles first it has no cover rows, and so holds whatever lies beyond the backstop.
        same_rows = old and (old.beyond == best.beyond or self.year.instance.vehicles_first)
        outdated = not (old and old.count == best.count and same_rows)
        # It waits for its turn, since setting it up takes time and the count may yet fall.
        due = self.year.instance.vehicles_first or not self.count or self.rising is not self.count
        if outdated and due and best.served < proof.served_bound(best):
            self.served = self._new_served_bound()
        if self.served:
            self.served.report(proof)

    def _new_served_bound(self) -> LagrangianBound:
        instance, count = self.year.instance, self.count
        rows = instance.open_rows if self.year.best.uncovered else self.essential
        rows = rows[:0] if instance.vehicles_first else rows
        start, _ = first_prices(instance, rows, self.year.best.served)
        if self.served and self.served.steps and self.served.rows.shape == rows.shape:
            start = self.served.prices
        elif count and count.model == "stations" and count.prices.served * instance.max_capacity > 0.1:
            start = count.prices.times(1 / count.prices.served)
        return LagrangianBound("served", self.year, rows, start)
