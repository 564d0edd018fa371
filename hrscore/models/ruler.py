"""The verifiers' own measure of travel. It shares no formula with the travel models that the solvers use."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from hrscore.core.arrays import Floats, Ints
from hrscore.core.places import Places
from hrscore.core.travel import (
    EARTH_RADIUS_KM,
    Calibrated,
    StraightLine,
    TravelModel,
    TravelTable,
    have_routes,
)
from hrscore.errors import VerificationError

# Two formulas for one distance differ in the last digits, so a pair this close to a limit counts either way.
# A travel table needs no formula, and its costs may be smaller than this.
_MARGIN = 1e-9


class Ruler:
    """Travel between points and sites, infinite where a pair is not usable."""

    def __init__(self, points: Places, sites: Places, travel: TravelModel) -> None:
        self.points, self.sites, self.travel = points, sites, travel
        self.margin = 0.0 if isinstance(travel, TravelTable) else _MARGIN
        codes: dict[str, int] = {}
        self.point_route, self.site_route = (
            np.array([codes.setdefault(route, len(codes)) for route in places.routes])
            for places in (points, sites)
        )
        if isinstance(travel, TravelTable):
            keys = travel.site * len(points) + travel.point
            order = np.argsort(keys)
            self.keys = np.append(keys[order], np.iinfo(np.int64).max)
            self.costs = np.append(travel.cost[order], np.inf)

    def between(self, point: Ints, site: Ints) -> Floats:
        if isinstance(self.travel, TravelTable):
            keys = site * len(self.points) + point
            row = np.searchsorted(self.keys, keys)
            cost = np.where(self.keys[row] == keys, self.costs[row], np.inf)
        elif isinstance(self.travel, StraightLine):
            cost = self._haversine_km(point, site)
            if self.travel.speed_kmh is not None:
                cost = cost / self.travel.speed_kmh[point] * 60
        elif isinstance(model := self.travel, Calibrated):
            cost = model.per_km[point] * self._haversine_km(point, site) + model.fixed
            cost[model.point_island[point] != model.site_island[site]] = np.inf
        else:
            raise VerificationError(f"there is no independent check of {type(self.travel).__name__}")
        if have_routes(self.points, self.sites):
            cost = np.where(self.point_route[point] == self.site_route[site], cost, np.inf)
        return cost

    def _haversine_km(self, point: Ints, site: Ints) -> Floats:
        here, there = self.points, self.sites
        lat_a, lat_b = np.radians(here.lat[point]), np.radians(there.lat[site])
        east = np.radians(here.lon[point] - there.lon[site])
        half = np.sin((lat_a - lat_b) / 2) ** 2 + np.cos(lat_a) * np.cos(lat_b) * np.sin(east / 2) ** 2
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(half, 1)))

    def count_beyond(self, limit: float, sites: Ints, ignored: Sequence[int]) -> int:
        """The points that have none of the sites within the limit, but for the ignored ones."""
        left = np.setdiff1d(np.arange(len(self.points)), ignored)
        if not len(sites):
            return len(left)
        if not isinstance(self.travel, TravelTable) and len(left):
            # Trying the nearest station first settles nearly every point without all pairs.
            left = left[self.between(left, self._nearest(left, sites)) > limit]
        step = max(1, 500_000 // len(sites))
        return sum(
            int((self.between(left[start : start + step, None], sites).min(axis=1) > limit).sum())
            for start in range(0, len(left), step)
        )

    def _nearest(self, points: Ints, sites: Ints) -> Ints:
        here, there = self.points, self.sites
        squeeze = math.cos(math.radians(float(here.lat.mean())))
        tree = KDTree(np.column_stack([there.lat[sites], there.lon[sites] * squeeze]))
        return sites[tree.query(np.column_stack([here.lat[points], here.lon[points] * squeeze]))[1]]
