"""Starting, following and cancelling a study from a page."""

import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import pandas as pd
import streamlit as st

from hrscore.export.csv_files import csv_bytes
from hrscore.plan import Solution
from hrscore.runs.service import service
from hrscore.scenario import Scenario
from hrscore.studies.columns import labelled
from hrscore.studies.ensemble import Ensemble
from hrscore.studies.outcome import Outcome
from hrscore.studies.run import Run
from hrscore.studies.shared import CASE_EFFORT, SharedWorker
from hrscore.studies.sweep import Sweep
from hrscore.ui.context import Context
from hrscore.ui.controls import attempt, choice
from hrscore.ui.visit import Shown

_YEARS_AS_BUTTONS = 5

Study = TypeVar("Study", Sweep, Ensemble)


@dataclass
class _Held(Generic[Study]):
    #: Names the scenario that the study belongs to.
    about: Hashable
    study: Study
    run: Run
    # A page's new run can begin before its last one has ended.
    lock: threading.Lock = field(default_factory=threading.Lock)

    def advance(self) -> int | None:
        with self.lock:
            self.run.advance()
            return None if self.run.finished else len(self.run.outcomes)

    def cancel(self) -> None:
        with self.lock:
            self.run.cancel()


def follow_study(
    context: Context, kind: str, about: Hashable, prepare: Callable[[], Study], hint: str, ready: bool = True
) -> tuple[Study, Mapping[int, Outcome]] | None:
    """Draw the buttons and the progress. Gives the last study of this kind once it has an outcome.

    A study of another scenario is not shown. One that is out of sight is not advanced, and so pauses.
    """
    studies: dict[str, _Held[Study]] = st.session_state.setdefault("studies", {})

    def start(study: Callable[[], Study]) -> None:
        prepared = study()
        if kind in studies:
            studies[kind].cancel()
        run = Run(prepared.cases, CASE_EFFORT, SharedWorker(service(), context.visitor))
        studies[kind] = _Held(about, prepared, run)

    held = studies.get(kind)
    if held and held.about != about:
        held.cancel()
        held = None
    if held:
        context.watch(held.advance)
    outcomes = dict(held.run.outcomes) if held else {}
    with st.container(horizontal=True, vertical_alignment="center", key="study"):
        if held and not held.run.finished:
            st.button(context.t("sensitivity.cancel"), key="study-cancel", on_click=held.cancel)
            st.progress(len(outcomes) / len(held.run.cases), _status(context, held.run), width=360)
        else:
            label = context.t("sensitivity.start")
            st.button(
                label,
                key="study-start",
                type="primary",
                disabled=not ready,
                on_click=attempt,
                args=(context, start, prepare),
            )
            st.markdown(_status(context, held.run) if held else hint, width="stretch")
    return (held.study, outcomes) if held and outcomes else None


def solve_other(context: Context, shown: Shown, slot: str, scenario: Scenario) -> Solution | None:
    """The best plan so far for a variant of the scenario on screen. Without one, the page says why."""
    aside = context.solve_aside(slot, scenario, context.network, dataset=shown.dataset)
    context.show_problems(aside.problems, "warning")
    if not aside.final:
        key = "robustness.still_searching" if aside.solution else "robustness.solving_other"
        st.caption(f":material/hourglass_top: {context.t(key)}")
    return aside.solution


def site_names(context: Context, table: pd.DataFrame) -> list[str]:
    return table["name_en" if context.language == "en" else "name"].tolist()


def pick_year(context: Context, shown: Shown) -> int:
    years = {year: str(year) for year in shown.problem.years}
    label = context.t("columns.year")
    if len(years) <= _YEARS_AS_BUTTONS:
        return choice(context, st.segmented_control, label, years, "year")
    return choice(context, st.selectbox, label, years, "year", width=120)


def show_unsolved(context: Context, table: pd.DataFrame, name: Callable[[pd.Series], str]) -> None:
    """Why each row without a plan has none. ``name`` says which row it is."""
    unsolved = table[table["status"] != "solved"]
    if len(unsolved):
        lines = [
            context.md("sensitivity.no_plan_at", case=name(row), reason=row["reason"])
            for _, row in unsolved.iterrows()
        ]
        st.warning("\n".join(f"- {line}" for line in lines))


def offer_csv(context: Context, shown: Shown, table: pd.DataFrame, name: str, label: str = "") -> None:
    network = shown.problem.network
    st.download_button(
        label or context.t("sensitivity.download"),
        lambda: csv_bytes(labelled(table, shown.dataset, network)),
        file_name=f"hrscore-{name}-{network}.csv",
        mime="text/csv",
        icon=":material/download:",
        on_click="ignore",
        key=f"download-{name}",
    )


def _status(context: Context, run: Run) -> str:
    key = "sensitivity.cancelled" if run.cancelled else "sensitivity.solved_so_far"
    return context.t(key, done=len(run.outcomes), total=len(run.cases))
