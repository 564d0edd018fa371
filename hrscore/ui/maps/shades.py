"""How well each place is served, as a layer whose ink is in proportion to the vehicles."""

from dataclasses import replace

import numpy as np

from hrscore.metrics import point_table
from hrscore.problem import Ints, Places, Problem
from hrscore.report.shading import SHADES, SOLID_KM2, UNSHADED, WASH, Shading
from hrscore.report.words import percent, place_names, travel, unit_name
from hrscore.ui.maps.component import Layer, Part
from hrscore.ui.maps.encoding import as_json, located, positions
from hrscore.ui.maps.ground import town_key
from hrscore.ui.state import Context, YearFigures

#: Beyond this a browser slows down, and the circles are smaller than a pixel.
MAX_SHADED = 20_000


def shades_layer(context: Context, figures: YearFigures, shading: Shading) -> Layer:
    """It must be sent ``with_points``."""
    problem, language = figures.problem, context.language
    rows = _shaded(problem)
    table = point_table(problem, figures.plan).iloc[rows]
    # The browser fills these in: a tip for each point would be most of what a redraw sends.
    fields = {name: f"{{{name}}}" for name in ("served", "vehicles", "unserved", "travel")}
    words = {"served": "maps.tip_served", "travel": "maps.tip_travel"}
    words |= {"far": "maps.tip_far", "full": "maps.tip_full"}
    unit = unit_name(problem.unit, language)
    layer = {
        "kind": "shades",
        "points": _points(context, problem.points, rows).name,
        "colours": SHADES,
        "wash": WASH,
        "solidKm2": SOLID_KM2,
        "shades": shading.classes(table).tolist(),
        "vehicles": table["vehicles"].tolist(),
        "unserved": table["unserved"].tolist(),
        "far": (table["out_of_reach"] > 0).astype(int).tolist(),
        "travel": [each or 0 for each in table["mean_travel"].round(1).tolist()],
        "towns": _towns(context, figures, shading),
        "words": {name: context.t(key, unit=unit, **fields) for name, key in words.items()},
    }
    return Layer(as_json(layer))


def with_points(context: Context, layer: Layer, problem: Problem) -> Layer:
    """Apart from the layer itself, so that a cached layer keeps no problem's places in memory."""
    return replace(layer, parts=(_points(context, problem.points, _shaded(problem)),))


def _shaded(problem: Problem) -> Ints:
    rows = np.flatnonzero(located(problem.points.lat, problem.points.lon))
    if len(rows) <= MAX_SHADED:
        return rows
    return np.sort(rows[np.argsort(-problem.demand.max(axis=0)[rows], kind="stable")[:MAX_SHADED]])


def _points(context: Context, points: Places, rows: Ints) -> Part:
    names = place_names(points, context.language)
    lat, lon = points.lat[rows], points.lon[rows]
    key = hash((tuple(names), lat.tobytes(), lon.tobytes()))
    return Part(
        f"points:{key:x}", lambda: as_json({"at": positions(lat, lon), "names": [names[row] for row in rows]})
    )


def _towns(context: Context, figures: YearFigures, shading: Shading) -> dict[str, object]:
    """The shade and tip of each municipality."""
    if not shading.is_washed:
        return {}
    table = figures.municipalities
    towns: dict[str, object] = {}
    for row, shade in zip(table.itertuples(), shading.classes(table).tolist(), strict=True):
        if shade != UNSHADED:
            key = "maps.tip_town" if row.served else "maps.tip_town_unserved"
            mean = travel(row.mean_travel, figures.problem.unit, context.language)
            tip = context.t(key, name=row.town, share=percent(row.share_served), travel=mean)
            towns[town_key(row.region, row.municipality)] = {
                "shade": shade,
                "vehicles": row.vehicles,
                "tip": tip,
            }
    return towns
