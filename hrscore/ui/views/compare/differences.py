"""Where two scenarios differ in one year: on a map, and by region."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hrscore.analysis import metrics
from hrscore.core.formatting import number, percent
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.colours import EARLIER, GAINED, LOST
from hrscore.output.report.verified import VerifiedResult
from hrscore.output.report.words import region_label
from hrscore.plan import Plan
from hrscore.ui.maps.drawing import legend, show_map
from hrscore.ui.maps.layers import dots
from hrscore.ui.state import Context
from hrscore.ui.widgets.controls import pick_year
from hrscore.ui.widgets.study_parts import site_names


def show_differences(
    context: Context,
    before: VerifiedResult,
    after: VerifiedResult,
    years: Sequence[int],
    map_area: DeltaGenerator,
    table_area: DeltaGenerator,
) -> None:
    with map_area:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(context.t("compare.map"), anchor=False, width="stretch")
            year = pick_year(context, years, "compare-year", buttons=6, label_visibility="collapsed")
        plans = before.plan(context.network, year), after.plan(context.network, year)
        _map(context, metrics.site_changes(*plans), before, after)
    if all(any(problem.points.regions) for problem, _ in plans):
        with table_area:
            st.subheader(context.t("compare.regions", year=year), anchor=False)
            _regions(context, *plans, _noise(context, before, after, year))


def _map(context: Context, sites: pd.DataFrame, before: VerifiedResult, after: VerifiedResult) -> None:
    change = sites["after"] - sites["before"]
    kinds = [
        ("compare.unchanged", EARLIER, sites[change == 0]),
        ("compare.fewer", LOST, sites[change < 0]),
        ("compare.more", GAINED, sites[change > 0]),
    ]
    layers = []
    for key, colour, rows in kinds:
        names = site_names(context, rows, *(side.problems[context.network] for side in (before, after)))
        tips = [
            context.t("compare.tip", name=name, before=old, after=new)
            for name, old, new in zip(names, rows["before"], rows["after"], strict=True)
        ]
        radius = 3 + 1.5 * np.sqrt((rows["after"] - rows["before"]).abs().clip(upper=16).to_numpy(float))
        layers.append(dots(key, rows["lat"], rows["lon"], colour=colour, radius=radius, tips=tips))
    legend([(colour, context.t(key, count=len(rows))) for key, colour, rows in reversed(kinds)])
    show_map(context, layers, key="compare-map", dataset=after.dataset)
    if change.any():
        st.caption(context.t("compare.map_note"))


def _noise(context: Context, before: VerifiedResult, after: VerifiedResult, year: int) -> float:
    """The change in a region's vehicles served that the search alone could explain.

    It is infinite if both sides solve the same problem, since any difference is then due to the search.
    """
    sides = [
        (side.problems[context.network], side.solutions[context.network].plans) for side in (before, after)
    ]
    if sides[0][0].free.fingerprint == sides[1][0].free.fingerprint:
        return math.inf
    return max(metrics.noise_in_vehicles(*side, year) for side in sides)


def _regions(
    context: Context, before: tuple[Problem, Plan], after: tuple[Problem, Plan], noise: float
) -> None:
    """Draw the table of regions before and after, with the largest change in share served first."""
    old, new = (metrics.area_table(*side).set_index("region") for side in (before, after))
    both = old.add_suffix("_before").join(new, how="inner")
    change = (both["share_served"] - both["share_served_before"]).abs()
    moved = (change > 0) | (both["stations"] != both["stations_before"])
    vehicles = (both["served"] - both["served_before"]).abs()
    both = both.assign(doubtful=moved & (vehicles < noise)).iloc[np.argsort(-change, kind="stable")]
    rows = [
        [
            region_label(row.Index, context.language),
            f"{number(row.stations_before)} → {number(row.stations)}",
            f"{percent(row.share_served_before)} → {percent(row.share_served)}",
            context.t("compare.within_gap") if row.doubtful else "",
        ]
        for row in both.itertuples()
    ]
    titles = [context.t(key) for key in ("columns.region", "columns.stations", "columns.share_served")]
    if rows:
        st.dataframe(pd.DataFrame(rows, columns=[*titles, context.t("steady.noise")]), hide_index=True)
        if both["doubtful"].any():
            st.caption(context.t("steady.region_note"))
    else:
        st.write(context.t("compare.no_common_region"))
