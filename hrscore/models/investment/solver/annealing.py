"""Simulated annealing over works, with a maximum flow to evaluate a move.

A move drops, adds, resizes or shifts a work, or does two of those in different places. What each did is
remembered until a work near it changes, so most moves are turned down without a flow. The budget and the
floors may be broken on the way, at a price.
"""

import math
import random
from itertools import accumulate

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.investment.instance import NONE, Choice
from hrscore.models.investment.solver.params import Params
from hrscore.models.investment.solver.state import Score, State
from hrscore.models.runtime.budget import Budget

#: The sites that change, each with its new option.
Change = tuple[tuple[int, int], ...]
#: Units of counted work for a move that needs no flow.
_MOVE_WORK = 3e-6
#: The moves between two looks at the budget, and the most that are tried for each flow of a run.
_BATCH, _MOVES_A_FLOW = 25, 100
#: The share of moves that are evaluated afresh, as a change far away can matter too.
_REFRESH = 0.01
#: The factor by which the price of missing the floors rises or falls with each flow.
_ADAPT = 1.003


class Annealer:
    def __init__(
        self, state: State, pool: Ints, unit_values: tuple[float, float], params: Params, seed: int
    ) -> None:
        """``pool`` has the works that may be added, the likeliest first.

        ``unit_values`` are in dollars: what a unit served is worth, and what one short of a floor costs.
        """
        weights = 1 / (len(pool) / 4 + np.arange(len(pool)))
        self.state, self.params, self.random = state, params, random.Random(seed)
        instance = self.instance = state.instance
        self.site, self.cost = instance.options.site.tolist(), instance.options.cost.tolist()
        self.standing, self.required = instance.standing.tolist(), instance.problem.required.tolist()
        self.pool, self.pool_weights = pool.tolist(), list(accumulate(weights.tolist()))
        self.unit_usd, self.short_usd = unit_values
        self._pool_reach = instance.reach[instance.options.row[pool]]
        self._pool_weights = weights
        self._near: dict[int, tuple[list[int], list[float]]] = {}
        #: By change: when it was evaluated, and what it did to the shortfall and to the units served.
        self._known: dict[Change, tuple[int, int, int]] = {}
        #: By site: when a work there or near it last changed.
        self._touched = [0] * len(self.standing)
        self._flows = 0

    def run(self, choice: Choice, budget: Budget) -> None:
        """Cool once, until the budget ends or the pool has had its number of flows."""
        state, params = self.state, self.params
        self._move_to(choice, state.scored(choice))
        mean_cost = self._score.cost / len(self._works) if self._score.cost else max(self.cost) or 1
        allowed, most_flows, moves = budget.left, params.flows_an_option * len(self.pool), 0
        while allowed and not state.is_proven:
            done = max(
                1 - budget.left / allowed, self._flows / most_flows, moves / most_flows / _MOVES_A_FLOW
            )
            if done >= 1:
                return
            temperature = mean_cost * params.hot * (params.cold / params.hot) ** done
            for _ in range(_BATCH):
                if move := self._propose():
                    self._try(move, temperature)
            moves += _BATCH
            state.meter.charge(_BATCH * _MOVE_WORK)

    def _try(self, move: tuple[Change, ...], temperature: float) -> None:
        needed = self._worth(self._score) + temperature * math.log(1 - self.random.random())
        if self._worth(self._guess(move)) < needed and self.random.random() > _REFRESH:
            return
        change = sum(move, ())
        tried, found = self._evaluate(change)
        if self._worth(found) >= needed:
            for site, option in change:
                for near in self._neighbours(max(option, self._now[site]))[0]:
                    self._touched[self.site[near]] = self._flows
            self._move_to(tried, found)

    def _move_to(self, choice: Choice, score: Score) -> None:
        self._choice, self._score = choice, score
        # As lists too, which are quicker to read one at a time.
        self._now, self._works = choice.tolist(), self.instance.works(choice).tolist()

    def _worth(self, score: Score) -> float:
        """In dollars."""
        over = 0 if self.state.for_gamma else self.params.overrun * abs(score.cost - self.instance.budget)
        return self.unit_usd * score.served - self.short_usd * max(score.short, 0) - score.cost - over

    def _cost_of(self, option: int) -> float:
        return 0.0 if option == NONE else self.cost[option]

    def _propose(self) -> tuple[Change, ...] | None:
        """One change or two. None if they change nothing, clash, or take a work from a required site."""
        move = tuple(self._change() for _ in range(1 + (self.random.random() < 0.5)))
        steps = sum(move, ())
        for site, option in steps:
            if self._now[site] == option or (self.required[site] and option == self.standing[site]):
                return None
        return move if len(dict(steps)) == len(steps) else None

    def _change(self) -> Change:
        """Add a work, drop one, resize one or shift one to a site nearby."""
        works = self._works
        draw = self.random.random()
        if draw < 0.25 or not works:
            (option,) = self.random.choices(self.pool, cum_weights=self.pool_weights)
            return ((self.site[option], option),)
        work = self.random.choice(works)
        site = self.site[work]
        if draw < 0.45:
            return ((site, self.standing[site]),)
        if draw < 0.6:
            return ((site, self.random.choice(self.instance.options_at(site))),)
        near, weights = self._neighbours(work)
        (option,) = self.random.choices(near, cum_weights=weights)
        return (
            ((site, option),)
            if self.site[option] == site
            else ((site, self.standing[site]), (self.site[option], option))
        )

    def _neighbours(self, option: int) -> tuple[list[int], list[float]]:
        """The option itself and those of the pool that reach some of its points, with cumulative weights."""
        if option not in self._near:
            instance, points = self.instance, self.instance.points_of(option)
            shared = self._pool_reach @ np.bincount(points, instance.demand[points], len(instance.demand))
            weights = self._pool_weights * shared / (instance.in_reach[option] or 1)
            at = np.flatnonzero(weights).tolist()
            self._near[option] = (
                [option, *(self.pool[each] for each in at)],
                list(accumulate([1e-9, *weights[at].tolist()])),
            )
        return self._near[option]

    def _guess(self, move: tuple[Change, ...]) -> Score:
        """The score if the move's changes do what each would do alone."""
        short, served, cost = self._score
        for change in move:
            known = self._known.get(change)
            if known is None or any(known[0] <= self._touched[site] for site, _ in change):
                self._evaluate(change)
                known = self._known[change]
            short, served = short + known[1], served + known[2]
            for site, option in change:
                cost += self._cost_of(option) - self._cost_of(self._now[site])
        return Score(short, served, cost)

    def _evaluate(self, change: Change) -> tuple[Choice, Score]:
        tried, now = self._choice.copy(), self._score
        for site, option in change:
            tried[site] = option
        self.state.offer(tried, found := self.state.scored(tried))
        self._flows += 1
        self._known[change] = self._flows, found.short - now.short, found.served - now.served
        self.short_usd = max(self.short_usd * (_ADAPT if now.short else 1 / _ADAPT), 0.1 * self.unit_usd)
        return tried, found
