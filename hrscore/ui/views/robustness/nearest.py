"""If everyone goes to the nearest station: who is still served, and which stations are overloaded."""

import numpy as np
import pandas as pd
import streamlit as st

from hrscore.analysis.metrics import key_figures
from hrscore.core.formatting import percent
from hrscore.output.report.colours import EARLIER, LOST
from hrscore.ui.maps.drawing import legend, show_map
from hrscore.ui.maps.layers import dots
from hrscore.ui.state import Context, Shown, figures_in
from hrscore.ui.widgets.controls import pick_year
from hrscore.ui.widgets.study_parts import offer_csv
from hrscore.ui.widgets.tables import show_table

_EXPORTED = ["site_id", "name", "name_en", "region", "lat", "lon", "stations", "capacity", "load"]


def show_nearest(context: Context, shown: Shown) -> None:
    t, year = context.t, pick_year(context, shown.problem.years)
    figures = figures_in(shown, year, context.language)
    nearest = figures.nearest
    table = figures.stations.merge(nearest.sites).sort_values("turned_away", ascending=False, kind="stable")
    if table.empty:
        st.info(t("robustness.no_stations"))
        return
    shares = {
        "nearest": nearest.share_served,
        "planned": key_figures(shown.problem, figures.plan).share_served,
    }
    st.subheader(
        t("robustness.nearest_title", **{name: percent(share) for name, share in shares.items()}),
        anchor=False,
    )
    if nearest.overloaded:
        busiest = table.loc[table["nearest_utilisation"].idxmax()]
        worst = {"name": busiest["place"], "asked": percent(busiest["nearest_utilisation"], 0)}
        st.markdown(context.md("robustness.overloaded", count=nearest.overloaded, total=len(table), **worst))
    else:
        st.markdown(t("robustness.none_overloaded"))
    left, right = st.columns([5, 6], gap="medium")
    with left:
        _show_map(context, table)
    with right:
        titles = {
            "place": t("robustness.site"),
            "nearest_load": t("robustness.arriving"),
            "percent_asked": t("robustness.asked"),
            "turned_away": t("columns.turned_away"),
        }
        show_table(table.assign(percent_asked=100 * table["nearest_utilisation"]), titles)
        st.caption(t("travel.nearest_note"))
        offer_csv(
            context, shown, table[[*_EXPORTED, *nearest.sites.columns[1:]]].assign(year=year), "nearest"
        )


def _show_map(context: Context, table: pd.DataFrame) -> None:
    over = table["turned_away"] > 0
    kinds = {
        "coping": (table[~over], EARLIER, context.t("robustness.coping")),
        "overloaded": (table[over], LOST, context.t("robustness.over_capacity")),
    }
    layers = []
    for name, (rows, colour, _) in kinds.items():
        tips = [
            context.t(
                "robustness.nearest_tip",
                name=row.place,
                load=row.nearest_load,
                asked=percent(row.nearest_utilisation, 0),
            )
            for row in rows.itertuples()
        ]
        radius = 2.8 + 4.5 * np.sqrt(rows["turned_away"] / max(table["turned_away"].max(), 1))
        layers.append(dots(name, rows["lat"], rows["lon"], colour=colour, radius=radius, tips=tips))
    show_map(context, layers, key="nearest-map")
    legend([(colour, text) for rows, colour, text in reversed(kinds.values()) if len(rows)])
