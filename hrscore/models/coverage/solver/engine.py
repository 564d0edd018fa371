"""The way into the solver: a first plan at once, then better ones for as long as the budget lasts."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from hrscore.core.arrays import Ints
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.multi_period.caps import meet_caps
from hrscore.models.coverage.solver.multi_period.look_ahead import look_ahead
from hrscore.models.coverage.solver.multi_period.objective import LookAheadState, looks_ahead
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS, SolverParams
from hrscore.models.coverage.solver.state import Horizon
from hrscore.models.coverage.solver.state.refusals import refuse_above_cap
from hrscore.models.coverage.solver.steady.plan import SteadyPlan
from hrscore.models.coverage.solver.strategy import Strategy, too_large_for_exact
from hrscore.models.protocol import Progress, Stage
from hrscore.models.runtime.budget import Budget, Meter
from hrscore.models.runtime.interrupts import watching_for_ctrl_c
from hrscore.models.runtime.rounds import cpu_seconds, is_starved
from hrscore.plan import Solution
from hrscore.scenario import NetworkName, SolverOptions


def first_solution(
    problem: Problem, hints: Sequence[Solution] = (), params: SolverParams = DEFAULT_PARAMS
) -> Solution | None:
    """A valid solution that needs neither numba nor Pyomo. Hints are solutions of similar problems.

    There is none if it takes a search to keep an early year within a later year's given count.
    """
    return _Run(problem, params, hints, Budget(Meter(counted=False), math.inf), None).solution


def solve_networks(
    problems: Sequence[Problem],
    options: SolverOptions,
    *,
    params: SolverParams = DEFAULT_PARAMS,
    hints: Sequence[Solution] = (),
    progress: Callable[[Progress[Solution]], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> dict[NetworkName, Solution]:
    """Solve within one budget. After a cancel it returns the best so far, and after Ctrl-C nothing.

    Raises InfeasibleError where it is proven that there is no plan, and NoPlanFoundError where it is not.
    """
    with watching_for_ctrl_c() as pressed:
        meter = Meter(options.work is not None, lambda: pressed() or bool(cancelled and cancelled()))
        budget = Budget(meter, options.work or options.time_limit_s)
        runs = [_Run(problem, params, hints, budget, progress) for problem in problems]
        # Small networks are often proven early, and leave their time to the large.
        by_size = sorted(runs, key=lambda run: len(run.horizon.graphs[0].pairs.point))
        # Having a plan for every network comes before improving any.
        for run in by_size:
            run.meet_first_cap(options, budget)
        share = params.schedule.smaller_network
        solutions = {
            run: run.improve(options, budget.share(1 if run is by_size[-1] else share)) for run in by_size
        }
    return {run.horizon.problem.network: solutions[run] for run in runs}


class _Run:
    """One network from its first solution to its last."""

    def __init__(
        self,
        problem: Problem,
        params: SolverParams,
        hints: Sequence[Solution],
        whole: Budget,
        progress: Callable[[Progress[Solution]], None] | None,
    ) -> None:
        self.meter, self.end, self.progress, self.schedule = whole.meter, whole.end, progress, params.schedule
        #: The wall-clock and CPU seconds spent on this network, not counting a turn under way.
        self.seconds = self.cpu_seconds = 0.0
        self.solution: Solution | None = None
        self.ahead: LookAheadState | None = None
        #: With a baseline: the plan that is shown, while ``horizon`` holds the free plan.
        self.steady: SteadyPlan | None = None
        #: The latest sitings that were within the caps, for the years up to the last capped one.
        self.within_caps: list[Ints] | None = None
        self.position = 0
        with self._turn():
            self.horizon = Horizon(problem, params, hints)
            self._show("first")

    def meet_first_cap(self, options: SolverOptions, budget: Budget) -> None:
        """No plan exists until the first year is within a later count, so that may take all the time."""
        if 0 in self.horizon.caps:
            with self._turn():
                year, cap = self.horizon.years[0], self.horizon.caps[0]
                if not self._strategy(options).reduce_count(year, cap, budget):
                    refuse_above_cap(self.horizon.problem, 0, year.proof.station_bound)

    def improve(self, options: SolverOptions, budget: Budget) -> Solution:
        horizon, strategy = self.horizon, self._strategy(options)
        if horizon.problem.hand_picked is None:
            with self._turn():
                strategy.prepare(horizon.years, budget)
                # Keep back the time that completing the last solution will take.
                budget = budget.less(0 if self.meter.counted else self.showing_seconds / 2)
                if horizon.problem.baseline is None:
                    self._plan_freely(strategy, budget, budget)
                else:
                    counts_only = replace(strategy, with_travel=False)
                    self._plan_freely(counts_only, budget.share(self.schedule.free_plan), budget)
                    self.position, self.steady = 0, self.steady or SteadyPlan(horizon)
                    self.steady.improve(strategy, budget)
                self._show("travel", last=True)
        assert self.solution is not None
        return self.solution

    def _strategy(self, options: SolverOptions) -> Strategy:
        if too_large_for_exact(self.horizon.problem, options, self.horizon.params):
            options = options.replace(exact=False)
        return Strategy(options, self._tick)

    def _plan_freely(self, strategy: Strategy, budget: Budget, whole: Budget) -> None:
        """Plan all years, ignoring any baseline. Only meeting the caps may take the ``whole`` budget."""
        horizon, ahead = self.horizon, looks_ahead(self.horizon.problem)
        self._year_by_year(strategy, budget.share(self.schedule.year_by_year) if ahead else budget)
        if not horizon.rebuild_capped():
            meet_caps(horizon, self.within_caps, strategy, whole)
        if ahead:
            self.position, self.ahead = 0, LookAheadState(horizon)
            look_ahead(self.ahead, strategy, budget)

    def _year_by_year(self, strategy: Strategy, budget: Budget) -> None:
        """Improve each year in turn, and stop at one that stays above its cap."""
        horizon, years = self.horizon, len(self.horizon.problem.years)
        for position in range(years):
            if not budget.left:
                return
            self.position, year, cap = position, horizon.rebuild_through(position), horizon.caps.get(position)
            attempt = budget.share(self.schedule.cap_attempt)
            if cap is not None and not strategy.reduce_count(year, cap, attempt):
                return
            share, overtime = self.schedule.for_year(budget, position, years)
            cover = self.schedule.later_cover if position else None
            has_time = share.left >= self.schedule.least_useful
            strategy.improve(year, share, cover, last=position + 1 == years, overtime=overtime)
            if has_time:
                strategy.ensure_travel_bound(year, budget.share(self.schedule.first_travel_bound))
            self._note_if_within_caps()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        self.turn_began = self.meter.seconds, cpu_seconds()
        yield
        self.seconds, self.cpu_seconds = self._spent()

    def _spent(self) -> tuple[float, float]:
        clock, cpu = self.turn_began
        return self.seconds + self.meter.seconds - clock, self.cpu_seconds + cpu_seconds() - cpu

    def _note_if_within_caps(self) -> None:
        horizon = self.horizon
        if horizon.caps and horizon.rebuild_capped():
            self.within_caps = [year.best.stations for year in horizon.years[: max(horizon.caps) + 1]]

    def _tick(self, stage: Stage) -> None:
        due = (self.meter.seconds - self.shown_at) * self.schedule.showing > self.showing_seconds
        # During look-ahead, later years are often outdated. A steady plan is shown again only when final.
        showable = stage != "compile" and not self.ahead and not self.steady
        if self.progress and due and showable and self._state() != self.shown:
            self._show(stage)
        else:
            self._report(stage, None)

    def _report(self, stage: Stage, solution: Solution | None) -> None:
        if self.progress:
            problem, done = self.horizon.problem, min(self.meter.spent / self.end, 1.0)
            self.progress(Progress(problem.network, problem.years[self.position], stage, done, solution))

    def _state(self) -> object:
        return [(year.best, year.proof.station_bound) for year in self.horizon.years]

    def _show(self, stage: Stage, last: bool = False) -> None:
        before, horizon, solution = self.meter.seconds, self.horizon, None
        # When a plan is shown depends on the clock, and counted work must not.
        if stage == "first" or not self.meter.counted:
            self._note_if_within_caps()
        if horizon.rebuild_capped():
            horizon.rebuild_all()
            ahead = self.ahead or (LookAheadState(horizon) if looks_ahead(horizon.problem) else None)
            if horizon.problem.baseline is None:
                solution = ahead.solution() if ahead else horizon.solution()
            else:
                self.steady = self.steady or SteadyPlan(horizon)
                solution = self.steady.solution(ahead)
            seconds, cpu = self._spent()
            starved = not self.meter.counted and is_starved(cpu, seconds)
            record = {"seconds": round(seconds, 3), "cut_short": last and (starved or self.meter.cancelled())}
            self.solution = solution = solution.model_copy(update=record)
        self.shown, self.shown_at = self._state(), self.meter.seconds
        self.showing_seconds = max(self.shown_at - before, 0.05)
        self._report(stage, solution)
