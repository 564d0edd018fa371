"""Layers that colour each place by how well it is served. More vehicles give a larger or stronger mark."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pandas as pd
import pydeck
from markupsafe import Markup

from hrscore.analysis.metrics import point_table
from hrscore.core.arrays import Ints
from hrscore.core.formatting import percent
from hrscore.models.coverage.problem import Problem
from hrscore.output.export.svg_map import PlanMaps
from hrscore.output.report.colours import MUTED, rgba
from hrscore.output.report.shading import SHADES, SOLID_KM2, UNSHADED, WASH, Shading
from hrscore.output.report.words import place_names, travel, unit_name
from hrscore.plan import Plan
from hrscore.ui.maps.encoding import as_json, degrees, located
from hrscore.ui.maps.ground import town_key
from hrscore.ui.maps.layers import Layer, Part, at_most, by_class, table
from hrscore.ui.state import Context, YearFigures

#: The id of the layer of demand points. A row's key is the point's position.
CIRCLES = "circles"
#: Beyond this a browser slows down, and the circles are smaller than a pixel.
MAX_SHADED = 20_000
#: The share of a square map that the circles of all vehicles cover together.
_COVER = 0.11
#: The largest circle's radius in pixels, on the whole map and zoomed in.
_LARGEST_PX, _LARGEST_ZOOMED_PX = 13, 22
#: 0 on the whole map, and 1 from a magnification of 6.5.
_CLOSENESS = f"(magnification < 1.5 ? 0 : {at_most('(magnification - 1.5) / 5', 1)})"
#: The last lines of a circle's tooltip, for each case: all served; some out of reach; some turned away; none
#: served, out of reach; none served, turned away.
_TIPS = (
    ("maps.tip_travel",),
    ("maps.tip_travel", "maps.tip_far"),
    ("maps.tip_travel", "maps.tip_full"),
    ("maps.tip_far",),
    ("maps.tip_full",),
)


def shade_layers(context: Context, figures: YearFigures, shading: Shading) -> list[Layer]:
    """The shading of municipalities, if any, then a circle on each demand point.

    Pass the result through ``with_places`` before it is drawn.
    """
    wash = [_wash(context, figures, shading)] if shading.is_washed else []
    return [Layer(as_json(each)) for each in (*wash, _circles(context, figures, shading))]


def with_places(context: Context, layers: list[Layer], shading: Shading, plan: Plan) -> list[Layer]:
    """Attach the demand points' positions and names, and the printed form, to the ``shade_layers``.

    This is a separate step so that a cached layer does not keep a problem's places in memory.
    """

    def printed(maps: PlanMaps) -> Markup:
        return maps.shades(shading, plan)

    *wash, circles = layers
    return [*wash, replace(circles, parts=(_points(context, shading.problem),), printed=printed)]


def _circles(context: Context, figures: YearFigures, shading: Shading) -> pydeck.Layer:
    """A circle on each demand point, its area in proportion to the vehicles. The worst served are on top."""
    problem, rows = figures.problem, _shaded(figures.problem)
    points = point_table(problem, figures.plan).iloc[rows].assign(key=rows)
    points = (
        points.assign(shade=shading.classes(points)).query("vehicles > 0").sort_values("shade", kind="stable")
    )
    most, total = points["vehicles"].to_numpy().max(initial=1), max(points["vehicles"].sum(), 1)
    largest = at_most(f"side * {sqrt(_COVER / pi * most / total):.5f}", _LARGEST_PX)
    # Circles grow more slowly than the land, so that a city's come apart as the visitor zooms in.
    scale = at_most(f"{largest} * circleGrowth", _LARGEST_ZOOMED_PX)
    data = table(
        "points",
        **{name: points[name].tolist() for name in ("key", "shade", "vehicles", "served", "unserved")},
        travel=points["mean_travel"].fillna(0).round(1).tolist(),
        radius=np.sqrt(points["vehicles"] / most).round(2).clip(0.01).tolist(),
        tip=_tip_positions(points).tolist(),
    )
    layer = pydeck.Layer(
        "ScatterplotLayer",
        data,
        CIRCLES,
        get_position=["lon", "lat"],
        get_radius="radius",
        radius_units="'pixels'",
        radius_scale=scale,
        get_fill_color=by_class("shade", SHADES),
        stroked=f"magnification > 4 || {scale} > 6",
        get_line_color=rgba(MUTED, 110),
        line_width_units="'pixels'",
        line_width_scale=0.5,
        pickable=True,
    )
    # Set afterwards, because pydeck's constructor would take a list of strings for an expression.
    layer.tips = _tips(context, problem)
    return layer


def _tips(context: Context, problem: Problem) -> list[str]:
    """Tooltip templates that the browser fills in. A full text for each point would dominate every redraw."""
    fields = {name: f"{{{name}}}" for name in ("served", "vehicles", "unserved", "travel")}
    unit = unit_name(problem.unit, context.language)
    return [
        "\n".join(["{name}", *(context.t(key, unit=unit, **fields) for key in ("maps.tip_served", *keys))])
        for keys in _TIPS
    ]


def _tip_positions(points: pd.DataFrame) -> Ints:
    cause = np.select([points["unserved"] == 0, points["out_of_reach"] > 0], [0, 1], 2)
    return np.where(points["served"] > 0, cause, cause + 2)


def _wash(context: Context, figures: YearFigures, shading: Shading) -> pydeck.Layer:
    """The layer that shades whole municipalities.

    On a map of the whole country, shading is stronger where there are more vehicles per km², or empty
    mountains would outweigh the cities. As the visitor zooms in, it fades to one light opacity for all.
    """
    towns = figures.municipalities
    towns = towns.assign(shade=shading.classes(towns)).query(f"shade != {UNSHADED}")
    tips = [
        context.t(
            "maps.tip_town" if row.served else "maps.tip_town_unserved",
            name=row.town,
            share=percent(row.share_served),
            travel=travel(row.mean_travel, figures.problem.unit, context.language),
        )
        for row in towns.itertuples()
    ]
    data = table(
        "lands",
        key=list(map(town_key, towns["region"], towns["municipality"])),
        shade=towns["shade"].tolist(),
        solidKm2=(SOLID_KM2 * towns["vehicles"] / towns["vehicles"].sum()).round(1).tolist(),
        tip=tips,
    )
    alpha = f"255 * ({_CLOSENESS} * {WASH} + (1 - {_CLOSENESS}) * {at_most('solidKm2 / km2', 1)})"
    return pydeck.Layer(
        "SolidPolygonLayer",
        data,
        "wash",
        get_polygon="polygon",
        get_fill_color=by_class("shade", SHADES, alpha),
        update_triggers={"getFillColor": f"@@={_CLOSENESS}"},
        pickable=True,
    )


def _shaded(problem: Problem) -> Ints:
    rows = np.flatnonzero(located(problem.points.lat, problem.points.lon))
    if len(rows) <= MAX_SHADED:
        return rows
    return np.sort(rows[np.argsort(-problem.demand.max(axis=0)[rows], kind="stable")[:MAX_SHADED]])


def _points(context: Context, problem: Problem) -> Part:
    rows, names = _shaded(problem), place_names(problem.points, context.language)
    lat, lon = problem.points.lat[rows], problem.points.lon[rows]

    def content() -> bytes:
        columns = {"lon": degrees(lon), "lat": degrees(lat), "name": [names[row] for row in rows]}
        return as_json({"tables": {"points": {"key": rows.tolist(), **columns}}})

    return Part(f"points:{hash((tuple(names), rows.tobytes(), lat.tobytes(), lon.tobytes())):x}", content)
