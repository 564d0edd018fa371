"""The Costs page: investment by period and network."""

from itertools import pairwise
from typing import Any

import pandas as pd
import streamlit as st

from hrscore.metrics import investment
from hrscore.report.colours import INK, NETWORK_COLOURS
from hrscore.report.words import money, network_name
from hrscore.scenario import NetworkName, NetworkSettings
from hrscore.ui.state import Context, Shown
from hrscore.ui.widgets.cards import show_card
from hrscore.ui.widgets.charts import field, show_spec
from hrscore.ui.widgets.controls import MILLION, Setting, number
from hrscore.ui.widgets.tables import column_titles, show_table

#: The paper's range for one station.
_LOW_USD, _HIGH_USD = 1_500_000, 3_000_000
_DEFAULT_USD = NetworkSettings().station_cost_usd


def render(context: Context) -> None:
    tables = {network: _investment(context, shown) for network, shown in context.shown.items()}
    every = pd.concat(tables.values())
    _show_total(context, every)
    for column, network in zip(st.columns(len(context.networks)), context.networks, strict=True):
        with column:
            if network in tables:
                _show_network(context, network, tables[network])
            _edit_cost(context, network)
    st.subheader(context.t("costs.by_period"), anchor=False)
    show_spec(_chart(context, every), height=260)
    figures = "new_stations", "investment_usd", "cumulative_usd", "served", "cost_per_vehicle_usd"
    titles = {"network": context.t("sidebar.network"), "period": context.t("costs.period")}
    each = every["cost_per_vehicle_usd"].where(every["served"] > 0)
    show_table(every.assign(cost_per_vehicle_usd=each), titles | column_titles(context, *figures), 12)
    st.caption(context.t("costs.note"))


def _investment(context: Context, shown: Shown) -> pd.DataFrame:
    network, years = shown.problem.network, shown.problem.years
    table = investment(shown.problem, shown.solution.plans, shown.scenario.networks[network].station_cost_usd)
    later = [str(year) if year == last + 1 else f"{last + 1}–{year}" for last, year in pairwise(years)]
    periods = [context.t("costs.up_to", year=years[0]), *later]
    return table.assign(network=network_name(network, context.language), period=periods)


def _show_total(context: Context, every: pd.DataFrame) -> None:
    new, language = int(every["new_stations"].sum()), context.language
    missing = [
        network_name(network, language) for network in context.networks if network not in context.shown
    ]
    show_card(
        context.t("costs.total", year=int(every["year"].max())),
        [
            (money(every["investment_usd"].sum(), language), context.t("costs.investment")),
            (f"{new:,}", context.t("costs.new_stations")),
            (
                f"{money(new * _LOW_USD, language)} – {money(new * _HIGH_USD, language)}",
                context.t("costs.range"),
            ),
        ],
        INK,
        context.t("costs.without", networks=", ".join(missing)) if missing else "",
    )


def _show_network(context: Context, network: NetworkName, table: pd.DataFrame) -> None:
    shown, last, language = context.shown[network], table.iloc[-1], context.language
    each = money(last["cost_per_vehicle_usd"], language) if last["served"] else "–"
    year = int(last["year"])
    labels = {
        "frame.modelled": shown.dataset.is_modelled(network),
        "frame.earlier_settings": not shown.current,
    }
    show_card(
        network_name(network, language),
        [
            (
                money(last["cumulative_usd"], language),
                context.t("costs.for_new", count=int(table["new_stations"].sum())),
            )
        ],
        NETWORK_COLOURS[network],
        " · ".join(context.t(key) for key, applies in labels.items() if applies),
        [
            context.t(
                "costs.an_equivalent" if shown.counts_equivalents(year) else "costs.a_vehicle",
                amount=each,
                year=year,
            )
        ],
    )


def _edit_cost(context: Context, network: NetworkName) -> None:
    setting = Setting(
        f"{network}-cost",
        context.t("costs.a_station"),
        context.t("costs.a_station_help"),
        context.scenario.networks[network].station_cost_usd / MILLION,
        _DEFAULT_USD / MILLION,
        lambda millions: context.scenario.with_network(
            network, station_cost_usd=round(millions * MILLION, 2)
        ),
    )
    number(context, setting, 0.001, 1e6, 0.25)


def _chart(context: Context, every: pd.DataFrame) -> dict[str, Any]:
    rows = every.sort_values("year", kind="stable").assign(
        millions=lambda table: table["investment_usd"] / MILLION
    )
    scale = {
        "domain": [network_name(network, context.language) for network in context.shown],
        "range": [NETWORK_COLOURS[network] for network in context.shown],
    }
    amount = field("millions", "quantitative", context.t("costs.millions"))
    encoding = {
        "x": field("period", "nominal", sort=None, axis={"labelAngle": 0}),
        "xOffset": {"field": "network", "type": "nominal", "sort": scale["domain"]},
        "y": {**amount, "axis": {"tickCount": 4}},
        "color": field("network", "nominal", scale=scale),
        "tooltip": [field("network", "nominal", context.t("sidebar.network")), {**amount, "format": ",.1f"}],
    }
    values = rows[["network", "period", "millions"]].to_dict("records")
    return {"data": {"values": values}, "encoding": encoding, "mark": "bar"}
