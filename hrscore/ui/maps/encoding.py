"""What the maps send to the browser, kept short."""

import json
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydeck.bindings.json_tools import default_serialize

from hrscore.core.arrays import Floats, Ints
from hrscore.geography.atlas import Islet, Label

#: To about 10 m. ``browser/tables.js`` divides by the same.
_STEPS_A_DEGREE = 10_000


def degrees(values: ArrayLike) -> list[float]:
    return np.asarray(values, float).round(4).tolist()


def steps(line: Floats) -> list[int]:
    """For a column named "path", or a ring of one named "polygon".

    Longitude and latitude come in turn, each as the step from the one before, which takes few digits.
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
    """Of plain values and pydeck objects. A NaN, which would blank the map, is an error.

    Bytes, because a text with Hangul in it takes two of them for every digit too.
    """
    return json.dumps(
        content, default=default_serialize, separators=(",", ":"), ensure_ascii=False, allow_nan=False
    ).encode()
