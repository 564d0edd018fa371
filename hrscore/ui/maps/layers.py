"""pydeck layers for the maps: dots, lines, and helpers for building other layers.

``docs/maps.md`` shows how to add one. As in pydeck, a string given for a property is an expression.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pydeck
from markupsafe import Markup
from numpy.typing import ArrayLike

from hrscore.core.arrays import Floats
from hrscore.output.export import svg_shapes
from hrscore.output.export.svg_map import PlanMaps
from hrscore.output.report.colours import rgba
from hrscore.ui.maps.encoding import as_json, degrees, located, path_column

#: Dots more solid than this get a white edge, which keeps neighbours apart.
_TRANSLUCENT = 200
#: In a printed map: the factors on a dot's radius when zoomed out and when zoomed in, and the scale below
#: which a map counts as zoomed in.
_PRINTED_SMALL, _PRINTED_LARGE, _CLOSE_METRES_A_PIXEL = 0.75, 1.4, 500


@dataclass(frozen=True)
class Part:
    """Tables that seldom change, such as the land. The browser gets a part once a visit."""

    #: Parts with different content must have different names.
    name: str
    #: Gives the JSON of ``{"tables": {table: columns}}``, and is called only when the part is sent.
    content: Callable[[], bytes]


@dataclass(frozen=True, eq=False)
class Layer:
    """A pydeck layer as JSON, so that it can be cached, with the data it needs and its printed form."""

    json: bytes
    #: The parts that hold the shared tables that this layer reads.
    parts: tuple[Part, ...] = ()
    #: Draws it where the browser has no WebGL. Without this it is left off the printed map.
    printed: Callable[[PlanMaps], Markup] | None = None
    #: Longitudes and latitudes that place names on the printed map should not cover.
    marks: Floats | None = None


def table(shared: str | None = None, **columns: Sequence[object]) -> dict[str, Any]:
    """A layer's data by column, which is shorter than by row.

    ``shared`` names a table of a ``Part``. With columns too, the two are joined on their column "key".
    """
    return {name: value for name, value in (("shared", shared), ("columns", columns)) if value}


def by_class(column: str, colours: Sequence[str], alpha: int | str = 255) -> str:
    """An expression that picks from ``colours`` by the index in a column. ``alpha`` may be an expression."""
    *firsts, last = ("[{}, {}, {}, {}]".format(*rgba(colour)[:3], alpha) for colour in colours)
    return "".join(f"{column} == {at} ? {colour} : " for at, colour in enumerate(firsts)) + last


def at_most(expression: str, limit: float) -> str:
    """An expression for ``min(expression, limit)``, since deck.gl's expressions cannot call functions."""
    return f"({expression} < {limit} ? {expression} : {limit})"


def dots(
    layer_id: str,
    lat: ArrayLike,
    lon: ArrayLike,
    *,
    colour: str | Sequence[str],
    radius: ArrayLike = 4,
    tips: Sequence[str] | None = None,
    keys: Sequence[str] | None = None,
    hollow: bool = False,
    alpha: int = 230,
) -> Layer:
    """A layer of circles. ``radius`` is in pixels on a large map.

    With ``tips`` the circles can be clicked, and a click reports the circle's entry in ``keys``.
    """
    drawn = located(lat, lon)

    def kept(values: Any, kind: type = object) -> Any:
        return np.broadcast_to(np.asarray(values, kind), drawn.shape)[drawn]

    places, radii = np.column_stack([kept(lon, float), kept(lat, float)]), np.nan_to_num(kept(radius, float))
    paints = kept(colour)
    palette = list(dict.fromkeys(paints)) or ["#000000"]
    columns = {"lon": degrees(places[:, 0]), "lat": degrees(places[:, 1]), "radius": radii.round(1).tolist()}
    optional = {"tip": tips, "key": keys}
    columns |= {name: kept(values).tolist() for name, values in optional.items() if values is not None}
    if len(palette) > 1:
        columns["paint"] = [palette.index(paint) for paint in paints]
    is_solid, paint = alpha > _TRANSLUCENT, by_class("paint", palette, alpha)
    layer = pydeck.Layer(
        "ScatterplotLayer",
        table(None, **columns),
        layer_id,
        get_position=["lon", "lat"],
        get_radius="radius",
        radius_units="'pixels'",
        radius_scale="dotGrowth",
        radius_min_pixels=at_most("magnification / 3", 3),
        filled=not hollow,
        get_fill_color=paint,
        stroked=hollow or is_solid,
        get_line_color=paint if hollow else rgba("#ffffff", alpha),
        line_width_units="'pixels'",
        line_width_scale=2 if hollow else "0.7 * dotGrowth",
        pickable=tips is not None,
        snap=tips is not None,
        keep_names_off=is_solid,
    )

    def printed(maps: PlanMaps) -> Markup:
        is_close = maps.frame.metres_per_pixel < _CLOSE_METRES_A_PIXEL
        centres, sizes = maps.frame.place(*places.T), radii * (_PRINTED_LARGE if is_close else _PRINTED_SMALL)
        draw = svg_shapes.rings if hollow else svg_shapes.markers if is_solid else svg_shapes.dots
        return Markup().join(draw(centres[paints == each], sizes[paints == each], each) for each in palette)

    return Layer(as_json(layer), printed=printed, marks=places if is_solid else None)


def specks(shared: str, colour: str, radius: float) -> pydeck.Layer:
    """A pydeck layer of tiny dots at a shared table's places, with the same radius at every zoom."""
    return pydeck.Layer(
        "ScatterplotLayer",
        table(shared),
        shared,
        get_position=["lon", "lat"],
        radius_min_pixels=radius,
        get_fill_color=rgba(colour),
    )


def paths(
    layer_id: str, data: Mapping[str, Any], colour: str, width: float | str, alpha: int = 255, **more: Any
) -> pydeck.Layer:
    """A pydeck layer of a table's column "path", with a width in pixels."""
    return pydeck.Layer(
        "PathLayer",
        data,
        layer_id,
        get_path="path",
        get_color=rgba(colour, alpha),
        width_units="'pixels'",
        width_scale=width,
        miter_limit=1,
        antialiasing=True,
        **more,
    )


def lines(layer_id: str, courses: Sequence[Floats], *, colour: str, width: float = 1.5) -> Layer:
    """A layer of lines, each an array of (longitude, latitude). Any with a missing coordinate is left out."""
    known = [course for course in courses if np.isfinite(course).all()]

    def printed(maps: PlanMaps) -> Markup:
        return svg_shapes.strokes((maps.frame.place(*course.T) for course in known), colour, width)

    data = table(None, **path_column(known))
    layer = paths(layer_id, data, colour, width, 205, wrap_longitude=True)
    return Layer(as_json(layer), printed=printed)
