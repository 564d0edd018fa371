"""The steady plan of all years, made from the baseline once the free plan has set each year's allowance.

A year keeps as many of the baseline's sites as its allowance permits. With those fixed, the three models
place the rest. Its bounds are those of the free problem, in which no site is fixed.
"""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.greedy import first_siting
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.multi_period.objective import LookAheadState
from hrscore.models.coverage.solver.state import Horizon, Proof, YearState
from hrscore.models.coverage.solver.steady.allowance import Allowance, kept
from hrscore.models.coverage.solver.strategy import Strategy
from hrscore.models.runtime.budget import Budget
from hrscore.models.runtime.rounds import rounds, side_by_side
from hrscore.plan import Solution

#: The strategy and the budget for a search. A first plan is made without one.
Search = tuple[Strategy, Budget]


class SteadyPlan:
    """The plan that stays close to the baseline. It starts as the baseline, completed greedily."""

    def __init__(self, free: Horizon) -> None:
        assert free.problem.baseline is not None
        self.free, self.baseline, self.params = free, free.problem.baseline, free.params
        self.horizon = copy.copy(free)
        #: Whether the free plan left enough of the budget to search at all.
        self.has_time = False
        self._select(max(free.problem.allowance, self.params.steady.first_allowance), None)

    def improve(self, strategy: Strategy, budget: Budget) -> None:
        """Search, then raise the bounds. The free plan must be within its caps, and is left as it is."""
        schedule, years = self.params.schedule, len(self.baseline)
        self.has_time = budget.left >= schedule.least_useful
        self._select(self.free.problem.allowance, (strategy, budget.share(schedule.keeping)))
        for position, year in enumerate(self.horizon.years):
            raise_bounds(year, strategy, schedule.for_polish(budget, position, years))
        for year in self.horizon.years if self.has_time else ():
            strategy.ensure_travel_bound(year, budget)

    def solution(self, ahead: LookAheadState | None) -> Solution:
        if ahead is None:
            return self.horizon.solution()
        steady = copy.copy(ahead)
        steady.horizon = self.horizon
        return steady.solution()

    def _select(self, share: float, search: Search | None) -> None:
        """Choose each year's siting. If one has none, the years before it revert to the free plan's."""
        free, self.horizon.years = self.free.rebuild_all(), []
        for position, year in enumerate(free):
            allowance = Allowance.over(year.best, share, self.free.caps.get(position))
            siting = self._siting(position, allowance, search)
            if siting is None:
                self.horizon.years = free[:position]
                siting = self._siting(position, allowance, search) or year.best
            same_year = np.array_equal(siting.instance.lower, year.instance.lower)
            proof = year.proof if same_year else Proof(siting.instance)
            self.horizon.years.append(YearState(siting, proof, self.params))

    def _siting(self, position: int, allowance: Allowance, search: Search | None) -> Siting | None:
        instance = self.horizon.instance(position, self.horizon.standing(position))
        if instance.lower.sum() > allowance.most_stations:
            return None
        baseline, free = self.baseline[position], self.free.years[position].best
        starts = [self._fitted(instance, stations, allowance) for stations in (baseline, free.stations)]
        best = allowance.closest(starts, baseline)
        if search is None:
            return best
        (strategy, budget), schedule = search, self.params.schedule
        keeping = budget.share(schedule.keep_search)
        keeps_all = best and kept(best.stations, baseline) == kept(instance.upper, baseline)
        # A year gets one round even past the budget: without it, the years before may have to give way.
        if not keeps_all and self.has_time and not budget.meter.cancelled():
            strategy.load_kernels(keeping)
            from hrscore.models.coverage.solver.steady.search import keep_most

            found = keep_most(starts, baseline, allowance, self.params, strategy, keeping)
            best = allowance.closest([*starts, *found], baseline)
        rest = schedule.for_polish(budget, position, len(self.baseline))
        return best and self._place_the_rest(best, baseline, allowance, strategy, rest)

    def _fitted(self, instance: Instance, stations: Ints, allowance: Allowance) -> Siting:
        """Complete ``stations`` to a valid siting, and thin it out if it has more than the allowance."""
        stations = np.clip(stations, instance.lower, instance.upper)
        siting = first_siting(instance, self.params, stations, rival=False)
        if siting.count <= allowance.most_stations:
            return siting
        return Siting(instance, first_siting(replace(instance, upper=siting.stations), self.params).stations)

    def _place_the_rest(
        self, siting: Siting, baseline: Ints, allowance: Allowance, strategy: Strategy, budget: Budget
    ) -> Siting:
        instance = siting.instance
        fixed = np.maximum(instance.lower, np.minimum(siting.stations, baseline))
        if fixed.sum() == siting.count:
            return siting
        rest = YearState.of(Siting(replace(instance, lower=fixed), siting.stations), self.params)
        replace(strategy, tick=lambda _: strategy.tick("steady")).improve(rest, budget)
        placed = Siting(instance, rest.best.stations)
        # Under a given count the first model may trade away vehicles that the allowance demands.
        return placed if allowance.admits(placed) else siting


def raise_bounds(year: YearState, strategy: Strategy, budget: Budget) -> None:
    """Bounds of the free problem for a siting that is not to be moved.

    The bounds on the vehicles served and on travel hold for a given count, so the free search's do not cover
    a siting with more stations. A later year's also rest on the stations before it.
    """
    if year.proven or budget.left < year.params.schedule.least_useful:
        return
    if strategy.search_rounds(year) == 0:
        _with_highs(year, budget)
    else:
        strategy.load_kernels(budget)
        _with_lagrangians(year, budget, lambda: strategy.tick("steady"))


def _with_highs(year: YearState, budget: Budget) -> None:
    """Raise the bounds with HiGHS. It works on copies that share the proof, so the siting stays as it is."""
    from hrscore.models.coverage.solver.mip import exact

    first = exact.solve_backstop_second if year.instance.vehicles_first else exact.solve_count
    models: list[Callable[[YearState, Budget], None]] = [first, exact.solve_cover, exact.solve_travel]
    for done, solve in enumerate(models):
        solve(replace(year), budget.share(1 / (len(models) - done)))


def _with_lagrangians(year: YearState, budget: Budget, tick: Callable[[], None]) -> None:
    from hrscore.models.coverage.solver.bounds.cover import CoverBounds
    from hrscore.models.coverage.solver.search.travel import travel_bound

    cover, work = CoverBounds(year), year.params.travel.round_work
    travel = None if year.proof.travel_proven(year.best) else travel_bound(year)
    for _ in rounds(budget):
        unfinished = travel and not travel.stalled and not year.proof.travel_proven(year.best)
        rising = [bound for bound in (cover.rising, travel if unfinished else None) if bound]
        if not rising:
            return
        side_by_side(*(partial(bound.ascend, work, year.best) for bound in rising))
        cover.update()
        if travel:
            travel.report(year.proof)
        tick()
