"""Row dominance: a cover row that holds all the sites of another is met whenever that one is."""

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.arrays import Ints
from hrscore.models.coverage.solver.kernels.basics import Indices, index_arrays, inline, kernel, wide


@inline
def _holds_all(start: Indices, sites: Indices, other: int, row: int) -> bool:
    """Both rows' sites are in ascending order, so the first that is missing shows soon."""
    at, end = wide(start[other]), wide(start[other + 1])
    for entry in range(start[row], start[row + 1]):
        while at < end and sites[at] < sites[entry]:
            at += 1
        if at == end or sites[at] != sites[entry]:
            return False
    return True


@kernel
def strike_implied(
    order: Ints, start: Indices, sites: Indices, by_start: Indices, rows: Indices, keep: np.ndarray
) -> None:
    """Clear ``keep`` for each row that holds all the sites of a kept one. ``order`` is smallest row first."""
    for row in order:
        if not keep[row]:
            continue
        rarest = sites[start[row]]
        for at in range(start[row], start[row + 1]):
            site = sites[at]
            if by_start[site + 1] - by_start[site] < by_start[rarest + 1] - by_start[rarest]:
                rarest = site
        for entry in range(by_start[rarest], by_start[rarest + 1]):
            other = wide(rows[entry])
            if other != row and keep[other] and _holds_all(start, sites, other, row):
                keep[other] = False


def essential_rows(rows: csr_array) -> csr_array:
    """The cover rows that no other implies."""
    by_site, keep = rows.T.tocsr(), np.ones(rows.shape[0], bool)
    order = np.argsort(np.diff(rows.indptr), kind="stable")
    rows.sort_indices()
    strike_implied(order, *index_arrays(rows), *index_arrays(by_site), keep)
    return rows[np.flatnonzero(keep)]
