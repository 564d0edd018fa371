"""Annealing for the most of the baseline's sites that the allowance leaves room for.

With all the stations that are allowed, it maximises vehicles served + b x sites kept. The bonus b rises while
enough vehicles are served and falls while too few are (strategic oscillation), so the search swings about
the edge of the allowance and gives up the sites that cost most. Where nearly every vehicle must be served
there is no room to swing: a window that loses one is undone, and each window draws its own bonus.
"""

from collections.abc import Sequence

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.kernels.moves import Placement
from hrscore.models.coverage.solver.params import SolverParams, Window
from hrscore.models.coverage.solver.search.annealer import Rank, cooling
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.cover_annealer import NEVER, CoverAnnealer, station_value
from hrscore.models.coverage.solver.steady.allowance import Allowance, kept
from hrscore.models.coverage.solver.strategy import Strategy
from hrscore.models.runtime.budget import Budget
from hrscore.models.runtime.rounds import rounds, side_by_side

_NONE_VALID = (-1, -1)


class _KeepAnnealer(CoverAnnealer):
    def __init__(
        self,
        candidates: Candidates,
        start: Siting,
        baseline: Ints,
        allowance: Allowance,
        seed: Sequence[int],
        params: SolverParams,
    ) -> None:
        super().__init__(candidates, start.stations, seed, params.cover, station_value(start, params.cover))
        self.baseline, self.allowance, self.steady = baseline, allowance, params.steady
        bonuses = self.steady.first_bonus * self.unit * np.array([1.0, self.steady.further_station])
        self.scoring = self.scoring._replace(baseline=baseline, bonuses=bonuses, screened_share=0.0)
        while self.count != allowance.most_stations and self.resize(self.count < allowance.most_stations):
            pass
        #: The best valid siting so far: the baseline's (sites, stations) that it keeps, and its own stations.
        self.most_kept, self.best = _NONE_VALID, start.stations

    def run_round(self) -> None:
        steady, bonuses = self.steady, self.scoring.bonuses
        stop = self.work + min(steady.round_work, steady.work_per_site * int(self.allowed.sum()))
        while self.work < stop:
            self.improve_window(steady.deep if self.random.random() < steady.deep_share else steady.quick)
            valid = not any(self.rank[:2]) and self.served >= self.allowance.least_served
            if valid and (now := kept(self.stations, self.baseline)) >= self.most_kept:
                self.most_kept, self.best = now, self.stations
            least, most = steady.bonus_range
            opening = self.most_kept == _NONE_VALID and bonuses[0] > steady.opening_bonus * self.unit
            step = steady.opening_step if opening else steady.bonus_steps[valid]
            bonus = np.clip(bonuses[0] / self.unit * step, least, most)
            if self._serves_nearly_all:
                bonus = self.random.choice(steady.strict_bonuses)
            bonuses *= bonus * self.unit / bonuses[0]

    @property
    def rank(self) -> Rank:
        """Rows unmet beyond those allowed, vehicles short of a hard limit, and minus the objective."""
        unmet = int(self.placement.unmet[0]) + self.instance.unmeetable - self.allowance.most_beyond
        short = int((self.scoring.floors - self.flow.served).clip(0).sum())
        if self._serves_nearly_all:
            short += max(self.allowance.least_served - self.served, 0)
        sites, stations = kept(self.stations, self.baseline)
        first, further = self.scoring.bonuses
        return max(unmet, 0), short, -(self.served + first * sites + further * (stations - sites))

    def _deficit_sites(self) -> Ints:
        if any(self.rank[:2]):
            return super()._deficit_sites()
        return np.flatnonzero((self.stations < self.baseline) & self.allowed)

    def _anneal(self, placement: Placement, window: Window, work: int) -> None:
        params, scoring = self.params, self.scoring
        scoring.floor_weights[:] = params.floor_weights[1] * (scoring.floors > 0)
        least, rise, remembered = params.row_weights
        if self.instance.vehicles_first:
            rise = 0.0
        elif self.candidates.all_rows_met:
            scoring.row_weights[:] = np.maximum(least * self.unit, scoring.row_weights * remembered)
        else:
            scoring.row_weights[:], rise = self.random.choice(self.steady.row_weights) * self.unit, 0.0
        unit = scoring.bonuses[0] / self.steady.first_bonus if self._serves_nearly_all else self.unit
        heat = unit * self.random.choice(window.heats)
        temperatures = heat * cooling(params.temperatures, params.levels)
        work //= len(temperatures)
        self.sweep(placement, scoring, temperatures, work, rise * self.unit, NEVER)


def keep_most(
    starts: Sequence[Siting],
    baseline: Ints,
    allowance: Allowance,
    params: SolverParams,
    strategy: Strategy,
    budget: Budget,
) -> list[Siting]:
    """Anneal each start on its own core. Returns each one's best siting, which may break the allowance."""
    instance, steady, seed = starts[0].instance, params.steady, strategy.options.seed
    candidates = Candidates(
        instance,
        params.neighbourhood,
        instance.upper > instance.lower,
        np.minimum(baseline, 1.0),
        all_rows_met=allowance.most_beyond == instance.unmeetable,
    )

    def annealer_at(number: int, lane: int, start: Siting) -> _KeepAnnealer:
        return _KeepAnnealer(candidates, start, baseline, allowance, (seed, number, lane), params)

    annealers = [annealer_at(0, lane, start) for lane, start in enumerate(starts)]
    ideal, best, stale = kept(instance.upper, baseline), _NONE_VALID, 0
    # Taking out the surplus stations may have used up the time, and only a round records the result.
    for number in rounds(budget, at_least=1):
        side_by_side(*(annealer.run_round for annealer in annealers))
        strategy.tick("steady")
        annealers.sort(key=lambda annealer: annealer.most_kept, reverse=True)
        before, best = best, annealers[0].most_kept
        stale = stale + 1 if best == before else 0
        if best == ideal or stale == steady.patience:
            break
        if (number + 1) % steady.restart_every == 0 and annealers[-1].most_kept < best:
            annealers[-1] = annealer_at(number + 1, 1, Siting(instance, annealers[0].best))
    return [Siting(instance, annealer.best) for annealer in annealers]
