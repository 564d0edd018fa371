"""GeoJSON. Each feature is a row, numbered from 1, and its properties are the columns."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import repeat
from typing import Any

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.formats.features import as_places, is_coordinate, number_text
from hrscore.inputs.reading.limits import check_extent, parse_json
from hrscore.inputs.reading.sheet import Sheet, build_sheet, fold
from hrscore.inputs.shapes import Kind, inner_points

#: Longitude and latitude as the file spells them.
Position = list[Any]

#: A position that the conversion to WGS 84 moves by at most this, about 5 m, is left as it was written.
_SAME_DEGREES = 5e-5


def read_geojson(file: str, text: bytes) -> Sheet:
    # Numbers stay as they were written, so an id of twenty digits keeps them all.
    as_written = {"parse_float": str, "parse_int": str, "parse_constant": str}
    content = parse_json(file, text, "gis.save_as_geopackage", object_hook=_compact, **as_written)
    features, label = _features(file, content), message("reader.file", file=file)
    kinds, positions = _locate(features)
    x, y = _floats(positions)
    lon, lat, notes = as_places(label, kinds, x, y, _stated_crs(content), is_geojson=True)
    with np.errstate(invalid="ignore"):
        for at in np.flatnonzero(np.hypot(lon - x, lat - y) > _SAME_DEGREES):
            positions[at] = [number_text(lon[at]), number_text(lat[at])]
    records = list(map(_record, features, repeat(None) if (kinds == Kind.LINE).any() else positions))
    headers = list(dict.fromkeys(key for record in records for key in record))
    check_extent(file, rows=len(records), columns=len(headers))
    rows = ([_text(record.get(header)) for header in headers] for record in records)
    return replace(build_sheet(file, "", [headers, *rows], first_row=0), notes=notes)


def _compact(member: dict[str, Any]) -> dict[str, Any]:
    """A JSON object hook that turns polygons into shapes and drops the vertices of lines.

    Kept as lists of texts until the whole file is parsed, the vertices would fill the memory.
    """
    match member:
        case {"type": "Polygon", "coordinates": list(rings)}:
            member["coordinates"] = _Outline([rings])
        case {"type": "MultiPolygon", "coordinates": list(polygons)}:
            member["coordinates"] = _Outline(polygons)
        case {"type": "LineString" | "MultiLineString", "coordinates": list()}:
            member["coordinates"] = []
    return member


class _Outline:
    """One or more polygons. ``shape`` is None if their coordinates are malformed."""

    def __init__(self, polygons: list[Any]) -> None:
        import shapely

        self.shape = None
        with (
            suppress(ValueError, TypeError, LookupError, shapely.errors.GEOSException),
            np.errstate(all="ignore"),
        ):
            parts = [
                [np.array([vertex[:2] for vertex in ring], float) for ring in rings] for rings in polygons
            ]
            self.shape = shapely.MultiPolygon([(rings[0], rings[1:]) for rings in parts if rings])


def _features(file: str, content: Any) -> list[Any]:
    match content:
        case {"type": "Feature"}:
            return [content]
        case {"type": "Topology"}:
            raise InputError(message("gis.other_vectors", file=file, kind="TopoJSON"))
        case {"geometryType": str(), "features": [{"attributes": _}, *_]}:
            raise InputError(message("gis.other_vectors", file=file, kind="Esri JSON"))
        case {"features": list(features)}:
            return features
    raise InputError(message("reader.not_geojson", file=file))


def _locate(features: list[Any]) -> tuple[np.ndarray, list[Position]]:
    """Each feature's kind, and its position, which is blank for anything but a point or a polygon."""
    kinds = np.full(len(features), Kind.UNUSABLE)
    positions: list[Position] = [["", ""]] * len(features)
    polygons = {}
    for at, feature in enumerate(features):
        match feature:
            case {"geometry": None}:
                kinds[at] = Kind.NOTHING
            case {"geometry": {"type": "Point", "coordinates": [x, y, *_]}}:
                kinds[at], positions[at] = Kind.POINT, [x, y]
            case {"geometry": {"type": "MultiPoint", "coordinates": [[x, y, *_]]}}:
                kinds[at], positions[at] = Kind.POINT, [x, y]
            case {"geometry": {"coordinates": _Outline(shape=shape)}}:
                kinds[at], polygons[at] = Kind.POLYGON, shape
            case {"geometry": {"geometries": list(members)}} if shape := _largest_polygon(members):
                kinds[at], polygons[at] = Kind.POLYGON, shape
            case {"geometry": {"type": "LineString" | "MultiLineString"}}:
                kinds[at] = Kind.LINE
    if polygons:
        inside = inner_points(np.array(list(polygons.values()), dtype=object))
        for at, x, y in zip(polygons, *inside, strict=True):
            positions[at] = [number_text(x), number_text(y)]
    return kinds, positions


def _largest_polygon(members: list[Any]) -> Any:
    """The largest polygon of a GeometryCollection. Clipping an area can leave one, with stray lines in it."""
    outlines = (member.get("coordinates") for member in members if isinstance(member, dict))
    shapes = [outline.shape for outline in outlines if isinstance(outline, _Outline) and outline.shape]
    return max(shapes, key=lambda shape: shape.area, default=None)


def _floats(positions: list[Position]) -> Floats:
    """x and y, with NaN for what is no number."""
    numbers = np.full((2, len(positions)), np.nan)
    for at, (x, y) in enumerate(positions):
        with suppress(ValueError, TypeError):
            numbers[:, at] = float(x), float(y)
    return numbers


def _stated_crs(content: dict[str, Any]) -> str | None:
    """The system named by ``crs``, which the standard has dropped but QGIS still writes. None for WGS 84."""
    crs = None
    match content.get("crs"):
        case {"properties": {"name": str(name)}}:
            if found := re.search(r"(?i)\b(EPSG|ESRI)\b.*[:/#](\d{1,6})$", name[-100:].strip()):
                crs = f"{found[1].upper()}:{found[2]}"
        case {"type": "EPSG", "properties": {"code": str(code)}} if code.isdecimal():
            crs = f"EPSG:{code}"
    return None if crs == "EPSG:4326" else crs


def _record(feature: Any, position: Position | None) -> dict[str, Any]:
    given = feature if isinstance(feature, dict) else {}
    record = given["properties"] if isinstance(given.get("properties"), dict) else {}
    if "id" in given and "id" not in map(fold, record):
        record = {"id": given["id"], **record}
    if position is None:
        return record
    attributes = {key: value for key, value in record.items() if not is_coordinate(key)}
    return attributes | dict(zip(("lon", "lat"), position, strict=True))


def _text(value: object) -> str:
    if isinstance(value, dict | list | _Outline):
        return "…"
    return "" if value is None else str(value)
