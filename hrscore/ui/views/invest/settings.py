"""The Invest page's sidebar."""

import math
from collections import Counter
from functools import partial
from typing import Any

import streamlit as st

from hrscore.core.formatting import significant
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.geography.calibration.cities import standard_region
from hrscore.models.coverage.demand.network import planning_years
from hrscore.models.coverage.demand.policy import TODAY, without_papers_fleet
from hrscore.models.coverage.demand.travel import has_own_travel
from hrscore.models.investment.build import regions_of
from hrscore.models.investment.starting_point import investment_year
from hrscore.output.report import currency
from hrscore.output.report.programme_words import region_title
from hrscore.output.report.words import sentence, unit_name
from hrscore.scenario import Investment, Scenario
from hrscore.ui.markdown import plain
from hrscore.ui.state import Context
from hrscore.ui.state.investing import start_for
from hrscore.ui.widgets import controls
from hrscore.ui.widgets.controls import Setting, as_share, attempt, in_percent
from hrscore.ui.widgets.effort import pick_effort
from hrscore.ui.widgets.prices import DIGITS, edit_currency

_DEFAULTS = Investment()
_FIRST_GAMMA = 0.9
#: The budget's slider ends at about so many of the dearest station: for the nation, and for one region.
_MOST_STATIONS, _MOST_IN_A_REGION = 50, 12


def show_settings(context: Context) -> None:
    try:
        start = start_for(context.dataset, context.scenario)
        regions, unit = regions_of(start.points), start.travel.unit
    except InputError:
        regions, unit = [], "cost"  # The page says why.
    _goal(context)
    if _settings(context).gamma is None:
        _budget(context)
    else:
        _percent(context, "gamma", "sidebar.gamma", "invest.gamma_help", _FIRST_GAMMA, low=10)
    edit_currency(context)
    _year(context)
    if len(regions) > 1 or _settings(context).region:
        _region(context, regions)
    _adopted(context)
    with st.expander(context.t("invest.floors")):
        _floors(context, regions)
    with st.expander(context.t("sidebar.expert")):
        _travel(context, unit)
        _percent(
            context,
            "operation_rate",
            "names.operation_rate",
            "invest.rate_help",
            _DEFAULTS.operation_rate,
            low=10,
        )
        pick_effort(context)


def _settings(context: Context) -> Investment:
    return context.scenario.investment or _DEFAULTS


def _with(context: Context, field: str, value: object) -> Scenario:
    return context.scenario.with_investment(**{field: value})


def _pick(
    context: Context, widget: Any, label: str, options: dict[Any, str], field: str, value: object, **look: Any
) -> None:
    controls.one_of(
        context,
        widget,
        context.t(label),
        options,
        f"invest-{field}",
        value,
        partial(_with, context, field),
        **look,
    )


def _percent(context: Context, field: str, label: str, why: str, default: float = 0, low: int = 0) -> None:
    values = in_percent(getattr(_settings(context), field)), in_percent(default)
    texts = f"invest-{field}", context.t(label), context.t(why)
    setting = Setting(*texts, *values, lambda percent: _with(context, field, as_share(percent)))
    controls.slider(context, setting, low, 100, 1, "%")


def _goal(context: Context) -> None:
    options = {False: context.t("invest.goal_budget"), True: context.t("invest.goal_gamma")}
    controls.one_of(
        context,
        st.segmented_control,
        context.t("invest.goal"),
        options,
        "invest-goal",
        _settings(context).gamma is not None,
        lambda for_share: _with(context, "gamma", _FIRST_GAMMA if for_share else None),
        label_visibility="collapsed",
        width="stretch",
    )


def _budget(context: Context) -> None:
    settings, unit = _settings(context), context.money.large_unit
    value, default = (
        unit.about(each.budget_usd, DIGITS + 2 * (each.budget_usd != _DEFAULTS.budget_usd))
        for each in (settings, _DEFAULTS)
    )

    def change(typed: float) -> Scenario:
        scenario = _with(
            context, "budget_usd", _DEFAULTS.budget_usd if typed == default else unit.budget_usd(typed)
        )
        return currency.remember_won(scenario, currency.INVESTMENT_BUDGET, context.money.won(typed, unit))

    dearest = max(size.cost_usd for size in context.scenario.costs.sizes) or 1
    top = significant((_MOST_IN_A_REGION if settings.region else _MOST_STATIONS) * dearest / unit.usd, 1)
    step = 10.0 ** math.floor(math.log10(top) - 1.5)
    label = context.t("invest.budget_in", unit=unit.name)
    setting = Setting("invest-budget", label, context.t("invest.budget_help"), value, default, change)
    controls.slider(context, setting, 0, top, int(step) if step >= 1 else step)
    controls.typed(context, "invest-budget-typed", context.t("invest.budget_typed"), value, change)


