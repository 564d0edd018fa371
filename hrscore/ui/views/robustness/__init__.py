"""The Robustness page: one section for each common objection to a plan."""

import streamlit as st

from hrscore.ui.state import Context
from hrscore.ui.views.robustness.floor import show_floor
from hrscore.ui.views.robustness.futures import show_futures
from hrscore.ui.views.robustness.look_ahead import show_look_ahead
from hrscore.ui.views.robustness.nearest import show_nearest
from hrscore.ui.views.robustness.outage import show_outage
from hrscore.ui.widgets.controls import choice

_SECTIONS = {
    "robustness.floor": show_floor,
    "robustness.look_ahead": show_look_ahead,
    "robustness.futures": show_futures,
    "robustness.outage": show_outage,
    "robustness.nearest": show_nearest,
}


def render(context: Context) -> None:
    assert context.current
    # Not tabs: those all run at once, and only the section in sight should take the worker's time.
    names = {key: context.t(key) for key in _SECTIONS}
    section = choice(
        context,
        st.pills,
        context.t("sensitivity.kind"),
        names,
        "robustness",
        label_visibility="collapsed",
    )
    _SECTIONS[section](context, context.current)
