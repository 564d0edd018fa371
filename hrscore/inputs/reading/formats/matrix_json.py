"""The travel matrices of openrouteservice, OSRM and Valhalla, as one row for each pair."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Note
from hrscore.inputs.reading.formats.features import number_text
from hrscore.inputs.reading.formats.json_text import parse_json
from hrscore.inputs.reading.limits import MAX_ROWS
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
    header, matrix = _costs(parse_json(file, text, "gis.save_pairs_as_csv", parse_int=float))
    if header is None or not _is_rectangle(matrix):
        raise InputError(message("gis.not_a_matrix", file=file))
    origins, destinations = len(matrix), len(matrix[0])
    if origins * destinations > MAX_ROWS:
        fault = message("reader.too_many_rows", file=file, limit=MAX_ROWS)
        raise InputError(message("gis.save_pairs_as_csv", fault=fault))
    rows = chain([["from_position", "to_position", header]], _pairs(matrix))
    note = Note("matched", message("gis.matrix", file=file, origins=origins, destinations=destinations), 0)
    return replace(build_sheet(file, "", rows, first_row=0), notes=(note,))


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
