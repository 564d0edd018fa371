"""Two scenarios' key figures and changed settings."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Literal

import pandas as pd
import streamlit as st

from hrscore.analysis import metrics
from hrscore.analysis.metrics import Difference
from hrscore.core import formatting
from hrscore.errors import InputError
from hrscore.models.coverage.demand.baseline import as_applied
from hrscore.models.coverage.problem import Problem
from hrscore.output.report import words
from hrscore.output.report.describe import changed_settings
from hrscore.output.report.verified import VerifiedResult
from hrscore.scenario import NetworkName
from hrscore.ui.markdown import plain
from hrscore.ui.state import Context
from hrscore.ui.views.compare.costs import cost_differences

_MAX_VALUE_LENGTH = 300
_YEARS_ACROSS = 3


def show_figures(
    context: Context, before: VerifiedResult, after: VerifiedResult, years: Sequence[int]
) -> None:
    st.markdown(context.md("compare.arrow", before=before.name, after=after.name))
    every: list[Difference] = []
    with st.container(key="compare-figures"):
        for start in range(0, len(years), _YEARS_ACROSS):
            row = years[start : start + _YEARS_ACROSS]
            for column, year in zip(st.columns(len(row), border=True), row, strict=True):
                found = metrics.differences(
                    before.plan(context.network, year), after.plan(context.network, year)
                )
                every += found.values()
                cells = _cells(context, before, after, year, found)
                lines = "\n\n".join(f":gray[{label}] {text}" for label, text in cells.items())
                column.markdown(f"#### {year}\n{lines}", anchors=False)
    notes = {
        "compare.gap_note": any(each.within_gap and not each.false_gain for each in every),
        "steady.no_gain_note": any(each.false_gain for each in every),
        "compare.later_note": len(years) > 1,
        "compare.costs_note": True,
    }
    st.caption(" ".join(context.t(note) for note, applies in notes.items() if applies))


def _cells(
    context: Context, before: VerifiedResult, after: VerifiedResult, year: int, found: dict[str, Difference]
) -> dict[str, str]:
    t, language = context.t, context.language
    units = [side.problems[context.network].unit for side in (before, after)]
    cells = {
        t("columns.stations"): _cell(context, found["stations"], formatting.number, formatting.number),
        t("columns.share_served"): _cell(
            context,
            found["share_served"],
            formatting.percent,
            lambda share: t("compare.points", points=formatting.number(100 * share, 2)),
        ),
    }
    # Mean travel can be compared only if both sides serve vehicles and use the same unit.
    if units[0] == units[1] and all(side.plan(context.network, year)[1].served for side in (before, after)):
        travel = partial(words.travel, unit=units[0], language=language, digits=2)
        cells[t("columns.mean_travel")] = _cell(context, found["mean_travel"], travel, travel)
    amount = context.money.about
    for label, spent in cost_differences(context, before, after, year, found["stations"]).items():
        cells[t(label)] = _cell(context, spent, amount, amount) if spent else t("compare.not_priced")
    return cells


def _cell(
    context: Context,
    difference: Difference,
    show: Callable[[float], str],
    show_change: Callable[[float], str],
) -> str:
    if show_change(abs(difference.change)) == show_change(0):
        return f"{context.t('compare.same')}  \n{plain(show(difference.after))}"
    both = f"{plain(show(difference.before))} → {plain(show(difference.after))}"
    if difference.false_gain:
        return f"{context.t('steady.no_gain')}  \n{both}"
    change = ("+" if difference.change > 0 else "−") + show_change(abs(difference.change))
    flag = f" :orange-badge[{context.t('compare.within_gap')}]" if difference.within_gap else ""
    return f"**{plain(change)}**  \n{both}{flag}"


def show_settings(context: Context, before: VerifiedResult, after: VerifiedResult) -> None:
    t = context.t
    st.subheader(t("compare.changed"), anchor=False)
    if before.dataset.key != after.dataset.key:
        st.warning(t("compare.other_data"))
    if before.dataset.is_modelled(context.network) != after.dataset.is_modelled(context.network):
        modelled = before if before.dataset.is_modelled(context.network) else after
        st.caption(context.md("compare.modelled", name=modelled.name))
    old, new = _problems(context, before), _problems(context, after)
    scenarios = as_applied(before.scenario, old), as_applied(after.scenario, new)
    rows = [
        [plain(f"{change.group}: {change.name}"), _shortened(change.before), _shortened(change.after)]
        for change in changed_settings(*scenarios, old | new, context.money)
    ]
    if rows:
        titles = [t("columns.setting"), t("compare.before"), t("compare.after")]
        height: int | Literal["content"] = 260 if len(rows) > 6 else "content"
        with st.container(key="compare-settings"):
            st.table(pd.DataFrame(rows, columns=titles), hide_index=True, border="horizontal", height=height)
    else:
        st.write(t("compare.same_settings"))


def _problems(context: Context, side: VerifiedResult) -> dict[NetworkName, Problem]:
    """A side's problems, for the units and site names of changed settings. Refused ones are left out."""
    problems = {}
    for network in side.scenario.networks:
        with suppress(InputError):
            problems[network] = context.problem_for(side.scenario, network, side.dataset)
    return problems


def _shortened(value: str) -> str:
    return plain(value if len(value) <= _MAX_VALUE_LENGTH else f"{value[:_MAX_VALUE_LENGTH]}…")
