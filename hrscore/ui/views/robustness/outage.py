"""If one station fails: the critical stations, ranked and mapped."""

from functools import partial

import pandas as pd
import streamlit as st

from hrscore.analysis.studies.outage import outage_table
from hrscore.output.report.colours import EARLIER, LOST, NETWORK_COLOURS
from hrscore.ui.maps.drawing import legend, show_map
from hrscore.ui.maps.layers import dots
from hrscore.ui.state import Context, Memo, Shown
from hrscore.ui.widgets.controls import pick_year
from hrscore.ui.widgets.study_parts import offer_csv, site_names
from hrscore.ui.widgets.tables import show_table

#: The work limit of the ranking, which runs in the server process. A national plan for full coverage takes a
#: quarter of it.
MOST_WORK = 2e8
_CRITICAL = 10
_rankings: Memo[pd.DataFrame] = Memo(12)


def show_outage(context: Context, shown: Shown) -> None:
    t, year = context.t, pick_year(context, shown.problem.years)
    if not shown.final:
        st.info(t("robustness.plan_improving"), icon=":material/hourglass_top:")
        return
    plan = shown.plan_in(year)
    with st.spinner(t("robustness.ranking")):
        table = _rankings.get((shown.key, year), partial(outage_table, shown.problem, plan, MOST_WORK))
    if table.empty:
        st.info(t("robustness.no_stations"))
        return
    losing, worst = table["vehicles_lost"] > 0, table.iloc[0]
    if losing.any():
        st.subheader(t("robustness.outage_title", count=int(losing.sum()), total=len(table)), anchor=False)
        name = site_names(context, table.head(1))[0]
        figures = {"lost": int(worst["vehicles_lost"]), "cut_off": int(worst["vehicles_cut_off"])}
        st.markdown(context.md("robustness.worst", name=name, year=year, **figures))
    else:
        st.subheader(t("robustness.no_loss"), anchor=False)
    left, right = st.columns([5, 6], gap="medium")
    with left:
        _show_map(context, table)
    with right:
        _show_ranking(context, table)
        st.caption(t("robustness.outage_note"))
        offer_csv(context, shown, table.assign(year=year), "outage")


def _show_map(context: Context, table: pd.DataFrame) -> None:
    t, losing = context.t, table["vehicles_lost"] > 0
    critical = losing & (table["rank"] <= _CRITICAL)
    kinds = {
        "covered": (~losing, EARLIER, t("robustness.covered")),
        "losing": (losing & ~critical, NETWORK_COLOURS[context.network], t("robustness.losing")),
        "critical": (critical, LOST, t("robustness.critical", count=int(critical.sum()))),
    }
    layers = []
    for name, (among, colour, _) in kinds.items():
        rows = table[among]
        tips = [
            t(
                "robustness.outage_tip",
                rank=row.rank,
                name=place,
                lost=row.vehicles_lost,
                cut_off=row.vehicles_cut_off,
            )
            for place, row in zip(site_names(context, rows), rows.itertuples(), strict=True)
        ]
        loss = (rows["vehicles_lost"] / max(table["vehicles_lost"].max(), 1)).to_numpy(float)
        radius = 5 + 4 * loss if name == "critical" else 2.5 + 1.5 * loss
        layers.append(dots(name, rows["lat"], rows["lon"], colour=colour, radius=radius, tips=tips))
    show_map(context, layers, key="outage-map")
    legend([(colour, text) for among, colour, text in reversed(kinds.values()) if among.any()])


def _show_ranking(context: Context, table: pd.DataFrame) -> None:
    t = context.t
    titles = {
        "rank": t("robustness.rank"),
        "name": t("robustness.site"),
        "vehicles_lost": t("robustness.lost"),
        "vehicles_cut_off": t("robustness.cut_off"),
    }
    show_table(table.assign(name=site_names(context, table)), titles)
