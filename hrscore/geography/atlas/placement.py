"""Choose the labels that fit on a map without touching each other."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import NamedTuple
from unicodedata import east_asian_width

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.geography.atlas.features import Label

#: Left, top, right and bottom, in pixels.
Box = tuple[float, float, float, float]

#: The offsets from its point at which a label is tried, in units of half its width and half its height.
_ON_THE_POINT = ((0, 0), (0, -1), (0, 1), (1, 0), (-1, 0))
_WITHIN_A_PROVINCE = tuple(product((0, 0.35, -0.35), (0, -1, 1)))
_BESIDE_A_METROPOLIS = ((0, -2), (0, 2), (1.2, 0), (-1.2, 0), (0, -1.2), (0, 1.2), (1, 0), (-1, 0), (0, 0))
_OFF_THE_POINT = (*product((0, -0.6, 0.6), (1.7, -1.7)), (1.25, 0), (-1.25, 0))
_WIDEST_METROPOLIS_KM = 40
_LONGEST_NAME = 24
#: A Korean town's label is left out if it would hide more marks than this. Its province is named anyway.
_MOST_HIDDEN = 7


class PlacedLabel(NamedTuple):
    label: Label
    text: str
    #: The middle of the text, in pixels from the top left.
    x: float
    y: float
    font_size: float


def text_width(text: str, font_size: float, bold: bool = False) -> float:
    """A text's estimated width in the widest common sans-serif font, since the viewer's is not known."""
    return font_size * sum(
        1 if east_asian_width(letter) in "WF" else _letter_width(letter) * (1.15 if bold else 1)
        for letter in text
    )


def place_labels(
    labels: Sequence[Label],
    pixels: Floats,
    size: tuple[float, float],
    language: str,
    font_size: Callable[[Label], float],
    gap: float = 2,
    taken: Iterable[Box] = (),
    marks: Floats | None = None,
) -> list[PlacedLabel]:
    """Each label in turn gets the free spot by its point that hides the fewest ``marks``, or is left out.

    ``pixels`` has each label's x and y on a map of ``size``. ``taken`` is what else is on the map.
    Provinces are taken to be bold.
    """
    boxes, placed = np.array(list(taken), float).reshape(-1, 4), []
    marks = np.empty((0, 2)) if marks is None else marks
    for label, point in zip(labels, pixels, strict=True):
        text, font = label.name(language), font_size(label)
        text = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
        half = np.array([text_width(text, font, bold=label.kind == "province") / 2, 0.6 * font])
        middles = point + half * _spots(label)
        starts, ends = middles[:, None] - half, middles[:, None] + half
        touches = ((starts - gap < boxes[:, 2:]) & (boxes[:, :2] < ends + gap)).all(axis=2).any(axis=1)
        is_free = ~touches & ((starts >= 0) & (ends <= size)).all(axis=(1, 2))
        hidden = ((starts < marks) & (marks < ends)).all(axis=2).sum(axis=1)
        if label.region and label.kind in ("city", "district"):
            is_free &= hidden <= _MOST_HIDDEN
        if is_free.any():
            x, y = middle = middles[is_free][hidden[is_free].argmin()]
            boxes = np.vstack([boxes, [*(middle - half), *(middle + half)]])
            placed.append(PlacedLabel(label, text, float(x), float(y), font))
    return placed


def _letter_width(letter: str) -> float:
    if letter in "mwMW":
        return 0.95
    return 0.35 if letter in "fijlrtIJ -.," else 0.75 if letter.isupper() else 0.63


def _spots(label: Label) -> Sequence[tuple[float, float]]:
    if label.kind == "province":
        return _BESIDE_A_METROPOLIS if label.width_km < _WIDEST_METROPOLIS_KM else _WITHIN_A_PROVINCE
    return _OFF_THE_POINT if label.kind == "island" or not label.width_km else _ON_THE_POINT
