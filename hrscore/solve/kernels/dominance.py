"""Cover rows that others imply."""

import numpy as np

from hrscore.problem import Ints
from hrscore.solve.kernels.basics import kernel


@kernel
def strike_implied(
    order: Ints, start: Ints, sites: Ints, by_start: Ints, rows: Ints, mark: Ints, keep: np.ndarray
) -> None:
    """Clear ``keep`` for each row that holds all the sites of a kept one. ``order`` is smallest row first."""
    for row in order:
        if not keep[row]:
            continue
        rarest = sites[start[row]]
        for at in range(start[row], start[row + 1]):
            site = sites[at]
            mark[site] = row + 1
            if by_start[site + 1] - by_start[site] < by_start[rarest + 1] - by_start[rarest]:
                rarest = site
        for entry in range(by_start[rarest], by_start[rarest + 1]):
            other = rows[entry]
            if other != row and keep[other]:
                shared = 0
                for at in range(start[other], start[other + 1]):
                    shared += mark[sites[at]] == row + 1
                keep[other] = shared < start[row + 1] - start[row]
