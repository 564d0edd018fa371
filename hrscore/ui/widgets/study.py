"""Starting, following and cancelling a study from a page."""

import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import streamlit as st

from hrscore.analysis.studies.ensemble import Ensemble
from hrscore.analysis.studies.outcome import Outcome
from hrscore.analysis.studies.run import Run
from hrscore.analysis.studies.shared import CASE_EFFORT, SharedWorker
from hrscore.analysis.studies.sweep import Sweep
from hrscore.runs.service import service
from hrscore.ui.state import Context
from hrscore.ui.widgets.controls import attempt

Study = TypeVar("Study", Sweep, Ensemble)


@dataclass
class _Held(Generic[Study]):
    #: A key for all of the study's inputs: the scenario, and the study's own ranges or draws.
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
    """Draw a study's buttons and progress. Return the study and its outcomes once it has any.

    A study started with other inputs than ``about`` is cancelled. One that is not on screen pauses.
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


def _status(context: Context, run: Run) -> str:
    key = "sensitivity.cancelled" if run.cancelled else "sensitivity.solved_so_far"
    return context.t(key, done=len(run.outcomes), total=len(run.cases))
