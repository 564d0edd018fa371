"""Coverage against travel under each year's map, then by year and by region."""

import html
from collections.abc import Sequence
from typing import Any

import pandas as pd
import pyarrow as pa
import streamlit as st

from hrscore.output.report.colours import INK, LOST, NETWORK_COLOURS, UNSERVED, tints
from hrscore.output.report.words import column_title, region_label, unit_name
from hrscore.ui.maps.area import Area
from hrscore.ui.state import Context, Memo, Shown, YearFigures, figures_in
from hrscore.ui.widgets.charts import field, show_spec

_POINTER, _CHARTS = "charts-below", "year-charts"
#: The containers that must fit in the window below the maps: the charts or, in a short window, the line that
#: points down to them.
FIRST_SCREEN_ENDS = _POINTER, _CHARTS
_YEAR_CHART_PX = 100
_MAX_REGIONS = 25
_PARTS = {
    "served": "columns.served",
    "out_of_reach": "columns.out_of_reach",
    "station_full": "columns.station_full",
}
_charts: Memo[list[dict[str, Any]]] = Memo(48, slow=True)


def show_coverage(context: Context, shown: Shown, years: Sequence[int], area: Area) -> None:
    """Draw the coverage charts: by travel and by region for ``years``, and by year for all years."""
    key = shown.key, tuple(years), context.language, area
    by_year, by_region, *by_travel = _charts.get(key, lambda: _specs(context, shown, years, area))
    with st.container(key=_POINTER):
        st.html(f"▼ {html.escape(context.t('plan.charts_below'))}")
    with st.container(key=_CHARTS):
        for column, spec in zip(st.columns(len(years)), by_travel, strict=True):
            with column:
                show_spec(spec, height=_YEAR_CHART_PX)
    left, right = st.columns([1, 2], gap="medium")
    with left:
        st.subheader(context.t("plan.by_year"), anchor=False)
        show_spec(by_year, height=300)
        if shown.problem.network == "general":
            st.caption(context.t("plan.equivalents"))
    if title := _regions_title(context, shown, area):
        with right:
            st.subheader(title, anchor=False)
            show_spec(by_region, height=340)


def _regions_title(context: Context, shown: Shown, area: Area) -> str | None:
    """The title of the chart by region or town, or None if there is only one region."""
    if _has_towns(shown, area):
        return context.t("maps.by_town", region=region_label(area.region or "", context.language))
    regions = len(set(shown.problem.points.regions))
    key = "plan.by_region" if regions <= _MAX_REGIONS else "plan.by_largest_regions"
    return context.t(key, count=_MAX_REGIONS) if regions > 1 else None


def _has_towns(shown: Shown, area: Area) -> bool:
    return area.region is not None and any(shown.problem.points.municipalities)


def _specs(context: Context, shown: Shown, years: Sequence[int], area: Area) -> list[dict[str, Any]]:
    every_year = [figures_in(shown, year, context.language) for year in shown.problem.years]
    mapped = [figures for figures in every_year if figures.plan.year in years]
    colour = NETWORK_COLOURS[shown.problem.network]
    if _has_towns(shown, area):
        # A town is set beside the others of its region.
        name, tables = "town", [Area(area.region).rows(figures.municipalities) for figures in mapped]
    else:
        largest = mapped[-1].regions.nlargest(_MAX_REGIONS, "vehicles")["region"]
        name, tables = "region_name", [each.regions[each.regions["region"].isin(largest)] for each in mapped]
    return [
        _by_year(context, every_year, colour),
        _by_area(context, mapped, tables, name, colour),
        *(_by_travel(context, figures, colour, area) for figures in mapped),
    ]


