"""Site early stations with the later years in view, starting from the year-by-year plan."""

import math
from dataclasses import replace

import numpy as np

from hrscore.solve.allocate import Layout
from hrscore.solve.budget import Budget
from hrscore.solve.foresight import Foresight
from hrscore.solve.improver import Improver
from hrscore.solve.year import Year

#: The look-ahead search has placed the stations for cover, so polishing is mostly for travel.
_COVER_SHARE = 0.25


def look_ahead(foresight: Foresight, improver: Improver, budget: Budget) -> None:
    before = foresight.current
    if foresight.proven or not budget.left:
        return
    improver.tick("look_ahead")
    if improver.is_whole(foresight.chain.years[0].instance):
        _solve_jointly(foresight, budget.share(0.6))
    else:
        improver.load_kernels(budget)
        from hrscore.solve.look_ahead_search import search

        if budget.left:
            search(foresight, improver, budget.share(0.55))
    if foresight.current < before:
        for position in range(len(foresight.weights)):
            _polish(foresight, position, improver, budget.share(1 / (len(foresight.weights) - position)))


def _solve_jointly(foresight: Foresight, budget: Budget) -> None:
    from hrscore.models.stages import look_ahead_model
    from hrscore.solve import exact, highs

    # A site must have room in every year for what any earlier year may build there.
    uppers = np.maximum.accumulate([proof.instance.upper for proof in foresight.alone])
    years = [
        replace(proof.instance, upper=upper) for proof, upper in zip(foresight.alone, uppers, strict=True)
    ]
    whole = foresight.chain.problem.discount_rate is None
    starts = [year.best.stations for year in foresight.chain.years]
    outcome = highs.run(
        look_ahead_model(years, foresight.weights), starts, budget, exact.WHOLE_GAP if whole else 0.0
    )
    if outcome.stations is not None:
        foresight.offer(0, outcome.stations)
    if outcome.bound is not None:
        foresight.joint_bound = math.ceil(outcome.bound - 1e-4) if whole else outcome.bound


def _polish(foresight: Foresight, position: int, improver: Improver, budget: Budget) -> None:
    """Take a year through the three models again, as far as the later years allow."""
    chain, before = foresight.chain, foresight.current
    saved = [Year(year.best, year.proof) for year in chain.years]
    improver.improve(
        chain.years[position], budget.share(1 if position + 1 == len(saved) else 0.6), _COVER_SHARE
    )
    if foresight.current <= before:
        return
    # Moving among the sites that the next year builds anyway leaves the later years as they are.
    chain.years[:] = saved
    year, later = saved[position], saved[position + 1].best.stations
    confined = replace(year.instance, upper=np.minimum(later, year.instance.upper))
    within = Year.of(Layout(confined, year.best.stations))
    improver.improve(within, budget, _COVER_SHARE)
    if year.offer(within.best.stations):
        chain.years[position + 1] = Year.of(Layout(chain.instance(position + 1, year.best.stations), later))
