"""How the plans are made, our figures beside the paper's, and what the data rests on."""

from collections.abc import Callable, Mapping, Sequence

import pandas as pd
import streamlit as st

from hrscore.analysis import metrics
from hrscore.core.formatting import number, percent, short_number
from hrscore.core.texts import message
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.problem import Problem
from hrscore.output.export.notes import source_rows
from hrscore.output.report.words import network_name, travel
from hrscore.plan import Plan
from hrscore.runs.presets import PRESETS
from hrscore.scenario import KOREAN_NETWORKS, NetworkName
from hrscore.ui.markdown import plain
from hrscore.ui.state import Aside, Context
from hrscore.ui.views.method import paper as paper
from hrscore.ui.views.method.paper import Count, Summary
from hrscore.ui.widgets.controls import choice

_STEPS = ("method.step_stations", "method.step_cover", "method.step_travel", "method.step_check")


def render(context: Context) -> None:
    t = context.t
    for column, step in zip(st.columns(len(_STEPS), border=True), _STEPS, strict=True):
        column.markdown(t(step))
    st.header(t("method.beside"), anchor=False)
    st.write(t("method.beside_note"))
    nine_in_ten, full_coverage = _solved(context, "paper"), _solved(context, "full_coverage")
    left, right = st.columns(2, gap="large")
    with left:
        _counts(context, "method.table_7", paper.NINE_IN_TEN, nine_in_ten)
    with right:
        _counts(context, "method.table_6", paper.FULL_COVERAGE, full_coverage)
    st.caption(t("method.counts_note"))
    _summaries(context, nine_in_ten)
    st.header(t("method.why"), anchor=False)
    st.markdown(t("method.reasons"))
    st.header(t("method.data"), anchor=False)
    st.write(t("method.data_note"))
    rows = source_rows(context.dataset, context.dataset.networks, context.language)
    st.markdown("\n".join(f"- **{plain(kind)}** · {plain(note)}" for kind, note in rows))
    st.caption(t("method.citation"))


def _solved(context: Context, preset: str) -> dict[NetworkName, Aside]:
    """A preset's plans on the bundled data, whatever data the visitor uses. They ship already solved."""
    return {
        network: context.solve_aside(
            f"{preset}-{network}", PRESETS[preset], network, dataset=bundled_dataset()
        )
        for network in KOREAN_NETWORKS
    }


def _network(context: Context, network: NetworkName) -> str:
    name = network_name(network, context.language)
    return context.t("method.modelled", network=name) if bundled_dataset().is_modelled(network) else name


def _counts(
    context: Context,
    title: str,
    theirs: Mapping[NetworkName, Sequence[Count]],
    ours: Mapping[NetworkName, Aside],
) -> None:
    t = context.t
    rows = []
    for network, counts in theirs.items():
        solution = ours[network].solution
        for position, (year, count) in enumerate(zip(paper.YEARS, counts, strict=True)):
            plan = solution.plans[position] if solution else None
            found = _count(context, plan.station_count, plan.station_gap) if plan else t("method.solving")
            name = "" if position else _network(context, network)
            rows.append([name, str(year), _count(context, *count), found])
    st.subheader(t(title), anchor=False)
    titles = [t("sidebar.network"), t("columns.year"), t("method.paper"), "hrscore"]
    st.table(pd.DataFrame(rows, columns=titles), hide_index=True, border="horizontal")


def _count(context: Context, stations: int, gap: float | None) -> str:
    proof = context.t("method.gap", gap=percent(gap)) if gap else context.t("method.proven")
    return f"**{number(stations)}** :gray[{proof}]"


def _summaries(context: Context, ours: Mapping[NetworkName, Aside]) -> None:
    t = context.t
    st.subheader(t("method.tables_9_10"), anchor=False)
    options = {network: _network(context, network) for network in KOREAN_NETWORKS}
    network = choice(
        context,
        st.segmented_control,
        t("sidebar.network"),
        options,
        "method-network",
        label_visibility="collapsed",
    )
    problem, solution = ours[network].problem, ours[network].solution
    if not (problem and solution):
        context.show_faults(ours[network].faults or [message("method.solving")], "info")
        return
    measures = _measures(context, problem.unit)
    years = zip(st.columns(len(paper.YEARS)), paper.SUMMARIES[network], solution.plans, strict=True)
    for column, theirs, plan in years:
        found = _summary(problem, plan)
        rows = [[t(key), f":gray[{show(theirs)}]", show(found)] for key, show in measures.items()]
        titles = [f"**{plan.year}**", t("method.paper"), "hrscore"]
        column.table(pd.DataFrame(rows, columns=titles), hide_index=True)
    st.caption(
        t("method.seconds", theirs=number(paper.SECONDS[network]), ours=short_number(solution.seconds, 1))
    )


def _summary(problem: Problem, plan: Plan) -> Summary:
    figures = metrics.key_figures(problem, plan)
    totals = figures.points, figures.stations, figures.vehicles, figures.served, figures.travel_total
    return Summary(*totals, plan.served_gap or 0, plan.travel_gap or 0)


def _measures(context: Context, unit: str) -> dict[str, Callable[[Summary], str]]:
    language = context.language
    return {
        "method.points": lambda row: number(row.points),
        "columns.stations": lambda row: number(row.stations),
        "columns.vehicles": lambda row: number(row.vehicles),
        "columns.served": lambda row: number(row.served),
        "columns.share_served": lambda row: percent(row.served / row.vehicles),
        "columns.travel_total": lambda row: number(row.travel_total),
        "columns.mean_travel": lambda row: travel(row.travel_total / row.served, unit, language, 2),
        "method.served_gap": lambda row: percent(row.served_gap, 2),
        "method.travel_gap": lambda row: percent(row.travel_gap, 2),
    }
