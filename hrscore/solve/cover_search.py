"""The first two models at national size: annealing on one core, and bounds or more annealing on the other.

The rounds do not depend on the budget, so a longer solve passes through every plan of a shorter one.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from hrscore.problem import Ints
from hrscore.solve.budget import Budget
from hrscore.solve.cover_bounds import CoverBounds
from hrscore.solve.cover_walker import CoverWalker
from hrscore.solve.rounds import ROUND_WORK, rounds, side_by_side
from hrscore.solve.shortlist import Shortlist
from hrscore.solve.walker import Rank
from hrscore.solve.year import Year

P = dict(size=20, wps=150_000, relist=8, own=3)


class CoverSearch:
    """Keeps the best layout of each count, valid or not, and works mostly on one station fewer than the plan."""

    def __init__(self, year: Year, seed: int) -> None:
        self.year, self.seed = year, seed
        self.bounds = CoverBounds(year)
        self.number = 0
        self.elite: dict[int, tuple[Rank, Ints]] = {}
        self.shortlist = Shortlist.of(year.best, None)
        self.guided = False

    @property
    def done(self) -> bool:
        return self.year.proof.cover_proven(self.year.best)

    def run(self, budget: Budget, tick: Callable[[], None], most_rounds: int | None = None) -> None:
        for number in rounds(budget):
            if self.done or number == most_rounds:
                return
            self._round()
            tick()

    def _round(self) -> None:
        year, self.number = self.year, self.number + 1
        self._relist()
        probing = not year.proof.count_proven(year.best) and year.instance.count is None
        settled = year.best.served >= year.proof.most_served(year.best)
        count = year.best.count - (probing and (settled or self.number % P["own"] != 0))
        base = self.elite[count][1] if count in self.elite else year.best.stations
        found: list[list[tuple[Rank, Ints]]] = [[], []]
        relaxation = self.bounds.next
        if relaxation:
            walk = partial(self._walk, 0, base, count, self.shortlist.listed, found[0])
            side_by_side(walk, partial(relaxation.climb, ROUND_WORK, year.best))
        else:
            halves = self.shortlist.halves(np.random.default_rng([self.seed, self.number]))
            side_by_side(*(partial(self._walk, k, base, count, halves[k], found[k]) for k in range(2)))
            if base.sum() == count:
                self._merge(found[0][0][1] + found[1][0][1] - base, found[0])
        self._collect([*found[0], *found[1]])
        self.bounds.follow()

    def _relist(self) -> None:
        favour, best = self.bounds.favour, self.year.best
        due = favour is not None and (not self.guided or self.number % P["relist"] == 0)
        if (
            due
            or self.shortlist.all_rows_met != (not best.excused)
            or not self.shortlist.holds(best.stations)
        ):
            self.elite = {count: entry for count, entry in self.elite.items() if abs(count - best.count) <= 1}
            self.shortlist = Shortlist.of(best, favour, [stations for _, stations in self.elite.values()])
            self.guided = favour is not None
            # How many rows are unmet depends on the list.
            self.elite = {count: (self._walker(0, z).rank, z) for count, (_, z) in self.elite.items()}

    def _walker(self, lane: int, stations: Ints) -> CoverWalker:
        return CoverWalker(self.shortlist, stations, (self.seed, self.number, lane), self._unit())

    def _unit(self) -> float:
        """What a station is worth in vehicles: its mean load."""
        best = self.year.best
        return max(min(1.4 * best.served / max(best.count, 1), best.instance.capacity), 1.0)

    def _walk(
        self, lane: int, base: Ints, count: int, territory: np.ndarray, found: list[tuple[Rank, Ints]]
    ) -> None:
        """Anneal windows for a round. The first entry of ``found`` is the last layout of this count."""
        walker = self._walker(lane, base)
        walker.territory = territory
        while walker.count > count and walker.resize(add=False):
            pass
        found.append((walker.rank, walker.stations))
        fewest = self.year.proof.fewest_stations if self.year.instance.count is None else count
        while walker.work < ROUND_WORK:
            walker.probing = walker.count < self.year.best.count and walker.count > fewest
            walker.improve_window(P["size"], P["wps"])
            if walker.count == count:
                found[0] = walker.rank, walker.stations
            while walker.probing and walker.meets_target and walker.count > fewest:
                found.append((walker.rank, walker.stations))
                walker.resize(add=False)
        found.append((walker.rank, walker.stations))
        if self.year.instance.count is None and walker.resize(add=not walker.meets_target):
            found.append((walker.rank, walker.stations))

    def _merge(self, stations: Ints, found: list[tuple[Rank, Ints]]) -> None:
        instance = self.year.instance
        if (stations >= instance.lower).all() and (stations <= instance.upper).all():
            found.append((self._walker(0, stations).rank, stations))

    def _collect(self, found: list[tuple[Rank, Ints]]) -> None:
        improved = set()
        for rank, stations in found:
            count = int(stations.sum())
            if count not in self.elite or rank <= self.elite[count][0]:
                self.elite[count] = rank, stations
                improved.add(count)
        year = self.year
        for count in sorted(improved):
            (unmet, short, worth), stations = self.elite[count]
            valid = year.instance.count is not None or (
                not unmet and not short and -worth >= year.instance.target
            )
            if valid and count <= year.best.count and year.offer(stations, travel_too=False):
                return
