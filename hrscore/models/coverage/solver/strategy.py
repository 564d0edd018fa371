"""Take a year through the three models, each by the method that suits its size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS, SolverParams
from hrscore.models.coverage.solver.precompile.compiler import COMPILER
from hrscore.models.coverage.solver.state import YearState
from hrscore.models.protocol import Stage
from hrscore.models.runtime.budget import Budget
from hrscore.scenario import SolverOptions

#: Count, vehicles served and travel.
_MODELS_A_YEAR = 3


@dataclass(frozen=True)
class Strategy:
    """Runs HiGHS or the search on a year, according to its size and the options.

    Numba and Pyomo are imported only where they are used: each costs a quarter second and 50 MB.
    """

    options: SolverOptions
    #: A progress callback, called often with the current stage.
    tick: Callable[[Stage], None]
    #: False where only the counts and the vehicles served are wanted.
    with_travel: bool = True

    def search_rounds(self, year: YearState) -> int | None:
        """The rounds of search before HiGHS takes over, or None if it never does."""
        pairs, method = len(year.instance.graph.pairs.point), year.params.method
        if self.options.exact or pairs <= method.highs_at_once:
            return 0
        return None if method.is_large(pairs) else method.rounds_before_highs

    def load_kernels(self, budget: Budget) -> None:
        """Load the compiled kernels. A first compilation is not counted against the budget."""
        if COMPILER.is_done():
            COMPILER.wait(budget.meter.cancelled)
            return
        self.tick("compile")
        with budget.meter.paused():
            COMPILER.wait(budget.meter.cancelled)
        self.tick("stations")

    def prepare(self, years: Sequence[YearState], budget: Budget) -> None:
        """Load what these years need before their time is shared out, or the first would pay alone."""
        if all(year.proven for year in years) or budget.left < years[0].params.schedule.least_useful:
            return
        if self.search_rounds(years[0]) == 0:
            import_module("hrscore.models.coverage.solver.mip.exact")
        else:
            self.load_kernels(budget)

    def improve(
        self,
        year: YearState,
        budget: Budget,
        cover_share: float | None = None,
        last: bool = False,
        overtime: Budget | None = None,
    ) -> None:
        """Take a year through the three models. Unless it is the ``last``, it gives up on travel sooner.

        While its count is far from proven it may go on into ``overtime``, which ends later.
        """
        if self._by_component(year, budget):
            return
        if not year.proof.cover_proven(year.best):
            share = cover_share if self.with_travel else 1.0
            cover, longest = year.params.schedule.for_cover(budget, overtime, share)
            self._cover(year, cover, longest)
            budget = year.params.schedule.for_travel(budget, cover, overtime)
        settled = year.proof.is_only_choice(year.best)
        if self.with_travel and budget.left and not settled and not year.proof.travel_proven(year.best):
            self._travel(year, budget, last)

    def ensure_travel_bound(self, year: YearState, budget: Budget) -> None:
        """Where a year's time has brought no bound on travel, find one, with a round even past the budget."""
        unbounded = year.best.travel > 0 and not year.proof.travel_bound(year.best)
        if self.with_travel and unbounded and not budget.meter.cancelled():
            self.load_kernels(budget)
            from hrscore.models.coverage.solver.search.travel import first_travel_bound

            first_travel_bound(year, budget)

    def reduce_count(self, year: YearState, most: int, budget: Budget) -> bool:
        """Reduce the count until it is at most ``most``, or proven to be more. Returns whether it fits."""

        def decided() -> bool:
            return year.best.count <= most or year.proof.station_bound > most

        if not decided() and not self._by_component(year, budget):
            rounds = self.search_rounds(year)
            if self._ready_to_search(year, budget):
                from hrscore.models.coverage.solver.search.cover import CoverSearch

                CoverSearch(year, self.options.seed).run(
                    budget, lambda: self.tick("stations"), rounds, decided
                )
            if rounds is not None and budget.left and not decided():
                from hrscore.models.coverage.solver.mip import exact

                self.tick("stations")
                exact.solve_count(year, budget, enough=most)
        return year.best.count <= most

    def _by_component(self, year: YearState, budget: Budget) -> bool:
        if self.options.exact or self.search_rounds(year) != 0 or year.proven or not budget.left:
            return False
        from hrscore.models.coverage.solver.mip.components import solve_by_component

        self.tick("stations")
        return solve_by_component(year, budget)

    def _cover(self, year: YearState, budget: Budget, overtime: Budget) -> None:
        def tick() -> None:
            on_vehicles = year.instance.vehicles_first or year.proof.count_proven(year.best)
            self.tick("cover" if on_vehicles else "stations")

        def needs_no_overtime() -> bool:
            near = year.proof.station_bound >= (1 - schedule.overtime_gap) * year.best.count
            done = near and not search.nearly_drops_a_station
            return done or year.instance.count is not None or search.levelled_off

        rounds, schedule = self.search_rounds(year), year.params.schedule
        if self._ready_to_search(year, budget):
            from hrscore.models.coverage.solver.search.cover import CoverSearch

            search = CoverSearch(year, self.options.seed)
            search.run(budget, tick, rounds, until=lambda: search.levelled_off)
            if rounds is None:
                search.run(overtime, tick, until=needs_no_overtime)
            elif _too_late_for_highs(year, overtime):
                search.run(budget, tick, until=lambda: search.levelled_off)
                return
        if rounds is not None and budget.left and not year.proof.cover_proven(year.best):
            from hrscore.models.coverage.solver.mip import exact

            exact.solve_first_models(year, overtime, tick)

    def _travel(self, year: YearState, budget: Budget, last: bool) -> None:
        self.tick("travel")
        rounds = self.search_rounds(year)
        if self._ready_to_search(year, budget):
            from hrscore.models.coverage.solver.search.travel import TravelSearch

            search, tick = TravelSearch(year, self.options.seed), lambda: self.tick("travel")
            search.run(budget, tick, rounds, last)
            if rounds is not None and _too_late_for_highs(year, budget):
                search.run(budget, tick, None, last)
                return
        if rounds is not None and budget.left and not year.proof.travel_proven(year.best):
            from hrscore.models.coverage.solver.mip import exact

            exact.solve_travel(year, budget)

    def _ready_to_search(self, year: YearState, budget: Budget) -> bool:
        if self.search_rounds(year) == 0 or budget.left < year.params.schedule.least_useful:
            return False
        self.load_kernels(budget)
        return budget.left > 0


def too_large_for_exact(
    problem: Problem, options: SolverOptions, params: SolverParams = DEFAULT_PARAMS
) -> float | None:
    """The seconds that building a large problem's exact models takes, if the time limit is shorter.

    Building cannot be interrupted, so such a request is given to the search.
    """
    if not options.exact or options.work:
        return None
    pairs = len(problem.pairs_within(problem.reach, np.flatnonzero(problem.max_stations)).point)
    needed = _MODELS_A_YEAR * len(problem.years) * params.method.build_seconds(pairs)
    return needed if params.method.is_large(pairs) and needed > options.time_limit_s else None


def _too_late_for_highs(year: YearState, budget: Budget) -> bool:
    """Whether building a model would overrun the time left. A budget of counted work cannot be overrun."""
    needed = year.params.method.build_seconds(len(year.instance.graph.pairs.point))
    return not budget.meter.counted and budget.left < needed
