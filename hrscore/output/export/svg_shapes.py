"""SVG elements from arrays of pixels. Styles are attributes, which programs other than browsers read too."""

import re
from collections.abc import Iterable
from typing import Literal

import numpy as np
import pandas as pd
from markupsafe import Markup

from hrscore.core.arrays import Floats
from hrscore.geography.atlas.shapes import without_repeats

Shape = Literal["circle", "triangle", "square"]

FONTS = "system-ui, 'Malgun Gothic', 'Apple SD Gothic Neo', 'Noto Sans CJK KR', sans-serif"
#: The corners of shapes with the area of a circle of radius 1.
_CORNERS = {
    "triangle": np.array([[0, -1.55], [1.35, 0.78], [-1.35, 0.78]]),
    "square": 0.886 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]),
}
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def element(tag: str, *content: str, **attributes: object) -> Markup:
    """An SVG element, with content and values escaped unless Markup. ``stroke_width`` gives stroke-width."""
    pairs = Markup().join(
        Markup(' {}="{}"').format(name.rstrip("_").replace("_", "-"), _written(value))
        for name, value in attributes.items()
    )
    if not content:
        return Markup("<{}{}/>").format(tag, pairs)
    return Markup("<{0}{1}>{2}</{0}>").format(tag, pairs, Markup().join(content))


def text(words: str, x: float, y: float, **style: object) -> Markup:
    return element("text", _NOT_IN_XML.sub(" ", words), x=round(x, 1), y=round(y, 1), **style)


def path_data(lines: Iterable[Floats], closed: bool = False) -> str:
    """A path's ``d`` attribute, to a tenth of a pixel. It uses relative coordinates, which are shorter."""
    parts = []
    for line in lines:
        tenths = without_repeats(np.round(line * 10))
        if len(tenths) > 1:
            steps = " ".join(f"{step:zg}" for step in (np.diff(tenths, axis=0).ravel() / 10).tolist())
            parts.append(f"M{tenths[0, 0] / 10:zg} {tenths[0, 1] / 10:zg}l{steps}{'z' * closed}")
    return "".join(parts).replace(" -", "-").replace(" 0.", " .").replace("-0.", "-.")


def strokes(lines: Iterable[Floats], colour: str, width: float, **style: object) -> Markup:
    data = path_data(lines)
    return element(
        "path", d=data, fill="none", stroke=colour, stroke_width=width, stroke_linejoin="round", **style
    )


def markers(centres: Floats, radius: Floats | float, fill: str, shape: Shape = "circle") -> Markup:
    """Station markers. Squares are hollow, and the others have a white edge so that overlaps show."""
    marks = _known(centres, radius)
    if shape == "circle":
        drawn = (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{r:.1f}"/>' for x, y, r in marks.tolist())
    else:
        drawn = (f'<path d="{path_data([mark[:2] + mark[2] * _CORNERS[shape]], True)}"/>' for mark in marks)
    edge = {"stroke": "#fff", "stroke_width": 0.7, "paint_order": "stroke"}
    if shape == "square":
        fill, edge = "none", {"stroke": fill, "stroke_width": 0.4 * float(marks[:, 2].min(initial=4))}
    return element("g", Markup("".join(drawn)), fill=fill, **edge)


def rings(centres: Floats, radius: Floats | float, colour: str) -> Markup:
    drawn = (element("circle", cx=x, cy=y, r=r) for x, y, r in _known(centres, radius).tolist())
    return element("g", *drawn, fill="none", stroke=colour, stroke_width=2)


def station_radii(sites: pd.DataFrame, radius: float) -> Floats:
    """Each site's marker radius. The marker's area grows with the site's stations, up to about six."""
    return radius * np.minimum(np.sqrt(sites["stations"].to_numpy()), 2.5)


def dots(centres: Floats, radius: Floats | float, colour: str) -> Markup:
    """Many plain dots as one path. They are filled, since a PDF reader widens thin strokes to a pixel."""
    marks = _known(centres, radius).tolist()
    data = "".join(f"M{x:.1f} {y - r:.1f}a{r:.2g} {r:.2g} 0 1 0 .01 0" for x, y, r in marks)
    return element("path", d=data.replace("a0.", "a.").replace(" 0.", " ."), fill=colour)


def _known(centres: Floats, radius: Floats | float) -> Floats:
    marks = np.column_stack([centres, np.broadcast_to(radius, len(centres))])
    return marks[np.isfinite(marks).all(axis=1)]


def _written(value: object) -> object:
    return f"{round(value, 2):zg}" if isinstance(value, float) else value
