"""The trips that go without saying, where demand points are sites too: to itself, and the way back."""

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from hrscore.core.arrays import Ints
from hrscore.core.travel import Pairs
from hrscore.inputs.reading import Mask, Records

#: In degrees: about ten metres.
_SAME_PLACE = 1e-4


def completed(records: Records, pairs: Pairs, points: pd.DataFrame, sites: pd.DataFrame) -> Pairs:
    """``pairs`` have a cost, which is infinite where the table says that there is no route."""
    point_of = _same_places(records, pairs, points, sites)
    if (point_of >= 0).any():
        site_of = np.full(len(points), -1)
        site_of[point_of[point_of >= 0]] = np.flatnonzero(point_of >= 0)
        pairs = _with_ways_back(records, pairs, point_of, site_of)
    point_of = np.where(point_of < 0, _point_at(points, sites), point_of)
    at_home = point_of[pairs.site] == pairs.point
    lacking = (point_of >= 0) & ~_among(pairs.site[at_home], len(sites))
    is_destination = _among(pairs.site, len(sites))
    if sites is points:
        # A table may name only some points as destinations, and so keep the others from being sites.
        is_square = not at_home.any() and is_destination[pairs.point].all()
        lacking &= is_destination | is_square
    # Tools put infinity on the diagonal so that no place is its own nearest neighbour.
    endless = at_home & np.isinf(pairs.cost)
    home = np.union1d(np.flatnonzero(lacking), pairs.site[endless])
    if not len(home):
        return pairs
    records.warn("tables.self_pairs", len(home), count=len(home))
    return Pairs.joined([pairs.where(~endless), Pairs(point_of[home], home, np.zeros(len(home)))])


def _same_places(records: Records, pairs: Pairs, points: pd.DataFrame, sites: pd.DataFrame) -> Ints:
    """By site: the demand point that it is, or -1. Two tables may also number different places alike."""
    if sites is points:
        return np.arange(len(sites))
    if not points["id"].is_unique:
        return np.full(len(sites), -1)
    point_of = pd.Index(points["id"]).get_indexer(sites["id"])
    gaps = np.abs(points[["lat", "lon"]].to_numpy()[point_of] - sites[["lat", "lon"]].to_numpy()).max(axis=1)
    if np.isfinite(gaps).any():
        return np.where(gaps <= _SAME_PLACE, point_of, -1)
    if not sites["id"][point_of >= 0].str.fullmatch(r"\d{1,5}").all():
        return point_of
    at_home = point_of[pairs.site] == pairs.point
    if (point_of < 0).any() or pairs.cost[at_home].any():
        return np.full(len(sites), -1)
    # Small numbers are the same places if the table has no cost between them, and leaves out little else.
    others, count = np.count_nonzero(~at_home), len(sites)
    if at_home.any() or others in (len(points) * count - count, count * (count - 1) // 2):
        return point_of
    records.warn("tables.same_numbers")
    return np.full(len(sites), -1)


def _point_at(points: pd.DataFrame, sites: pd.DataFrame) -> Ints:
    """By site: the one demand point at its coordinates, or -1. QNEAT3 finds no route between the two."""
    here, there = (frame[["lat", "lon"]].to_numpy() for frame in (points, sites))
    gaps, nearest = cKDTree(np.nan_to_num(here, nan=1e3)).query(np.nan_to_num(there, nan=-1e3), k=2)
    return np.where((gaps[:, 0] <= _SAME_PLACE) & (gaps[:, 1] > _SAME_PLACE), nearest[:, 0], -1)


def _with_ways_back(records: Records, pairs: Pairs, point_of: Ints, site_of: Ints) -> Pairs:
    """If no trip between two places is listed both ways, the table is one triangle of a symmetric matrix."""
    origin, destination = pairs.point, point_of[pairs.site]
    # A triangle that was cut from a full matrix has zeros in the other half.
    trips = (site_of[origin] >= 0) & (destination >= 0) & (origin != destination) & (pairs.cost > 0)
    there, back = origin * len(site_of) + destination, destination * len(site_of) + origin
    if not trips.any() or np.isin(back[trips], there[trips]).any():
        return pairs
    # Trips from some points to other points, and to those alone, are a table of points and sites.
    if not _among(destination[destination >= 0], len(site_of))[origin[trips]].any() and len(site_of) > 2:
        return pairs
    zeros = (destination >= 0) & (pairs.cost == 0) & np.isin(there, back[trips])
    records.warn("tables.one_triangle", int(trips.sum()), count=int(trips.sum()))
    ways_back = Pairs(destination[trips], site_of[origin[trips]], pairs.cost[trips])
    return Pairs.joined([pairs.where(~zeros), ways_back])


def _among(positions: Ints, count: int) -> Mask:
    return np.bincount(positions, minlength=count) > 0
