"""Choose the labels that fit on a map without touching each other."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple
from unicodedata import east_asian_width

import numpy as np

from hrscore.atlas.features import Label
from hrscore.problem import Floats

#: Left, top, right and bottom, in pixels.
Box = tuple[float, float, float, float]

#: Where a label is tried, in half its width and height from its point. An island's stays off the island.
_ON_THE_POINT = ((0, 0), (0, -1), (0, 1), (1, 0), (-1, 0))
_BESIDE_THE_POINT = (
    (0, 1.3),
    (0, -1.3),
    (-0.6, 1.3),
    (-0.6, -1.3),
    (1.1, 0),
    (-1.1, 0),
    (0.6, 1.3),
    (0.6, -1.3),
)
_LONGEST_NAME = 24


class PlacedLabel(NamedTuple):
    label: Label
    text: str
    #: The middle of the text, in pixels from the top left.
    x: float
    y: float
    font_size: float


def text_width(text: str, font_size: float) -> float:
    """On the wide side for a sans-serif font."""
    return font_size * sum(1 if east_asian_width(letter) in "WF" else 0.58 for letter in text)


def place_labels(
    labels: Sequence[Label],
    pixels: Floats,
    size: tuple[float, float],
    language: str,
    font_size: Callable[[Label], float],
    gap: float = 2,
    taken: Iterable[Box] = (),
) -> list[PlacedLabel]:
    """Each label in turn gets the first free spot by its point, or is left out.

    ``pixels`` has each label's x and y on a map of ``size``. ``taken`` is what else is on the map.
    """
    boxes, placed = np.array(list(taken), float).reshape(-1, 4), []
    for label, (x, y) in zip(labels, pixels.tolist(), strict=True):
        text, font = label.name(language), font_size(label)
        text = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
        across, down = text_width(text, font) / 2, 0.6 * font
        for right, below in _BESIDE_THE_POINT if label.kind == "island" else _ON_THE_POINT:
            middle = np.array([x + right * across, y + below * down])
            start, end = middle - (across, down), middle + np.array([across, down])
            touches = ((start - gap < boxes[:, 2:]) & (boxes[:, :2] < end + gap)).all(axis=1).any()
            if not touches and (start >= 0).all() and (end <= size).all():
                boxes = np.vstack([boxes, [*start, *end]])
                placed.append(PlacedLabel(label, text, float(middle[0]), float(middle[1]), font))
                break
    return placed
