"""Simulated annealing on one window of neighbouring stations at a time, which is kept if it ends no worse.

On a whole country, a gain in one province hides a loss in another. Window by window, none is lost.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.basics import new_rng
from hrscore.models.coverage.solver.kernels.flow import WORK, Flow
from hrscore.models.coverage.solver.kernels.moves import Placement, new_placement
from hrscore.models.coverage.solver.params import Window
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.runtime.rounds import side_by_side

#: A siting's objectives, compared in order. Lower is better.
Rank = tuple[float, ...]

#: Work of setting up a window, for each pair.
_COPY_WORK = 4


class Annealer(ABC):
    """Base class of the annealers: it picks a window, anneals it and undoes it if the result is worse."""

    flow: Flow

    def __init__(
        self, candidates: Candidates, stations: Ints, seed: Sequence[int], jump_share: float
    ) -> None:
        self.candidates = candidates
        self.random = np.random.default_rng(seed)
        lower, upper = candidates.instance.lower, candidates.instance.upper
        free = (upper - lower) * candidates.listed
        self.placement = new_placement(stations - lower, free, candidates.rows, jump_share, new_rng(*seed))
        #: By site: whether this annealer may work there.
        self.allowed = candidates.listed
        #: By site: how often its stations are drawn to join a window elsewhere.
        self.relocation_weights = np.ones(len(stations))

    @property
    def work(self) -> int:
        return int(self.flow.counters[WORK])

    @property
    def stations(self) -> Ints:
        lower = self.candidates.instance.lower
        return lower + np.bincount(self.placement.placed, minlength=len(lower))

    @property
    @abstractmethod
    def rank(self) -> Rank: ...

    @abstractmethod
    def _anneal(self, placement: Placement, window: Window, work: int) -> None: ...

    def _state(self) -> list[np.ndarray]:
        """The arrays that annealing changes."""
        flow, placement = self.flow, self.placement
        lists = flow.used_end, flow.open_end, flow.listed, flow.slot
        amounts = flow.vehicles, flow.left, flow.served, flow.load, flow.room
        return [*lists, *amounts, placement.placed, placement.free, placement.cover, placement.unmet]

    def _deficit_sites(self) -> Ints:
        """Sites that could meet an unmet row or serve a stranded point."""
        return np.zeros(0, np.int64)

    def _draw(self, among: Ints | int, weights: np.ndarray, size: int | None = None) -> Any:
        return self.random.choice(among, size, p=weights / weights.sum())

    def improve_window(self, window: Window) -> None:
        self.flow.counters[WORK] += _COPY_WORK * len(self.flow.point) + 100_000
        placed, candidates, deficit = self.placement.placed, self.candidates, self._deficit_sites()
        own, params = placed[self.allowed[placed]], candidates.params
        if not len(own):
            return
        at_deficit = len(deficit) and self.random.random() < params.at_deficit
        centre = self.random.choice(deficit) if at_deficit else self._draw(own, self.placement.move_rate[own])
        sites = candidates.around(int(centre))
        sites = sites[self.allowed[sites]]
        held = np.bincount(placed, minlength=len(self.allowed))[sites].cumsum()
        sites = sites[: np.searchsorted(held, window.stations, side="right")]

        inside = np.isin(placed, sites)
        movable = np.flatnonzero(self.allowed[placed])
        inside[self._draw(movable, self.relocation_weights[placed[movable]], params.outside_stations)] = True
        placed[:] = np.append(placed[inside], placed[~inside])
        targets = np.repeat(sites, candidates.jump_weights[sites])
        extra = int(params.outside_sites * len(targets)) + 1
        elsewhere = self._draw(len(self.allowed), candidates.jump_weights * self.allowed, extra)
        targets = np.concatenate([targets, elsewhere, deficit])

        before, saved = self.rank, [array.copy() for array in self._state()]
        moving = int(inside.sum())
        neighbours = {"near_start": candidates.near.indptr, "near": candidates.near.indices}
        part = self.placement._replace(placed=placed[:moving], targets=targets, **neighbours)
        self._anneal(part, window, window.work_per_station * moving)
        if self.rank > before:
            for array, copy in zip(self._state(), saved, strict=True):
                array[:] = copy


@cache
def cooling(temperatures: tuple[float, float], levels: tuple[int, int]) -> Floats:
    """A geometric cooling schedule from the first temperature to the last, then levels at temperature 0."""
    return np.append(np.geomspace(*temperatures, levels[0]), np.zeros(levels[1]))


Kind = TypeVar("Kind", bound=Annealer)


def anneal_in_halves(
    start: Ints, annealer_at: Callable[[int, Ints], Kind], anneal: Callable[[int, Kind], object]
) -> list[Kind]:
    """Run two annealers, one a core ("lane"), each on half of the sites. A third combines their moves.

    There is no third if either has changed the count.
    """
    first, second = annealers = [annealer_at(lane, start) for lane in range(2)]
    first.allowed, second.allowed = first.candidates.halves(first.random)
    side_by_side(partial(anneal, 0, first), partial(anneal, 1, second))
    if first.stations.sum() == second.stations.sum() == start.sum():
        annealers.append(annealer_at(0, first.stations + second.stations - start))
    return annealers
