"""Who needs a subsidy: each station's result on a map, and the subsidy by year and region."""

import pandas as pd
import streamlit as st

from hrscore.analysis.costs import totals
from hrscore.output.report.words import with_unit
from hrscore.ui.state import Context
from hrscore.ui.state.figures import region_labels
from hrscore.ui.views.costs.priced import Priced
from hrscore.ui.views.costs.sites import named_sites, offer_sites, show_marked, show_sites
from hrscore.ui.widgets import prices
from hrscore.ui.widgets.controls import pick_year
from hrscore.ui.widgets.tables import column_titles, show_table


def show_running(context: Context, priced: Priced) -> None:
    margin, fixed, spread, life = st.columns(4, vertical_alignment="bottom")
    with margin:
        prices.edit_amount(context, "margin_usd_per_kg")
    with fixed:
        prices.edit_amount(context, "fixed_usd_per_year")
    with spread:
        prices.edit_percent(context, "margin_spread")
    with life:
        prices.edit_number(context, "life_years", 1, 100, 1.0)
    if not priced.networks:
        return
    on_map, in_figures = st.columns([5, 6], gap="medium")
    with on_map:
        year = pick_year(context, priced.years, label_visibility="collapsed")
        sites = named_sites(context, priced.sites[priced.sites["year"] == year])
        labels = "costs.below_break_even", "costs.breaks_even"
        show_marked(context, sites, sites["shortfall_usd"] > 0, labels, "shortfall-map")
    with in_figures:
        _show_years(context, priced)
        if priced.sites["region"].any():
            _show_regions(context, priced)
        st.caption(context.t("costs.running_note"))
    if len(sites):
        st.subheader(context.t("costs.stations_in", year=year), anchor=False)
        show_sites(context, sites)
        offer_sites(context, priced)


def _show_years(context: Context, priced: Priced) -> None:
    money = context.money
    counts = priced.station_counts
    rows = [
        {
            "year": str(year.year),
            "subsidy": money.about(year.subsidy_usd),
            "range": money.between(year.subsidy_low_usd, year.subsidy_high_usd),
            "short": "{:,} / {:,}".format(*counts.loc[year.year]),
            "cost_per_kg": money.about(year.cost_per_kg_usd),
        }
        for year in priced.by_year.itertuples()
    ]
    titles = column_titles(context, "year", "subsidy")
    titles |= {
        "range": context.t("costs.low_to_high"),
        "short": context.t("costs.short"),
        "cost_per_kg": context.t("costs.a_kg"),
    }
    show_table(pd.DataFrame(rows), titles, 5)


def _show_regions(context: Context, priced: Priced) -> None:
    unit = context.money.large_unit
    regions = totals(priced.sites).pivot(index="region", columns="year", values="subsidy_usd")
    wide = (regions.reindex(columns=priced.years).fillna(0) / unit.usd).rename(columns=str)
    wide = wide.loc[wide.sum(axis=1).sort_values(ascending=False, kind="stable").index].reset_index()
    years = {str(year): str(year) for year in priced.years}
    st.markdown(f"**{with_unit(context.t('costs.subsidy_by_region'), unit.name, context.language)}**")
    table = wide.assign(region=region_labels(wide["region"], context.language))
    show_table(table, column_titles(context, "region") | years, 7, decimals=dict.fromkeys(years, 2))
