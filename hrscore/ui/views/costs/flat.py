"""The paper's flat price: one figure a station, whatever its size."""

import pandas as pd
import streamlit as st

from hrscore.analysis.metrics import investment
from hrscore.output.report import currency
from hrscore.output.report.words import network_name
from hrscore.scenario import NetworkName, NetworkSettings, Scenario
from hrscore.ui.state import Context, Shown
from hrscore.ui.state.costs import priced_as
from hrscore.ui.views.costs.priced import money_title, period_names
from hrscore.ui.widgets.controls import Setting, number
from hrscore.ui.widgets.tables import column_titles, show_table

#: The paper's range for one station.
_LOW_USD, _HIGH_USD = 1_500_000, 3_000_000
_DEFAULT_USD = NetworkSettings().station_cost_usd


def show_flat_price(context: Context) -> None:
    st.subheader(context.t("costs.flat_price"), anchor=False)
    tables = {network: _investment(context, shown) for network, shown in context.shown.items()}
    for column, network in zip(st.columns(len(context.networks)), context.networks, strict=True):
        with column:
            _edit_price(context, network)
            if network in tables:
                st.caption(_per_vehicle(context, context.shown[network], tables[network].iloc[-1]))
    every, money = pd.concat(tables.values()), context.money
    large = money.large_unit
    titles = {
        "network": context.t("sidebar.network"),
        "period": context.t("costs.period"),
        **column_titles(context, "new_stations"),
        "investment": money_title(context, "flat_investment", large),
        "cumulative": money_title(context, "flat_cumulative", large),
        **column_titles(context, "served"),
        "each": money_title(context, "flat_cost_per_vehicle", money.unit),
    }
    amounts = {
        "investment": every["investment_usd"] / large.usd,
        "cumulative": every["cumulative_usd"] / large.usd,
        "each": (every["cost_per_vehicle_usd"] / money.unit.usd).where(every["served"] > 0),
    }
    show_table(every.assign(**amounts), titles, 12, decimals={"investment": 1, "cumulative": 1})
    new = int(every["new_stations"].sum())
    papers_range = context.md("costs.range", range=money.between(new * _LOW_USD, new * _HIGH_USD))
    st.caption(f"{context.t('costs.note')} {papers_range}")


def _investment(context: Context, shown: Shown) -> pd.DataFrame:
    network = shown.problem.network
    price = priced_as(shown, context.scenario).networks[network].station_cost_usd
    return investment(shown.problem, shown.solution.plans, price).assign(
        network=network_name(network, context.language),
        period=list(period_names(context, shown.problem.years).values()),
    )


def _per_vehicle(context: Context, shown: Shown, last: pd.Series) -> str:
    year = int(last["year"])
    each = context.money.text(last["cost_per_vehicle_usd"]) if last["served"] else "–"
    key = "costs.an_equivalent" if shown.counts_equivalents(year) else "costs.a_vehicle"
    return context.md(key, amount=each, year=year)


def _edit_price(context: Context, network: NetworkName) -> None:
    unit = context.money.large_unit
    default = unit.shown(_DEFAULT_USD)

    def change(typed: float) -> Scenario:
        if typed == default:
            return context.scenario.with_network(network, station_cost_usd=_DEFAULT_USD)
        scenario = context.scenario.with_network(network, station_cost_usd=unit.price_usd(typed))
        return currency.remember_won(scenario, currency.flat_price(network), context.money.won(typed, unit))

    setting = Setting(
        f"{network}-cost",
        context.t("costs.a_station", unit=unit.name, network=network_name(network, context.language)),
        context.t("costs.a_station_help"),
        unit.shown(context.scenario.networks[network].station_cost_usd),
        default,
        change,
    )
    number(context, setting, 0.001, 1e6, 0.25)
