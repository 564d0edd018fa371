"""Places against the globe, the land and each other, with the likely cause of any that cannot be right."""

import re

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from hrscore.core.arrays import Floats
from hrscore.core.land import is_near_land
from hrscore.core.texts import Message, message
from hrscore.core.travel import arc_km, unit_vectors
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.reading import Findings, Mask, examples, plain

#: Larger values are taken for metres in a projected system.
_PROJECTED = 1_000
#: A place is a stray if it is this far from the middle of the others, and many times as far as most.
_STRAY_KM, _STRAY_SPREADS = 1_500, 4
#: Demand points are seldom further than this from their nearest neighbours.
_SPARSE_KM = 100
_SAYS_DEGREES = "lat|lon|lng|위도|경도|breite|lange|deg|wgs|gps"
_SAYS_PLANE = "^xk?m$|utm|rechtswert"


def check_places(table: Table, lat: Floats, lon: Floats) -> None:
    """Faults for coordinates that cannot be right, or else warnings for those that are unlikely."""
    if not table.is_located or _has_faults(table, lat, lon):
        return
    # No fault, since a country may have an island on the other side of the world.
    far = _strays(lat, lon, lat, lon)
    table.note_rows("flagged", far, "tables.strays", km=_STRAY_KM)
    at_sea = np.isfinite(lat + lon) & ~is_near_land(lat, lon) & ~far
    if not _flag_plane(table, lat, lon) and at_sea.any():
        are_swapped = (np.abs(lon[at_sea]) <= 90).all() and is_near_land(lon[at_sea], lat[at_sea]).all()
        table.note_rows("flagged", at_sea, "meaning.at_sea_swapped" if are_swapped else "meaning.at_sea")


def compare_places(points: pd.DataFrame, sites: pd.DataFrame, sheet: Message, findings: Findings) -> None:
    """The sites of a ``sheet`` against the demand points."""
    coordinates = [frame[name].to_numpy() for frame in (sites, points) for name in ("lat", "lon")]
    if _fit_only_swapped(*coordinates).all():
        findings.fault(message("tables.sites_swapped", sheet=sheet))
    elif (far := _strays(*coordinates) & ~_strays(*coordinates[:2], *coordinates[:2])).any():
        findings.warn("tables.stray_sites", sheet=sheet, ids=examples(sites["id"][far]))
    point_routes, site_routes = (set(frame.get("route", ())) - {""} for frame in (points, sites))
    if bool(point_routes) != bool(site_routes):
        findings.warn("tables.routes_on_one_side")
    elif unserved := examples(sorted(point_routes - site_routes)):
        findings.warn("tables.routes_without_sites", sheet=sheet, routes=unserved)


def _has_faults(table: Table, lat: Floats, lon: Floats) -> bool:
    lat_column, lon_column = map(table.position_column, ("lat", "lon"))
    off_lat, off_lon = np.abs(lat) > 90, np.abs(lon) > 180
    swapped = (off_lat & (np.abs(lat) <= 180) & (np.abs(lon) <= 90)) | _fit_only_swapped(lat, lon, lat, lon)
    projected = (np.abs(lat) > _PROJECTED) & (np.abs(lon) > _PROJECTED)
    placeholder = (lat == 0) & (lon == 0) & (_offsets(lat, lon, lat, lon)[0] > 10)

    table.complain_of(swapped, lat_column, "tables.swapped", lat=lat, lon=lon)
    table.complain_of(projected, lat_column, "tables.projected")
    table.complain_of(off_lat & ~swapped & ~projected, lat_column, "tables.bad_latitude")
    table.complain_of(off_lon & ~projected, lon_column, "tables.bad_longitude")
    table.complain_of(placeholder, lat_column, "tables.null_island")
    return bool((off_lat | off_lon | swapped | placeholder).any())


def _offsets(lat: Floats, lon: Floats, others_lat: Floats, others_lon: Floats) -> tuple[Floats, float]:
    """Degrees from the middle of the others, and the offset within which most of those lie."""
    others = np.column_stack([others_lat, others_lon])
    others = others[~np.isnan(others).any(axis=1)]
    if len(others) < 3:
        return np.zeros(len(lat)), 0.0
    middle = np.median(others, axis=0)
    spread = np.quantile(np.abs(others - middle).max(axis=1), 0.75, method="lower")
    return np.maximum(np.abs(lat - middle[0]), np.abs(lon - middle[1])), float(spread)


def _fit_only_swapped(lat: Floats, lon: Floats, others_lat: Floats, others_lon: Floats) -> Mask:
    """The places that lie far from the others, but among them once latitude and longitude change places."""
    as_given, spread = _offsets(lat, lon, others_lat, others_lon)
    exchanged, _ = _offsets(lon, lat, others_lat, others_lon)
    return (as_given > 5 * spread + 2) & (exchanged <= 2 * spread + 0.5)


def _strays(lat: Floats, lon: Floats, others_lat: Floats, others_lon: Floats) -> Mask:
    """The places that are a continent away from the others."""
    others = _on_the_globe(others_lat, others_lon)
    if not len(others):
        return np.zeros(len(lat), dtype=bool)
    middle = others[np.linalg.norm(others - np.median(others, axis=0), axis=1).argmin()]
    spread_km = np.quantile(arc_km(np.linalg.norm(others - middle, axis=1)), 0.75, method="lower")
    km = arc_km(np.linalg.norm(unit_vectors(lat, lon) - middle, axis=1))
    return km > max(_STRAY_KM, _STRAY_SPREADS * spread_km)


def _flag_plane(table: Table, lat: Floats, lon: Floats) -> bool:
    """Kilometres on a plane are valid degrees too, but give places that lie a hundred times too far apart."""
    headers = [table.headers[table.at[name]] for name in ("lon", "lat", "point") if name in table.columns]
    places = np.unique(_on_the_globe(lat, lon), axis=0)
    if len(places) < 2 or table.crs:
        return False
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
        table.warn("tables.plane", columns=examples(headers), km=spacing_km, role=table.kind)
    return bool(unlikely)


def _on_the_globe(lat: Floats, lon: Floats) -> Floats:
    known = np.isfinite(lat) & np.isfinite(lon)
    return unit_vectors(lat[known], lon[known])
