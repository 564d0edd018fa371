"""The third model at national size: annealing on one core, and the bound or more annealing on the other."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hrscore.instance import Pairs
from hrscore.problem import Floats, Ints
from hrscore.solve.allocate import Layout
from hrscore.solve.budget import Budget
from hrscore.solve.lagrange import Relaxation, flat_prices
from hrscore.solve.rounds import ROUND_WORK, rounds, side_by_side
from hrscore.solve.shortlist import Shortlist, essential_rows
from hrscore.solve.travel_walker import TravelWalker
from hrscore.solve.walker import Rank
from hrscore.solve.year import Year

P = dict(size=20, wps=150_000, relist=4, prize=1.0, ripe=50, loads=4, near=3)
#: A region this close to its floor is guarded by the search.
_NEAR_FLOOR = 1.03


class TravelSearch:
    """Keeps the count and the vehicles served exactly as the cover search left them."""

    def __init__(self, year: Year, seed: int) -> None:
        self.year, self.seed, best = year, seed, year.best
        instance = year.instance
        rows = instance.open_rows if best.excused else essential_rows(instance.open_rows)
        start = flat_prices(instance, rows, P["prize"] * float(instance.graph.pairs.cost.max()))
        self.relaxation = Relaxation("travel", best, rows, start)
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
        pairs, used, points = best.instance.graph.pairs, best.flows[0], best.instance.graph.points
        # The pairs in use stay, so that as many vehicles can be served.
        in_use = np.isin(pairs.site * points + pairs.point, used.site * points + used.point)
        self.pairs: Pairs = pairs.where(self.shortlist.usable[pairs.site] & (self.short | in_use))

    def _round(self) -> None:
        self.number += 1
        volume = self.relaxation.volume
        if volume.steps >= P["ripe"] and (self.number % P["relist"] == 0 or not self.shortlist.favour.any()):
            self._relist(self.relaxation.favour)
        found: list[list[tuple[Rank, Ints]]] = [[], []]
        if volume.stalled:
            halves = self.shortlist.halves(np.random.default_rng([self.seed, self.number]))
            side_by_side(*(partial(self._walk, k, halves[k], found[k]) for k in range(2)))
            merged = found[0][0][1] + found[1][0][1] - self.stations
            rank = self._walker(0, merged).rank
            if rank[:2] == found[0][0][0][:2]:
                found[0].append((rank, merged))
        else:
            walk = partial(self._walk, 0, self.shortlist.listed, found[0])
            side_by_side(walk, partial(self.relaxation.climb, ROUND_WORK, self.year.best))
            self.relaxation.report(self.year.proof)
        rank, self.stations = min([*found[0], *found[1]], key=lambda entry: entry[0])
        if rank[2] < self.year.best.travel * (1 - 1e-7) or self.number % P["relist"] == 0:
            self.year.offer(self.stations)

    def _walker(self, lane: int, stations: Ints) -> TravelWalker:
        return TravelWalker(self.shortlist, stations, (self.seed, self.number, lane), self.pairs, self.guarded)

    def _walk(self, lane: int, territory: np.ndarray, found: list[tuple[Rank, Ints]]) -> None:
        walker = self._walker(lane, self.stations)
        walker.territory = territory
        stop = max(ROUND_WORK, 2 * walker.work)
        while walker.work < stop:
            walker.improve_window(P["size"], P["wps"])
        found.append((walker.rank, walker.stations))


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
