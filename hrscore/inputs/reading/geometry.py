"""From shapes and projected coordinates to one point in WGS 84 degrees for each place.

shapely and pyproj load on first use, so that only those who bring such files pay for them in memory.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.gdal import names_a_path
from hrscore.inputs.reading.findings import excerpt

#: Maps are often drawn some way past the area for which their system is defined.
_AREA_MARGIN_DEGREES = 10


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


def transformer_to_degrees(crs: str) -> Any:
    """A pyproj transformer from eastings and northings to longitude and latitude."""
    import pyproj

    # Where PROJ_NETWORK is set, as conda does, PROJ would download the grids of some datums.
    pyproj.network.set_network_enabled(False)
    try:
        return pyproj.Transformer.from_crs(_system(crs), "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(message("gis.unknown_crs", crs=excerpt(crs))) from None


def to_degrees(x: Floats, y: Floats, crs: str) -> tuple[Floats, Floats]:
    """Latitude and longitude of eastings and northings. NaN far outside the area that the system is for."""
    system, transformer = _system(crs), transformer_to_degrees(crs)
    lon, lat = map(np.array, transformer.transform(x.tolist(), y.tolist()))
    fits = (np.abs(lat) <= 90) & (np.abs(lon) <= 180)
    if area := system.area_of_use:
        margin, span = _AREA_MARGIN_DEGREES, (area.east - area.west) % 360 or 360
        fits &= (lat >= area.south - margin) & (lat <= area.north + margin)
        fits &= (np.where(fits, lon, 0) - area.west + margin) % 360 <= span + 2 * margin
    return np.where(fits, lat, np.nan), np.where(fits, lon, np.nan)


def _system(crs: str) -> Any:
    import pyproj

    try:
        system = None if names_a_path(crs) else pyproj.CRS.from_user_input(crs.strip())
    except (pyproj.exceptions.CRSError, ValueError):
        system = None
    if system is None or not (system.is_projected or system.is_geographic):
        raise InputError(message("gis.unknown_crs", crs=excerpt(crs)))
    return system
