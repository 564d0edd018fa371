"""The sections in which the planner chooses sites and prices."""

from functools import partial

import numpy as np
import streamlit as st

from hrscore.inputs.meaning.amounts import price_warnings
from hrscore.models.investment.build import in_region
from hrscore.output.report.words import place_names
from hrscore.scenario import Investment, Scenario
from hrscore.ui.state import Context
from hrscore.ui.state.investing import start_for
from hrscore.ui.uploads.prices import ask_for_prices
from hrscore.ui.widgets.controls import several_of
from hrscore.ui.widgets.prices import edit_percent, edit_region_factors
from hrscore.ui.widgets.sizes import edit_sizes


def show_sites(context: Context) -> None:
    settings, start = (
        context.scenario.investment or Investment(),
        start_for(context.dataset, context.scenario),
    )
    is_chosen = np.isin(start.sites.ids, settings.required + settings.forbidden)
    offered = np.flatnonzero(is_chosen | (start.allowed & in_region(start.sites, settings.region)))
    names = place_names(start.sites, context.language)
    options = {start.sites.ids[site]: names[site] for site in offered.tolist()}

    def with_rule(rule: str, other: str, sites: list[str]) -> Scenario:
        """A site that is given one rule loses the other."""
        rest = set(getattr(context.scenario.investment or Investment(), other)) - set(sites)
        return context.scenario.with_investment(**{rule: sites, other: rest})

    st.caption(context.t("invest.sites_note"))
    for column, (rule, other) in zip(
        st.columns(2), (("required", "forbidden"), ("forbidden", "required")), strict=True
    ):
        with column:
            label, change = context.t(f"names.{rule}"), partial(with_rule, rule, other)
            several_of(
                context, label, options, f"invest-{rule}", getattr(settings, rule), change, select_all=False
            )


def show_prices(context: Context) -> None:
    catalogue, others = st.columns(2, gap="large")
    with catalogue:
        edit_sizes(context, with_buses=True)
    with others:
        ask_for_prices(context)
        edit_percent(context, "surcharge")
        edit_region_factors(context)
        st.caption(context.t("invest.prices_note"))
        context.show_faults(price_warnings(context.scenario.costs), "warning")
