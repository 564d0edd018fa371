"""A year's stages as whole Pyomo models.

HiGHS solves a relaxation (see ``scaling``), and the siting that it returns is judged exactly. Nearly always
the two agree. If not, that siting is ruled out and HiGHS runs again. The bound is then the weaker of HiGHS's
on the sitings that remain and the exact figures of those ruled out.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyomo.core as pyo

from hrscore.core.arrays import Ints
from hrscore.models import highs
from hrscore.models.coverage.formulation import constraints, stages
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.mip.scaling import in_batches, in_mean_trips
from hrscore.models.coverage.solver.state import YearState
from hrscore.models.runtime.budget import Budget

#: Counts of stations, points and vehicles are whole, so a gap below one is none.
WHOLE_GAP = 0.9
#: HiGHS's bounds on figures that need not be whole are weakened by this share, to allow for its tolerances.
MARGIN = 1e-7


class Outcome(NamedTuple):
    #: By year, or None if HiGHS has no solution.
    stations: list[Ints] | None
    #: As in ``hrscore.models.highs.Outcome``.
    bound: float | None
    finished: bool


def run_highs(
    model: pyo.ConcreteModel, starts: Sequence[Ints], budget: Budget, gap: float, enough: float = -math.inf
) -> Outcome:
    """Solve a model of one year or of several, starting from each year's stations, and read them back."""
    blocks = list(model.year.values()) if hasattr(model, "year") else [model]
    for block, start in zip(blocks, starts, strict=True):
        for site, z in block.z.items():
            z.value = int(start[site])
    size = sum(len(block.x) + len(block.z) for block in blocks)
    found, bound, finished = highs.run(model, size, budget, gap, enough)
    if not found:
        return Outcome(None, bound, finished)
    sitings = [np.zeros_like(start) for start in starts]
    for block, stations in zip(blocks, sitings, strict=True):
        stations[list(block.z)] = [round(z.value) for z in block.z.values()]
    return Outcome(sitings, bound, finished)


def solve_first_models(year: YearState, budget: Budget, tick: Callable[[], None]) -> None:
    """The count or the backstop and then the vehicles served, or with vehicles first the other way round."""
    first, second = (
        (solve_cover, solve_backstop_second) if year.instance.vehicles_first else (solve_count, solve_cover)
    )
    tick()
    first(year, budget.share(year.params.schedule.highs_count))
    tick()
    second(year, budget)


def solve_count(year: YearState, budget: Budget, enough: float = -math.inf) -> None:
    """The fewest stations or, where their number is given, the fewest points beyond the backstop."""
    instance, runs = in_batches(year.instance).instance, _Runs(year, budget)
    for best in runs:
        if year.proof.count_proven(best):
            return
        if instance.count is not None:
            if (bound := runs.solve(stages.backstop_model(instance, instance.count), WHOLE_GAP)) is not None:
                year.proof.record_beyond(bound + instance.unmeetable)
            return
        bound = runs.solve(
            stages.station_number_model(instance), WHOLE_GAP, best.instance.target, enough + 0.5
        )
        # The incumbent is never ruled out, so an infinite bound could only be a numerical fault.
        if bound is not None and math.isfinite(bound):
            year.proof.record_stations(bound)
        if runs.tried and runs.tried[-1].feasible:
            return


def solve_cover(year: YearState, budget: Budget) -> None:
    (instance, batch), runs = in_batches(year.instance), _Runs(year, budget)
    for best in runs:
        if best.served >= year.proof.served_bound(best):
            return
        ruled_out = [siting.served for siting in runs.tried if siting.meets_floors]
        uncovered = None if instance.vehicles_first else best.uncovered
        bound = runs.solve(stages.max_cover_model(instance, best.count, uncovered), WHOLE_GAP)
        if bound is not None:
            remaining = batch * math.floor(bound * (1 + MARGIN) + 0.01) if math.isfinite(bound) else 0
            year.proof.record_served(best.count, best.beyond, max([remaining, *ruled_out]))


def solve_backstop_second(year: YearState, budget: Budget) -> None:
    (instance, batch), runs = in_batches(year.instance), _Runs(year, budget)
    for best in runs:
        if year.proof.count_proven(best):
            return
        # The plan is as good as any siting that was ruled out and serves as many.
        model = stages.backstop_second_model(instance, best.count, int(best.served // batch))
        if (bound := runs.solve(model, WHOLE_GAP, best.served)) is not None:
            year.proof.record_beyond(min(bound + instance.unmeetable, best.beyond), best.served)


def solve_travel(year: YearState, budget: Budget) -> None:
    (batched, batch), runs = in_batches(year.instance), _Runs(year, budget)
    for best in runs:
        if year.proof.travel_proven(best):
            return
        instance, unit = in_mean_trips(batched, best.travel / best.served)
        rivals = [siting for siting in runs.tried if siting.feasible and siting.cover_rank == best.cover_rank]
        model = stages.p_median_model(instance, best.count, best.uncovered, int(best.served // batch))
        if (bound := runs.solve(model, 0.0, best.served)) is not None:
            remaining = bound * unit * batch - MARGIN * best.travel
            year.proof.record_travel(
                best, min([remaining, *(each.allocation.travel_bound for each in rivals)])
            )


class _Runs:
    """Runs of HiGHS on one model, each without the sitings of the runs before."""

    def __init__(self, year: YearState, budget: Budget) -> None:
        self.year, self.budget = year, budget
        self.tried: list[Siting] = []
        self.goes_on = True

    def __iter__(self) -> Iterator[Siting]:
        """The best siting before each run, for as long as the last run has given a siting to rule out."""
        while self.goes_on and len(self.tried) < self.year.params.method.highs_runs and self._has_time:
            yield self.year.best

    @property
    def _has_time(self) -> bool:
        """Whether there is time for another run. Building a large model cannot be interrupted."""
        method, pairs = self.year.params.method, len(self.year.instance.graph.pairs.point)
        timed_and_large = method.is_large(pairs) and not self.budget.meter.counted
        return self.budget.left > (method.build_seconds(pairs) if timed_and_large else 0)

    def solve(
        self, model: object, gap: float, wanted: float = math.inf, enough: float = -math.inf
    ) -> float | None:
        """HiGHS's bound on the sitings that remain, infinite if there is none, or None if it has no bound.

        A tried siting that serves fewer than ``wanted`` rules out all others with the same minimum cut.
        """
        for siting in self.tried:
            constraints.exceeds(model, siting.stations, siting.bottleneck(wanted))
        outcome = run_highs(model, [self.year.best.stations], self.budget, gap, enough)
        self.goes_on = outcome.finished and outcome.stations is not None
        if outcome.stations is None:
            return math.inf if outcome.finished and self.tried else None
        best = self.year.best
        same = np.array_equal(outcome.stations[0], best.stations)
        self.tried.append(best if same else Siting(best.instance, outcome.stations[0]))
        self.year.keep_if_better(self.tried[-1])
        return outcome.bound
