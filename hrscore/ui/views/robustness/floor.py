"""No region left behind: what a regional floor costs in stations, and who gains."""

from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from hrscore.analysis.metrics import area_table
from hrscore.core.formatting import number, percent, short_number
from hrscore.inputs.korea.provinces import region_name
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.colours import EARLIER, INK, NETWORK_COLOURS
from hrscore.plan import Plan
from hrscore.ui.maps.drawing import legend
from hrscore.ui.state import Context, Shown
from hrscore.ui.state.costs import invested_usd
from hrscore.ui.widgets.cards import show_card
from hrscore.ui.widgets.charts import show_chart
from hrscore.ui.widgets.controls import as_share, kept_number, pick_year, row_of_controls
from hrscore.ui.widgets.network_settings import FIRST_FLOOR
from hrscore.ui.widgets.study_parts import solve_other
from hrscore.ui.widgets.years import pick_years

_REGIONS_DRAWN, _REGIONS_NAMED = 25, 5


def show_floor(context: Context, shown: Shown) -> None:
    problem, t = shown.problem, context.t
    if not any(problem.points.regions) or None not in problem.stations:
        st.info(t("robustness.needs_share" if any(problem.points.regions) else "robustness.no_regions"))
        return
    floor, trying = problem.region_floor, problem.region_floor is None
    with row_of_controls("floor"):
        year = pick_year(context, problem.years_for_share)
        floor = _trial_floor(context) if floor is None else floor
        other = shown.scenario.with_network(context.network, region_floor=floor if trying else None)
        if trying:
            st.button(t("robustness.use_floor"), on_click=context.set_scenario, args=(other,))
    variant = solve_other(context, shown, "floor", other)
    if variant is None:
        return
    free, fair = (shown, variant) if trying else (variant, shown)
    _show_cost(context, floor, free, fair)
    _show_regions(context, problem, floor, free.plan_in(year), fair.plan_in(year))


def _trial_floor(context: Context) -> float:
    label = context.t("robustness.try_floor")
    return as_share(kept_number(label, "robustness-floor", 1.0, 100.0, 100 * FIRST_FLOOR, 5.0, width=280))


def _show_cost(context: Context, floor: float, free: Shown, fair: Shown) -> None:
    t, problem, colour = context.t, fair.problem, NETWORK_COLOURS[context.network]
    st.subheader(t("robustness.floor_costs", floor=short_number(100 * floor)), anchor=False)
    years = pick_years(context, problem.years)
    for column, year in zip(st.columns(len(years)), years, strict=True):
        if year not in problem.years_for_share:
            with column:
                show_card(str(year), [], EARLIER, notes=[t("robustness.no_floor_in", year=year)])
            continue
        without, within = free.plan_in(year), fair.plan_in(year)
        # A floor cannot save stations. A lower count is due to the search or to earlier years, so show 0.
        more = max(within.station_count - without.station_count, 0)
        figures = [
            (f"{more:+,}" if more else "0", t("robustness.extra")),
            (number(within.station_count), t("robustness.with_floor")),
            (number(without.station_count), t("robustness.without_floor")),
        ]
        before, after = (invested_usd(each, context.scenario, year) for each in (free, fair))
        dearer = t("robustness.investment", change=context.money.change(after - before))
        with column:
            show_card(str(year), figures, colour, dearer if more else "")
    if problem.baseline is not None:
        st.caption(t("steady.in_floor", percent=short_number(100 * problem.allowance)))
    without, within = free.solution.plans[0], fair.solution.plans[0]
    if within.bounds.station_count is not None and without.bounds.station_count is not None:
        least = max(within.bounds.station_count - without.station_count, 0)
        most = within.station_count - without.bounds.station_count
        key = "robustness.cost_exact" if least == most else "robustness.cost_between"
        st.caption(t(key, year=within.year, least=least, most=most))


def _show_regions(context: Context, problem: Problem, floor: float, free: Plan, fair: Plan) -> None:
    t, colour = context.t, NETWORK_COLOURS[problem.network]
    regions = _regions(problem, free, fair, context.language)
    lifted = regions[(regions["before"] < floor) & (regions["gain"] > 0)]
    named = [
        t("robustness.lifted", name=row.name, before=row.before_text, after=row.after_text, vehicles=row.gain)
        for row in lifted.head(_REGIONS_NAMED).itertuples()
    ]
    named += [t("robustness.and_more", count=len(lifted) - len(named))] * (len(lifted) > len(named))
    st.subheader(t("robustness.who_gains", year=fair.year), anchor=False)
    st.markdown(
        context.md("robustness.gainers", names="; ".join(named)) if named else t("robustness.no_gainers")
    )
    drawn = regions.head(_REGIONS_DRAWN)
    share: dict[str, Any] = {
        "title": t("columns.share_served"),
        "scale": alt.Scale(zero=False, domainMax=1, padding=10),
        "axis": alt.Axis(format=".0%", tickCount=5),
    }
    base = alt.Chart(drawn).encode(
        alt.Y(
            "name:N",
            title=None,
            sort=drawn["name"].tolist(),
            axis=alt.Axis(labelOverlap=False, labelFlush=False),
        ),
        tooltip=[
            alt.Tooltip("name:N", title=t("robustness.region")),
            alt.Tooltip("before_text:N", title=t("robustness.without_floor")),
            alt.Tooltip("after_text:N", title=t("robustness.with_floor")),
            alt.Tooltip("gain:Q", title=t("columns.served"), format="+,d"),
            alt.Tooltip("stations:Q", title=t("columns.stations"), format="+,d"),
        ],
    )
    layers = [
        alt.Chart(pd.DataFrame({"after": [floor]}))
        .mark_rule(color=INK, strokeDash=[4, 4])
        .encode(alt.X("after:Q", **share)),
        base.mark_rule(color=EARLIER, strokeWidth=2).encode(alt.X("after:Q", **share), alt.X2("before:Q")),
        base.mark_circle(color=EARLIER, size=150, opacity=1).encode(alt.X("before:Q", **share)),
        base.mark_circle(color=colour, size=90, opacity=1).encode(alt.X("after:Q", **share)),
    ]
    legend([(EARLIER, t("robustness.without_floor")), (colour, t("robustness.with_floor"))])
    show_chart(alt.layer(*layers), 70 + 19 * len(drawn))
    if len(drawn) < len(regions):
        st.caption(t("robustness.worst_regions", count=len(drawn), total=number(len(regions))))


def _regions(problem: Problem, free: Plan, fair: Plan, language: str) -> pd.DataFrame:
    """Each region that has vehicles, without the floor and with it, the worst served first."""
    before, after = (
        area_table(problem, plan).query("vehicles > 0 and region != ''").set_index("region")
        for plan in (free, fair)
    )
    return pd.DataFrame(
        {
            "name": [region_name(region, language) for region in before.index],
            "before": before["share_served"],
            "after": after["share_served"],
            "before_text": before["share_served"].map(percent),
            "after_text": after["share_served"].map(percent),
            "gain": after["served"] - before["served"],
            "stations": after["stations"] - before["stations"],
        },
        index=before.index,
    ).sort_values("before", kind="stable", ignore_index=True)
