"""How much input is read. docs/limits.md sets each limit beside Korea's national size."""

import json
from pathlib import Path
from typing import Any

from hrscore.core.texts import message
from hrscore.errors import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 100 * MEGABYTE
#: GeoJSON and HTML are parsed into Python objects, which take many times the size of their text.
MAX_MARKUP_BYTES = 25 * MEGABYTE
MAX_UNPACKED_BYTES = 150 * MEGABYTE
MAX_ROWS = 2_500_000
MAX_COLUMNS = 2_000
MAX_CELLS = 15_000_000
#: Demand points, and likewise sites.
MAX_PLACES = 100_000
#: Of a GeoPackage, or in a zip file.
MAX_LAYERS = 100
#: Objects and arrays in a JSON file. Each vertex of a polygon is one.
MAX_JSON_CONTAINERS = 1_000_000
#: The link shapefiles of a zipped road network, unpacked. Each part of a shapefile holds at most 2 GB.
MAX_ROAD_BYTES = 5_000 * MEGABYTE
#: Pairs routed for one network. Saved in a data folder, this many take about half of MAX_FILE_BYTES.
MAX_ROAD_PAIRS = 2_500_000

#: What the process that reads a GIS file checks, by name.
GIS_LIMITS = {
    "layers": MAX_LAYERS,
    "places": MAX_PLACES,
    "rows": MAX_ROWS,
    "columns": MAX_COLUMNS,
    "cells": MAX_CELLS,
    "bytes": MAX_UNPACKED_BYTES,
}


def check_file_size(
    file: str, size_bytes: int, limit_bytes: int = MAX_FILE_BYTES, remedy: str | None = None
) -> None:
    """Refuse a file over the limit. ``remedy`` is the key of a text that adds advice to the ``fault``."""
    if size_bytes > limit_bytes:
        fault = message("reader.too_large", file=file, limit=limit_bytes // MEGABYTE)
        if remedy is None and file.lower().endswith((".gpkg", ".shp", ".dbf")):
            remedy = "gis.export_less"
        raise InputError(message(remedy, fault=fault) if remedy else fault)


def past_gis_limit(file: str, name: str) -> InputError:
    keys = {"layers": "gis.too_many_layers", "bytes": "gis.too_much_text"}
    limit = GIS_LIMITS[name] // (MEGABYTE if name == "bytes" else 1)
    fault = message(keys.get(name, f"reader.too_many_{name}"), file=file, limit=limit)
    return InputError(message("gis.export_less", fault=fault))


def check_places(file: str, rows: int) -> None:
    if rows > MAX_PLACES:
        raise InputError(message("reader.too_many_places", file=file, limit=MAX_PLACES))


def check_extent(file: str, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > MAX_ROWS:
        raise InputError(message("reader.too_many_rows", file=file, limit=MAX_ROWS))
    if columns > MAX_COLUMNS:
        raise InputError(message("reader.too_many_columns", file=file, limit=MAX_COLUMNS))
    if max(cells, rows * columns) > MAX_CELLS:
        raise InputError(message("reader.too_many_cells", file=file, limit=MAX_CELLS))


def file_content(path: Path) -> bytes:
    """A file's bytes, refused unread if there are too many."""
    try:
        check_file_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            return file.read(None if path.is_file() else MAX_FILE_BYTES + 1)  # A pipe has no size.
    except OSError as error:
        raise InputError(message("reader.cannot_open", file=str(path), reason=error.strerror)) from None


def parse_json(file: str, text: bytes, remedy: str, **hooks: Any) -> Any:
    """The parsed JSON, or None if it nests too deeply.

    ``remedy`` is the key of the text that says what to do about a file that is too large.
    """
    check_file_size(file, len(text), MAX_MARKUP_BYTES, remedy)
    # Empty objects take three bytes in the file and twenty times that in memory.
    if text.count(b"{") + text.count(b"[") > MAX_JSON_CONTAINERS:
        fault = message("reader.too_many_containers", file=file, limit=MAX_JSON_CONTAINERS)
        raise InputError(message(remedy, fault=fault))
    try:
        return json.loads(text.decode(), **hooks)
    except json.JSONDecodeError as error:
        raise InputError(
            message("reader.broken_json", file=file, line=error.lineno, column=error.colno)
        ) from None
    except RecursionError:
        return None
