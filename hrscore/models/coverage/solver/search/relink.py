"""Path relinking: move the incumbent's stations onto a guide's sites, where nothing is lost.

A dive finds sites of little travel, but they may serve slightly too few vehicles. Most of those sites can be
adopted without losing a vehicle, and a maximum flow shows which ones much faster than a min-cost flow.
"""

from collections.abc import Sequence

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.params import SolverParams
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.cover_annealer import NEVER, CoverAnnealer

#: A site of the guide is worth less than a vehicle, so that it never comes at the cost of one.
_BONUS = 0.5


def relink(best: Siting, guide: Ints, seed: Sequence[int], params: SolverParams) -> Ints:
    instance, dive = best.instance, params.dive
    listed = np.maximum(best.stations, guide) > instance.lower
    candidates = Candidates(instance, params.neighbourhood, listed, np.zeros(len(listed)), not best.uncovered)
    cover = params.cover.replace(path_length=dive.relink_path_length, screened_share=0.0)
    annealer = CoverAnnealer(candidates, best.stations, seed, cover, 1.0)
    scoring = annealer.scoring._replace(baseline=guide, bonuses=np.full(2, _BONUS))
    scoring.row_weights[:] = scoring.floor_weights[:] = 2 * instance.max_capacity
    placement, near = annealer.placement, candidates.near
    for _ in range(dive.relink_passes):
        stations, placed = annealer.stations, placement.placed
        placement.free[:] = (guide - stations).clip(0)
        astray = (stations > guide)[placed]
        if not (astray.any() and placement.free.any()):
            break
        placed[:] = np.append(placed[astray], placed[~astray])
        part = placement._replace(
            placed=placed[: astray.sum()],
            targets=np.flatnonzero(placement.free),
            near_start=near.indptr,
            near=near.indices,
            move_rate=np.ones(len(listed)),
        )
        annealer.sweep(part, scoring, np.zeros(1), dive.relink_work * int(astray.sum()), 0.0, NEVER)
    return annealer.stations
