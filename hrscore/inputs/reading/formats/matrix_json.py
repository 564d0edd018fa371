"""The travel matrices of openrouteservice, OSRM and Valhalla, as one row for each pair."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Note, warning
from hrscore.inputs.reading.formats.features import number_text
from hrscore.inputs.reading.limits import MAX_ROWS, parse_json
from hrscore.inputs.reading.sheet import Sheet, build_sheet

_DISTANCE_HEADERS = {
    **dict.fromkeys(("m", "meters"), "distance_m"),
    **dict.fromkeys(("km", "kilometers"), "distance_km"),
    **dict.fromkeys(("mi", "miles"), "distance_mi"),
}


def is_matrix(text: bytes) -> bool:
    """Whether JSON text is a travel matrix. Decided before parsing, since GeoJSON is parsed differently."""
    # GeoJSON is ruled out first, because its properties may have any name.
    if re.search(rb'"(features|geometry)"\s*:', text):
        return False
    return bool(re.search(rb'"(durations|distances|sources_to_targets)"\s*:\s*[\[{]', text))


def read_matrix(file: str, text: bytes) -> Sheet:
    # Python refuses to read an integer of thousands of digits, but not a float.
    response = parse_json(file, text, "gis.save_pairs_as_csv", parse_int=float)
    header, matrix = _costs(response)
    if header is None or not _is_rectangle(matrix):
        raise InputError(message("gis.not_a_matrix", file=file))
    origins, destinations = len(matrix), len(matrix[0])
    if origins * destinations > MAX_ROWS:
        fault = message("reader.too_many_rows", file=file, limit=MAX_ROWS)
        raise InputError(message("gis.save_pairs_as_csv", fault=fault))
    notes = [Note("matched", message("gis.matrix", file=file, origins=origins, destinations=destinations), 0)]
    # Where OSRM finds no route, it can be asked to fill in a straight line at some speed.
    with suppress(TypeError, ValueError, LookupError, OverflowError):
        if filled_in := response.get("fallback_speed_cells"):
            notes.append(warning("meaning.fallback", file=file, count=len(filled_in)))
            for origin, destination in filled_in:
                matrix[int(origin)][int(destination)] = None
    sheet = build_sheet(file, "", chain([["from_position", "to_position", header]], _pairs(matrix)), 0)
    sources = _waypoints(response.get("sources"))
    targets = _waypoints(response.get("destinations", response.get("targets")))
    are_whole = (len(sources), len(targets)) == (origins, destinations)
    return replace(sheet, notes=tuple(notes), waypoints=(sources, targets) if are_whole else None)


def _waypoints(listed: Any) -> Floats:
    """Latitude, longitude and the km by which each was moved to a road. None at all unless all are sound."""
    rows = []
    # Older versions of Valhalla put the list in another.
    listed = listed if isinstance(listed, list) else []
    for each in listed[0] if listed and isinstance(listed[0], list) else listed:
        match each:
            case {"location": [float(lon), float(lat)]} | {"lat": float(lat), "lon": float(lon)}:
                metres = each.get("distance", each.get("snapped_distance"))
                rows.append((lat, lon, metres / 1000 if isinstance(metres, float) else 0))
    return np.array(rows if np.isfinite(rows).all() else [])


def _costs(response: Any) -> tuple[str | None, Any]:
    """The header of the costs, and what should be a list of them for each origin."""
    match response:
        case {"sources_to_targets": list(rows)}:
            matrices = {"durations": _picked(rows, "time"), "distances": _picked(rows, "distance")}
            unit = response.get("units", "km")
        case {"sources_to_targets": dict(matrices)}:
            unit = response.get("units", "km")
        case {"metadata": {"query": {"units": unit}}}:
            matrices = response
        case dict(matrices):
            unit = response.get("units", "m")
        case _:
            return None, None
    if matrices.get("durations"):
        return "duration_s", matrices["durations"]
    return _DISTANCE_HEADERS.get(str(unit).lower()), matrices.get("distances")


def _picked(rows: list[Any], key: str) -> list[list[Any]] | None:
    """One value from each pair of Valhalla's verbose form. None if a pair lacks it, or is out of place."""
    try:
        in_place = all(
            (pair.get("from_index"), pair.get("to_index")) in ((origin, destination), (None, None))
            for origin, row in enumerate(rows)
            for destination, pair in enumerate(row)
        )
        return [[pair[key] for pair in row] for row in rows] if in_place else None
    except (AttributeError, KeyError, TypeError):
        return None


def _is_rectangle(matrix: Any) -> bool:
    if not (isinstance(matrix, list) and matrix and all(isinstance(row, list) and row for row in matrix)):
        return False
    kinds = set(map(type, chain.from_iterable(matrix)))
    return len(set(map(len, matrix))) == 1 and kinds <= {float, type(None)}


def _pairs(matrix: list[list[float | None]]) -> Iterator[list[str]]:
    for origin, costs in enumerate(matrix):
        for destination, cost in enumerate(costs):
            yield [str(origin), str(destination), "" if cost is None else number_text(cost)]
