"""The third model at national size: a dive and annealing on one core, and the bounds on the other."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.core.travel import Pairs
from hrscore.models.coverage.solver.bounds.districts.decomposition import DistrictBound
from hrscore.models.coverage.solver.bounds.lagrangian import LagrangianBound
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.kernels.dominance import essential_rows
from hrscore.models.coverage.solver.params import TravelParams
from hrscore.models.coverage.solver.search.annealer import anneal_in_halves
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.dive import Dive
from hrscore.models.coverage.solver.search.levelling import Levelling
from hrscore.models.coverage.solver.search.relink import relink
from hrscore.models.coverage.solver.search.travel_annealer import TravelAnnealer
from hrscore.models.coverage.solver.state import YearState
from hrscore.models.coverage.solver.state.prices import Prices
from hrscore.models.runtime.budget import Budget
from hrscore.models.runtime.rounds import rounds, side_by_side

#: The district bound's work in a round, as a multiple of the annealer's. Its operations are quicker.
_DISTRICT_WORK = 3


class TravelSearch:
    """The search for least travel. It keeps the count, and serves at least as many vehicles as before."""

    def __init__(self, year: YearState, seed: int) -> None:
        self.year, self.seed, self.params = year, seed, year.params.travel
        best = year.best
        self.lagrangian = travel_bound(year)
        self.guarded, self.short = _near_floor(best, self.params), _short_pairs(best, self.params)
        self.number, self.stagnated, self.improved = 0, False, False
        self.districts: DistrictBound | None = None
        self._relist(None)
        # A dive does not heed the cover rows, so it is of use only where none is open.
        dives = not self.lagrangian.rows.shape[0]
        self.dive = Dive(self.lagrangian, self.candidates, self.pairs, year.params) if dives else None

    def run(self, budget: Budget, tick: Callable[[], None], most_rounds: int | None, last: bool) -> None:
        """Search until it levels off. It waits longer if ``last``, when no later year needs the time."""
        year, params = self.year, self.params
        levelling = Levelling(params.last_patience if last else params.patience)
        offer_every = max(params.offer_work * len(year.instance.graph.pairs.point) // params.round_work, 1)
        for number in rounds(budget):
            levelling.note(year.best.travel - year.proof.travel_bound(year.best))
            gives_up = levelling.levelled_off and self.lagrangian.stalled
            if year.proof.travel_proven(year.best) or number == most_rounds or gives_up:
                break
            self.number += 1
            if self.dive:
                self._dive_round(self.dive)
            elif self.lagrangian.steps < params.guide_steps and not self.lagrangian.stalled:
                self.raise_bound()
            elif (districts := self._open_districts()) is None:
                self._annealing_round(None if self.lagrangian.stalled else self.raise_bound)
            else:
                self._annealing_round(partial(districts.advance, _DISTRICT_WORK * params.round_work))
                year.proof.record_travel(year.best, districts.bound)
            if self.number % offer_every == 0:
                self._offer()
            tick()
        self._offer()

    def raise_bound(self) -> None:
        self.lagrangian.ascend(self.params.round_work, self.year.best)
        self.lagrangian.report(self.year.proof)

    def _open_districts(self) -> DistrictBound | None:
        """The district bound, started when it is due. None if it is not due, not needed or finished."""
        best, params = self.year.best, self.params
        if self.year.proof.travel_bound(best) >= (1 - params.district_gap) * best.travel:
            return None
        suits = not best.uncovered and len(self.lagrangian.sites.point) <= params.district_pairs
        due = self.stagnated or self.number >= params.district_round
        if self.districts is None and suits and due and self.lagrangian.stalled:
            self.districts = DistrictBound(self.lagrangian, best, self.year.params)
        return None if self.districts is None or self.districts.finished else self.districts

    def _relist(self, fractional: Floats | None) -> None:
        best, graph, self.stations = self.year.best, self.year.instance.graph, self.year.best.stations
        self.annealer: TravelAnnealer | None = None
        breadth = self.params.candidates_per_station
        self.candidates = Candidates.of(best, self.year.params.neighbourhood, fractional, breadth=breadth)
        # The pairs in use stay, so that as many vehicles can be served.
        pairs, used, points = graph.pairs, best.flows[0], graph.points
        listed = np.flatnonzero(self.candidates.usable[pairs.site])
        kept = self.short[listed]
        far = np.flatnonzero(~kept & (self.stations > 0)[pairs.site[listed]])
        kept[far] = np.isin(
            pairs.site[listed[far]] * points + pairs.point[listed[far]], used.site * points + used.point
        )
        self.pairs: Pairs = pairs.where(listed[kept])

    def _dive_round(self, dive: Dive) -> None:
        side_by_side(partial(dive.advance, self.params.round_work), self.raise_bound)
        if not dive.under_way:
            year, stations = self.year, dive.fixed.stations
            if Siting(year.instance, stations).cover_rank != year.best.cover_rank:
                stations = relink(year.best, stations, (self.seed, self.number), year.params)
            year.offer(stations)
            self.dive = None
            self._relist(dive.fractional)

    def _annealing_round(self, beside: Callable[[], None] | None) -> None:
        """Anneal on one core while ``beside`` runs on the other, or on both cores if it is None."""
        params = self.params
        if self.number % params.relist_every == 0 or not self.candidates.fractional.any():
            self._offer()
            self._relist(self.lagrangian.fractional)
        start = self.annealer or self._annealer(self.stations)
        if self.districts:
            start.relocation_weights = 1 + self.districts.savings(self.stations, params.relocation_weight)
        before, self.annealer = start.rank, None

        def annealer_at(lane: int, stations: Ints) -> TravelAnnealer:
            if np.array_equal(stations, self.stations):
                return start.fork((self.seed, self.number, lane))
            return self._annealer(stations)

        if beside is None:
            annealers = anneal_in_halves(self.stations, annealer_at, self._anneal)
        else:
            annealers = [annealer_at(0, self.stations)]
            side_by_side(partial(self._anneal, 0, annealers[0]), beside)
        # Merging the halves, or a lucky move, may change the vehicles served. Such results are left out.
        comparable = [each for each in annealers if each.rank[:2] == before[:2]]
        best = self.annealer = min(comparable, key=lambda each: each.rank, default=start)
        self.stations = best.stations
        self.stagnated |= best.rank[2] >= (1 - params.stagnant_gain) * before[2]
        self.improved |= best.rank < before

    def _annealer(self, stations: Ints) -> TravelAnnealer:
        longest = self.params.longest_trip * _long_trip(self.year.best)
        return TravelAnnealer(self.candidates, stations, [0], self.params, self.pairs, self.guarded, longest)

    def _anneal(self, _: int, annealer: TravelAnnealer) -> None:
        stop = annealer.work + self.params.round_work
        while annealer.work < stop:
            deep = self.stagnated and annealer.random.random() < self.params.deep_share
            annealer.improve_window(self.params.deep if deep else self.params.quick)

    def _offer(self) -> None:
        """Offer the annealed siting as the incumbent. Its exact allocation takes about a round's time."""
        if self.improved:
            self.year.offer(self.stations)
        self.improved = False


