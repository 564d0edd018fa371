"""The sidebar: language, preset, network, and that network's settings."""

import streamlit as st

from hrscore.presets import EFFORTS, PRESETS
from hrscore.ui.context import Context
from hrscore.ui.controls import bound, editing
from hrscore.ui.sidebar_settings import NetworkPanel
from hrscore.words import network_name, short_number

_LANGUAGES = {"en": "English", "ko": "한국어"}
_PRESETS = {
    "paper": "sidebar.preset_paper",
    "full_coverage": "sidebar.preset_full_coverage",
    "half_fleet": "sidebar.preset_half_fleet",
    "ten_minutes": "sidebar.preset_ten_minutes",
    "tight_budget": "sidebar.preset_tight_budget",
}
_EFFORTS = {"quick": "sidebar.effort_quick", "thorough": "sidebar.effort_thorough"}


def show_sidebar(context: Context) -> None:
    with st.sidebar:
        _language(context)
        if "custom" not in context.networks:
            _preset(context)
        if len(context.networks) > 1:
            _network(context)
        panel = NetworkPanel(context)
        panel.show_target()
        panel.show_travel_limits()
        panel.show_capacities()
        with st.expander(context.t("sidebar.expert")):
            _effort(context)
            panel.show_floor()
            panel.show_look_ahead()
        st.toggle(
            context.t("sidebar.basemap"),
            help=context.t("sidebar.basemap_help"),
            **bound(context, "basemap", context.basemap, lambda on: setattr(context.visit, "basemap", on)),
        )


def _language(context: Context) -> None:
    st.segmented_control(
        "Language · 언어",
        list(_LANGUAGES),
        format_func=_LANGUAGES.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound(context, "language", context.language, lambda new: setattr(context.visit, "language", new)),
    )


def _preset(context: Context) -> None:
    presets = {
        name: each.model_copy(update={"solver": context.scenario.solver}) for name, each in PRESETS.items()
    }
    active = next((name for name, preset in presets.items() if preset == context.scenario), None)
    st.selectbox(
        context.t("sidebar.preset"),
        list(PRESETS),
        format_func=lambda name: context.t(_PRESETS[name]),
        placeholder=context.t("sidebar.own_settings"),
        help=context.t("sidebar.preset_help"),
        filter_mode=None,
        **editing(
            context, f"preset:{context.language}", active, lambda name: presets.get(name, context.scenario)
        ),
    )


def _network(context: Context) -> None:
    key = f"network:{context.language}"
    st.segmented_control(
        context.t("sidebar.network"),
        context.networks,
        format_func=lambda network: network_name(network, context.language),
        required=True,
        width="stretch",
        **bound(context, key, context.network, lambda new: setattr(context.visit, "network", new)),
    )


def _effort(context: Context) -> None:
    seconds = {name: short_number(options.time_limit_s) for name, options in EFFORTS.items()}
    active = next((name for name, options in EFFORTS.items() if options == context.scenario.solver), None)
    st.segmented_control(
        context.t("sidebar.effort"),
        list(EFFORTS),
        format_func=lambda name: context.t(_EFFORTS[name]),
        help=context.t("sidebar.effort_help", **seconds),
        required=True,
        width="stretch",
        **editing(
            context,
            f"effort:{context.language}",
            active,
            lambda name: context.scenario.replace(solver=EFFORTS[name]),
        ),
    )
