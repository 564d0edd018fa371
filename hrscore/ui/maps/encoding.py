"""Compact encodings of the data that the maps send to the browser."""

import json
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydeck.bindings.json_tools import default_serialize

from hrscore.core.arrays import Floats, Ints
from hrscore.geography.atlas import Islet, Label

#: A precision of about 10 m. ``browser/tables.js`` divides by the same number.
_STEPS_A_DEGREE = 10_000


def degrees(values: ArrayLike) -> list[float]:
    return np.asarray(values, float).round(4).tolist()


def steps(line: Floats) -> list[int]:
    """Delta-encode a line, for a "path" column or for one ring in a "polygon" column.

    Longitudes and latitudes alternate. Each is the difference from the one before, which takes few digits.
    """
    corners: Ints = (line * _STEPS_A_DEGREE).round().astype(np.int64)
    return np.diff(corners, axis=0, prepend=0).ravel().tolist()


def path_column(lines: Iterable[Floats]) -> dict[str, list[list[int]]]:
    return {"path": [steps(line) for line in lines]}


def position_columns(places: Sequence[Islet | Label]) -> dict[str, list[float]]:
    return {"lon": degrees([each.lon for each in places]), "lat": degrees([each.lat for each in places])}


def located(lat: ArrayLike, lon: ArrayLike) -> NDArray[np.bool_]:
    return np.isfinite(np.asarray(lat, float)) & np.isfinite(np.asarray(lon, float))


def as_json(content: object) -> bytes:
    """Compact JSON of plain values and pydeck objects. NaN is an error, because it would blank the map.

    The result is bytes: a ``str`` that contains any Hangul takes two bytes for every character, digits too.
    """
    return json.dumps(
        content, default=default_serialize, separators=(",", ":"), ensure_ascii=False, allow_nan=False
    ).encode()
