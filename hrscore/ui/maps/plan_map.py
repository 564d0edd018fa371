"""A year's plan as map layers, with their legend and the choice of shading."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from hrscore.core.dataset import Dataset
from hrscore.core.formatting import percent
from hrscore.core.places import Places
from hrscore.geography import atlas
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.colours import EARLIER, INK, LOST, MUTED, NETWORK_COLOURS, tints
from hrscore.output.report.shading import MEASURES, SHADES, Shading
from hrscore.output.report.words import place_names, stations
from hrscore.ui.maps.component import Clicks
from hrscore.ui.maps.drawing import legend
from hrscore.ui.maps.layers import Layer, dots, lines
from hrscore.ui.maps.shades import MAX_SHADED, shade_layers, with_places
from hrscore.ui.state import Context, Memo, Shown, YearFigures
from hrscore.ui.state.figures import figures_in, rows_of
from hrscore.ui.widgets.controls import choice, choose, chosen

#: Beyond this a list of sites slows the browser, and their dots only cover each other.
MAX_DOTS = 5_000
#: The ids of the layers whose row keys are site ids.
STATIONS, CANDIDATES = "stations", "candidates"
#: In the order of drawing.
_STATUSES = ("existing", "earlier", "new")
_ROAD = tints(NETWORK_COLOURS["expressway"], 2)[0]
_SHADING = "shading"
#: Large enough that a few visitors moving sliders do not evict the presets' layers.
_layers: Memo[tuple[list[Layer], list[Layer]]] = Memo(90, slow=True)


def plan_layers(
    context: Context, shown: Shown, year: int, site: str | None = None, under: Sequence[Layer] = ()
) -> list[Layer]:
    """The shading, the layers ``under`` the stations, any expressways, and the stations.

    A chosen ``site`` has a ring, and a line to each place that it serves.
    """
    problem, figures = shown.problem, figures_in(shown, year, context.language)
    shading = _shading(problem)

    def build() -> tuple[list[Layer], list[Layer]]:
        marks = [*_expressways(shown.dataset, problem), _stations(context, figures.stations, problem)]
        return shade_layers(context, figures, shading), marks

    shades, marks = _layers.get((shown.key, year, context.language, shading.measure), build)
    shades = with_places(context, shades, shading, figures.plan)
    if site is None:
        return [*shades, *under, *marks]
    return [*shades, *under, *_catchment(figures, site), *marks, ring("chosen", problem.sites, [site], INK)]


def clicked_station(shown: Shown) -> str | None:
    """The site selected by a click on the map, or None if the plan has no station there."""
    site = chosen(_clicked_key(shown))
    return site if site in shown.solution.plans[-1].stations else None


def station_clicks(shown: Shown) -> Clicks:
    """Click handlers for a page with no list of stations: a click selects one, a second deselects it."""
    key = _clicked_key(shown)
    return {STATIONS: lambda site: choose(key, None if site == chosen(key) else site)}


def _clicked_key(shown: Shown) -> str:
    return f"map-station:{shown.problem.network}"


def ring(layer_id: str, sites: Places, ids: Sequence[str], colour: str, radius: float = 12) -> Layer:
    at = [sites.index[site] for site in ids if site in sites.index]
    return dots(layer_id, sites.lat[at], sites.lon[at], colour=colour, radius=radius, hollow=True, alpha=255)


def candidates(context: Context, problem: Problem, rows: Sequence[int]) -> Layer:
    """A small dot on each of the candidate sites at the positions ``rows``."""
    sites, names, rows = problem.sites, place_names(problem.sites, context.language), list(rows)
    return dots(
        CANDIDATES,
        sites.lat[rows],
        sites.lon[rows],
        colour=MUTED,
        radius=1.2 * dot_scale(problem),
        tips=[names[row] for row in rows],
        keys=[sites.ids[row] for row in rows],
        alpha=190,
    )


def rule_rings(context: Context, problem: Problem) -> list[Layer]:
    """Rings around the required and the forbidden sites."""
    settings = context.settings
    return [
        ring("required", problem.sites, settings.required, NETWORK_COLOURS[problem.network], 8),
        ring("forbidden", problem.sites, settings.forbidden, LOST, 8),
    ]


def rule_legend(context: Context, problem: Problem) -> list[tuple[str, ...]]:
    colour = NETWORK_COLOURS[problem.network]
    return [(colour, context.t("sites.required"), "ring"), (LOST, context.t("sites.forbidden"), "ring")]


def pick_shading(context: Context, more: Mapping[str, str] | None = None, **arguments: Any) -> str:
    """Draw the choice of what to shade by, which all pages share, and return it.

    ``more`` adds options for this page, each with the text key of its label.
    """
    options = {name: context.t(key) for name, key in (*MEASURES.items(), *(more or {}).items())}
    return choice(context, st.segmented_control, context.t("maps.shading"), options, _SHADING, **arguments)


def show_plan_legend(
    context: Context, problem: Problem, catchment: bool = False, more: Sequence[tuple[str, ...]] = ()
) -> None:
    """Draw the legend of ``plan_layers``. ``catchment`` adds the lines from a selected station."""
    colours, shading = _colours(problem), _shading(problem)
    entries: list[tuple[str, ...]] = [(colours["new"], context.t("plan.new_station"))]
    if len(problem.years) > 1:
        entries.append((colours["earlier"], context.t("plan.earlier_station")))
    if problem.existing_counts.any():
        entries.append((colours["existing"], context.t("plan.existing_station")))
    if _has_expressways(context.dataset, problem):
        entries.append((_ROAD, context.t("maps.expressways"), "line"))
    if catchment:
        entries.append((INK, context.t("maps.catchment"), "line"))
    size = "maps.circles_largest" if len(problem.points) > MAX_SHADED else "maps.circles"
    shades = zip(SHADES, shading.labels(context.language), strict=True)
    legend([*entries, *more], [shading.title(context.language), *shades, context.t(size, count=MAX_SHADED)])


def dot_scale(problem: Problem) -> float:
    """A factor on the radius of dots: the fewer the demand points, the larger the dots."""
    return 1.7 if len(problem.points) <= 100 else 1.35 if len(problem.points) <= 1000 else 1.0


def _shading(problem: Problem) -> Shading:
    return Shading(chosen(_SHADING) if chosen(_SHADING) in MEASURES else "share_served", problem)


def _colours(problem: Problem) -> dict[str, str]:
    return {"new": NETWORK_COLOURS[problem.network], "earlier": EARLIER, "existing": INK}


def _has_expressways(dataset: Dataset, problem: Problem) -> bool:
    """Whether to draw the schematic expressways. They match modelled sites, but miss real rest areas."""
    return problem.network == "expressway" and dataset.is_modelled("expressway")


def _expressways(dataset: Dataset, problem: Problem) -> Iterator[Layer]:
    if _has_expressways(dataset, problem):
        courses = [line for route in atlas.expressways(dataset) for line in route.lines]
        yield lines("expressways", courses, colour=_ROAD, width=1.2)


def _catchment(figures: YearFigures, site: str) -> list[Layer]:
    flows = figures.flows[figures.flows["site_id"] == site]
    courses = flows[["site_lon", "site_lat", "point_lon", "point_lat"]].to_numpy(float).reshape(-1, 2, 2)
    return [
        lines("catchment", list(courses), colour=INK),
        dots("served", flows["point_lat"], flows["point_lon"], colour=INK, radius=2, alpha=200),
    ]


def _stations(context: Context, table: pd.DataFrame, problem: Problem) -> Layer:
    table = table.sort_values("status", key=lambda statuses: statuses.map(_STATUSES.index), kind="stable")
    tips = [
        context.t(
            "plan.station_tip",
            name=place,
            stations=stations(count, context.language),
            built=built or context.t("plan.existing_station"),
            load=load,
            used=percent(used, 0),
        )
        for place, count, built, load, used in rows_of(
            table, "place", "stations", "built", "load", "utilisation"
        )
    ]
    size = np.where(table["status"] == "new", 3.4, 3.0) * np.cbrt(table["stations"].clip(upper=27))
    return dots(
        STATIONS,
        table["lat"],
        table["lon"],
        colour=table["status"].map(_colours(problem)).tolist(),
        radius=dot_scale(problem) * size,
        tips=tips,
        keys=table["site_id"].tolist(),
        alpha=245,
    )
