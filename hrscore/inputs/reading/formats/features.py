"""How the features of a layer become places, whichever format they came in."""

import math

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Note, examples
from hrscore.inputs.reading.geometry import crs_name, is_known, is_projected, to_degrees
from hrscore.inputs.reading.sheet import fold
from hrscore.inputs.shapes import Kind


def is_coordinate(header: str) -> bool:
    """Whether an attribute is named lat or lon. The geometry's coordinates replace such an attribute."""
    return fold(header) in ("lat", "lon")


def number_text(value: float) -> str:
    return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")


def could_be_degrees(x: Floats, y: Floats) -> bool:
    return not ((np.abs(x) > 180) | (np.abs(y) > 90)).any()


def review_shapes(sheet: Message, kinds: np.ndarray, x: Floats, y: Floats) -> tuple[Note, ...]:
    """Notes on how a layer's shapes are read.

    It refuses features that cannot be reduced to a point, unless the layer is one of lines.
    """
    is_polygon, is_line = kinds == Kind.POLYGON, kinds == Kind.LINE
    if is_line.any() and not (is_polygon | (kinds == Kind.POINT)).any():
        return (Note("matched", message("gis.lines", sheet=sheet), 0),)
    if (odd := is_line | (kinds == Kind.UNUSABLE) | (is_polygon & np.isnan(x))).any():
        raise InputError(message("gis.not_places", sheet=sheet, features=_numbers(odd)))
    count = int(is_polygon.sum())
    return (Note("matched", message("gis.polygons", sheet=sheet, count=count), count),) if count else ()


def in_degrees(
    sheet: Message, x: Floats, y: Floats, crs: str | None
) -> tuple[Floats, Floats, tuple[Note, ...]]:
    """Longitude, latitude and a note on the conversion. With no usable ``crs``, x and y are unchanged."""
    if not crs or not is_known(crs):
        return x, y, ()
    lon, lat, outside = converted(x, y, crs)
    if outside.any():
        raise InputError(
            message("gis.outside_crs", sheet=sheet, crs=crs_name(crs), features=_numbers(outside))
        )
    return lon, lat, (Note("matched", message("gis.stated_crs", sheet=sheet, crs=crs_name(crs)), 0),)


def converted(x: Floats, y: Floats, crs: str) -> tuple[Floats, Floats, np.ndarray]:
    """Longitude, latitude, and by feature whether its coordinates cannot be in that system."""
    drawn = ~np.isnan(x) & ~np.isnan(y)
    lat, lon = to_degrees(x, y, crs)
    # Degrees that are taken for metres land near the system's origin, which may well be within its area.
    return lon, lat, drawn if is_projected(crs) and could_be_degrees(x, y) else drawn & np.isnan(lat)


def _numbers(features: np.ndarray) -> str:
    return examples(np.flatnonzero(features) + 1)
