"""The first two models at national size: annealing on one core, and bounds or more annealing on the other.

The rounds do not depend on the budget, so a longer solve passes through every plan of a shorter one.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.solver.bounds.cover import CoverBounds
from hrscore.models.coverage.solver.search.annealer import anneal_in_halves
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.count_annealer import CountAnnealer
from hrscore.models.coverage.solver.search.cover_annealer import CoverAnnealer, station_value
from hrscore.models.coverage.solver.search.levelling import Levelling
from hrscore.models.coverage.solver.state import YearState
from hrscore.models.runtime.budget import Budget
from hrscore.models.runtime.rounds import rounds, side_by_side


class CoverSearch:
    """The search for the fewest stations and the most vehicles served, in three phases.

    The bound runs alone until its fractional solution can choose the candidates. A few annealing passes with
    a free count follow, and then windows. Most window rounds seek the target with one station fewer than the
    incumbent, from the siting ``smaller``. The others serve more vehicles with the incumbent's count. Each
    kind of round supplies starting sitings to the other.
    """

    def __init__(self, year: YearState, seed: int) -> None:
        self.year, self.seed, self.params = year, seed, year.params.cover
        self.bounds, self.number = CoverBounds(year), 0
        self.smaller: Ints | None = None
        self.levelling = Levelling(self.params.patience)
        #: The sweeps of the passes still to come, and the one under way.
        self.passes = list(self.params.free_count.passes)
        self.cooling: CountAnnealer | None = None
        self.candidates, self.guided = Candidates.of(year.best, year.params.neighbourhood, None), False

    def run(
        self,
        budget: Budget,
        tick: Callable[[], None],
        most_rounds: int | None = None,
        until: Callable[[], bool] = lambda: False,
    ) -> None:
        for number in rounds(budget):
            if until() or self.year.proof.cover_proven(self.year.best) or number == most_rounds:
                return
            self.run_round()
            self.levelling.note(self._gap)
            tick()

    def run_round(self) -> None:
        best, params, self.number = self.year.best, self.params, self.number + 1
        bound = self.bounds.rising
        if bound and self.bounds.fractional is None:
            bound.ascend(params.round_work, best)
        elif self._may_shrink and (self.cooling or self.passes):
            self._free_count_round()
        else:
            self._window_round()
        self.bounds.update()

    def _free_count_round(self) -> None:
        best, params = self.year.best, self.params
        if self.cooling is None:
            self._relist()
            unit = self._station_worth
            seed = self.seed, self.number, 0
            self.cooling = CountAnnealer(
                self.candidates, best.stations, seed, params, unit, self.passes.pop(0)
            )
        tasks: list[Callable[[], None]] = [partial(self.cooling.advance, params.round_work)]
        if bound := self.bounds.rising:
            tasks.append(partial(bound.ascend, params.round_work, best))
        side_by_side(*tasks)
        if self.cooling.finished:
            if self.cooling.result is not None:
                self._offer([self.cooling.result])
            self.cooling = None

    def _window_round(self) -> None:
        best, params = self.year.best, self.params
        due = not self.guided or self.number % params.relist_every == 0
        rows_changed = self.candidates.all_rows_met == bool(best.uncovered)
        if rows_changed or due:
            self._relist()
        settled = best.served >= self.year.proof.served_bound(best)
        shrinking = self._may_shrink and (settled or self.number % params.same_count_every != 0)
        start = self.smaller if shrinking and self.smaller is not None else best.stations

        valid: list[list[Ints]] = [[], []]
        annealer_at, anneal = partial(self._annealer, seeks_target=shrinking), partial(self._anneal, valid)
        if bound := self.bounds.rising:
            annealers = [annealer_at(0, start)]
            side_by_side(partial(anneal, 0, annealers[0]), partial(bound.ascend, params.round_work, best))
        else:
            annealers = anneal_in_halves(start, annealer_at, anneal)
        self._offer([*valid[0], *valid[1]])
        self._carry_on(min(annealers, key=lambda annealer: (annealer.count, annealer.rank)))

    @property
    def levelled_off(self) -> bool:
        return self.levelling.levelled_off and not self.bounds.rising

    @property
    def _gap(self) -> float:
        """The gap to the bounds, in vehicles. A station, or a point beyond the backstop, is a full load."""
        best, proof = self.year.best, self.year.proof
        given = best.instance.count is not None
        first = best.beyond - proof.beyond_bound(best) if given else best.count - proof.station_bound
        return first * best.instance.max_capacity + proof.served_bound(best) - best.served

    @property
    def nearly_drops_a_station(self) -> bool:
        spare = self.year.best.served - self.year.instance.target
        return self._may_shrink and spare >= self.params.nearly_spare * self._station_worth

    @property
    def _station_worth(self) -> float:
        """The vehicles that one more station serves in the linear relaxation."""
        theta = self.bounds.count.theta if self.bounds.count else 0.0
        return 1 / max(theta, 1 / self.year.instance.max_capacity)

    @property
    def _may_shrink(self) -> bool:
        return self.year.instance.count is None and not self.year.proof.count_proven(self.year.best)

    def _relist(self) -> None:
        fractional, keep = self.bounds.fractional, [] if self.smaller is None else [self.smaller]
        self.candidates = Candidates.of(self.year.best, self.year.params.neighbourhood, fractional, keep)
        self.guided = fractional is not None
        #: By lane (core): the penalty weights that its annealer has reached for the candidates' rows.
        self.weights = [np.zeros(self.candidates.rows.shape[0])] * 2

    def _annealer(self, lane: int, stations: Ints, seeks_target: bool) -> CoverAnnealer:
        best, instance, served = self.year.best, self.year.instance, self.bounds.served
        unit = station_value(best, self.params)
        if instance.max_capacity >= instance.total and served and not self.bounds.essential.shape[0]:
            # Where no station fills up, the cities make the mean load far more than a station's worth.
            unit = min(unit, max(2 * served.station_price, 1.0))
        annealer = CoverAnnealer(self.candidates, stations, (self.seed, self.number, lane), self.params, unit)
        annealer.seeks_target, annealer.scoring.row_weights[:] = seeks_target, self.weights[lane]
        annealer.served_bound = self.year.proof.served_bound(best)
        return annealer

    def _anneal(self, valid: list[list[Ints]], lane: int, annealer: CoverAnnealer) -> None:
        """Anneal windows for a round. Whenever the target is met, note the siting and drop a station."""
        stop, self.weights[lane] = annealer.work + self.params.round_work, annealer.scoring.row_weights
        while annealer.work < stop:
            while annealer.seeks_target and annealer.meets_target:
                valid[lane].append(annealer.stations)
                if annealer.count <= self.year.proof.station_bound or not annealer.resize(add=False):
                    return
            annealer.improve_window(self.params.window)

    def _offer(self, sitings: list[Ints]) -> None:
        for stations in sorted(sitings, key=lambda stations: stations.sum()):
            if self.year.offer(stations, travel_too=False):
                return

    def _carry_on(self, result: CoverAnnealer) -> None:
        """Pass the round's best result on to the incumbent and to ``smaller``."""
        year = self.year
        if result.meets_target or year.instance.count is not None:
            self._offer([result.stations])
        elif result.count < year.best.count:
            self.smaller = result.stations
            if result.count + 1 == year.best.count and result.resize(add=True) and result.meets_target:
                self._offer([result.stations])
            return
        if self.smaller is not None and self.smaller.sum() >= year.best.count:
            self.smaller = None
        if self._may_shrink and self.smaller is not None and result.resize(add=False):
            result.seeks_target = True
            same_count = result.count == self.smaller.sum()
            if same_count and result.rank < self._annealer(0, self.smaller, True).rank:
                self.smaller = result.stations
