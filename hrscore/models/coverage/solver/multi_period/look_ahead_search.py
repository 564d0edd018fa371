"""Look-ahead at national size.

A later year needs one more station for each station's load that the earlier stations leave unserved.
So the search places a year's stations to serve the most in that year and the later ones together.
"""

from functools import partial

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.bounds.cover import CoverBounds
from hrscore.models.coverage.solver.construct.greedy import first_siting
from hrscore.models.coverage.solver.multi_period.objective import LookAheadState
from hrscore.models.coverage.solver.search.annealer import anneal_in_halves
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.cover_annealer import CoverAnnealer
from hrscore.models.coverage.solver.state import YearState
from hrscore.models.coverage.solver.strategy import Strategy
from hrscore.models.runtime.budget import Budget
from hrscore.models.runtime.rounds import rounds, side_by_side


def search(ahead: LookAheadState, strategy: Strategy, budget: Budget) -> None:
    schedule, last = ahead.horizon.params.schedule, len(ahead.weights) - 1
    fractional = bound_each_year(ahead, strategy, budget.share(schedule.look_ahead_bounds))
    for position in range(last):
        if not ahead.proven and budget.left:
            # Later years add stations where they fill up, which leaves little to gain from them.
            share = budget.share(schedule.look_ahead_year if position + 1 < last else 1)
            _search_year(ahead, position, fractional, strategy, share)


def bound_each_year(ahead: LookAheadState, strategy: Strategy, budget: Budget) -> Floats | None:
    """Bound each year's count with nothing built before it. Returns the mean fractional solution."""
    params = ahead.horizon.params
    every = [CoverBounds(YearState(first_siting(p.instance, params), p, params)) for p in ahead.alone]
    for _ in rounds(budget):
        rising = [(each.count, each.year) for each in every if each.count and each.rising is each.count]
        if not rising:
            break
        behind = sorted(rising, key=lambda entry: entry[0].steps)[:2]
        tasks = [partial(bound.ascend, params.look_ahead.round_work, year.best) for bound, year in behind]
        side_by_side(*tasks)
        for bound, year in behind:
            bound.report(year.proof)
        strategy.tick("look_ahead")
    known = [bounds.fractional for bounds in every if bounds.fractional is not None]
    return np.mean(known, axis=0) if known else None


def _search_year(
    ahead: LookAheadState, position: int, fractional: Floats | None, strategy: Strategy, budget: Budget
) -> None:
    year, weights, params = ahead.horizon.years[position], ahead.weights[position:], ahead.horizon.params
    if not year.best.new:
        return
    later = [(ahead.alone[at].instance, w / sum(weights)) for at, w in enumerate(weights[1:], position + 1)]
    candidates, stations = Candidates.of(year.best, params.neighbourhood, fractional), year.best.stations
    load = year.instance.max_capacity / params.cover.load_factors[1]

    def annealer_at(number: int, lane: int, start: Ints) -> CoverAnnealer:
        seed = strategy.options.seed, number, lane
        return CoverAnnealer(candidates, start, seed, params.cover, load, later)

    def anneal(_: int, annealer: CoverAnnealer) -> None:
        while annealer.work < params.look_ahead.round_work:
            annealer.improve_window(params.look_ahead.window)

    for number in rounds(budget):
        annealers = anneal_in_halves(stations, partial(annealer_at, number), anneal)
        best = min(annealers, key=lambda annealer: annealer.rank)
        while best.meets_target and best.resize(add=False):
            pass
        while not best.meets_target and best.resize(add=True):
            pass
        stations = best.stations
        if (number + 1) % params.look_ahead.judge_every == 0:
            ahead.offer(position, [stations])
        strategy.tick("look_ahead")
    ahead.offer(position, [stations])
