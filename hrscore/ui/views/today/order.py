"""The build order of the new stations, and its curve of diminishing returns."""

from functools import partial

import pandas as pd
import streamlit as st

from hrscore.analysis.metrics.arrays import demand_in
from hrscore.output.export.csv_files import result_csv
from hrscore.output.export.tables import result_table
from hrscore.output.report.colours import NETWORK_COLOURS
from hrscore.output.report.verified import VerifiedResult
from hrscore.output.report.words import column_title, order_summary
from hrscore.scenario import in_year
from hrscore.ui.maps.area import Area, area_name
from hrscore.ui.state import Context, Shown, figures_in
from hrscore.ui.widgets.charts import field, show_spec
from hrscore.ui.widgets.controls import download
from hrscore.ui.widgets.tables import column_titles, show_table


def show_order(context: Context, shown: Shown, year: int, area: Area) -> None:
    t, problem = context.t, shown.problem
    order = figures_in(shown, year, context.language).build_order
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(t("today.order_in", year=year), anchor=False, width="stretch")
        download(
            t("today.download"), partial(_csv, shown), "build_order.csv", mime="text/csv", type="tertiary"
        )
    if len(order) < (asked := in_year(shown.scenario.networks[problem.network].add, year) or 0):
        st.warning(t("today.sites_run_out", count=len(order), asked=asked))
    if order.empty:
        return
    region = {"region_name": t("columns.region")} if any(problem.sites.regions) else {}
    # The gain comes before the place, because a long address would push it out of sight.
    titles = column_titles(context, "rank", "vehicles_gained") | {"place": t("today.place")} | region
    with st.container(key="build-order"):
        if len(here := area.rows(order)):
            show_table(here, titles | column_titles(context, "share_served"), rows=7)
        if len(here) < len(order):
            name = area_name(context, problem, area)
            st.caption(context.md("maps.order_in_area", area=name, count=len(here), total=len(order)))
    summary = order_summary(order, int(demand_in(problem, year).sum()), context.language)
    st.caption(f"{summary} {t('today.order_note')}")
    st.markdown(f"**{t('today.curve')}**")
    show_spec(_curve(context, order, NETWORK_COLOURS[problem.network]), height=190)


def _curve(context: Context, order: pd.DataFrame, colour: str) -> dict[str, object]:
    rank, gained, share = (
        column_title(name, context.language) for name in ("rank", "vehicles_gained", "share_served")
    )
    return {
        "data": {"values": order[["rank", "place", "vehicles_gained", "share_served"]].to_dict("records")},
        "mark": {"type": "bar", "color": colour},
        "encoding": {
            "x": field("rank", "ordinal", rank, axis={"labelAngle": 0, "labelOverlap": True}),
            "y": field("vehicles_gained", "quantitative", None),
            "tooltip": [
                field("place", "nominal", context.t("today.place")),
                field("vehicles_gained", "quantitative", gained, format=","),
                field("share_served", "quantitative", share, format=".1%"),
            ],
        },
    }


def _csv(shown: Shown) -> bytes:
    network = shown.problem.network
    verified = VerifiedResult(
        shown.dataset, shown.scenario, {network: shown.problem}, {network: shown.solution}
    )
    return result_csv(result_table(verified, "build_order"), shown.dataset)
