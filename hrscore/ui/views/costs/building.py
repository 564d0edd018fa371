"""The build programme by period and region, beside the catalogue of station sizes."""

from itertools import groupby
from operator import attrgetter
from typing import Any

import pandas as pd
import streamlit as st

from hrscore.analysis.costs.network import sum_works
from hrscore.core.formatting import short_number
from hrscore.output.report.colours import NETWORK_COLOURS, tints
from hrscore.output.report.words import network_name
from hrscore.ui.maps.drawing import legend
from hrscore.ui.state import Context
from hrscore.ui.state.figures import region_labels
from hrscore.ui.views.costs.priced import Priced, period_names
from hrscore.ui.widgets import prices
from hrscore.ui.widgets.charts import field, show_spec
from hrscore.ui.widgets.network_settings import FIRST_DISCOUNT_RATE
from hrscore.ui.widgets.sizes import edit_sizes
from hrscore.ui.widgets.tables import column_titles, show_table


def show_building(context: Context, priced: Priced) -> None:
    parts = [costs.programme.assign(network=name) for name, costs in priced.networks.items()]
    works = pd.concat(parts) if parts else pd.DataFrame()
    by_period, catalogue = st.columns([7, 4], gap="large")
    with catalogue:
        st.subheader(context.t("names.sizes"), anchor=False)
        edit_sizes(context)
    with by_period:
        with st.container():
            if len(works):
                _show_chart(context, priced, works)
                if len(priced.years) > 1 and not context.scenario.costs.discount_rate:
                    _offer_discounting(context)
            elif priced.networks:
                st.info(context.t("costs.nothing_built"))
        _edit_pair(context, "surcharge", "discount_rate")
        with st.expander(context.t("costs.factors")):
            prices.edit_region_factors(context)
            _edit_pair(context, "low_factor", "high_factor")
    if len(works):
        _show_programme(context, priced, works)


def _edit_pair(context: Context, *fields: str) -> None:
    for column, name in zip(st.columns(2), fields, strict=True):
        with column:
            prices.edit_percent(context, name)


def _offer_discounting(context: Context) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(context.t("costs.undiscounted"), width="stretch")
        discounted = context.scenario.with_costs(discount_rate=FIRST_DISCOUNT_RATE)
        label = context.t("costs.discount_at", rate=short_number(100 * FIRST_DISCOUNT_RATE))
        st.button(label, on_click=context.set_scenario, args=(discounted,))


def _show_chart(context: Context, priced: Priced, works: pd.DataFrame) -> None:
    t, unit, periods = context.t, context.money.large_unit, period_names(context, priced.years)
    names = {network: network_name(network, context.language) for network in priced.networks}
    rows = [
        {
            "network": names[row.network],
            "period": periods[row.year],
            "work": t(f"costs.work_{row.work}"),
            "enlarged": row.work == "enlarged",
            "colour": tints(NETWORK_COLOURS[row.network], 2)[row.work == "new"],
            "stations": row.stations,
            "amount": row.investment_usd / unit.usd,
            "text": context.money.about(row.investment_usd),
        }
        for row in sum_works(works, ["year", "network", "work"]).itertuples()
    ]
    encoding: dict[str, Any] = {
        "x": field("period", "nominal", scale={"domain": list(periods.values())}, axis={"labelAngle": 0}),
        "xOffset": {"field": "network", "type": "nominal", "sort": list(names.values())},
        "y": field("amount", "quantitative", unit.name, axis={"tickCount": 4, "format": ",~f"}),
        "color": field("colour", "nominal", scale=None),
        "order": {"field": "enlarged"},
        "tooltip": [
            field("network", "nominal", t("sidebar.network")),
            field("work", "nominal", t("columns.work")),
            field("stations", "quantitative", t("columns.stations"), format=",d"),
            field("text", "nominal", t("columns.investment")),
        ],
    }
    pale = [t("costs.pale_is_enlarging")] if (works["work"] == "enlarged").any() else []
    st.subheader(t("costs.by_period"), anchor=False)
    legend([*((NETWORK_COLOURS[network], name) for network, name in names.items()), *pale])
    show_spec({"data": {"values": rows}, "encoding": encoding, "mark": "bar"}, height=230)


def _show_programme(context: Context, priced: Priced, works: pd.DataFrame) -> None:
    """Draw the table of works in each period: first for all regions together, then by region."""
    t, periods = context.t, period_names(context, priced.years)
    parts = [works.assign(region=t("costs.all_regions"))]
    if works["region"].any():
        parts.append(works.assign(region=region_labels(works["region"], context.language)))
    keys = ["year", "region", "work"]
    by_size = pd.concat(sum_works(part, [*keys, "size_kg_per_day"]) for part in parts)
    rows = []
    for (year, region, work), group in groupby(by_size.itertuples(), attrgetter(*keys)):
        sizes = list(group)
        rows.append(
            {
                "period": periods[year],
                "region": region,
                "work": t(f"costs.work_{work}"),
                "stations": sum(size.stations for size in sizes),
                "amount": context.money.about(sum(size.investment_usd for size in sizes)),
                "sizes": " · ".join(
                    t("costs.size_times", kg=short_number(size.size_kg_per_day), count=size.stations)
                    for size in sizes
                ),
            }
        )
    titles = {
        "period": t("costs.period"),
        **column_titles(context, "region", "work", "stations"),
        "amount": t("columns.investment"),
        "sizes": t("costs.sizes_after"),
    }
    st.subheader(t("export.sheet_build_programme"), anchor=False)
    show_table(pd.DataFrame(rows), titles)
