"""The choice of how long to search, which all models share."""

import streamlit as st

from hrscore.core.formatting import short_number
from hrscore.runs.presets import EFFORTS
from hrscore.ui.state import Context
from hrscore.ui.widgets.controls import one_of

_EFFORTS = {"quick": "sidebar.effort_quick", "thorough": "sidebar.effort_thorough"}


def pick_effort(context: Context) -> None:
    seconds = {name: short_number(options.time_limit_s) for name, options in EFFORTS.items()}
    one_of(
        context,
        st.segmented_control,
        context.t("sidebar.effort"),
        {name: context.t(_EFFORTS[name]) for name in EFFORTS},
        "effort",
        next((name for name, options in EFFORTS.items() if options == context.scenario.solver), None),
        lambda name: context.scenario.replace(solver=EFFORTS[name]),
        help=context.t("sidebar.effort_help", **seconds),
        width="stretch",
    )
