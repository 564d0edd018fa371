"""The value L of ``bounds.lagrangian`` and its subgradient. The multipliers are lam, mu, phi, nu and theta.

The part of the rounding cuts, which is small, is left to the caller.
"""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.models.coverage.solver.kernels.basics import Indices, kernel, summing
from hrscore.models.coverage.solver.kernels.volume import Volume


class RelaxedRows(NamedTuple):
    #: By multiplier: the right-hand side of its relaxed constraint.
    required: Floats
    regions: int
    #: By point: its position among the floors, and its price p.
    region: Ints
    price: Floats
    #: Cover row r has the sites from start[r] up to start[r + 1], and likewise the other way round.
    start: Indices
    sites: Indices
    site_start: Indices
    rows: Indices
    #: By site: the sum of mu over its rows.
    row_reward: Floats


@kernel
def set_prices(relaxed: RelaxedRows, multipliers: Floats, value: float) -> int:
    """Set each point's price, with ``value`` added to theta, and each site's row reward. Returns the work."""
    points, rows, work = len(relaxed.price), len(relaxed.start) - 1, 0
    for point in range(points):
        floor = multipliers[points + rows + relaxed.region[point]]
        relaxed.price[point] = value + multipliers[-1] + floor - multipliers[point]
    for site in range(len(relaxed.row_reward)):
        relaxed.row_reward[site] = 0.0
    for row in range(rows):
        if multipliers[points + row] > 0:
            work += relaxed.start[row + 1] - relaxed.start[row]
            for at in range(relaxed.start[row], relaxed.start[row + 1]):
                relaxed.row_reward[relaxed.sites[at]] += multipliers[points + row]
    return work


@summing
def set_subgradient(
    relaxed: RelaxedRows, volume: Volume, multipliers: Floats, stations: Ints, sent: Floats
) -> tuple[float, float]:
    """Fill the subgradient. Returns the sum of multiplier times right-hand side, signed and absolute."""
    slope, points, rows = volume.subgradient, len(sent), len(relaxed.start) - 1
    total = size = 0.0
    for at in range(len(slope)):
        slope[at] = relaxed.required[at]
        total += multipliers[at] * relaxed.required[at]
        size += multipliers[at] * np.abs(relaxed.required[at])
    served = 0.0
    for point in range(points):
        slope[point] += sent[point]
        served += sent[point]
    slope[-1] -= served
    floors = slope[points + rows : points + rows + relaxed.regions]
    if len(floors) == 1:
        floors[0] -= served
    else:
        for point in range(points):
            floors[relaxed.region[point]] -= sent[point]
    for site in range(len(stations)):
        volume.stations[site] = stations[site]
        if stations[site] > 0:
            for at in range(relaxed.site_start[site], relaxed.site_start[site + 1]):
                slope[points + relaxed.rows[at]] -= 1.0
    return total, size


@summing
def aim_along_ridge(volume: Volume, mass: Floats, scale: float, least_mass: float) -> float:
    """Add a "ridge move", which shifts theta and all positive lam together. Returns the rise that it adds.

    That changes only the prices of the points left unserved. Theta by itself would change them all, and
    could rise only as fast as every other lam makes up for it. ``mass`` is by point, as for lam's scale.
    """
    slope, moved = volume.direction[-1], least_mass
    for point in range(len(mass)):
        follows = volume.best[point] > 0
        slope += volume.direction[point] * follows
        moved += mass[point] * (1 - follows)
    change = scale * slope / moved if volume.best[-1] > 0 or slope > 0 else 0.0
    volume.move[-1] += change
    for point in range(len(mass)):
        volume.move[point] += change * (volume.best[point] > 0)
    return change * slope
