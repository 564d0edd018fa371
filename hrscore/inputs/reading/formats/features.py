"""How the features of a layer become places, whichever format they came in."""

import math

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Note, examples, warning
from hrscore.inputs.reading.geometry import could_be_degrees, crs_name, in_degrees, is_known
from hrscore.inputs.reading.sheet import fold
from hrscore.inputs.shapes import Kind


def is_coordinate(header: str) -> bool:
    """Whether an attribute is named lat or lon. The geometry's coordinates replace such an attribute."""
    return fold(header) in ("lat", "lon")


def number_text(value: float) -> str:
    return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")


def as_places(
    sheet: Message, kinds: np.ndarray, x: Floats, y: Floats, crs: str | None, *, is_geojson: bool = False
) -> tuple[Floats, Floats, tuple[Note, ...]]:
    """Longitude, latitude and notes on how the shapes were read. With no usable ``crs``, x and y stay.

    It refuses features that cannot be reduced to a point, unless the layer is one of lines.
    """
    is_polygon, is_line = kinds == Kind.POLYGON, kinds == Kind.LINE
    has_places = (is_polygon | (kinds == Kind.POINT)).any()
    if is_line.any() and not has_places:
        return x, y, (Note("matched", message("gis.lines", sheet=sheet), 0),)
    if (odd := is_line | (kinds == Kind.UNUSABLE) | (is_polygon & np.isnan(x))).any():
        raise InputError(message("gis.not_places", sheet=sheet, features=examples(np.flatnonzero(odd) + 1)))
    count = int(is_polygon.sum())
    notes = (Note("matched", message("gis.polygons", sheet=sheet, count=count), count),) if count else ()
    if not (has_places and crs and is_known(crs)):
        return x, y, notes
    lon, lat, about_crs = in_degrees(sheet, x, y, crs)
    outside = np.flatnonzero(~np.isnan(x) & ~np.isnan(y) & np.isnan(lat)) + 1
    if not len(outside):
        return lon, lat, notes + about_crs
    if is_geojson and could_be_degrees(x, y):
        # Degrees are GeoJSON's standard, and a script that converts to them may leave the old system in.
        return x, y, (*notes, warning("gis.stale_crs", sheet=sheet, crs=crs_name(crs)))
    raise InputError(message("gis.outside_crs", sheet=sheet, crs=crs_name(crs), features=examples(outside)))
