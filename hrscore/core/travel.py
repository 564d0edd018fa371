"""Travel costs between points and sites. Each ``TravelModel`` finds near pairs without costing all pairs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from hrscore.core.arrays import Floats, Ints
from hrscore.core.places import Places
from hrscore.core.texts import message
from hrscore.errors import InputError

EARTH_RADIUS_KM = 6371.0088
#: Reach and backstop are inclusive; this relative slack keeps them so under rounding.
TRAVEL_TOLERANCE = 1e-9
MAX_PAIRS = 20_000_000
#: Points whose speeds are within this ratio form a band, which is searched with one radius.
_SPEED_BAND = 1.1


class Pairs(NamedTuple):
    point: Ints
    site: Ints
    cost: Floats

    def where(self, keep: np.ndarray) -> "Pairs":
        # Indexing by position is several times quicker than by a mask, which is scanned for each column.
        keep = np.flatnonzero(keep) if keep.dtype == bool else keep
        return Pairs(self.point[keep], self.site[keep], self.cost[keep])

    @staticmethod
    def joined(parts: Iterable["Pairs"]) -> "Pairs":
        return Pairs(*(np.concatenate(column) for column in zip(*parts, strict=True)))


class TravelModel(Protocol):
    """A source of travel costs. Each is a frozen dataclass, so it can be hashed and sent to the worker."""

    #: One of "straight", "calibrated", "table" and "roads".
    name: ClassVar[str]

    @property
    def unit(self) -> str:
        """Either "min" or "km". A user's table may also be in s, h, m or mi, or in a "cost" of its own."""

    def within(self, points: Places, sites: Places, among: Ints, limit: float) -> Pairs:
        """The pairs to the sites ``among`` that share a route and cost at most the limit."""

    def costs(self, points: Places, sites: Places, point: Ints, site: Ints) -> Floats:
        """The cost of each given pair, or infinity where there is no way."""


@dataclass(frozen=True, eq=False)
class StraightLine:
    """The paper's model: great-circle distance, in minutes at the point's speed, or in km with no speeds."""

    name: ClassVar[str] = "straight"
    speed_kmh: Floats | None = None

    @property
    def unit(self) -> str:
        return "km" if self.speed_kmh is None else "min"

    def within(self, points: Places, sites: Places, among: Ints, limit: float) -> Pairs:
        groups = _route_codes(points, sites)
        return _by_distance(points, sites, among, groups, 0.0, self._cost_per_km(points), limit)

    def costs(self, points: Places, sites: Places, point: Ints, site: Ints) -> Floats:
        return _km(points, sites, point, site) * self._cost_per_km(points)[point]

    def _cost_per_km(self, points: Places) -> Floats:
        return np.ones(len(points)) if self.speed_kmh is None else 60.0 / self.speed_kmh


@dataclass(frozen=True, eq=False)
class Calibrated:
    """A fixed cost per trip plus a cost per km of great-circle distance. No trip crosses the sea."""

    name: ClassVar[str] = "calibrated"
    fixed: float
    #: By demand point.
    per_km: Floats
    #: By point and by site: a number for the island that it lies on, or 0 for the mainland.
    point_island: Ints
    site_island: Ints
    unit: str = "min"

    def within(self, points: Places, sites: Places, among: Ints, limit: float) -> Pairs:
        point_route, site_route = _route_codes(points, sites)
        islands = max(self.point_island.max(), self.site_island.max()) + 1
        groups = point_route * islands + self.point_island, site_route * islands + self.site_island
        return _by_distance(points, sites, among, groups, self.fixed, self.per_km, limit)

    def costs(self, points: Places, sites: Places, point: Ints, site: Ints) -> Floats:
        by_land = self.fixed + _km(points, sites, point, site) * self.per_km[point]
        return np.where(self.point_island[point] == self.site_island[site], by_land, np.inf)


