"""A travel table against the coordinates of its places."""

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import message
from hrscore.core.travel import Pairs, arc_km, measure_of, unit_vectors
from hrscore.inputs.reading import Mask, Records, examples

#: By unit: the most km of straight line that one of it can cover. Times are at 200 km/h.
_MOST_KM = {"s": 200 / 3600, "min": 200 / 60, "h": 200, "m": 0.0011, "km": 1.1, "mi": 1.8}
#: A table in which the usual trip covers this many times less is of walking, or in another unit.
_TOO_SLOW = 35
#: With no unit: a trip is in doubt if it covers this many times as much as the usual one, for its cost.
_TOO_FAST = 8
#: A router may move each end of a trip this far to reach a road, and it goes without saying.
_SNAP_KM = 2.0
#: Two places this near are one.
_SAME_KM = 0.1
#: Between places that are farther apart, a time or a distance of 0 stands for no route.
_LONGEST_ZERO_KM = 20


def check_against_distances(
    records: Records, pairs: Pairs, unit: str, points: pd.DataFrame, sites: pd.DataFrame
) -> Pairs:
    """The pairs without the zeros that stand for no route, and warnings of trips that no car can make."""
    here, there = (_vectors(frame).T.astype(np.float32) for frame in (points, sites))
    squares = sum((one[pairs.point] - other[pairs.site]) ** 2 for one, other in zip(here, there, strict=True))
    km = arc_km(np.sqrt(squares))

    def warn(key: str, among: Mask) -> None:
        if count := int(among.sum()):
            worst = np.flatnonzero(among)[np.argmax(km[among] / (pairs.cost[among] + 1e-9))]
            ends = {"point": points["id"].iat[pairs.point[worst]], "site": sites["id"].iat[pairs.site[worst]]}
            cost = {"cost": float(pairs.cost[worst]), "unit": message(f"words.unit_{unit}")}
            records.warn(key, count, count=count, km=float(km[worst]), **ends, **cost)

    apart, is_zero = km > 2 * _SNAP_KM, pairs.cost == 0
    no_route = is_zero & (km > _LONGEST_ZERO_KM) & (measure_of(unit) != "cost")
    warn("meaning.zero_is_no_route", no_route)
    warn("meaning.zero_over_distance", is_zero & apart & ~no_route)
    is_greatest = pairs.cost == pairs.cost.max(initial=0)  # If it repeats, it is a placeholder such as 9999.
    if (trips := apart & ~is_zero & ~(is_greatest & (is_greatest.sum() > 1))).any():
        usual_km = float(np.median(km[trips] / pairs.cost[trips]))
        most_km = _MOST_KM.get(unit, _TOO_FAST * usual_km)
        warn("meaning.too_fast", trips & (km - 2 * _SNAP_KM > most_km * pairs.cost))
        warn("meaning.too_slow", trips & (unit in _MOST_KM and usual_km * _TOO_SLOW < most_km))
    return pairs.where(~no_route)


def match_waypoints(
    records: Records, cost: Floats, points: pd.DataFrame, sites: pd.DataFrame
) -> Pairs | None:
    """A routing engine's matrix, matched to the places by the locations that it lists.

    None if it lists none, or if they are not those of the places. Then only their order is left to go by.
    """
    waypoints = records.sheet.waypoints
    if waypoints is None or any(frame[["lat", "lon"]].isna().any(axis=None) for frame in (points, sites)):
        return None
    matrix = cost.reshape(len(waypoints[0]), len(waypoints[1]))
    ways = [tuple(map(_by_location, ends, (points, sites))) for ends in (waypoints, waypoints[::-1])]
    direct, swapped = (np.mean(rows >= 0) * np.mean(columns >= 0) for rows, columns in ways)
    rows, columns = ways[int(swapped > direct)]
    if swapped > direct:
        waypoints, matrix = waypoints[::-1], matrix.T
        records.warn("tables.ends_swapped")
    elif not direct and matrix.shape != (len(points), len(sites)):
        return None
    elif not direct:
        rows, columns = np.arange(len(points)), np.arange(len(sites))
        records.warn("meaning.other_locations")
    if not all(map(np.array_equal, (rows, columns), map(np.arange, matrix.shape))):
        records.warn("meaning.reordered")
    ids, found = [*points["id"], *sites["id"]], np.append(rows, columns) >= 0
    km = np.append(_km_between(points, waypoints[0][rows]), _km_between(sites, waypoints[1][columns]))
    if moved := [
        f"{ids[at]} ({km[at]:,.0f} km)" for at in np.argsort(-km) if found[at] and km[at] > _SNAP_KM
    ]:
        records.warn("meaning.moved", len(moved), places=examples(moved))
    point, site = np.nonzero(np.outer(rows >= 0, columns >= 0))
    return Pairs(point, site, matrix[rows[point], columns[site]])


def _by_location(waypoints: Floats, places: pd.DataFrame) -> Ints:
    """By place: its waypoint, or -1. All are -1 unless each place has one, or each waypoint a place."""
    chords, nearest = cKDTree(unit_vectors(*waypoints.T[:2])).query(_vectors(places))
    if len(waypoints) == len(places):
        beyond_nearest_km = _km_between(places, waypoints) - arc_km(chords)
        if (beyond_nearest_km <= waypoints[:, 2] + _SAME_KM).all():
            return np.arange(len(places))
    are_fewer = len(waypoints) < len(places)
    is_near = arc_km(chords) <= waypoints[nearest, 2] + (_SAME_KM if are_fewer else _SNAP_KM)
    is_whole = len(set(nearest[is_near])) == is_near.sum() == len(waypoints) if are_fewer else is_near.all()
    return np.where(is_near & is_whole, nearest, -1)


def _km_between(places: pd.DataFrame, waypoints: Floats) -> Floats:
    return arc_km(np.linalg.norm(_vectors(places) - unit_vectors(*waypoints.T[:2]), axis=1))


def _vectors(places: pd.DataFrame) -> Floats:
    return unit_vectors(places["lat"], places["lon"])