def _year(context: Context) -> None:
    dataset, year = context.dataset, investment_year(context.dataset, context.scenario)
    planned = planning_years(dataset, without_papers_fleet(context.scenario))
    first = planned[0] if dataset.is_own else TODAY
    years = sorted(
        {*range(first, min(planned[-1], first + 30) + 1), *(each for each in planned if each > first), year}
    )
    _pick(
        context,
        st.selectbox,
        "columns.year",
        {each: str(each) for each in years},
        "year",
        year,
        filter_mode=None,
    )


def _region(context: Context, regions: list[str]) -> None:
    whole = context.t("invest.everywhere" if context.dataset.is_own else "invest.nation")
    chosen = standard_region(_settings(context).region)
    options = {
        region: region_title(region, context.language) or sentence(whole) for region in ("", *regions, chosen)
    }
    _pick(context, st.selectbox, "invest.region", options, "region", chosen)


def _adopted(context: Context) -> None:
    """List the adopted programmes. Only the last can be withdrawn, since it builds on the others."""
    counts = Counter(station.year for station in _settings(context).planned)

    def without(year: int) -> Scenario:
        context.visit.offer_undo([message("invest.withdrawn", year=year)])
        planned = [station for station in _settings(context).planned if station.year != year]
        return context.scenario.with_investment(planned=planned, year=year)

    for year, count in sorted(counts.items()):
        st.caption(context.t("invest.adopted", year=year, count=count))
    if counts:
        label = context.t("invest.withdraw", year=max(counts))
        st.button(
            label,
            key="invest-withdraw",
            on_click=attempt,
            args=(context, without, max(counts)),
            width="stretch",
        )


def _floors(context: Context, regions: list[str]) -> None:
    settings = _settings(context)
    for field in ("car_floor", "bus_floor", *["region_floor"] * bool(regions)):
        _percent(context, field, f"invest.{field}", "invest.floors_help")
    names = {region: region_title(region, context.language) for region in (*regions, *settings.region_floors)}

    def with_regions(chosen: list[str]) -> Scenario:
        now = _settings(context)
        return _with(
            context, "region_floors", {each: now.region_floors.get(each, now.region_floor) for each in chosen}
        )

    def with_floor(region: str, percent: float) -> Scenario:
        return _with(
            context, "region_floors", {**_settings(context).region_floors, region: as_share(percent)}
        )

    if names:
        label = context.t("invest.region_floors")
        controls.several_of(
            context, label, names, "invest-floor-regions", list(settings.region_floors), with_regions
        )
    for region, share in settings.region_floors.items():
        texts = f"invest-floor-{region}", plain(names[region]), context.t("invest.floors_help")
        setting = Setting(
            *texts, in_percent(share), in_percent(settings.region_floor), partial(with_floor, region)
        )
        controls.slider(context, setting, 0, 100, 1, "%")


def _travel(context: Context, unit: str) -> None:
    dataset, settings = context.dataset, _settings(context)
    label = context.t("sidebar.reach", unit=unit_name(unit, context.language))
    setting = Setting(
        "invest-reach",
        label,
        context.t("invest.reach_help"),
        settings.reach,
        _DEFAULTS.reach,
        partial(_with, context, "reach"),
    )
    if dataset.is_own:
        controls.amount(context, setting)
    else:
        controls.slider(context, setting, 1, 3 * _DEFAULTS.reach, 1)
    labels = {"straight": "sidebar.travel_straight", "calibrated": "sidebar.travel_calibrated"}
    if dataset.is_own:
        labels = {"auto": "invest.travel_as_planned", **labels}
    elif has_own_travel(dataset, "general"):
        labels["auto"] = "sidebar.travel_roads"
    else:
        labels["auto"] = labels.pop("calibrated")
    if dataset.has_coordinates:
        options = {model: context.t(key) for model, key in labels.items()}
        value = settings.travel_model if settings.travel_model in labels else "auto"
        _pick(
            context, st.segmented_control, "sidebar.travel", options, "travel_model", value, width="stretch"
        )