def _by_year(context: Context, years: Sequence[YearFigures], colour: str) -> dict[str, Any]:
    names = {part: context.t(key) for part, key in _PARTS.items()}
    rows = [
        {
            "year": str(figures.plan.year),
            "part": name,
            "order": order,
            "vehicles": (vehicles := int(figures.regions[part].sum())),
            "share": vehicles / max(int(figures.regions["vehicles"].sum()), 1),
        }
        for figures in years
        for order, (part, name) in enumerate(names.items())
    ]
    scale = {"domain": list(names.values()), "range": [colour, UNSERVED, LOST]}
    title = context.t("plan.share_of_vehicles")
    vehicles_tip = field("vehicles", "quantitative", context.t("columns.vehicles"), format=",")
    encoding = {
        "y": field("year", "nominal", sort=None),
        "x": _share(title),
        "color": field("part", "nominal", scale=scale, legend={"columns": 2}),
        "order": {"field": "order"},
        "tooltip": [field("part", "nominal", " "), vehicles_tip, _share_tip(title)],
    }
    return _spec(rows, {"type": "bar", "height": {"band": 0.7}}, encoding)


def _by_travel(context: Context, figures: YearFigures, colour: str, area: Area) -> dict[str, Any]:
    """The chart of one year's share served against travel, on the same scales in all years.

    It always covers the whole network. ``area`` only changes the title to say so.
    """
    problem, language = figures.problem, context.language
    rows = figures.travel_curve[["travel", "share"]].to_dict("records")
    unit, served = unit_name(problem.unit, language), context.t("columns.share_served")
    key = "plan.by_travel" if area.region is None else "plan.by_travel_everywhere"
    title = {"text": context.t(key, year=figures.plan.year, unit=unit), "fontSize": 13, "fontWeight": 600}
    axis = {"format": ".0%", "values": [0, 0.5, 1]}
    encoding = {
        "x": field("travel", "quantitative", scale={"nice": False}, axis={"tickCount": 4, "labelPadding": 2}),
        "y": field("share", "quantitative", scale={"domain": [0, 1]}, axis=axis),
        "tooltip": [
            field("travel", "quantitative", context.t("plan.travel_axis", unit=unit), format=",.1f"),
            _share_tip(served),
        ],
    }
    mark = {
        "type": "area",
        "color": colour,
        "fillOpacity": 0.25,
        "line": {"color": colour, "strokeWidth": 2.5},
    }
    return {
        **_spec(rows, mark, encoding),
        "title": {**title, "color": INK, "offset": 4},
        "padding": {"bottom": 0},
    }


def _by_area(
    context: Context, years: Sequence[YearFigures], tables: Sequence[pd.DataFrame], name: str, colour: str
) -> dict[str, Any]:
    rows = [
        {"year": str(figures.plan.year), "region": getattr(row, name), "share": row.share_served}
        for figures, table in zip(years, tables, strict=True)
        for row in table.itertuples()
        if row.vehicles
    ]
    served = context.t("columns.share_served")
    encoding = {
        "x": field("region", "nominal", sort=None, axis={"labelAngle": -45, "labelOverlap": False}),
        "xOffset": {"field": "year", "sort": None},
        "y": _share(served),
        "color": _year_colours(years, colour),
        "tooltip": [_tip(context, "region"), _tip(context, "year"), _share_tip(served)],
    }
    return _spec(rows, "bar", encoding)


def _spec(rows: Sequence[Any], mark: object, encoding: object) -> dict[str, Any]:
    return {"data": {"values": pa.Table.from_pylist(rows)}, "mark": mark, "encoding": encoding}


def _share(title: str) -> dict[str, Any]:
    axis = {"format": ".0%", "tickCount": 5}
    return field("share", "quantitative", title, axis=axis, scale={"domain": [0, 1]})


def _share_tip(title: str) -> dict[str, Any]:
    return field("share", "quantitative", title, format=".1%")


def _tip(context: Context, column: str) -> dict[str, Any]:
    return field(column, "nominal", column_title(column, context.language))


def _year_colours(years: Sequence[YearFigures], colour: str) -> dict[str, Any]:
    scale = {"domain": [str(figures.plan.year) for figures in years], "range": tints(colour, len(years))}
    return field("year", "nominal", scale=scale)
