"""The totals: of all networks together, and of each."""

import streamlit as st

from hrscore.core.formatting import number, short_number
from hrscore.output.report.colours import INK, NETWORK_COLOURS
from hrscore.output.report.words import network_name
from hrscore.scenario import NetworkName
from hrscore.ui.state import Context
from hrscore.ui.views.costs.priced import Priced
from hrscore.ui.widgets.cards import show_card


def show_totals(context: Context, priced: Priced) -> None:
    if priced.networks:
        _show_all(context, priced)
    if len(context.networks) > 1:
        for column, network in zip(st.columns(len(context.networks)), context.networks, strict=True):
            if network in priced.networks:
                with column:
                    _show_network(context, network, priced)


def _show_all(context: Context, priced: Priced) -> None:
    t, money, years = context.t, context.money, priced.by_year
    last, peak = years.iloc[-1], years.loc[years["subsidy_usd"].idxmax()]
    flat_usd = sum(costs.years["flat_cumulative_usd"].iat[-1] for costs in priced.networks.values())
    investment = money.between(last["cumulative_low_usd"], last["cumulative_high_usd"])
    subsidy = money.between(peak["subsidy_low_usd"], peak["subsidy_high_usd"])
    notes = [t("costs.only_prices"), t("costs.at_flat_price", amount=money.text(flat_usd))]
    if rate := context.scenario.costs.discount_rate:
        value = money.about(last["present_value_usd"])
        notes.append(
            t("costs.present_value", amount=value, rate=short_number(100 * rate), year=priced.years[0])
        )
    if any(context.shown[name].scenario.networks[name].budget_usd for name in priced.networks):
        notes.append(t("costs.budget_is_flat"))
    missing = [
        network_name(name, context.language) for name in context.networks if name not in priced.networks
    ]
    asides = [t("costs.without", networks=", ".join(missing))] if missing else []
    asides += _labels(context, context.network) if len(context.networks) == 1 else []
    show_card(
        t("costs.total", year=priced.years[-1]),
        [
            (money.about(last["cumulative_usd"]), t("costs.investment", range=investment)),
            (number(years["new_stations"].sum()), t("costs.new_stations")),
            (number(years["enlarged_stations"].sum()), t("costs.enlargements")),
            (
                money.about(peak["subsidy_usd"]),
                t("costs.peak_subsidy", year=int(peak["year"]), range=subsidy),
            ),
        ],
        INK,
        " · ".join(asides),
        [" ".join(notes)],
    )


def _show_network(context: Context, network: NetworkName, priced: Priced) -> None:
    money, last = context.money, priced.networks[network].years.iloc[-1]
    show_card(
        network_name(network, context.language),
        [
            (
                money.about(last["cumulative_usd"]),
                money.between(last["cumulative_low_usd"], last["cumulative_high_usd"]),
            )
        ],
        NETWORK_COLOURS[network],
        " · ".join(_labels(context, network)),
        [context.t("costs.at_flat_price", amount=money.text(last["flat_cumulative_usd"]))],
    )


def _labels(context: Context, network: NetworkName) -> list[str]:
    shown = context.shown[network]
    labels = {
        "frame.modelled": shown.dataset.is_modelled(network),
        "frame.earlier_settings": not shown.current,
    }
    return [context.t(key) for key, applies in labels.items() if applies]
