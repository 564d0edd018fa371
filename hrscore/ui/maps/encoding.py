"""What the maps send to the browser, kept short."""

import json

import numpy as np
from numpy.typing import ArrayLike, NDArray

#: To about 10 m. ``browser/view.js`` divides by the same.
_STEPS_A_DEGREE = 10_000


def positions(lat: ArrayLike, lon: ArrayLike) -> list[int]:
    """Longitude and latitude in turn, each as the step from the one before, which takes few digits."""
    degrees = np.column_stack([np.asarray(lon, float), np.asarray(lat, float)])
    return np.diff((degrees * _STEPS_A_DEGREE).round().astype(np.int64), axis=0, prepend=0).ravel().tolist()


def located(lat: ArrayLike, lon: ArrayLike) -> NDArray[np.bool_]:
    return np.isfinite(np.asarray(lat, float)) & np.isfinite(np.asarray(lon, float))


def as_json(content: object) -> bytes:
    """Bytes, because a text with Hangul in it takes two of them for every digit too."""
    return json.dumps(content, separators=(",", ":"), ensure_ascii=False, allow_nan=False).encode()
