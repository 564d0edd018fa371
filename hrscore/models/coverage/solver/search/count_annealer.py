"""Annealing of a whole network with a free count, which takes out many stations in one pass.

It maximises  v x vehicles served - stations - the weights of the unmet cover rows,  in a station's worth.
The value v falls while the target is met and rises while it is not, and a row's weight rises while it is
unmet and slowly decays. So both act as the multipliers of the Lagrangian do, but on whole stations.
"""

from collections.abc import Sequence

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.solver.kernels.cover import settle
from hrscore.models.coverage.solver.kernels.moves import NOWHERE
from hrscore.models.coverage.solver.params import CoverParams
from hrscore.models.coverage.solver.search.annealer import cooling
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.cover_annealer import NEVER, CoverAnnealer


class CountAnnealer(CoverAnnealer):
    def __init__(
        self,
        candidates: Candidates,
        stations: Ints,
        seed: Sequence[int],
        params: CoverParams,
        unit: float,
        sweeps: int,
    ) -> None:
        """``unit`` is a station's cost in vehicles. A sweep gives each station about one turn."""
        super().__init__(candidates, stations, seed, params, unit)
        self.free_count = free = params.free_count
        placed, near = self.placement.placed, candidates.near
        reserve = np.full(int(free.reserve * len(placed)) + 1, NOWHERE)
        self.placement = self.placement._replace(
            placed=np.append(placed, reserve),
            near_start=near.indptr,
            near=near.indices,
            targets=np.repeat(np.arange(len(stations)), candidates.jump_weights),
        )
        self.scoring = self.scoring._replace(station_cost=unit)
        self.scoring.row_weights[:] = free.row_weights[0] * unit
        self.scoring.floor_weights[:] = params.floor_weights[0] * (self.scoring.floors > 0)
        #: The temperatures of the sweeps still to come.
        self.temperatures = unit * cooling(free.temperatures, (sweeps, int(free.cold_share * sweeps)))
        #: The stations that it ends with, if they meet the target.
        self.result: Ints | None = None
        self.pace, self.first_count = (free.usual_sweeps / sweeps) ** 0.5, int(stations.sum())

    @property
    def finished(self) -> bool:
        return not len(self.temperatures)

    def advance(self, work: int) -> None:
        """Anneal for ``work`` operations. At the end, keep the fewest stations that meet the target."""
        free, scoring, stop = self.free_count, self.scoring, self.work + work
        _, rise, fade = free.row_weights
        sweep = free.work_per_station * len(self.placement.placed)
        while self.work < stop and not self.finished:
            now, self.temperatures = np.split(self.temperatures, [free.review_sweeps])
            step = rise * self.pace if now[0] else free.cold_rise
            self.sweep(self.placement, scoring, now, sweep, step * self.unit, NEVER)
            if now[0]:
                scoring.row_weights[:] *= 1 - fade * self.pace
                scoring.floor_weights[:] *= 1 - fade
            short = (self.instance.target - self.served) / self.unit
            scoring.value[:] *= 1 + free.value_step * np.clip(short / free.value_range, -1, 1)
        if self.finished:
            self._meet_target()

    def _meet_target(self) -> None:
        self.placement = self.placement._replace(placed=self.placement.placed[self.placement.placed >= 0])
        self.scoring = self.scoring._replace(station_cost=0.0, value=np.ones_like(self.scoring.value))
        settle(self.flow, self.paths, np.zeros_like(self.flow.room))
        while not self.meets_target and self.count < self.first_count and self.resize(add=True):
            pass
        while self.meets_target:
            self.result = self.stations
            if not self.resize(add=False):
                break