def travel_bound(year: YearState) -> LagrangianBound:
    """The bound for the count and the vehicles served of the year's best siting, before any ascent."""
    best, instance = year.best, year.instance
    params, trip, starts = year.params.travel, _long_trip(best), []
    if year.cover_prices:
        rows, prices = year.cover_prices
        unit = trip / max(prices.served, 1 / instance.max_capacity)
        starts = [
            prices.times(unit * factor).raised(params.base_price * trip) for factor in params.cover_prices
        ]
    else:
        rows = instance.open_rows if best.uncovered else essential_rows(instance.open_rows)
    if not (starts and rows.shape[0]):
        starts.append(Prices.flat(instance, rows, params.first_price * trip))
    return LagrangianBound("travel", year, rows, *starts)


def first_travel_bound(year: YearState, budget: Budget) -> None:
    """Ascend for a round, and then within the budget until the bound is positive."""
    lagrangian = travel_bound(year)
    for _ in rounds(budget, at_least=1):
        lagrangian.ascend(year.params.travel.round_work, year.best)
        if lagrangian.bound > 0 or lagrangian.stalled:
            break
    lagrangian.report(year.proof)


def _long_trip(siting: Siting) -> float:
    """A scale for costs: the longest pair within reach, or twice the longest trip made if that is less."""
    return float(min(siting.instance.graph.pairs.cost.max(), 2 * siting.flows[0].cost.max()))


def _near_floor(siting: Siting, params: TravelParams) -> np.ndarray:
    instance, (pairs, vehicles) = siting.instance, siting.flows
    served = np.bincount(instance.region[pairs.point], vehicles, len(instance.floors))
    return served < params.near_floor * instance.floors


def _short_pairs(siting: Siting, params: TravelParams) -> np.ndarray:
    """By pair: whether the search keeps it, as its point is near its site (``TravelParams.near_loads``)."""
    instance = siting.instance
    graph, pairs = instance.graph, instance.graph.pairs
    vehicles = instance.demand[pairs.point]
    before = vehicles.cumsum() - vehicles
    load = min(instance.max_capacity, 2 * siting.served / siting.count)
    near_site = before - before[graph.site_start[pairs.site]] < params.near_loads * load

    # Where no station can fill up, moves are cheap, and many more pairs can stay.
    fills = instance.max_capacity < instance.total
    stations = params.near_stations if fills else params.near_stations_uncapacitated
    return (near_site | (graph.nearness < stations * graph.sites / siting.count)) & (vehicles > 0)
