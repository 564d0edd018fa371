"""The Lagrangian bound, by the volume algorithm (Barahona and Anbil, 2000).

It drops the rule that a point receives just what the stations send it, and sets a price w[i] >= 0 on a unit
there. The two sides then decide apart:

    demand   max sum of (a - w[i]) * x[i], with 0 <= x[i] <= demand[i] and the floors met
    supply   max sum of value[o] * y[o] - b * cost[o] * y[o], with one option a site and within the budget

An option's value is what it earns by selling its room to the dearest points within reach. For a budget
a = 1 and b = 0, and y may be fractional. For γ, a = 0 and b = 1. Whatever the prices, the two maxima add up
to at least the objective of any programme, so every step gives a valid bound.
"""

import math
from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.investment.instance import NONE, Instance
from hrscore.models.investment.solver.params import Params
from hrscore.models.investment.solver.state import State
from hrscore.models.runtime.budget import Budget

_KNAPSACK_STEPS = 40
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


class Priced(NamedTuple):
    """Both sides' answer to one set of prices."""

    bound: float
    prices: Floats
    #: By point: what the stations send less what it takes.
    excess: Floats
    #: By option: the share of it that is chosen, and by how much choosing it would lower the bound at least.
    shares: Floats
    regret: Floats
    #: The objective that one more dollar would buy.
    money: float


class Pricing:
    def __init__(self, instance: Instance) -> None:
        self.instance, options = instance, instance.options
        self._for_gamma = math.isinf(instance.budget)
        self._demand = instance.demand.astype(float)
        sites, self._starts, self._site = np.unique(options.site, return_index=True, return_inverse=True)
        required = instance.problem.required[sites]
        self._may_stay_empty = ~required & (instance.standing[sites] == NONE)
        self._ruled_out = np.where(required[self._site] & (options.size == NONE), -np.inf, 0.0)

    def __call__(self, prices: Floats, money: float) -> Priced:
        """``money`` is a guess at its namesake in the answer. For γ it is the objective's weight on cost."""
        instance, options = self.instance, self.instance.options
        # By row: its points from the dearest down, with running totals of their units and their worth.
        order = np.argsort(-prices, kind="stable")[: np.count_nonzero(prices)]
        ranked = instance.reached_by[order].tocsc()
        point = order[ranked.indices]
        units = np.concatenate([[0], instance.demand[point].cumsum()])
        worth = np.concatenate([[0], (prices * self._demand)[point].cumsum()])
        first, end = ranked.indptr[options.row], ranked.indptr[options.row + 1]
        sold_to = np.minimum(units[first] + options.room, units[end])
        last = np.minimum(np.searchsorted(units, sold_to, side="right") - 1, end)
        rest = sold_to - units[last]
        value = worth[last] - worth[first] + rest * np.append(prices[point], 0)[last] + self._ruled_out

        if self._for_gamma:
            shares = self._best(value, money)
        else:
            money, shares = self._within_budget(value, money)
        profit = value - money * options.cost
        best = self._best_profit(profit)
        supply = best.sum() + (0 if self._for_gamma else money * instance.budget)

        chosen = np.flatnonzero(shares)
        steps = np.bincount(first[chosen], shares[chosen], len(units))
        steps -= np.bincount(last[chosen], shares[chosen], len(units))
        sent = steps.cumsum() * np.diff(units, append=0) + np.bincount(
            last[chosen], (shares * rest)[chosen], len(units)
        )
        margin = (0 if self._for_gamma else 1) - prices
        taken = self._taken(margin)
        excess = np.bincount(point, sent[:-1], len(prices)) - taken
        return Priced(
            float(supply + (margin * taken).sum()), prices, excess, shares, best[self._site] - profit, money
        )

    def _best_profit(self, profit: Floats) -> Floats:
        best = np.maximum.reduceat(profit, self._starts)
        return np.where(self._may_stay_empty, best.clip(0), best)

    def _best(self, value: Floats, money: float) -> Floats:
        """By option: 1 for each site's most profitable, at this price of money."""
        profit = value - money * self.instance.options.cost
        tied = np.flatnonzero(profit == self._best_profit(profit)[self._site])
        shares = np.zeros(len(profit))
        shares[tied[np.diff(self._site[tied], prepend=-1) > 0]] = 1
        return shares

    def _within_budget(self, value: Floats, guess: float) -> tuple[float, Floats]:
        """The multiple-choice knapsack's linear relaxation: the price of money, and the options' shares.

        It keeps one answer that costs too much and one that is affordable, and tries the price at which the
        two are equally good, until that gives nothing better.
        """
        cost, budget, earned = self.instance.options.cost, self.instance.budget, np.maximum(value, 0)
        money, dear, cheap = guess, None, None
        for step in range(_KNAPSACK_STEPS):
            shares = self._best(value, money)
            found = _Basket(shares, float((shares * cost).sum()), float((shares * earned).sum()))
            if dear and cheap and found.cost in (dear.cost, cheap.cost):
                break
            dear, cheap = (found, cheap) if found.cost > budget else (dear, found)
            if dear and cheap:
                money = max((dear.value - cheap.value) / (dear.cost - cheap.cost), 0)
            elif cheap and not money:
                break
            else:
                factor = 1.1**2**step if step < 10 else math.inf
                money = money / factor if cheap else min((money or 1e-9) * factor, 1e30)
        if not (dear and cheap):
            return money, shares
        part = (budget - cheap.cost) / (dear.cost - cheap.cost)
        return money, part * dear.shares + (1 - part) * cheap.shares

    def _taken(self, margin: Floats) -> Floats:
        """All that is worth taking, and what else the floors need from the points where it loses least."""
        floors, taken = self.instance.floors, self._demand * (margin > 0)
        if not floors.total:
            return taken
        for part, least in ((floors.group, floors.by_group), (floors.kind[floors.group], floors.by_kind)):
            if least.any():
                order = np.lexsort((-margin, part))
                left, lacking = (self._demand - taken)[order], least - np.bincount(part, taken, len(least))
                before = left.cumsum() - left
                before -= before[np.searchsorted(part[order], part[order])]
                taken[order] += np.clip(lacking[part[order]] - before, 0, left)
        return taken


class _Basket(NamedTuple):
    shares: Floats
    cost: float
    value: float


class Relaxation:
    """The search for prices. Most steps price only a core of promising options, and so prove nothing."""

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
