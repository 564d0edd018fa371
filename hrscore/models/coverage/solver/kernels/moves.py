"""Stations that may move, the cover rows that they meet, and where to try them next."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.basics import Indices, below, inline, uniform, wide

NOWHERE = -1


class Placement(NamedTuple):
    #: The site of each station that may move.
    placed: Ints
    #: By site: how many more stations it may take.
    free: Ints
    #: Site j meets the rows from row_start[j] up to row_start[j + 1] of ``rows``.
    row_start: Indices
    rows: Indices
    #: By row: the stations that meet it. ``unmet[0]`` counts the rows with none.
    cover: Indices
    unmet: Ints
    #: Site j's neighbours, nearest first, run from near_start[j] in ``near``.
    near_start: Indices
    near: Indices
    #: The sites that a long jump draws from. The more promising ones are listed more often.
    targets: Ints
    #: By site: the chance that a station there is given its turn.
    move_rate: Floats
    jump_share: float
    rng: np.ndarray


def new_placement(added: Ints, free: Ints, rows: csr_array, jump_share: float, rng: np.ndarray) -> Placement:
    """A placement of the ``added`` stations. Each window supplies its own neighbours and jump targets."""
    placed = np.repeat(np.arange(len(added)), added)
    by_site, cover = rows.T.tocsr(), (rows @ added).astype(np.int32)
    return Placement(
        placed=placed,
        free=free - added,
        row_start=by_site.indptr.astype(np.int32),
        rows=by_site.indices.astype(np.uint32),
        cover=cover,
        unmet=np.array([np.count_nonzero(cover == 0)], np.int64),
        near_start=np.zeros(0, np.int32),
        near=np.zeros(0, np.int32),
        targets=np.zeros(0, np.int64),
        move_rate=np.ones(len(added)),
        jump_share=jump_share,
        rng=rng,
    )


@inline
def propose(state: Placement, source: int) -> int:
    """A site for a station to try, or NOWHERE."""
    if uniform(state.rng) > state.move_rate[source]:
        return NOWHERE
    neighbours = wide(state.near_start[source + 1] - state.near_start[source])
    if neighbours == 0 or uniform(state.rng) < state.jump_share:
        site = state.targets[below(state.rng, len(state.targets))]
    else:
        chance = uniform(state.rng)
        site = state.near[state.near_start[source] + int(chance * chance * neighbours)]
    return site if site != source and state.free[site] > 0 else NOWHERE


@inline
def shift(state: Placement, source: int, site: int, weights: Floats) -> float:
    """Record a move, either end of which may be NOWHERE. Returns the weight of rows won less rows lost."""
    gain = 0.0
    if site != NOWHERE:
        state.free[site] -= 1
        for at in range(state.row_start[site], state.row_start[site + 1]):
            row = state.rows[at]
            state.cover[row] += 1
            if state.cover[row] == 1:
                state.unmet[0] -= 1
                gain += weights[row]
    if source != NOWHERE:
        state.free[source] += 1
        for at in range(state.row_start[source], state.row_start[source + 1]):
            row = state.rows[at]
            state.cover[row] -= 1
            if state.cover[row] == 0:
                state.unmet[0] += 1
                gain -= weights[row]
    return gain


@inline
def shift_work(state: Placement, source: int, site: int) -> int:
    work = 20
    for end in (source, site):
        work += state.row_start[end + 1] - state.row_start[end] if end != NOWHERE else 0
    return work
