"""The Lagrangian relaxation at one set of prices.

It drops the rule that a point receives just what the stations send it, and sets a price w[i] >= 0 on a unit
there. The two sides then decide apart:

    demand   max sum of (a - w[i]) * x[i], with 0 <= x[i] <= demand[i] and the floors met
    supply   max sum of value[o] * y[o] - b * cost[o] * y[o], with one option a site and within the budget

An option's value is what it earns by selling its room to the dearest points within reach. For a budget
a = 1 and b = 0, and y may be fractional. For γ, a = 0 and b = 1. Whatever the prices, the two maxima add up
to at least the objective of any programme, and so are a valid bound.
"""

import math
from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.models.investment.instance import NONE, Instance

_KNAPSACK_STEPS = 40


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
