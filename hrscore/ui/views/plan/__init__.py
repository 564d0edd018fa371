"""The Plan page: key figures and a map for each year, with a coverage chart under each."""

import html
from pathlib import Path

import streamlit as st

from hrscore.core.formatting import percent
from hrscore.output.export.network_map import network_map
from hrscore.output.report.words import mean_travel, network_name, stations
from hrscore.runs.presets import PRESETS, preset_name, with_travel_model
from hrscore.ui import maps
from hrscore.ui.maps.area import Area, area_name, area_totals, pick_area
from hrscore.ui.maps.drawing import show_map
from hrscore.ui.maps.framing import focus_on
from hrscore.ui.maps.ground import territory_of
from hrscore.ui.maps.plan_map import (
    clicked_station,
    pick_shading,
    plan_layers,
    show_plan_legend,
    station_clicks,
)
from hrscore.ui.state import Context, Memo, Shown, figures_in
from hrscore.ui.state.figures import reality_check
from hrscore.ui.views.plan.charts import FIRST_SCREEN_ENDS, show_coverage
from hrscore.ui.widgets.cards import show_year_cards
from hrscore.ui.widgets.controls import attempt, download, pick_year
from hrscore.ui.widgets.years import pick_years

_STYLE = f"<style>{Path(maps.__file__).with_name('first_screen.css').read_text(encoding='utf-8')}</style>"
_ALL_NETWORKS = "all_networks"
_figures: Memo[bytes] = Memo(6, slow=True)


def render(context: Context) -> None:
    shown = context.current
    assert shown
    st.html(_STYLE)
    _say_whose_scenario(context, shown)
    cards, pictures, tools = st.container(), st.container(key="maps"), st.container(key="map-tools")
    legend, row = tools.container(), tools.container(horizontal=True, vertical_alignment="center")
    with row:
        more = {_ALL_NETWORKS: "maps.all_networks"} if len(context.networks) > 1 else {}
        picture = pick_shading(context, more, label_visibility="collapsed")
    if picture == _ALL_NETWORKS:
        with row:
            year = pick_year(context, shown.problem.years, label_visibility="collapsed")
            figure = networks_figure(context, year)
            download(context.t("maps.download"), lambda: figure, f"networks_{year}.svg", mime="image/svg+xml")
        with pictures:
            show_figure(context, figure)
        return
    with row:
        area = pick_area(context, shown.problem, label_visibility="collapsed", width=250)
        years = pick_years(context, shown.problem.years, label_visibility="collapsed")
        _offer_real_travel(context, shown)
    with cards:
        show_year_cards(context, years, lambda year: _area_note(context, shown, year, area))
    with pictures:
        _show_maps(context, shown, years, area)
    with legend:
        show_plan_legend(context, shown.problem, catchment=clicked_station(shown) is not None)
    show_coverage(context, shown, years, area)


def _show_maps(context: Context, shown: Shown, years: list[int], area: Area) -> None:
    around = focus_on(shown.dataset, shown.problem, area)
    layers = {str(year): plan_layers(context, shown, year, clicked_station(shown)) for year in years}
    show_map(
        context, layers, key="plan-maps", around=around, clicks=station_clicks(shown), above=FIRST_SCREEN_ENDS
    )


def _say_whose_scenario(context: Context, shown: Shown) -> None:
    """While the fleets are the paper's, say so, because a newcomer would take them for today's."""
    with st.container(key="paper-line", horizontal=True, vertical_alignment="center"):
        if not shown.dataset.is_own and shown.scenario.fleet == PRESETS["paper"].fleet:
            is_unchanged = preset_name(shown.scenario) == "paper" and "stations" not in shown.dataset.tables
            st.html(
                html.escape(context.t("plan.papers_scenario" if is_unchanged else "plan.from_the_paper")),
                width="content",
            )
            st.page_link(
                st.Page(lambda: None, url_path="today", title="today"), label=context.t("plan.to_today")
            )


def _offer_real_travel(context: Context, shown: Shown) -> None:
    if shown.current and (real := reality_check(shown)):
        st.button(
            context.t("plan.plan_real_distances" if real.problem.unit == "km" else "plan.plan_real_times"),
            type="primary",
            help=context.t("travel.real_note"),
            on_click=attempt,
            args=(context, lambda model: with_travel_model(context.scenario, model), "calibrated"),
        )


def _area_note(context: Context, shown: Shown, year: int, area: Area) -> list[str]:
    if area.region is None:
        return []
    total = area_totals(figures_in(shown, year, context.language), area)
    note = context.t(
        "plan.in_region",
        region=area_name(context, shown.problem, area),
        stations=stations(int(total["stations"]), context.language),
        share=percent(total["share_served"]),
        travel=mean_travel(total["mean_travel"], int(total["served"]), shown.problem.unit, context.language),
    )
    return [note]


def networks_figure(context: Context, year: int) -> bytes:
    """The paper's Figures 2 to 4, as an SVG of the networks that have a plan for the settings on screen."""
    planned = context.up_to_date

    def draw() -> bytes:
        problems = {network: shown.problem for network, shown in planned.items()}
        solutions = {network: shown.solution for network, shown in planned.items()}
        return network_map(context.dataset, problems, solutions, year, context.language).encode()

    plans = tuple(shown.key for shown in planned.values())
    return _figures.get((territory_of(context.dataset).key, plans, year, context.language), draw)


def show_figure(context: Context, figure: bytes) -> None:
    for network in context.networks:
        if network not in context.up_to_date:
            key = "maps.no_plan" if network in context.solving.refusals else "maps.no_plan_yet"
            st.info(context.md(key, network=network_name(network, context.language)))
    with st.container(key="networks-figure"):
        st.image(figure.decode(), width="stretch")
