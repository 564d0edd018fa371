"""The Plan page: key figures and a map for each year, then the coverage charts."""

from pathlib import Path

import streamlit as st

from hrscore.presets import with_travel_model
from hrscore.report.words import percent, stations
from hrscore.ui import maps
from hrscore.ui.maps.area import Area, area_name, area_totals, pick_area
from hrscore.ui.maps.drawing import show_map
from hrscore.ui.maps.framing import focus_on
from hrscore.ui.maps.ground import territory_of
from hrscore.ui.maps.plan_map import pick_shading, plan_layers, show_plan_legend
from hrscore.ui.state import Context, Shown, figures_in
from hrscore.ui.state.figures import reality_check
from hrscore.ui.views.plan.charts import show_coverage
from hrscore.ui.views.plan.networks import networks_figure, offer_figure, show_figure
from hrscore.ui.widgets.cards import mean_travel, show_year_cards
from hrscore.ui.widgets.controls import attempt, pick_year
from hrscore.ui.widgets.years import pick_years

_STYLE = f"<style>{Path(maps.__file__).with_name('first_screen.css').read_text(encoding='utf-8')}</style>"
_ALL_NETWORKS = "all_networks"
_TOOLS = "map-tools"


def render(context: Context) -> None:
    shown = context.current
    assert shown
    st.html(_STYLE)
    cards, pictures, tools = st.container(), st.container(key="maps"), st.container(key=_TOOLS)
    legend, row = tools.container(), tools.container(horizontal=True, vertical_alignment="center")
    with row:
        more = {_ALL_NETWORKS: "maps.all_networks"} if len(context.networks) > 1 else {}
        picture = pick_shading(context, more, label_visibility="collapsed")
    if picture == _ALL_NETWORKS:
        with row:
            year = pick_year(context, shown.problem.years, label_visibility="collapsed")
            figure = networks_figure(context, year)
            offer_figure(context, figure, year)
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
        show_plan_legend(context, shown.problem)
    show_coverage(context, shown, years, area)


def _show_maps(context: Context, shown: Shown, years: list[int], area: Area) -> None:
    around = focus_on(shown.dataset, shown.problem, area)
    # With no coordinates one notice will do for all years.
    mapped = years if territory_of(shown.dataset).extent else years[:1]
    for position, (column, year) in enumerate(zip(st.columns(len(mapped)), mapped, strict=True)):
        with column:
            layers, key = plan_layers(context, shown, year), f"plan-{position}"
            show_map(context, layers, key=key, around=around, title=str(year), camera="plan", above=_TOOLS)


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
        travel=mean_travel(context, total["mean_travel"], int(total["served"]), shown.problem.unit),
    )
    return [note]
