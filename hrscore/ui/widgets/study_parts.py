"""The small parts that the pages with studies and comparisons have in common."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd
import streamlit as st

from hrscore.models.coverage.problem import Problem
from hrscore.output.export.csv_files import result_csv
from hrscore.output.export.tables import labelled
from hrscore.output.report.words import place_names
from hrscore.scenario import Scenario
from hrscore.ui.state import Context, Shown
from hrscore.ui.widgets.controls import download


def solve_other(context: Context, shown: Shown, slot: str, scenario: Scenario) -> Shown | None:
    """The best plan so far for a variant of the scenario on screen. Without one, the page says why."""
    aside = context.solve_aside(slot, scenario, context.network, dataset=shown.dataset)
    context.show_faults(aside.faults, "warning")
    if not aside.final:
        key = "robustness.still_searching" if aside.solution else "robustness.solving_other"
        st.caption(f":material/hourglass_top: {context.t(key)}")
    if not (aside.problem and aside.solution):
        return None
    return replace(shown, problem=aside.problem, solution=aside.solution)


def site_names(context: Context, table: pd.DataFrame, *problems: Problem) -> list[str]:
    """Distinct names for a table's sites, from ``problems`` (the last wins) or else the one on screen."""
    names: dict[str, str] = {}
    for problem in problems or [shown.problem for shown in [context.current] if shown]:
        names.update(zip(problem.sites.ids, place_names(problem.sites, context.language), strict=True))
    return [names[site] for site in table["site_id"].tolist()]


def show_unsolved(context: Context, table: pd.DataFrame, name: Callable[[pd.Series], str]) -> None:
    """Warn of each row that has no plan, with the reason. ``name`` gives a row's label."""
    unsolved = table[table["status"] != "solved"]
    if len(unsolved):
        lines = [
            context.md("sensitivity.no_plan_at", case=name(row), reason=row["reason"])
            for _, row in unsolved.iterrows()
        ]
        st.warning("\n".join(f"- {line}" for line in lines))


def offer_csv(context: Context, shown: Shown, table: pd.DataFrame, name: str, label: str = "") -> None:
    network = shown.problem.network

    def content() -> bytes:
        return result_csv(labelled(shown.dataset, [(network, table)]), shown.dataset)

    label = label or context.t("sensitivity.download")
    download(label, content, f"hrscore-{name}-{network}.csv", mime="text/csv", key=f"download-{name}")