@dataclass(frozen=True, eq=False)
class TravelTable:
    """A table of travel costs, by position in the points and sites. No pair is listed twice."""

    name: ClassVar[str] = "table"
    point: Ints
    site: Ints
    cost: Floats
    unit: str = "cost"

    def within(self, points: Places, sites: Places, among: Ints, limit: float) -> Pairs:
        point_route, site_route = _route_codes(points, sites)
        keep = (self.cost <= limit) & (point_route[self.point] == site_route[self.site])
        return Pairs(self.point, self.site, self.cost).where(keep & np.isin(self.site, among))

    def costs(self, points: Places, sites: Places, point: Ints, site: Ints) -> Floats:
        listed, wanted = self.point * len(sites) + self.site, np.asarray(point) * len(sites) + site
        if not len(listed):
            return np.full(len(point), np.inf)
        order = np.argsort(listed)
        row = order[np.searchsorted(listed, wanted, sorter=order).clip(max=len(listed) - 1)]
        return np.where(listed[row] == wanted, self.cost[row], np.inf)


@dataclass(frozen=True, eq=False)
class RoadTable(TravelTable):
    """Costs routed on a road network. Unlike a user's table, it is known to be complete up to a limit."""

    name: ClassVar[str] = "roads"
    #: Every pair that costs at most this is listed.
    complete_to: float = 0.0
    #: Demand points that the network does not reach, and whose costs are estimates.
    estimated_points: int = 0


def measure_of(unit: str) -> str:
    """What a unit of travel measures: "time", "distance" or some other "cost"."""
    return "time" if unit in ("min", "s", "h") else "distance" if unit in ("km", "m", "mi") else "cost"


def have_routes(points: Places, sites: Places) -> bool:
    return any(points.routes) and any(sites.routes)


def _by_distance(
    points: Places,
    sites: Places,
    among: Ints,
    groups: tuple[Ints, Ints],
    fixed: float,
    per_km: Floats,
    limit: float,
) -> Pairs:
    """The pairs of a point and a site of one group whose fixed + per_km x km is within the limit."""
    # A fourth coordinate sets groups further apart than any two places on the unit sphere.
    origins = np.column_stack([unit_vectors(points.lat, points.lon), 4.0 * groups[0]])
    site_tree = cKDTree(np.column_stack([unit_vectors(sites.lat, sites.lon), 4.0 * groups[1]])[among])
    searches = [(band, _chord(max(limit - fixed, 0) / per_km[band].min())) for band in _bands(per_km)]
    if len(points) * len(among) > MAX_PAIRS:
        _refuse_too_many(site_tree, [(origins[band], chord) for band, chord in searches])
    found = []
    for band, chord in searches:
        near = cKDTree(origins[band]).sparse_distance_matrix(site_tree, chord, output_type="ndarray")
        point = band[near["i"]]
        cost = fixed + arc_km(near["v"]) * per_km[point]
        found.append(Pairs(point, among[near["j"]], cost).where(cost <= limit))
    return Pairs.joined(found)


def _km(points: Places, sites: Places, point: Ints, site: Ints) -> Floats:
    chords = unit_vectors(points.lat, points.lon)[point] - unit_vectors(sites.lat, sites.lon)[site]
    return arc_km(np.linalg.norm(chords, axis=1))


def _refuse_too_many(site_tree: cKDTree, searches: list[tuple[Floats, float]]) -> None:
    """Refuse more than MAX_PAIRS pairs. Counting a slice at a time is quick and takes little memory."""
    count = 0
    for points, chord in searches:
        for start in range(0, len(points), 512):
            count += site_tree.query_ball_point(points[start : start + 512], chord, return_length=True).sum()
            if count > MAX_PAIRS:
                raise InputError(message("solve.too_many_pairs", limit=MAX_PAIRS))


def _route_codes(points: Places, sites: Places) -> tuple[Ints, Ints]:
    if not have_routes(points, sites):
        return np.zeros(len(points), np.int64), np.zeros(len(sites), np.int64)
    codes = np.unique(points.routes + sites.routes, return_inverse=True)[1]
    return codes[: len(points)], codes[len(points) :]


def unit_vectors(lat: ArrayLike, lon: ArrayLike) -> Floats:
    north, east = np.radians(lat), np.radians(lon)
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def _bands(per_km: Floats) -> Iterator[Ints]:
    band = np.floor(np.log(per_km) / np.log(_SPEED_BAND))
    return (np.flatnonzero(band == value) for value in np.unique(band))


def _chord(km: float) -> float:
    return float(2 * np.sin(min(km / EARTH_RADIUS_KM, np.pi) / 2) + 1e-12)


def arc_km(chord: Floats) -> Floats:
    """The great-circle distance in km, from the straight distance between two ``unit_vectors``."""
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1.0))
