"""Stations that may move, the cover rows that they meet, and where to try them next."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from hrscore.problem import Floats, Ints
from hrscore.solve.kernels.basics import Indices, below, inline, uniform, wide

NOWHERE = -1


class Board(NamedTuple):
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
    #: Sites for a long jump; the more promising stand more often.
    targets: Ints
    #: By site: the chance that a station there is given its turn.
    attention: Floats
    dice: np.ndarray


def new_board(added: Ints, free: Ints, rows: csr_array, attention: Floats, dice: np.ndarray) -> Board:
    """A board with no neighbours or targets yet: each window brings its own."""
    placed = np.repeat(np.arange(len(added)), added)
    by_site, cover = rows.T.tocsr(), (rows @ added).astype(np.int32)
    return Board(
        placed=placed,
        free=free - added,
        row_start=by_site.indptr.astype(np.int32),
        rows=by_site.indices.astype(np.uint32),
        cover=cover,
        unmet=np.array([np.count_nonzero(cover == 0)], np.int64),
        near_start=np.zeros(0, np.int32),
        near=np.zeros(0, np.int32),
        targets=np.zeros(0, np.int64),
        attention=attention,
        dice=dice,
    )


@inline
def propose(board: Board, source: int, jump_share: float) -> int:
    """A site for a station to try, or NOWHERE."""
    if uniform(board.dice) > board.attention[source]:
        return NOWHERE
    neighbours = wide(board.near_start[source + 1] - board.near_start[source])
    if neighbours == 0 or uniform(board.dice) < jump_share:
        site = board.targets[below(board.dice, len(board.targets))]
    else:
        chance = uniform(board.dice)
        site = board.near[board.near_start[source] + int(chance * chance * neighbours)]
    return site if site != source and board.free[site] > 0 else NOWHERE


@inline
def shift(board: Board, source: int, site: int, weights: Floats) -> float:
    """Book a move, either end of which may be NOWHERE. Returns the weight of rows won less rows lost."""
    gain = 0.0
    if site != NOWHERE:
        board.free[site] -= 1
        for at in range(board.row_start[site], board.row_start[site + 1]):
            row = board.rows[at]
            board.cover[row] += 1
            if board.cover[row] == 1:
                board.unmet[0] -= 1
                gain += weights[row]
    if source != NOWHERE:
        board.free[source] += 1
        for at in range(board.row_start[source], board.row_start[source + 1]):
            row = board.rows[at]
            board.cover[row] -= 1
            if board.cover[row] == 0:
                board.unmet[0] += 1
                gain -= weights[row]
    return gain


@inline
def shift_work(board: Board, source: int, site: int) -> int:
    rows = (
        board.row_start[source + 1]
        - board.row_start[source]
        + board.row_start[site + 1]
        - board.row_start[site]
    )
    return 20 + 2 * rows
