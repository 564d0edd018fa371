"""The Assumptions page: fleet, planning years, station specifications, speeds and real driving."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from hrscore.core.travel import measure_of
from hrscore.inputs.korea.provinces import PROVINCES, region_name
from hrscore.models.coverage.demand.build import planning_years
from hrscore.models.coverage.demand.capacity import capacity_in, vehicles_per_station
from hrscore.models.coverage.demand.years import spec_between
from hrscore.output.report.words import network_name
from hrscore.scenario import PAPER_NETWORKS, NetworkSettings, Scenario, in_year
from hrscore.ui.state import Context
from hrscore.ui.views.assumptions.driving import show_driving
from hrscore.ui.views.assumptions.fleet import show_fleet, show_own_fleet
from hrscore.ui.widgets.cards import show_year_cards
from hrscore.ui.widgets.controls import Setting, as_share, in_percent, number

_PAPER = Scenario()
#: By field: label, help, lowest, highest and step, as they are shown.
_SPECIFICATION = {
    "capacity_kg_per_day": ("assumptions.kg_a_day", "assumptions.kg_a_day_help", 1, 1e6, 50.0),
    "refueling_kg": ("assumptions.refueling", "assumptions.refueling_help", 0.1, 1e4, 0.5),
    "refueling_period_days": ("assumptions.period", "assumptions.period_help", 0.01, 365, 0.1),
    "operation_rate": ("assumptions.rate", "assumptions.rate_help", 1, 100, 5.0),
}
_SPEEDS_A_ROW = 6


def render(context: Context) -> None:
    show_year_cards(context)
    names = ("assumptions.fleet", "assumptions.stations", "assumptions.speeds", "assumptions.driving")
    fleet, stations, speeds, driving = st.tabs([context.t(name) for name in names])
    korean = context.network in PAPER_NETWORKS
    with fleet:
        if korean:
            show_fleet(context)
        else:
            show_own_fleet(context)
        first, second, _ = st.columns(3)
        with first:
            _percent(
                context, "demand_factor", "assumptions.demand", "assumptions.demand_help", 0, 10_000, 10.0
            )
        if "expressway" in context.networks:
            with second:
                texts = "assumptions.expressway", "assumptions.expressway_help"
                _percent(context, "expressway_share", *texts, 0, 100, 0.5)
    with stations:
        st.caption(
            context.t("assumptions.stations_of", network=network_name(context.network, context.language))
        )
        for year in planning_years(context.dataset, context.scenario):
            _specification(context, year)
    with speeds:
        _speeds(context, korean)
    with driving:
        show_driving(context)


def _percent(
    context: Context, field: str, label: str, help_key: str, low: float, high: float, step: float
) -> None:
    setting = Setting(
        field,
        context.t(label),
        context.t(help_key),
        in_percent(getattr(context.scenario, field)),
        in_percent(getattr(_PAPER, field)),
        lambda percent: context.scenario.replace(**{field: as_share(percent)}),
    )
    number(context, setting, low, high, step)


def _specification(context: Context, year: int) -> None:
    settings = context.settings
    spec = in_year(settings.specs, year)
    papers = PAPER_NETWORKS.get(context.network, NetworkSettings()).specs
    # For a year that was added to the paper's, the default is interpolated from the years around it.
    others = context.scenario.fleet if context.network in PAPER_NETWORKS else ()
    default = papers.get(year) or spec_between(papers, others, year)
    specified, used = vehicles_per_station(spec), capacity_in(settings, year)
    key = "assumptions.makes" if specified == used else "assumptions.overridden"
    st.markdown(context.md(key, year=year, specified=specified, used=used))
    for column, (field, (label, help_key, *limits)) in zip(
        st.columns(4), _SPECIFICATION.items(), strict=True
    ):
        as_shown: Callable[[float], float] = in_percent if field == "operation_rate" else float
        setting = Setting(
            f"{context.network}-{field}-{year}",
            context.t(label),
            context.t(help_key),
            as_shown(getattr(spec, field)),
            as_shown(getattr(default, field)),
            partial(_with_specification, context, year, field),
        )
        with column:
            number(context, setting, *limits)


def _with_specification(context: Context, year: int, field: str, value: float) -> Scenario:
    """The scenario with one field of a year's station specification changed.

    It also clears that year's capacity from the sidebar, which would otherwise override the specification.
    """
    settings, years = context.settings, planning_years(context.dataset, context.scenario)
    specs = {**settings.specs, **{each: in_year(settings.specs, each) for each in years}}
    specs[year] = specs[year].replace(**{field: as_share(value) if field == "operation_rate" else value})
    given = {each: in_year(settings.capacity, each) for each in years if settings.capacity} | {year: None}
    return context.scenario.with_network(
        context.network, specs=specs, capacity=given if any(given.values()) else {}
    )


def _speeds(context: Context, korean: bool) -> None:
    if not korean and context.current and measure_of(context.current.problem.unit) == "distance":
        st.caption(context.t("assumptions.no_speeds"))
        return
    if korean:
        st.caption(context.t("assumptions.speeds_note"))
        regions = list(PROVINCES)
        for start in range(0, len(regions), _SPEEDS_A_ROW):
            for column, region in zip(st.columns(_SPEEDS_A_ROW), regions[start:], strict=False):
                with column:
                    _speed(context, region)
    with st.columns(3)[0]:
        _percent(
            context, "speed_factor", "assumptions.all_speeds", "assumptions.all_speeds_help", 10, 1000, 5.0
        )


def _speed(context: Context, region: str) -> None:
    def change(kmh: float) -> Scenario:
        speeds = {**context.scenario.speeds_kmh, region: kmh}
        if kmh == context.scenario.default_speed_kmh:
            del speeds[region]
        return context.scenario.replace(speeds_kmh=speeds)

    value, default = (
        each.speeds_kmh.get(region, each.default_speed_kmh) for each in (context.scenario, _PAPER)
    )
    name = region_name(region, context.language)
    help_text = context.t("assumptions.speed_help", region=name)
    number(context, Setting(f"speed-{region}", name, help_text, value, default, change), 1, 300, 1.0)
