"""The sidebar: the language, and a page's own settings or those of the paper's model."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import get_args

import streamlit as st

from hrscore.core.formatting import short_number
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.models.coverage.demand.baseline import applies, pinned
from hrscore.models.coverage.demand.network import planning_years
from hrscore.models.coverage.demand.travel import has_own_travel
from hrscore.output.report.describe import baseline_name
from hrscore.output.report.words import network_name
from hrscore.runs.presets import (
    PRESETS,
    default_baseline,
    preset_name,
    staying_close,
    with_travel_model,
)
from hrscore.scenario import OTHER_MODELS, Baseline, Candidates, Scenario
from hrscore.ui.browser import page_script
from hrscore.ui.state import Context
from hrscore.ui.state.address import link_params
from hrscore.ui.widgets.controls import attempt, one_of, switch
from hrscore.ui.widgets.effort import pick_effort
from hrscore.ui.widgets.network_settings import NetworkPanel

_LANGUAGES = {"en": "English", "ko": "한국어"}


def show_sidebar(context: Context, own_settings: Callable[[Context], None] | None = None) -> None:
    page_script("arrival")(
        key="arrival", data={"language": context.language, "label": context.t("frame.menu_and_settings")}
    )
    with st.sidebar:
        _language(context)
        (own_settings or _plan_settings)(context)
        label, why = context.t("sidebar.basemap"), context.t("sidebar.basemap_help")
        switch(context, "basemap", label, context.basemap, partial(setattr, context.visit, "basemap"), why)


def _plan_settings(context: Context) -> None:
    if "custom" not in context.networks:
        _preset(context)
    if len(context.networks) > 1:
        _network(context)
    if context.network == "expressway":
        _lead_to_corridors(context)
    if context.dataset.has_coordinates:
        _travel_model(context)
    if context.network == "general" and "candidates" in context.dataset.tables:
        _candidates(context)
    panel = NetworkPanel(context)
    panel.show_target()
    _lead_to_invest(context)
    panel.show_travel_limits()
    panel.show_capacities()
    show_baseline(context)
    with st.expander(context.t("sidebar.expert")):
        pick_effort(context)
        panel.show_floor()
        panel.show_look_ahead()


def _lead_to_invest(context: Context) -> None:
    """Under a budget at the flat price: a way to spend its first amount on the Invest page."""
    budgets = (context.settings.budget_in(year) for year in planning_years(context.dataset, context.scenario))
    if (usd := next((each for each in budgets if each is not None), None)) is None:
        return
    st.caption(context.t("invest.old_budget"))
    if st.button(
        context.t("invest.go_invest"), key="go-invest", icon=":material/arrow_forward:", width="stretch"
    ):
        context.visit.scenario = context.scenario.with_investment(budget_usd=usd, gamma=None)
        _go_to(context, "invest")


def _lead_to_corridors(context: Context) -> None:
    st.caption(context.t("corridors.opposite_side"))
    if st.button(
        context.t("corridors.go"), key="go-corridors", icon=":material/arrow_forward:", width="stretch"
    ):
        _go_to(context, "corridors")


def _go_to(context: Context, page: str) -> None:
    st.switch_page(st.Page(lambda: None, url_path=page, title=page), query_params=link_params(context.visit))


def _language(context: Context) -> None:
    change = partial(setattr, context.visit, "language")
    with st.container(key="language"):
        arguments = "Language · 언어", _LANGUAGES, "language", context.language, change
        one_of(context, st.segmented_control, *arguments, label_visibility="collapsed")


def _preset(context: Context) -> None:
    one_of(
        context,
        st.selectbox,
        context.t("sidebar.preset"),
        {name: context.t(f"sidebar.preset_{name}") for name in PRESETS},
        "preset",
        preset_name(context.scenario),
        partial(_with_preset, context),
        placeholder=context.t("sidebar.own_settings"),
        help=context.t("sidebar.preset_help"),
        filter_mode=None,
    )


def _with_preset(context: Context, name: str) -> Scenario:
    """A preset replaces all settings but the effort, the prices and those of the other models."""
    now = context.scenario
    context.visit.offer_undo(_lost_to_a_preset(now))
    kept = {field: getattr(now, field) for field in ("solver", "costs", *OTHER_MODELS)}
    return staying_close(name).replace(**kept)


def _lost_to_a_preset(scenario: Scenario) -> list[Message]:
    """A warning if a preset would discard sites, fleets, counts or a pinned plan, but not for sliders."""
    networks = scenario.networks.values()
    if any(each.required or each.forbidden or each.hand_picked for each in networks):
        return [message("sidebar.preset_cleared")]
    own_fleet = all(scenario.fleet != preset.fleet for preset in PRESETS.values())
    pinned = any(each.stay_close_to and not each.stay_close_to.preset for each in networks)
    given = any(each.given for each in networks) and preset_name(scenario) is None
    return [message("sidebar.preset_replaced")] * (own_fleet or pinned or given)


def _network(context: Context) -> None:
    one_of(
        context,
        st.segmented_control,
        context.t("sidebar.network"),
        {network: network_name(network, context.language) for network in context.networks},
        "network",
        context.network,
        partial(setattr, context.visit, "network"),
        width="stretch",
    )


def _travel_model(context: Context) -> None:
    """Draw the choice of travel model.

    Where the data has no travel of its own, the straight line is stored as "auto", as in the presets.
    """
    labels = {"auto": "sidebar.travel_straight", "calibrated": "sidebar.travel_calibrated"}
    if has_own_travel(context.dataset, context.network):
        own = "sidebar.travel_table" if "travel" in context.dataset.tables else "sidebar.travel_roads"
        labels = {"straight": labels.pop("auto"), **labels, "auto": own}
    one_of(
        context,
        st.segmented_control,
        context.t("sidebar.travel"),
        {model: context.t(label) for model, label in labels.items()},
        "travel-model",
        context.scenario.travel_model if context.scenario.travel_model in labels else "auto",
        lambda model: with_travel_model(context.scenario, model),
        help=context.t("sidebar.travel_help"),
        width="stretch",
    )


def _candidates(context: Context) -> None:
    one_of(
        context,
        st.selectbox,
        context.t("sidebar.candidates"),
        {name: context.t(f"names.candidates_{name}") for name in get_args(Candidates)},
        "candidates",
        context.scenario.candidates,
        lambda name: context.scenario.replace(candidates=name),
        help=context.t("sidebar.candidates_help"),
        filter_mode=None,
    )


def show_baseline(context: Context) -> None:
    """The sidebar's choice of a baseline for the network on screen."""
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
    """Whether the baseline can be used. If the settings are refused, the switch stays as it was."""
    with suppress(InputError):
        return applies(baseline, context.dataset, context.problem_for(context.scenario, context.network))
    return baseline == context.settings.stay_close_to
