"""A year's plan as map layers, with their legend and the choice of shading."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from hrscore import atlas
from hrscore.dataset import Dataset
from hrscore.problem import Places, Problem
from hrscore.report.colours import EARLIER, INK, NETWORK_COLOURS, tints
from hrscore.report.shading import MEASURES, SHADES, Shading
from hrscore.report.words import percent, stations
from hrscore.ui.maps.component import Layer
from hrscore.ui.maps.drawing import dots, legend, lines
from hrscore.ui.maps.shades import MAX_SHADED, shades_layer, with_points
from hrscore.ui.state import Context, Memo, Shown
from hrscore.ui.state.figures import figures_in
from hrscore.ui.widgets.controls import choice, chosen

#: Beyond this a list of sites slows the browser, and their dots only cover each other.
MAX_DOTS = 5_000
_STATUSES = ("existing", "earlier", "new")
_ROAD = tints(NETWORK_COLOURS["expressway"], 2)[0]
_SHADING = "shading"
#: Enough that the plans of a few moving sliders do not push out the presets.
_layers: Memo[list[Layer]] = Memo(90, slow=True)


def plan_layers(context: Context, shown: Shown, year: int, scale: float | None = None) -> list[Layer]:
    """The shading, any expressways, then a layer of stations for each status, with the status as its id."""
    problem = shown.problem
    shading, scale = _shading(problem), scale or dot_scale(problem)

    def build() -> list[Layer]:
        figures = figures_in(shown, year, context.language)
        colours = _colours(problem)
        return [shades_layer(context, figures, shading), *_expressways(shown.dataset, problem)] + [
            _stations(context, rows, status, colours[status], scale)
            for status in _STATUSES
            if len(rows := figures.stations[figures.stations["status"] == status])
        ]

    shades, *built = _layers.get((shown.key, year, context.language, scale, shading.measure), build)
    return [with_points(context, shades, problem), *built]


def clicked_site(context: Context, shown: Shown, year: int, layer: str, row: int) -> str | None:
    """The id of the station behind a click on ``plan_layers``."""
    table = figures_in(shown, year, context.language).stations
    sites = table.loc[table["status"] == layer, "site_id"]
    return sites.iloc[row] if row < len(sites) else None


def ring(layer_id: str, sites: Places, ids: Sequence[str], colour: str, radius: float = 11) -> Layer:
    at = [sites.index[site] for site in ids if site in sites.index]
    return dots(layer_id, sites.lat[at], sites.lon[at], colour=colour, radius=radius, hollow=True, alpha=255)


def pick_shading(context: Context, more: Mapping[str, str] | None = None, **arguments: Any) -> str:
    """One choice for all pages. ``more`` holds a page's other pictures, by the keys of their names."""
    options = {name: context.t(key) for name, key in (*MEASURES.items(), *(more or {}).items())}
    return choice(context, st.segmented_control, context.t("maps.shading"), options, _SHADING, **arguments)


def show_plan_legend(context: Context, problem: Problem, more: Sequence[tuple[str, ...]] = ()) -> None:
    colours, shading = _colours(problem), _shading(problem)
    entries: list[tuple[str, ...]] = [(colours["new"], context.t("plan.new_station"))]
    if len(problem.years) > 1:
        entries.append((colours["earlier"], context.t("plan.earlier_station")))
    if problem.existing_counts.any():
        entries.append((colours["existing"], context.t("plan.existing_station")))
    if _has_expressways(context.dataset, problem):
        entries.append((_ROAD, context.t("maps.expressways"), "line"))
    size = "maps.circles_largest" if len(problem.points) > MAX_SHADED else "maps.circles"
    shades = zip(SHADES, shading.labels(context.language), strict=True)
    legend([*entries, *more], [shading.title(context.language), *shades, context.t(size, count=MAX_SHADED)])


def dot_scale(problem: Problem) -> float:
    """Dots grow where there is room for them."""
    return 1.7 if len(problem.points) <= 100 else 1.35 if len(problem.points) <= 1000 else 1.0


def _shading(problem: Problem) -> Shading:
    return Shading(chosen(_SHADING) if chosen(_SHADING) in MEASURES else "share_served", problem)


def _colours(problem: Problem) -> dict[str, str]:
    return {"new": NETWORK_COLOURS[problem.network], "earlier": EARLIER, "existing": INK}


def _has_expressways(dataset: Dataset, problem: Problem) -> bool:
    """The schematic lines run through the modelled sites, but would miss real rest areas."""
    return problem.network == "expressway" and dataset.is_modelled("expressway")


def _expressways(dataset: Dataset, problem: Problem) -> Iterator[Layer]:
    if _has_expressways(dataset, problem):
        courses = [line for route in atlas.expressways(dataset) for line in route.lines]
        start, end = np.vstack([line[:-1] for line in courses]), np.vstack([line[1:] for line in courses])
        yield lines(start[:, 1], start[:, 0], end[:, 1], end[:, 0], colour=_ROAD, width=1.2)


def _stations(context: Context, table: pd.DataFrame, status: str, colour: str, scale: float) -> Layer:
    tips = [
        context.t(
            "plan.station_tip",
            name=place,
            stations=stations(count, context.language),
            built=built or context.t("plan.existing_station"),
            load=load,
            used=percent(used, 0),
        )
        for place, count, built, load, used in _rows(
            table, "place", "stations", "built", "load", "utilisation"
        )
    ]
    radius = scale * (3.4 if status == "new" else 3.0) * np.cbrt(table["stations"].clip(upper=27))
    return dots(status, table["lat"], table["lon"], colour=colour, radius=radius, tips=tips, alpha=245)


def _rows(table: pd.DataFrame, *columns: str) -> Iterator[tuple[Any, ...]]:
    """Many times faster than ``itertuples``, which takes each text out of Arrow on its own."""
    return zip(*(table[column].tolist() for column in columns), strict=True)
