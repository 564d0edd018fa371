"""Which of some places lies nearest to each of some others."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from hrscore.core.arrays import Floats, Ints
from hrscore.core.travel import EARTH_RADIUS_KM, unit_vectors


def nearest_rows(lat: ArrayLike, lon: ArrayLike, among_lat: ArrayLike, among_lon: ArrayLike) -> Ints:
    _, rows = KDTree(in_space(among_lat, among_lon)).query(in_space(lat, lon))
    return np.asarray(rows, dtype=np.int64)


def distances_km(lat: float, lon: float, to_lat: ArrayLike, to_lon: ArrayLike) -> Floats:
    """Straight lines, which within Korea fall short of the great circle by under 0.1%."""
    return distances_from(to_lat, to_lon)(lat, lon)


def distances_from(lats: ArrayLike, lons: ArrayLike) -> Callable[[float, float], Floats]:
    """As ``distances_km``, for many look-ups among the same places."""
    places = in_space(lats, lons)
    return lambda lat, lon: cdist(in_space(lat, lon), places)[0]


def in_space(lat: ArrayLike, lon: ArrayLike) -> Floats:
    """Points in km, between which a straight line is as good as the great circle."""
    return EARTH_RADIUS_KM * unit_vectors(lat, lon)
