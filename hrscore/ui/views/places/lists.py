"""The Places page's tables of areas and of stations."""

import pandas as pd
import streamlit as st

from hrscore.inputs.reading import fold
from hrscore.output.report.words import unit_name
from hrscore.ui.maps.area import Area
from hrscore.ui.state import Context, YearFigures
from hrscore.ui.widgets.tables import column_titles, show_table

_SEARCHED = [
    "name",
    "name_en",
    "municipality",
    "municipality_en",
    "site_id",
    "region",
    "region_name",
    "route",
]


def show_areas(context: Context, figures: YearFigures, area: Area) -> None:
    """Draw a table of all regions or, once an area is chosen, of its municipalities."""
    t = context.t
    if area.region is not None and any(figures.problem.points.municipalities):
        table = area.rows(figures.municipalities)
        heading, first = t("places.by_town"), {"town": t("columns.municipality")}
    elif area.region is None and len(figures.regions) > 1:
        table, heading, first = figures.regions, t("places.by_region"), {"region_name": t("columns.region")}
    else:
        return
    st.subheader(heading, anchor=False)
    titles = {
        **first,
        **column_titles(context, "stations", "vehicles", "share_served"),
        "mean_travel": _mean_travel(context, figures),
        **column_titles(context, "kg_per_day", "out_of_reach", "station_full"),
    }
    show_table(table.assign(mean_travel=table["mean_travel"].where(table["served"] > 0)), titles, rows=17)


def show_stations(context: Context, figures: YearFigures, table: pd.DataFrame) -> None:
    t = context.t
    st.subheader(t("places.list", year=figures.plan.year), anchor=False)
    wanted = st.text_input(
        t("places.search"),
        key="places-search",
        placeholder=t("places.search_hint"),
        icon=":material/search:",
        width=420,
    )
    if words := [fold(word) for word in wanted.split()]:
        texts = [fold(" ".join(row)) for row in table[_SEARCHED].itertuples(index=False)]
        table = table.loc[[all(word in text for word in words) for text in texts]]
    st.caption(t("places.found", sites=len(table), stations=int(table["stations"].sum())))
    if table.empty:
        return
    titles = {
        "place": t("columns.name"),
        **({"region_name": t("columns.region")} if any(figures.problem.sites.regions) else {}),
        "since": t("columns.built"),
        **column_titles(context, "stations", "load", "utilisation"),
        "mean_travel": _mean_travel(context, figures),
        "kg_per_day": t("columns.kg_per_day"),
    }
    since = [str(year or t("columns.existing")) for year in table["built"]]
    show_table(table.assign(since=since, mean_travel=table["mean_travel"].where(table["load"] > 0)), titles)


def _mean_travel(context: Context, figures: YearFigures) -> str:
    return context.t("places.mean_travel", unit=unit_name(figures.problem.unit, context.language))
