"""The third model at national size: annealing on one core, and the bound or more annealing on the other."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hrscore.instance import Pairs
from hrscore.problem import Floats, Ints
from hrscore.solve.allocate import Layout
from hrscore.solve.budget import Budget
from hrscore.solve.clusters import fillable
from hrscore.solve.dive import Dive
from hrscore.solve.lagrange import Relaxation, flat_prices
from hrscore.solve.rounds import ROUND_WORK, rounds, side_by_side
from hrscore.solve.shortlist import Shortlist, essential_rows
from hrscore.solve.travel_walker import TravelWalker
from hrscore.solve.year import Year

P = dict(size=40, wps=300_000, relist=4, prize=1.5, ripe=50, dive=250, loads=2.5, near=2)
#: A region this close to its floor is guarded by the search.
_NEAR_FLOOR = 1.03


class TravelSearch:
    """Keeps the count and the vehicles served exactly as the cover search left them."""

    def __init__(self, year: Year, seed: int) -> None:
        self.year, self.seed, best = year, seed, year.best
        instance = year.instance
        rows = instance.open_rows if best.excused else essential_rows(instance.open_rows)
        start = flat_prices(instance, rows, P["prize"] * float(instance.graph.pairs.cost.max()))
        self.relaxation = Relaxation("travel", best, rows, start, fillable(best))
        self.dive: Dive | None = None
        self.guarded = _near_floor(best)
        self.short = _short_pairs(best)
        self.number = 0
        self._relist(None)

    def run(self, budget: Budget, tick: Callable[[], None], most_rounds: int | None = None) -> None:
        for number in rounds(budget):
            if self.year.proof.travel_proven(self.year.best) or number == most_rounds:
                return
            self._round()
            tick()

    def _relist(self, favour: Floats | None) -> None:
        best = self.year.best
        self.stations, self.shortlist = best.stations, Shortlist.of(best, favour)
        # The pairs in use stay, so that as many vehicles can be served.
        pairs, used, points = best.instance.graph.pairs, best.flows[0], best.instance.graph.points
        listed = np.flatnonzero(self.shortlist.usable[pairs.site])
        in_use = np.isin(pairs.site[listed] * points + pairs.point[listed], used.site * points + used.point)
        self.pairs: Pairs = pairs.where(listed[self.short[listed] | in_use])

    def _round(self) -> None:
        self.number += 1
        volume = self.relaxation.volume
        ripe = volume.steps >= P["ripe"] or volume.stalled
        if (
            ripe
            and not (self.dive and self.dive.under_way)
            and (self.number % P["relist"] == 0 or not self.shortlist.favour.any())
        ):
            self._relist(self.relaxation.favour)
        # Rounding ignores the cover rows, so it is of use only once they are all met.
        diving = volume.steps >= P["dive"] or volume.stalled
        if diving and self.dive is None and not self.year.instance.open_rows.shape[0]:
            self._relist(self.relaxation.favour)
            self.dive = Dive(self.relaxation, self.shortlist, self.pairs)

        first = self._walker(0, self.stations)
        walkers = [first]
        if self.dive and self.dive.under_way:
            side_by_side(partial(self._climb_or_walk, first), partial(self.dive.advance, ROUND_WORK))
            if not self.dive.missing:
                self._land(self.dive.stations, first.stations)
                return
        elif not volume.stalled:
            side_by_side(partial(self._walk, first), self._climb)
        else:
            walkers.append(second := self._walker(1, self.stations))
            first.territory, second.territory = self.shortlist.halves(first.random)
            side_by_side(partial(self._walk, first), partial(self._walk, second))
            walkers.append(self._walker(0, first.stations + second.stations - self.stations))
        # Two halves that each serve as many may together serve more.
        best = min((w for w in walkers if w.rank[:2] == first.rank[:2]), key=lambda walker: walker.rank)
        self.stations = best.stations
        if best.rank[2] < self.year.best.travel * (1 - 1e-7) or self.number % P["relist"] == 0:
            self.year.offer(self.stations)

    def _land(self, *rivals: Ints) -> None:
        for stations in rivals:
            self.year.offer(stations)
        self._relist(self.relaxation.favour)

    def _walker(self, lane: int, stations: Ints) -> TravelWalker:
        return TravelWalker(
            self.shortlist, stations, (self.seed, self.number, lane), self.pairs, self.guarded
        )

    def _climb(self) -> None:
        self.relaxation.climb(ROUND_WORK, self.year.best)
        self.relaxation.report(self.year.proof)

    def _climb_or_walk(self, walker: TravelWalker) -> None:
        if self.relaxation.volume.stalled:
            self._walk(walker)
        else:
            self._climb()

    def _walk(self, walker: TravelWalker) -> None:
        stop = walker.work + ROUND_WORK
        while walker.work < stop:
            walker.improve_window(P["size"], P["wps"])


def _near_floor(layout: Layout) -> np.ndarray:
    instance, (pairs, vehicles) = layout.instance, layout.flows
    served = np.bincount(instance.region[pairs.point], vehicles, len(instance.floors))
    return served < _NEAR_FLOOR * instance.floors


def _short_pairs(layout: Layout) -> np.ndarray:
    """By pair: whether it is among the nearest few loads of its site, or the nearest few stations of its point."""
    instance = layout.instance
    graph, pairs = instance.graph, instance.graph.pairs
    vehicles = instance.demand[pairs.point]
    before = vehicles.cumsum() - vehicles
    load = min(instance.capacity, 2 * layout.served / layout.count)
    near_site = before - before[graph.site_start[pairs.site]] < P["loads"] * load

    by_point = np.lexsort((pairs.cost, pairs.point))
    place = np.empty_like(by_point)
    place[by_point] = np.arange(len(by_point)) - np.searchsorted(pairs.point[by_point], pairs.point[by_point])
    return (near_site | (place < P["near"] * graph.sites / layout.count)) & (vehicles > 0)
