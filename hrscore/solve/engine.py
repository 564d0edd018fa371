"""The way into the solver: a first plan at once, then better ones for as long as the budget lasts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from hrscore.plan import Solution
from hrscore.problem import Problem
from hrscore.scenario import NetworkName, SolverOptions
from hrscore.solve.budget import Budget, Meter
from hrscore.solve.chain import Chain
from hrscore.solve.foresight import Foresight, looks_ahead
from hrscore.solve.improver import Improver, Stage
from hrscore.solve.look_ahead import look_ahead

#: Shares of the time. The first year has the most stations to place freely, and every later year builds
#: on it. The last has the most stations, and no year to pass its time on to.
_FIRST_YEAR_WEIGHT, _LAST_YEAR_WEIGHT = 2.0, 1.3
#: What the first year may take while its count is far from proven.
_OVERTIME_SHARE = 0.68
#: The share of a look-ahead solve that goes to the year-by-year plan.
_SEQUENTIAL_SHARE = 0.45
#: What a network may take of the time left, while a larger one waits.
_SMALL_NETWORK_SHARE = 0.55
#: Showing a plan means completing its later years. At most this share of the time goes to that.
_SHOWING_SHARE = 0.1


@dataclass(frozen=True)
class Progress:
    network: NetworkName
    year: int
    stage: Stage
    fraction: float
    #: Set when there is a new solution, complete and verified.
    solution: Solution | None = None


def first_solution(problem: Problem, hints: Sequence[Solution] = ()) -> Solution:
    """A valid solution that needs neither numba nor Pyomo. Hints are solutions of similar problems."""
    return _Run(problem, hints, Meter(counted=False), lambda *_: None).solution


def solve_networks(
    problems: Sequence[Problem],
    options: SolverOptions,
    *,
    hints: Sequence[Solution] = (),
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> dict[NetworkName, Solution]:
    """Solve within one budget. After a cancel it returns the best so far."""
    meter = Meter(options.work is not None, cancelled)
    budget = Budget(meter, options.work or options.time_limit_s)

    def report(network: NetworkName, year: int, stage: Stage, solution: Solution | None) -> None:
        if progress:
            progress(Progress(network, year, stage, min(meter.spent / budget.end, 1.0), solution))

    runs = [_Run(problem, hints, meter, report) for problem in problems]
    # Small networks are often proven early, and leave their time to the large.
    by_size = sorted(runs, key=lambda run: len(run.chain.graph.pairs.point))
    for position, run in enumerate(by_size):
        run.improve(
            options,
            budget.share(1 if position + 1 == len(runs) else _SMALL_NETWORK_SHARE),
            shows=progress is not None,
        )
    return {run.chain.problem.network: run.solution for run in runs}


class _Run:
    """One network from its first solution to its last."""

    def __init__(
        self,
        problem: Problem,
        hints: Sequence[Solution],
        meter: Meter,
        report: Callable[[NetworkName, int, Stage, Solution | None], None],
    ) -> None:
        self.meter, self.report = meter, report
        self.started = meter.seconds
        self.chain = Chain(problem, hints)
        self.foresight: Foresight | None = None
        self.position = 0
        self._show("first")

    def improve(self, options: SolverOptions, budget: Budget, shows: bool) -> None:
        chain, years = self.chain, len(self.chain.problem.years)
        if chain.problem.hand_picked is not None:
            return
        self.started = self.meter.seconds - self.solution.seconds
        improver = Improver(options, lambda stage: self._tick(stage, shows))
        improver.prepare(chain.years, budget)
        # Keep back the time that completing the last solution will take.
        budget = budget.less(0 if self.meter.counted else self.showing_seconds / 2)
        sequential = budget.share(_SEQUENTIAL_SHARE) if looks_ahead(chain.problem) else budget
        weights = [_FIRST_YEAR_WEIGHT, *[1.0] * (years - 2), _LAST_YEAR_WEIGHT][:years]
        for self.position in range(years):
            if sequential.left:
                share = sequential.share(weights[self.position] / sum(weights[self.position :]))
                overtime = sequential.share(_OVERTIME_SHARE) if self.position == 0 and years > 2 else None
                last = self.position + 1 == years
                improver.improve(chain.year(self.position), share, last=last, overtime=overtime)
        if looks_ahead(chain.problem):
            self.position, self.foresight = 0, Foresight(chain)
            look_ahead(self.foresight, improver, budget)
        self._show("travel")

    def _tick(self, stage: Stage, shows: bool) -> None:
        due = (self.meter.seconds - self.shown_at) * _SHOWING_SHARE > self.showing_seconds
        if shows and due and stage != "compile" and self.foresight is None and self._state() != self.shown:
            self._show(stage)
        else:
            self.report(self.chain.problem.network, self.chain.problem.years[self.position], stage, None)

    def _state(self) -> object:
        return [(year.best, year.proof.fewest_stations) for year in self.chain.years]

    def _show(self, stage: Stage) -> None:
        before, chain = self.meter.seconds, self.chain
        foresight = self.foresight or (Foresight(chain) if looks_ahead(chain.problem) else None)
        solution = foresight.solution() if foresight else chain.solution()
        self.solution = solution.model_copy(update={"seconds": round(self.meter.seconds - self.started, 3)})
        self.shown, self.shown_at = self._state(), self.meter.seconds
        self.showing_seconds = max(self.shown_at - before, 0.05)
        self.report(chain.problem.network, chain.problem.years[self.position], stage, self.solution)
