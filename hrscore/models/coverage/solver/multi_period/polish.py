"""Improving one year of a plan whose years were chosen together."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.state import Horizon, YearState
from hrscore.models.coverage.solver.strategy import Strategy
from hrscore.models.runtime.budget import Budget


def polish(
    horizon: Horizon,
    position: int,
    strategy: Strategy,
    budget: Budget,
    acceptable: Callable[[], bool],
    cover_share: float | None = None,
) -> None:
    """Take a year through the three models again, as far as the plan of all years stays acceptable."""
    saved = [replace(year) for year in horizon.rebuild_all()]
    share = 1 if position + 1 == len(saved) else horizon.params.schedule.polish_freely
    strategy.improve(horizon.years[position], budget.share(share), cover_share)
    if acceptable():
        return
    # Moving among the sites that the next year builds anyway leaves the later years as they are.
    horizon.years[:] = saved
    year, later = saved[position], [each.best.stations for each in saved[position + 1 :]]
    built_next = horizon.problem.with_planned(later[0], position, position + 1)
    confined = replace(year.instance, upper=np.minimum(built_next, year.instance.upper))
    within = YearState.of(Siting(confined, year.best.stations), year.params)
    strategy.improve(within, budget, cover_share)
    if year.offer(within.best.stations):
        horizon.adopt(position + 1, later)
