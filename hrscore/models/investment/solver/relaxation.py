"""The search for prices that give a tight bound, by the volume algorithm (Barahona and Anbil, 2000)."""

import math

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.investment.instance import NONE
from hrscore.models.investment.solver.params import Params
from hrscore.models.investment.solver.pricing import Priced, Pricing
from hrscore.models.investment.solver.state import State
from hrscore.models.runtime.budget import Budget

#: The step, as a share of the gap. It grows on a success, and shrinks after so many failures in a row.
_FIRST_STEP, _LAST_STEP, _GROW, _SHRINK, _PATIENCE = 0.1, 1e-4, 1.1, 0.66, 10
#: A descent that leaves less than this share of the gap is followed by another.
_WORTH_AGAIN = 0.9
#: The share of the core that stays in it after a pass over all options.
_KEPT = 0.95
#: The most weight of the newest subgradient in their mean.
_NEWEST = 0.25
#: Units of counted work for one pricing, and for each of its pairs within reach.
_STEP_WORK, _PAIR_WORK = 2e-4, 1e-8


class Relaxation:
    """Most steps price only a core of promising options, and so prove nothing."""

    def __init__(self, state: State, params: Params) -> None:
        self.state, self.params, instance = state, params, state.instance
        self._all = Pricing(instance)
        self._highest = np.inf if instance.floors.total else 1.0
        # For γ, cost is weighed so that a unit is worth about 1, as it is for a budget.
        money = max(self._gained, 1) / (state.score.cost or 1)
        waiting = state.service(instance.standing, of_floors=state.for_gamma).waiting
        #: The best pass over all options.
        self.best = self._proven(waiting * (1.0 if state.for_gamma else 0.5), money)
        #: By option: its mean share in the latest steps, which approaches the linear relaxation's solution.
        self.shares = self.best.shares.copy()
        self._centre, self._direction = self.best, self.best.excess
        self._step, self._failures = _FIRST_STEP, 0

    def improve(self, budget: Budget) -> None:
        """Descend until the steps are tiny, and again with long steps for as long as that pays."""
        state, gap = self.state, math.inf
        while budget.left and not state.is_proven and state.bound - state.objective < _WORTH_AGAIN * gap:
            gap, self._step = state.bound - state.objective, _FIRST_STEP
            self._descend(budget)

    def _descend(self, budget: Budget) -> None:
        state, options = self.state, self.state.instance.options
        assert state.best is not None
        works, in_core = np.flatnonzero(options.size != NONE), np.zeros(len(options.site), bool)
        while budget.left and self._step > _LAST_STEP and not state.is_proven:
            in_core[works[np.argsort(self._centre.regret[works], kind="stable")[: self.params.core]]] = True
            # With these the core has a programme, and so its bound stays above the best one's objective.
            in_core[state.instance.works(state.best)] = in_core[options.size == NONE] = True
            self._walk(np.flatnonzero(in_core), budget)
            found = self._proven(self._centre.prices, self._centre.money)
            regret = found.regret
            if found.bound < self.best.bound:
                self.best = self._centre = found
                in_core &= (self.shares > 1e-3) | (
                    regret <= np.quantile(regret[in_core], _KEPT, method="lower")
                )
            else:  # The core lacked options that these prices favour, so go back and add them.
                self._centre = self.best
            in_core[found.shares > 0] = True

    def _walk(self, core: Ints, budget: Budget) -> None:
        """Take some steps along the mean of the latest subgradients, each relative to its point's demand."""
        instance, shares = self.state.instance.restricted(core), self.shares[core]
        pricing, demand = Pricing(instance), instance.demand
        for _ in range(self.params.core_steps):
            centre, mean = self._centre, self._direction
            slope = np.where((centre.prices <= 0) & (mean > 0), 0, mean)
            steepness = (slope**2 / demand).sum()
            if not steepness or not budget.left:
                self._step *= _SHRINK
                break
            gap = max(centre.bound - self._weight(centre) * self.state.objective, 0.02 * self._gained)
            prices = (centre.prices - self._step * gap / steepness * slope / demand).clip(0, self._highest)
            found = pricing(prices, centre.money)
            self.state.meter.charge(_STEP_WORK + _PAIR_WORK * instance.reach.nnz)
            excess = np.where((centre.prices <= 0) & (found.excess > 0) & (mean > 0), 0, found.excess)
            turn = (excess - slope) / demand
            newest = np.clip(-(slope * turn).sum() / ((turn**2 * demand).sum() or 1), _NEWEST / 10, _NEWEST)
            self._direction = mean + newest * (found.excess - mean)
            shares += newest * (found.shares - shares)
            if found.bound < centre.bound:
                self._centre, self._failures = found, 0
                self._step = min(self._step * (_GROW if (slope * excess / demand).sum() >= 0 else 1), 2)
            else:
                self._failures += 1
                self._step *= _SHRINK if self._failures % _PATIENCE == 0 else 1
        self.shares = np.zeros(len(self.shares))
        self.shares[core] = shares

    def _proven(self, prices: Floats, money: float) -> Priced:
        priced = self._all(prices, money)
        self.state.meter.charge(_STEP_WORK + _PAIR_WORK * self.state.instance.reach.nnz)
        self.state.prove(priced.bound / self._weight(priced))
        return priced

    def _weight(self, priced: Priced) -> float:
        """The factor by which a ``Priced`` has the objective."""
        return priced.money if self.state.for_gamma else 1.0

    @property
    def _gained(self) -> int:
        return self.state.score.served - self.state.before

    def may_improve(self) -> np.ndarray:
        """By option: False where the bound proves that no better programme than the best has it."""
        slack = self.best.bound - self._weight(self.best) * self.state.objective
        return self.best.regret <= slack + 1e-7 * abs(self.best.bound)

    def ranked_works(self) -> Ints:
        """The options that are works: first by their share, and then by their regret."""
        ranked = np.lexsort((self.best.regret, -self.shares.round(2)))
        return ranked[self.state.instance.options.size[ranked] != NONE]

    def unit_values(self) -> tuple[float, float]:
        """In dollars, about what one more unit is worth at the margin: served at all, and towards a floor."""
        instance, prices, floors = self.state.instance, self.best.prices, self.state.instance.floors
        mean_usd = (self.state.score.cost or 1) / max(self._gained, 1)
        price_usd = min(1 / (self.best.money or 1e-30), 100 * mean_usd)
        # A kind's floor has the price of the last of its points that fills it, from the cheapest up.
        last = [1.0] * (not floors.total)
        for kind in np.flatnonzero(floors.by_kind).tolist():
            own, share = floors.kind[floors.group] == kind, floors.by_kind[kind]
            demand = instance.demand[own]
            last.append(np.quantile(prices[own], share / demand.sum(), weights=demand, method="inverted_cdf"))
        served = min(last) / 2 if self.state.for_gamma else 1.0
        return price_usd * max(served, 0.01), price_usd * max(*last, 1.0)
