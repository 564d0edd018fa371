"""What the backstop costs on the network on screen, and how many people it helps."""

import pandas as pd
import streamlit as st

from hrscore.core.formatting import number
from hrscore.output.report.colours import NETWORK_COLOURS
from hrscore.output.report.words import network_name
from hrscore.ui.state import Context
from hrscore.ui.views.costs.priced import Priced
from hrscore.ui.views.costs.sites import named_sites, show_marked, show_sites
from hrscore.ui.widgets.cards import show_card
from hrscore.ui.widgets.controls import pick_year


def show_backstop(context: Context, priced: Priced) -> None:
    if context.network not in priced.networks:
        return
    years = priced.networks[context.network].years.set_index("year")
    if years["backstop_stations"].isna().all():
        st.info(context.t("costs.no_backstop"))
        return
    on_map, in_figures = st.columns([5, 6], gap="medium")
    with on_map:
        year = pick_year(context, priced.years, label_visibility="collapsed")
        every = priced.only(context.network).sites
        sites = named_sites(context, every[every["year"] == year])
        labels = "costs.for_backstop", "costs.other_stations"
        show_marked(context, sites, sites["for_backstop"], labels, "backstop-map")
    with in_figures:
        if sites["for_backstop"].any():
            _show_cards(context, year, years.loc[year])
            show_sites(context, sites[sites["for_backstop"]], 5, only=("place", "kg_per_day", "shortfall"))
        else:
            st.info(context.t("costs.backstop_free"))
        st.caption(context.t("costs.backstop_note"))


def _show_cards(context: Context, year: int, figures: pd.Series) -> None:
    t, money, settings = context.t, context.money, context.scenario.costs
    invested, colour = figures["backstop_cumulative_usd"], NETWORK_COLOURS[context.network]
    ends = invested * settings.low_factor, invested * settings.high_factor
    costs = [
        (number(figures["backstop_stations"]), t("costs.of_stations", total=int(figures["stations"]))),
        (money.about(invested), t("costs.investment", range=money.between(*ends))),
        (money.about(figures["backstop_subsidy_usd"]), t("costs.subsidy_a_year")),
    ]
    show_card(
        t("costs.backstop_in", year=year), costs, colour, network_name(context.network, context.language)
    )
    helped = {
        "costs.residents": figures["backstop_residents"],
        "costs.vehicles": figures["backstop_vehicles"],
    }
    helped = {label: count for label, count in helped.items() if pd.notna(count)}
    each = {"costs.residents": "costs.a_resident", "costs.vehicles": "costs.a_helped_vehicle"}
    notes = [
        t(each[label], amount=money.about(invested / count, 2)) for label, count in helped.items() if count
    ]
    counts = [(number(count), t(label)) for label, count in helped.items()]
    counts.append((number(figures["backstop_points"]), t("costs.points")))
    show_card(t("costs.whom_it_helps"), counts, colour, notes=[" ".join(notes)])
