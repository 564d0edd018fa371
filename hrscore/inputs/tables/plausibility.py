"""Coordinates that are valid degrees, but unlikely beside the others."""

import re

import numpy as np
from scipy.spatial import cKDTree

from hrscore.core.arrays import Floats
from hrscore.core.travel import arc_km, unit_vectors
from hrscore.inputs.reading import Records, examples
from hrscore.inputs.reading.numerals import Mask
from hrscore.inputs.tables.columns import ColumnMap
from hrscore.inputs.tables.headers import plain

#: A place is a stray if it is this far from the middle of the others, and many times as far as most.
_STRAY_KM, _STRAY_SPREADS = 1_500, 4
#: Demand points are seldom further than this from their nearest neighbours.
_SPARSE_KM = 100
_SAYS_DEGREES = "lat|lon|lng|위도|경도|breite|lange|deg|wgs|gps"
_SAYS_PLANE = "^xk?m$|utm|rechtswert"


def offsets(lat: Floats, lon: Floats, others_lat: Floats, others_lon: Floats) -> tuple[Floats, float]:
    """Degrees from the middle of the others, and the offset within which most of those lie."""
    others = np.column_stack([others_lat, others_lon])
    others = others[~np.isnan(others).any(axis=1)]
    if len(others) < 3:
        return np.zeros(len(lat)), 0.0
    middle = np.median(others, axis=0)
    spread = np.quantile(np.abs(others - middle).max(axis=1), 0.75, method="lower")
    return np.maximum(np.abs(lat - middle[0]), np.abs(lon - middle[1])), float(spread)


def fits_only_swapped(lat: Floats, lon: Floats, others_lat: Floats, others_lon: Floats) -> Mask:
    """The places that lie far from the others, but among them once latitude and longitude change places."""
    as_given, spread = offsets(lat, lon, others_lat, others_lon)
    exchanged, _ = offsets(lon, lat, others_lat, others_lon)
    return (as_given > 5 * spread + 2) & (exchanged <= 2 * spread + 0.5)


def strays(lat: Floats, lon: Floats, others_lat: Floats, others_lon: Floats) -> Mask:
    """The places that are a continent away from the others."""
    others = _on_the_globe(others_lat, others_lon)
    if not len(others):
        return np.zeros(len(lat), dtype=bool)
    middle = others[np.linalg.norm(others - np.median(others, axis=0), axis=1).argmin()]
    spread_km = np.quantile(arc_km(np.linalg.norm(others - middle, axis=1)), 0.75, method="lower")
    km = arc_km(np.linalg.norm(unit_vectors(lat, lon) - middle, axis=1))
    return km > max(_STRAY_KM, _STRAY_SPREADS * spread_km)


def flag_strays(records: Records, lat: Floats, lon: Floats) -> None:
    """A warning and no fault, since a country may have an island on the other side of the world."""
    records.note_rows("flagged", strays(lat, lon, lat, lon), "tables.strays", km=_STRAY_KM)


def flag_plane(records: Records, mapped: ColumnMap, lat: Floats, lon: Floats) -> None:
    """Kilometres on a plane are valid degrees too, but give places that lie a hundred times too far apart."""
    headers = [
        records.headers[mapped.columns[name]] for name in ("lon", "lat", "point") if name in mapped.columns
    ]
    places = np.unique(_on_the_globe(lat, lon), axis=0)
    if len(places) < 2:
        return
    spacing_km = float(np.median(arc_km(cKDTree(places).query(places, k=2)[0][:, 1])))
    whole = (np.nan_to_num(lat) % 1 == 0).all() and (np.nan_to_num(lon) % 1 == 0).all()
    # A plane's coordinates start at 0, 0, which as degrees is in the open Atlantic.
    near_origin = (np.nanmin(np.abs(lat)) < 3) & (np.nanmin(np.abs(lon)) < 3)
    if re.search(_SAYS_DEGREES, plain(headers[0])):
        unlikely = whole and spacing_km > 5 * _SPARSE_KM
    else:
        says_plane = bool(re.search(_SAYS_PLANE, plain(headers[0])))
        unlikely = says_plane or whole or near_origin or spacing_km > _SPARSE_KM
    if unlikely:
        records.note("flagged", "tables.plane", columns=examples(headers), km=spacing_km, role=mapped.role)


def _on_the_globe(lat: Floats, lon: Floats) -> Floats:
    known = np.isfinite(lat) & np.isfinite(lon)
    return unit_vectors(lat[known], lon[known])
