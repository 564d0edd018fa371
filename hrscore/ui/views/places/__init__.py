"""The Places page: what the plan means for a region, a municipality or one station."""

import streamlit as st

from hrscore.report.colours import INK, NETWORK_COLOURS
from hrscore.report.words import number, percent, place_name, stations, unit_name
from hrscore.ui.maps import plan_map
from hrscore.ui.maps.area import Area, area_name, area_totals, pick_area
from hrscore.ui.maps.component import Layer
from hrscore.ui.maps.drawing import dots, lines, show_map
from hrscore.ui.maps.framing import focus_on
from hrscore.ui.state import Context, Shown, YearFigures, figures_in
from hrscore.ui.views.places.lists import show_areas, show_stations
from hrscore.ui.widgets.cards import headline, mean_travel, show_card
from hrscore.ui.widgets.controls import choice, choose, chosen, pick_year, row_of_controls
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
            _show_station(context, figures, site, shown.counts_equivalents(year))
    with left:
        _show_map(context, shown, figures, site, area)
    show_areas(context, figures, area)
    show_stations(context, figures, area.rows(figures.stations))


def _show_area(context: Context, figures: YearFigures, area: Area, equivalents: bool) -> None:
    total = area_totals(figures, area)
    vehicles, served = int(total["vehicles"]), int(total["served"])
    mean = mean_travel(context, total["mean_travel"], served, figures.problem.unit)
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
    """The area's stations, and one across its border that was clicked on the map."""
    table = figures.stations
    clicked = table["site_id"] == chosen(area.key(_STATION))
    table = table[table.index.isin(area.rows(table).index) | clicked].sort_values("place")
    options = {
        None: context.t("places.no_station"),
        **dict(zip(table["site_id"], table["place"], strict=True)),
    }
    return choice(context, st.selectbox, context.t("places.station"), options, area.key(_STATION))


def _show_station(context: Context, figures: YearFigures, site: str, equivalents: bool) -> None:
    problem, language = figures.problem, context.language
    row = next(figures.stations[figures.stations["site_id"] == site].itertuples())
    built = context.t("places.built", year=row.built) if row.built else context.t("plan.existing_station")
    show_card(
        row.place,
        [
            (number(row.load), context.t("places.load_equivalents" if equivalents else "places.load")),
            (percent(row.utilisation, 0), context.t("places.used")),
            (mean_travel(context, row.mean_travel, row.load, problem.unit), context.t("plan.mean_travel")),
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
    problem, year = shown.problem, figures.plan.year

    def pick(layer: str, row: int) -> None:
        if clicked := plan_map.clicked_site(context, shown, year, layer, row):
            choose(area.key(_STATION), clicked)

    layers = plan_map.plan_layers(context, shown, year)
    if site is not None:
        layers = [*_catchment(figures, site), *layers, plan_map.ring("chosen", problem.sites, [site], INK)]
    around = focus_on(shown.dataset, problem, area)
    show_map(context, layers, key="places-map", around=around, on_pick=pick, above="map-legend")
    with st.container(key="map-legend"):
        plan_map.show_plan_legend(context, problem)


def _catchment(figures: YearFigures, site: str) -> list[Layer]:
    flows = figures.flows[figures.flows["site_id"] == site]
    ends = flows["point_lat"], flows["point_lon"]
    return [
        lines(flows["site_lat"], flows["site_lon"], *ends, colour=INK),
        dots("served", *ends, colour=INK, radius=2.5),
    ]
