"""The notices above every page: warnings, refusals, and changes that the visitor may want to undo."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hrscore.analysis.metrics import baseline_loss
from hrscore.core.arrays import Ints
from hrscore.errors import InputError
from hrscore.models.coverage.demand.build import list_gaps
from hrscore.output.report.describe import ignored_settings
from hrscore.output.report.words import network_name, place_name, warning_count
from hrscore.ui.state import Context, Memo, Shown
from hrscore.ui.widgets.travel_unit import travel_unit_warnings

_MOST_WARNINGS = 200
_gaps: Memo[Ints] = Memo(8)


def show_notices(context: Context) -> None:
    visit = context.visit
    if visit.warnings:
        with _row():
            context.show_faults(visit.warnings, "warning")
            st.button(context.t("frame.dismiss"), on_click=lambda: setattr(visit, "warnings", ()))
    if undo := visit.current_undo():
        with _row():
            context.show_faults(undo.losses, "warning")
            st.button(context.t("sites.undo"), key="undo-loss", on_click=context.restore, args=(undo.before,))


def show_plan_notices(context: Context) -> None:
    _show_refusals(context)
    if context.current and context.current.current:
        _show_notes_on(context, context.current)
    offer_centres(context)
    context.show_faults(travel_unit_warnings(context, context.dataset, context.scenario), "warning")


def _show_refusals(context: Context) -> None:
    for network, faults in context.solving.refusals.items():
        shown = context.shown.get(network)
        key = "frame.no_plan" if not shown else "frame.cut_short" if shown.current else "frame.last_good"
        lead = context.md(key, network=network_name(network, context.language))
        with _row():
            context.show_faults(faults, "warning" if shown and shown.current else "error", lead)
            if shown and not shown.current and shown.dataset is context.dataset:
                back = context.t("frame.go_back")
                st.button(back, key=f"back-{network}", on_click=context.set_scenario, args=(shown.scenario,))
            if context.solving.may_retry(network):
                st.button(context.t("frame.retry"), key=f"retry-{network}", on_click=context.solving.retry)


def _show_notes_on(context: Context, shown: Shown) -> None:
    if shown.gain:
        st.info(context.md("runs.replaced", gain=shown.gain), icon=":material/trending_up:")
    context.show_faults(ignored_settings(shown.problem), "warning")
    # Moving far from a preset's plan is normal, and the caption shows it. Only a plan that the visitor pinned
    # deserves a warning.
    baseline = shown.scenario.networks[context.network].stay_close_to
    pinned = baseline is not None and baseline.preset is None
    if pinned and shown.final and (loss := baseline_loss(shown.problem, shown.solution.plans)):
        context.show_faults([loss], "warning")


def show_data_warnings(context: Context) -> None:
    """Draw a button that counts the warnings of the data in use, and lists them when it is pressed."""
    if not (warnings := context.dataset.warnings):
        return
    label = warning_count(len(warnings), context.language)
    with st.popover(label, type="tertiary", icon=":material/warning:", key="data-warnings"):
        st.markdown("\n".join(f"- {context.say(warning)}" for warning in warnings[:_MOST_WARNINGS]))
        if len(warnings) > _MOST_WARNINGS:
            st.caption(context.t("data.more_notes", count=len(warnings) - _MOST_WARNINGS))
        st.caption(context.t("saved.warnings_stay"))


def _row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", wrap=False)


def offer_centres(context: Context) -> None:
    """If the list of candidate sites cannot meet the backstop in some areas, offer to add their centres."""
    dataset, scenario = context.dataset, context.scenario
    if "candidates" not in dataset.tables or scenario.candidates != "list":
        return
    try:
        problem = context.problem_for(scenario, "general")
    except InputError:
        return  # The refusal is on screen already.
    if problem.hand_picked is not None:
        return
    gaps = _gaps.get(problem.fingerprint, lambda: list_gaps(dataset, scenario, problem))
    if not len(gaps):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(context.t("today.gaps", count=len(gaps)), width="content")
        with st.popover(context.t("today.gaps_where")):
            st.text("\n".join(place_name(problem.points, area, context.language) for area in gaps.tolist()))
        filled = scenario.replace(candidates="gaps")
        st.button(context.t("today.fill_gaps"), type="primary", on_click=context.set_scenario, args=(filled,))
