"""The Places page: what the plan means for a region, a municipality or one site."""

from functools import partial

import numpy as np
import streamlit as st

from hrscore.core.formatting import number, percent
from hrscore.output.report.colours import MUTED, NETWORK_COLOURS
from hrscore.output.report.words import mean_travel, place_name, stations, unit_name
from hrscore.ui.maps import plan_map
from hrscore.ui.maps.area import Area, area_name, area_totals, pick_area
from hrscore.ui.maps.drawing import show_map
from hrscore.ui.maps.framing import focus_on
from hrscore.ui.maps.shades import CIRCLES
from hrscore.ui.state import Context, Shown, YearFigures, figures_in
from hrscore.ui.views.places.lists import show_areas, show_stations
from hrscore.ui.widgets.cards import headline, show_card
from hrscore.ui.widgets.controls import choice, choose, chosen, pick_year, row_of_controls
from hrscore.ui.widgets.site_choices import rule, show_rule_buttons
from hrscore.ui.widgets.tables import show_table

_STATION = "places-station"


def render(context: Context) -> None:
    shown = context.current
    assert shown
    problem = shown.problem
    with st.container():
        with row_of_controls("places"):
            year = pick_year(context, problem.years)
            figures = figures_in(shown, year, context.language)
            area = pick_area(context, problem, width=300)
            plan_map.pick_shading(context)
        _show_area(context, figures, area, shown.counts_equivalents(year))

    left, right = st.columns([3, 2])
    with right:
        site = _pick_station(context, figures, area)
        if site is None:
            st.info(context.t("places.click_one"), icon=":material/touch_app:")
        else:
            _offer_rules(context, site)
            _show_site(context, figures, site, shown.counts_equivalents(year))
    with left:
        _show_map(context, shown, figures, site, area)
    show_areas(context, figures, area)
    show_stations(context, figures, area.rows(figures.stations))


def _show_area(context: Context, figures: YearFigures, area: Area, equivalents: bool) -> None:
    total = area_totals(figures, area)
    vehicles, served = int(total["vehicles"]), int(total["served"])
    mean = mean_travel(total["mean_travel"], served, figures.problem.unit, context.language)
    show_card(
        f"{area_name(context, figures.problem, area)} · {figures.plan.year}",
        [
            *headline(context, int(total["stations"]), total["share_served"], mean),
            (f"{number(total['kg_per_day'])} kg", context.t("places.hydrogen")),
            (number(total["out_of_reach"]), context.t("places.out_of_reach")),
            (number(total["station_full"]), context.t("places.station_full")),
        ],
        NETWORK_COLOURS[figures.problem.network],
        context.t(
            "places.equivalents" if equivalents else "places.vehicles", served=served, vehicles=vehicles
        ),
    )


def _pick_station(context: Context, figures: YearFigures, area: Area) -> str | None:
    """Draw a list of the area's stations, plus any site clicked on the map, and return the chosen id."""
    table, sites = area.rows(figures.stations).sort_values("place"), figures.problem.sites
    options = {
        None: context.t("places.no_station"),
        **dict(zip(table["site_id"], table["place"], strict=True)),
    }
    if (clicked := chosen(area.key(_STATION))) in sites.index:
        options[clicked] = place_name(sites, sites.index[clicked], context.language)
    return choice(context, st.selectbox, context.t("places.station"), options, area.key(_STATION))


def _offer_rules(context: Context, site: str) -> None:
    """Draw the buttons to require or forbid a site, unless the plan is hand-picked on the Sites page."""
    settings = context.settings
    if settings.hand_picked is not None:
        return
    show_rule_buttons(context, site)
    if site in settings.required or site in settings.forbidden:
        with st.container(horizontal=True, vertical_alignment="center"):
            key = "places.is_required" if site in settings.required else "places.is_forbidden"
            st.markdown(context.t(key), width="stretch")
            st.button(context.t("sites.release"), type="tertiary", on_click=rule, args=(context, site, None))


def _show_site(context: Context, figures: YearFigures, site: str, equivalents: bool) -> None:
    problem, language = figures.problem, context.language
    row = next(figures.stations[figures.stations["site_id"] == site].itertuples(), None)
    if row is None:
        st.info(context.t("places.none_here", year=figures.plan.year))
        return
    built = context.t("places.built", year=row.built) if row.built else context.t("plan.existing_station")
    show_card(
        row.place,
        [
            (number(row.load), context.t("places.load_equivalents" if equivalents else "places.load")),
            (percent(row.utilisation, 0), context.t("places.used")),
            (
                mean_travel(row.mean_travel, row.load, problem.unit, context.language),
                context.t("plan.mean_travel"),
            ),
        ],
        NETWORK_COLOURS[problem.network],
        notes=[f"{built} · {stations(row.stations, language)} · {context.t('places.kg', kg=row.kg_per_day)}"],
    )
    flows = figures.flows[figures.flows["site_id"] == site].sort_values("vehicles", ascending=False)
    if flows.empty:
        st.caption(context.t("places.idle"))
        return
    areas = [place_name(problem.points, point, language) for point in flows["point"]]
    titles = {
        "area": context.t("places.area_served"),
        "vehicles": context.t("columns.vehicles"),
        "mean_travel": context.t("places.travel", unit=unit_name(problem.unit, language)),
    }
    show_table(flows.assign(area=areas, mean_travel=flows["travel"]), titles, rows=5)


def _show_map(context: Context, shown: Shown, figures: YearFigures, site: str | None, area: Area) -> None:
    """Draw the map. A click selects a site by its station, its demand point's circle or its own dot."""
    problem, sites = shown.problem, shown.problem.sites
    pick = partial(choose, area.key(_STATION))

    def pick_point(position: int) -> None:
        if (point := problem.points.ids[position]) in sites.index:
            pick(point)

    apart = [
        row
        for row in np.flatnonzero(area.among(sites)).tolist()
        if sites.ids[row] not in problem.points.index
    ]
    specks = plan_map.candidates(context, problem, apart[: plan_map.MAX_DOTS])
    layers = plan_map.plan_layers(context, shown, figures.plan.year, site, under=[specks])
    show_map(
        context,
        [*layers, *plan_map.rule_rings(context, problem)],
        key="places-map",
        around=focus_on(shown.dataset, problem, area),
        clicks={plan_map.STATIONS: pick, plan_map.CANDIDATES: pick, CIRCLES: pick_point},
        above=["map-legend"],
    )
    marks: list[tuple[str, ...]] = [(MUTED, context.t("sites.candidate"), "speck")] if apart else []
    if context.settings.required or context.settings.forbidden:
        marks += plan_map.rule_legend(context, problem)
    with st.container(key="map-legend"):
        plan_map.show_plan_legend(context, problem, site in figures.plan.stations, marks)
