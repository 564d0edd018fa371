"""The sidebar's choice of a baseline for the network on screen."""

from contextlib import suppress

import streamlit as st

from hrscore.demand.baseline import applies, pinned
from hrscore.errors import InputError
from hrscore.presets import default_baseline
from hrscore.report.baseline_words import baseline_name
from hrscore.report.words import short_number
from hrscore.scenario import Baseline, Scenario
from hrscore.texts import message
from hrscore.ui.state import Context
from hrscore.ui.widgets.controls import attempt, switch


def show_baseline(context: Context) -> None:
    if context.settings.hand_picked is not None:
        return
    baseline = context.settings.stay_close_to
    in_use = baseline if baseline and _applies(context, baseline) else None

    def stay_close_to(new: Baseline | None) -> Scenario:
        return context.scenario.with_network(context.network, stay_close_to=new)

    def pin(_: object = None) -> Scenario:
        # Read at the click: the sidebar is drawn before the plans of its run are known.
        if not (shown := context.current):
            raise InputError(message("steady.nothing_to_pin"))
        return stay_close_to(pinned(shown.solution.plans))

    def turn(on: bool) -> Scenario:
        preset = default_baseline(context.scenario)
        return (
            stay_close_to(None) if not on else stay_close_to(preset) if _applies(context, preset) else pin()
        )

    why = context.t("steady.help", percent=short_number(100 * (baseline or Baseline()).allowance))
    switch(context, f"{context.network}-steady", context.t("steady.switch"), bool(in_use), turn, why)
    if in_use:
        st.caption(context.md("steady.baseline", name=baseline_name(in_use, context.language)))
    st.button(
        context.t("steady.pin"),
        icon=":material/keep:",
        help=context.t("steady.pin_help"),
        on_click=attempt,
        args=(context, pin, None),
        width="stretch",
    )


def _applies(context: Context, baseline: Baseline) -> bool:
    """Settings that are refused leave the switch as it was."""
    with suppress(InputError):
        return applies(baseline, context.dataset, context.problem_for(context.scenario, context.network))
    return baseline == context.settings.stay_close_to
