"""Bounds of the free problem for a siting that is not to be moved.

The bounds on the vehicles served and on travel hold for a given count, so the free search's do not cover a
siting with more stations. A later year's also rest on the stations before it.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hrscore.solve.runtime.budget import Budget
from hrscore.solve.runtime.rounds import rounds, side_by_side
from hrscore.solve.state import YearState
from hrscore.solve.strategy import Strategy


def raise_bounds(year: YearState, strategy: Strategy, budget: Budget) -> None:
    if year.proven or budget.left < year.params.schedule.least_useful:
        return
    if strategy.search_rounds(year) == 0:
        _with_highs(year, budget)
    else:
        strategy.load_kernels(budget)
        _with_lagrangians(year, budget, lambda: strategy.tick("steady"))


def _with_highs(year: YearState, budget: Budget) -> None:
    """Each model gets a copy of the year, whose better sitings are thrown away. The proof is shared."""
    from hrscore.solve.mip import exact

    first = exact.solve_backstop_second if year.instance.vehicles_first else exact.solve_count
    models: list[Callable[[YearState, Budget], None]] = [first, exact.solve_cover, exact.solve_travel]
    for done, solve in enumerate(models):
        solve(replace(year), budget.share(1 / (len(models) - done)))


def _with_lagrangians(year: YearState, budget: Budget, tick: Callable[[], None]) -> None:
    from hrscore.solve.bounds.cover import CoverBounds
    from hrscore.solve.search.travel import travel_bound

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
