"""No-regret places: where most futures build, and how the current plan fares in each."""

from functools import partial

import altair as alt
import numpy as np
import pandas as pd
import streamlit as st

from hrscore.analysis.studies.ensemble import Ensemble, Futures
from hrscore.analysis.studies.no_regret import NO_REGRET
from hrscore.analysis.studies.shared import CASE_EFFORT
from hrscore.core.formatting import number, percent, short_number
from hrscore.core.travel import measure_of
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.colours import EARLIER, INK, NETWORK_COLOURS, UNSERVED
from hrscore.ui.maps.drawing import legend, show_map
from hrscore.ui.maps.layers import dots
from hrscore.ui.state import Context, Shown
from hrscore.ui.widgets.charts import show_chart
from hrscore.ui.widgets.controls import kept_number, pick_year, row_of_controls
from hrscore.ui.widgets.study import follow_study
from hrscore.ui.widgets.study_parts import offer_csv, show_unsolved, site_names
from hrscore.ui.widgets.tables import show_table

#: What one visitor may ask of the shared worker. Larger ensembles belong on the command line.
MAX_FUTURES = 20
_SPREADS = {
    "fleet_spread": "robustness.fleet_spread",
    "uptake_spread": "robustness.uptake_spread",
    "speed_spread": "robustness.speed_spread",
}


def show_futures(context: Context, shown: Shown) -> None:
    with row_of_controls("futures"):
        year, futures = pick_year(context, shown.problem.years), _pick_futures(context, shown.problem)
    prepare = partial(Ensemble, shown.dataset, shown.scenario, context.network, shown.solution.plans, futures)
    hint = context.t("robustness.futures_hint", count=futures.count, seconds=CASE_EFFORT.time_limit_s)
    waiting = context.t("robustness.plan_improving")
    followed = follow_study(
        context, "futures", (shown.key, futures), prepare, hint if shown.final else waiting, shown.final
    )
    if not followed:
        return
    ensemble, outcomes = followed
    whole = ensemble.table(outcomes, context.language)
    table, places = whole[whole["year"] == year], ensemble.places(outcomes, year)
    if table.empty:
        return
    left, right = st.columns(2, gap="large")
    with left:
        _show_map(context, places, year, solved=int(table["stations"].count()))
    with right:
        _show_fate(context, table.dropna(subset="current_served"), shown.problem.gamma, year)
        _show_places(context, places[places["no_regret"]])
    show_unsolved(context, table, lambda row: context.t("robustness.future", number=row["future"]))
    with st.container(horizontal=True):
        offer_csv(context, shown, places.assign(year=year), "places", context.t("robustness.download_places"))
        offer_csv(context, shown, whole, "futures", context.t("robustness.download_futures"))


def _pick_futures(context: Context, problem: Problem) -> Futures:
    def ask(label: str, low: int, high: int, first: int, step: int = 1) -> int:
        return kept_number(context.t(label), label, low, high, first, step)

    usual = Futures()
    matters = {
        "uptake_spread": any(problem.points.regions),
        "speed_spread": measure_of(problem.unit) != "distance",
    }
    count = ask("robustness.count", 2, MAX_FUTURES, usual.count)
    spreads = {
        name: ask(label, 0, 90, round(100 * getattr(usual, name)), 5) / 100
        for name, label in _SPREADS.items()
        if matters.get(name, True)
    }
    return Futures(count=count, **spreads, seed=ask("robustness.seed", 0, 9999, usual.seed))


def _show_map(context: Context, places: pd.DataFrame, year: int, solved: int) -> None:
    t, sure = context.t, places["no_regret"]
    built = places["current_stations"] > 0
    colour = NETWORK_COLOURS[context.network]
    kinds = {
        "sometimes": (~sure, EARLIER, t("robustness.sometimes")),
        "kept": (sure & built, colour, t("robustness.no_regret_in_plan")),
        "missed": (sure & ~built, UNSERVED, t("robustness.no_regret_missed")),
    }
    layers = []
    for name, (among, paint, _) in kinds.items():
        rows = places[among]
        tips = [
            t(
                "robustness.place_tip",
                name=place,
                futures=row.futures,
                total=solved,
                sites=row.sites,
                usual=short_number(row.median_stations),
                current=row.current_stations,
            )
            for place, row in zip(site_names(context, rows), rows.itertuples(), strict=True)
        ]
        radius = 1.5 + 3.5 * rows["share_of_futures"].to_numpy(float)
        layers.append(dots(name, rows["lat"], rows["lon"], colour=paint, radius=radius, tips=tips))
    st.subheader(t("robustness.places_title", count=int(sure.sum()), year=year), anchor=False)
    st.caption(t("robustness.places_note", share=NO_REGRET, total=solved))
    show_map(context, layers, key="no-regret-map")
    legend([(paint, text) for _, paint, text in reversed(kinds.values())])


def _show_fate(context: Context, table: pd.DataFrame, gamma: float, year: int) -> None:
    if table.empty:
        return
    t, met = context.t, table["current_meets_gamma"].to_numpy(bool)
    shares = table["current_share_served"]
    st.subheader(t("robustness.fate_title", met=int(met.sum()), total=len(table)), anchor=False)
    st.caption(
        t(
            "robustness.fate_note",
            year=year,
            low=percent(shares.min()),
            high=percent(shares.max()),
            gamma=short_number(100 * gamma),
        )
    )
    futures = pd.DataFrame(
        {
            "future": table["future"],
            "fleet": table["fleet_factor"],
            "speed": table["speed_factor"],
            "share": shares,
            "colour": np.where(met, NETWORK_COLOURS[context.network], UNSERVED),
            "needed": ["–" if pd.isna(count) else number(count) for count in table["stations"]],
        }
    )
    y = alt.Y(
        "share:Q",
        title=t("columns.share_served"),
        scale=alt.Scale(zero=False, padding=12),
        axis=alt.Axis(format="~%", tickCount=5),
    )
    marks = (
        alt.Chart(futures)
        .mark_circle(size=130, opacity=0.9)
        .encode(
            alt.X(
                "fleet:Q",
                title=t("robustness.fleet_axis"),
                scale=alt.Scale(zero=False, padding=12),
                axis=alt.Axis(format=".0%", tickCount=6),
            ),
            y,
            alt.Color("colour:N", scale=None),
            tooltip=[
                alt.Tooltip("future:Q", title=t("robustness.future_column")),
                alt.Tooltip("fleet:Q", title=t("studies.demand"), format=".0%"),
                alt.Tooltip("speed:Q", title=t("studies.speed"), format=".0%"),
                alt.Tooltip("share:Q", title=t("columns.share_served"), format=".1%"),
                alt.Tooltip("needed:N", title=t("robustness.own_plan")),
            ],
        )
    )
    target = alt.Chart(pd.DataFrame({"share": [gamma]})).mark_rule(color=INK, strokeDash=[4, 4]).encode(y)
    show_chart(alt.layer(target, marks), 230)


def _show_places(context: Context, places: pd.DataFrame) -> None:
    titles = {
        "name": context.t("robustness.place"),
        "futures": context.t("robustness.chosen_in"),
        "fewest_stations": context.t("robustness.at_least"),
        "current_stations": context.t("robustness.in_plan"),
    }
    if len(places):
        show_table(places.assign(name=site_names(context, places)), titles, rows=6)
