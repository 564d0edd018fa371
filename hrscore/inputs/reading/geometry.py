"""From shapes and projected coordinates to one point in WGS 84 degrees for each place.

shapely and pyproj load on first use, so that only those who bring such files pay for them in memory.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Literal

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.land import KOREA, is_near_land
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.gdal import names_a_path
from hrscore.inputs.reading.findings import Note, excerpt, warning

#: Degrees outside a system's area: a place that counts as inside, one that is doubtful, and one that cannot
#: be. A country that uses one zone throughout, as Germany and Norway do, stays within the second.
_NEAR_DEGREES, _DOUBTFUL_DEGREES, _IMPOSSIBLE_DEGREES = 0.5, 3.5, 10
#: West, south, east and north, without Ulleungdo and Dokdo. Any Korean belt is used for all of it.
_KOREA = (124.6, 33.1, 129.6, 38.7)
_WORLD = (-180, -90, 180, 90)
_WGS84_RADIUS_M, _BESSEL_RADIUS_M = 6_378_137, 6_377_397


def shapes_from_wkt(texts: Sequence[str]) -> np.ndarray:
    """Parse well-known text (WKT) into shapely shapes, with None for a text that is invalid."""
    import shapely

    return shapely.from_wkt(np.array(texts, dtype=object), on_invalid="ignore")


def is_known(crs: str) -> bool:
    """Whether the coordinate system is usable. A GeoPackage with none names one called "undefined"."""
    try:
        return not _system(crs).name.lower().startswith("undefined")
    except InputError:
        return False


def is_projected(crs: str) -> bool:
    return bool(_system(crs).is_projected)


def crs_name(crs: str) -> str:
    """A coordinate system's name for a message, with its EPSG code if it has one."""
    system = _system(crs)
    code = system.to_epsg()
    return excerpt(system.name, 60) + (f" (EPSG:{code})" if code else "")


def could_be_degrees(x: Floats, y: Floats) -> bool:
    return not ((np.abs(x) > 180) | (np.abs(y) > 90)).any()


def transformer_to_degrees(crs: str) -> Any:
    """A pyproj transformer from eastings and northings to longitude and latitude."""
    return _transformer(crs)[0]


def in_degrees(
    sheet: Message, x: Floats, y: Floats, crs: str, *, in_cells: bool = False
) -> tuple[Floats, Floats, tuple[Note, ...]]:
    """Longitude and latitude, with NaN for what cannot be in that system, and notes on the conversion.

    Surveyors in Korea and Germany call the northing X, so x and y are exchanged if only then they fit:
    in the area of the system, or for a Korean one on land. ``in_cells`` says that no GIS program has drawn
    them, so that even a doubt of their order is a warning.
    """
    system, (transformer, datum) = _system(crs), _transformer(crs)
    stated = system.area_of_use.bounds if system.area_of_use else _WORLD
    area = _KOREA if _is_korean_belt(system) else stated
    drawn = np.isfinite(x) & np.isfinite(y)

    def project(east: Floats, north: Floats) -> Floats:
        return np.array(transformer.transform(east.tolist(), north.tolist()))

    def misfits(places: Floats, margin: float) -> int:
        on_land = area is _KOREA and margin == _NEAR_DEGREES
        fits = is_near_land(places[1], places[0], KOREA) if on_land else _within(places, area, margin)
        return int((drawn & ~fits).sum())

    # Degrees that are taken for metres land near the system's origin, which may well be within its area.
    if system.is_projected and could_be_degrees(x, y):
        return x * np.nan, y * np.nan, ()
    places, exchanged = project(x, y), project(y, x)
    is_exchanged = system.is_projected and any(
        misfits(places, margin) > max(drawn.sum() / 5, 10 * misfits(exchanged, margin))
        for margin in (_NEAR_DEGREES, _DOUBTFUL_DEGREES)
    )
    if is_exchanged:
        x, y, places = y, x, exchanged
    if datum == "unknown" and _within(places, _KOREA, _NEAR_DEGREES).sum() > drawn.sum() / 2:
        transformer, datum = _transformer(crs, in_korea=True)
        places = project(x, y)
    placed = _within(places, stated, _IMPOSSIBLE_DEGREES, on_ground=False)
    lon, lat = np.where(placed, places, np.nan)
    if not placed.any():
        return lon, lat, ()
    far = placed & ~_within(places, area, _DOUBTFUL_DEGREES)
    about = {"sheet": sheet, "crs": crs_name(crs)}
    middle = {"lat": float(np.nanmedian(lat)), "lon": float(np.nanmedian(lon))}
    notes = [Note("matched", message("gis.converted", **about, **middle), int(placed.sum()))]
    fit_belt = [_within(each, stated, 0).sum() for each in (places, exchanged)]
    if is_exchanged:
        notes.append(warning("gis.axes_exchanged", int(placed.sum()), **about))
    elif in_cells and area is _KOREA and not misfits(exchanged, _NEAR_DEGREES) and fit_belt[0] < fit_belt[1]:
        notes.append(warning("gis.axes_in_doubt", **about, **middle))
    if far.any():
        first = {"x": float(x[far][0]), "y": float(y[far][0]), "count": int(far.sum())}
        notes.append(warning("gis.far_from_area", int(far.sum()), **about, **first))
    if datum != "stated":
        notes.append(warning(f"gis.{datum}_datum", **about))
    return lon, lat, tuple(notes)


