"""The app's one polling fragment: it shows the search's progress, and reruns the page when there is news."""

import time
from html import escape
from typing import Any

import streamlit as st

from hrscore.models.registry import model_of
from hrscore.output.report.words import network_name, stage_name
from hrscore.runs.status import Status
from hrscore.ui.state import Context
from hrscore.ui.state.solving import Pending

POLL_S = 0.5
#: An improving plan is redrawn no more often than this, so that an audience has time to read it.
REDRAW_S = 3.0


def show_progress(context: Context) -> None:
    watching = any(value is not None for _, value in context.probes)
    if not context.solving.pending and not watching:
        _bar(_ending(context), None, busy=False)
        return
    drawn_at = time.monotonic()
    first_call = iter([True])

    @st.fragment(run_every=POLL_S)
    def poll() -> None:
        # Rerunning from within the page's own run would swallow the click that caused it.
        fresh = next(first_call, False)
        statuses = [
            (each, each.drawn if fresh else each.request.status()) for each in context.solving.pending
        ]
        overdue = time.monotonic() - drawn_at > REDRAW_S
        if not fresh and (
            any(_worth_drawing(context, pending, status, overdue) for pending, status in statuses)
            or any(probe() != value for probe, value in context.probes)
        ):
            st.rerun()
        if statuses:
            pending, status = min(statuses, key=lambda pair: pair[1].state != "running")
            _bar(_doing(context, pending, status), status.fraction, busy=True)
        else:
            _bar(context.t("frame.working"), None, busy=True)

    poll()


def _ending(context: Context) -> str:
    """The status once nothing is running. It says "finished" only if no search was cut short or refused."""
    if not context.settled or context.solving.refusals or context.solving.any_refused:
        return ""
    return context.t("steady.stopped_early" if context.solving.any_cut_short else "frame.finished")


def _worth_drawing(context: Context, pending: Pending, status: Status[Any], overdue: bool) -> bool:
    if status.finished or (status.solution and not pending.drawn.solution):
        return True
    problem, drawn = pending.request.problem, pending.drawn.solution
    is_on_screen = problem.network == context.network or problem.network not in context.networks
    if not (overdue and is_on_screen and status.solution and drawn):
        return False
    summarise = model_of(problem).summarise
    return summarise(problem, status.solution).figures != summarise(problem, drawn).figures


def _doing(context: Context, pending: Pending, status: Status[Any]) -> str:
    if status.state == "queued":
        return context.t("frame.queued", place=status.place)
    network = network_name(pending.request.problem.network, context.language)
    stage = stage_name(
        "compile" if status.stage == "first" and status.solution else status.stage, context.language
    )
    return f"{network} {status.year}: {stage}" if status.year else f"{network}: {stage}"


def _bar(text: str, fraction: float | None, busy: bool) -> None:
    bar = "" if fraction is None else f'<progress value="{fraction:.3f}"></progress>'
    st.html(f'<div class="hrs-progress" role="status" data-busy="{int(busy)}">{escape(text)}{bar}</div>')
