"""The third model at national size: a dive and annealing on one core, and the bounds on the other."""

from collections import deque
from collections.abc import Callable
from functools import partial

import numpy as np

from hrscore.problem import Floats, Ints, Pairs
from hrscore.problem.instance import order_by
from hrscore.solve.bounds.districts.decomposition import DistrictBound
from hrscore.solve.bounds.dominance import essential_rows
from hrscore.solve.bounds.lagrangian import LagrangianBound, Prices
from hrscore.solve.construct.siting import Siting
from hrscore.solve.params import TravelParams
from hrscore.solve.runtime.budget import Budget
from hrscore.solve.runtime.rounds import rounds, side_by_side
from hrscore.solve.search.annealer import anneal_in_halves
from hrscore.solve.search.candidates import Candidates
from hrscore.solve.search.dive import Dive
from hrscore.solve.search.travel_annealer import TravelAnnealer
from hrscore.solve.state import YearState

#: The districts' operations are quicker, so they do so many rounds' work beside one of annealing.
_DISTRICT_WORK = 3


class TravelSearch:
    """Keeps the count and the vehicles served exactly as the cover search left them."""

    def __init__(self, year: YearState, seed: int) -> None:
        self.year, self.seed, self.params = year, seed, year.params.travel
        best, instance = year.best, year.instance
        self.lagrangian = travel_bound(year)
        self.guarded, self.short = _near_floor(best, self.params), _short_pairs(best, self.params)
        self.number, self.stagnated = 0, False
        self.districts: DistrictBound | None = None
        self._relist(None)
        # A dive does not heed the cover rows, so it is of use only where none is open.
        serves_all = best.served == instance.total and instance.max_capacity < instance.total
        self.dive = None if self.lagrangian.rows.shape[0] else self._dive(urban_only=serves_all)

    def run(self, budget: Budget, tick: Callable[[], None], most_rounds: int | None, last: bool) -> None:
        """Unless it is the last to need the budget, it stops once its gap no longer closes."""
        year, params = self.year, self.params
        assured = budget.share(1 if last else year.params.schedule.travel_at_least)
        gaps: deque[float] = deque([np.inf], params.give_up_rounds + 1)
        for number in rounds(budget):
            gaps.append(year.best.travel - year.proof.travel_bound(year.best))
            gives_up = not assured.left and gaps[-1] > (1 - params.give_up_gain) * gaps[0]
            if year.proof.travel_proven(year.best) or number == most_rounds or gives_up:
                return
            self.number += 1
            if self.dive:
                self._dive_round(self.dive)
            elif (districts := self._open_districts()) is None:
                self._annealing_round(None if self.lagrangian.stalled else self.raise_bound)
            else:
                self._annealing_round(partial(districts.advance, _DISTRICT_WORK * params.round_work))
                year.proof.record_travel(year.best, districts.bound)
            tick()

    def raise_bound(self) -> None:
        self.lagrangian.ascend(self.params.round_work, self.year.best)
        self.lagrangian.report(self.year.proof)

    def _open_districts(self) -> DistrictBound | None:
        """The bound by districts, from when it is the best use of a core until it can rise no more."""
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
        breadth = self.params.candidates_per_station
        self.candidates = Candidates.of(best, self.year.params.neighbourhood, fractional, breadth=breadth)
        # The pairs in use stay, so that as many vehicles can be served.
        pairs, used, points = graph.pairs, best.flows[0], graph.points
        listed = np.flatnonzero(self.candidates.usable[pairs.site])
        in_use = np.isin(pairs.site[listed] * points + pairs.point[listed], used.site * points + used.point)
        self.pairs: Pairs = pairs.where(listed[self.short[listed] | in_use])

    def _dive_round(self, dive: Dive) -> None:
        side_by_side(partial(dive.advance, self.params.round_work), self.raise_bound)
        if not dive.under_way:
            failed = not self._offer(dive.fixed.stations)
            self._relist(dive.fractional)
            self.dive = self._dive(urban_only=True) if failed and not dive.urban_only else None

    def _dive(self, urban_only: bool) -> Dive:
        return Dive(self.lagrangian, self.candidates, self.pairs, urban_only, self.year.params)

    def _annealing_round(self, beside: Callable[[], None] | None) -> None:
        """Anneal on one core with another task beside it, or without one on both."""
        params = self.params
        converged = self.lagrangian.steps >= params.guide_steps or self.lagrangian.stalled
        if converged and (self.number % params.relist_every == 0 or not self.candidates.fractional.any()):
            self._relist(self.lagrangian.fractional)
        stations = self.stations
        savings = self.districts.savings(stations, params.relocation_weight) if self.districts else 0.0
        annealer_at = partial(self._annealer, savings)
        if beside is None:
            annealers = anneal_in_halves(stations, annealer_at, self._anneal)
        else:
            annealers = []
            side_by_side(lambda: annealers.append(self._anneal(0, annealer_at(0, stations))), beside)
        before = annealers[0].first_rank
        # Two halves that each serve as many may together serve more, or fewer. One may also chance on more.
        comparable = [each for each in annealers if each.rank[:2] == before[:2]]
        if not comparable:
            return
        best = min(comparable, key=lambda each: each.rank)
        self.stations = best.stations
        self.stagnated |= best.rank[2] >= (1 - params.stagnant_gain) * before[2]
        if best.rank < before:
            self._offer(self.stations)

    def _annealer(self, savings: Floats | float, lane: int, stations: Ints) -> TravelAnnealer:
        seed, longest = (self.seed, self.number, lane), self.params.longest_trip * _long_trip(self.year.best)
        new = TravelAnnealer(self.candidates, stations, seed, self.params, self.pairs, self.guarded, longest)
        new.relocation_weights += savings
        return new

    def _anneal(self, _: int, annealer: TravelAnnealer) -> TravelAnnealer:
        stop = annealer.work + self.params.round_work
        while annealer.work < stop:
            deep = self.stagnated and annealer.random.random() < self.params.deep_share
            annealer.improve_window(self.params.deep if deep else self.params.quick)
        return annealer

    def _offer(self, stations: Ints) -> bool:
        siting = Siting(self.year.instance, stations)
        return siting.cover_rank == self.year.best.cover_rank and self.year.keep_if_better(siting)