def _within(places: Floats, area: Sequence[float], margin: float, *, on_ground: bool = True) -> np.ndarray:
    """Which places lie in an area or its margin. ``on_ground`` makes the margin as wide as it is high."""
    west, south, east, north = area
    lon, lat = np.where((np.abs(places[0]) <= 180) & (np.abs(places[1]) <= 90), places, np.nan)
    sideways = margin / np.cos(np.radians(lat)) if on_ground else margin
    span = (east - west) % 360 or 360
    in_longitude = (lon - west + sideways) % 360 <= span + 2 * sideways
    return in_longitude & (lat >= south - margin) & (lat <= north + margin)


def _is_korean_belt(system: Any) -> bool:
    """Told by the projection's origin, since a .prj file may give it any name."""
    origin = dict(re.findall(r'"(Latitude|Longitude) of natural origin",([^,\]]+)', system.to_wkt()))
    return float(origin.get("Latitude", 0)) == 38 and 124 < float(origin.get("Longitude", 0)) < 132


def _transformer(crs: str, *, in_korea: bool = False) -> tuple[Any, Literal["stated", "korean", "unknown"]]:
    """A transformer to WGS 84, and which datum it takes the system to have.

    With no shift for a datum, PROJ silently applies none, which in Korea misplaces everything by 360 m.
    """
    import pyproj

    # Where PROJ_NETWORK is set, as conda does, PROJ would download the grids of some datums.
    pyproj.network.set_network_enabled(False)
    to_wgs84 = partial(pyproj.Transformer.from_crs, crs_to="EPSG:4326", always_xy=True)
    system = _system(crs)
    if system.is_bound and set(system.coordinate_operation.towgs84) == {0}:
        system = system.source_crs
    with suppress(pyproj.exceptions.ProjError):
        return to_wgs84(system, allow_ballpark=False), "stated"
    radius_m = round(system.ellipsoid.semi_major_metre)
    try:
        if radius_m == _BESSEL_RADIUS_M and (in_korea or _is_korean_belt(system)):
            korean = pyproj.CRS("EPSG:4162").to_json_dict()
            return to_wgs84(
                system.to_json_dict() | {"base_crs": korean} if system.is_projected else korean
            ), "korean"
        return to_wgs84(system), "stated" if radius_m == _WGS84_RADIUS_M else "unknown"
    except pyproj.exceptions.ProjError:
        raise InputError(message("gis.unknown_crs", crs=excerpt(crs))) from None


def _system(crs: str) -> Any:
    import pyproj

    with suppress(pyproj.exceptions.CRSError, ValueError):
        system = None if names_a_path(crs) else pyproj.CRS.from_user_input(crs.strip())
        if system is not None and (system.is_projected or system.is_geographic):
            return system
    raise InputError(message("gis.unknown_crs", crs=excerpt(crs)))