def travel_bound(year: YearState) -> LagrangianBound:
    """The bound for the count and the vehicles served of the year's best siting, before any ascent."""
    best, instance = year.best, year.instance
    rows = instance.open_rows if best.uncovered else essential_rows(instance.open_rows)
    start = Prices.flat(instance, rows, year.params.travel.first_price * _long_trip(best))
    return LagrangianBound("travel", year, rows, start)


def _long_trip(siting: Siting) -> float:
    """The reach, unless it is far beyond any trip that is made."""
    return float(min(siting.instance.graph.pairs.cost.max(), 2 * siting.flows[0].cost.max()))


def _near_floor(siting: Siting, params: TravelParams) -> np.ndarray:
    instance, (pairs, vehicles) = siting.instance, siting.flows
    served = np.bincount(instance.region[pairs.point], vehicles, len(instance.floors))
    return served < params.near_floor * instance.floors


def _short_pairs(siting: Siting, params: TravelParams) -> np.ndarray:
    """By pair: whether it is within a few loads of its site, or a few stations of its point."""
    instance = siting.instance
    graph, pairs = instance.graph, instance.graph.pairs
    vehicles = instance.demand[pairs.point]
    before = vehicles.cumsum() - vehicles
    load = min(instance.max_capacity, 2 * siting.served / siting.count)
    near_site = before - before[graph.site_start[pairs.site]] < params.near_loads * load

    by_point = order_by(pairs.point, pairs.cost)
    place = np.empty_like(by_point)
    place[by_point] = np.arange(len(by_point)) - graph.reach.indptr[pairs.point[by_point]]
    # Where no station can fill up, moves are cheap, and many more pairs can stay.
    fills = instance.max_capacity < instance.total
    stations = params.near_stations if fills else params.near_stations_uncapacitated
    return (near_site | (place < stations * graph.sites / siting.count)) & (vehicles > 0)
