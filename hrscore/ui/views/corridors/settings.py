"""The Corridors page's sidebar."""

from functools import partial
from typing import Any

import streamlit as st

from hrscore.analysis.corridors.gaps import PRESET_LIMITS_KM
from hrscore.inputs.tables.network import SITES, TRIPS, trip_years
from hrscore.models.corridors.flow.build import goal_of, has_own_network, shortest_trip_km
from hrscore.models.coverage.demand.policy import TODAY
from hrscore.output.report.trip_words import year_name
from hrscore.scenario import USUAL_RANGE_KM, Corridors, Scenario, in_year
from hrscore.ui.state import Context
from hrscore.ui.state.corridors import corridor_settings
from hrscore.ui.widgets import controls
from hrscore.ui.widgets.controls import Setting, as_share, in_percent
from hrscore.ui.widgets.effort import pick_effort

_DEFAULTS = Corridors()
_FIRST_COUNT, _FIRST_GAMMA = _DEFAULTS.add[0], 0.9
_MOST_ADDED, _LAST_YEAR = 80, 2040


def question(context: Context) -> str:
    """Only Korea's expressways have gaps."""
    return "trips" if context.dataset.is_own else corridor_settings(context).question


def show_settings(context: Context) -> None:
    settings, for_gaps = corridor_settings(context), question(context) == "gaps"
    if not context.dataset.is_own:
        _pick(context, "question", ("gaps", "trips"), settings.question, label_visibility="collapsed")
        if for_gaps or not has_own_network(context.dataset):
            _pick(context, "vehicle", ("car", "truck"), settings.vehicle)
    (_gap_settings if for_gaps else _trip_settings)(context, settings)


def _with(context: Context, field: str, value: object) -> Scenario:
    return context.scenario.with_corridors(**{field: value})


def _segments(
    context: Context, key: str, options: dict[Any, str], value: object, change: controls.Change, **look: Any
) -> None:
    label = context.t(f"corridors.{key}")
    controls.one_of(
        context,
        st.segmented_control,
        label,
        options,
        f"corridors-{key}",
        value,
        change,
        width="stretch",
        **look,
    )


def _pick(context: Context, field: str, values: tuple[str, ...], value: str, **look: Any) -> None:
    options = {each: context.t(f"corridors.{field}_{each}") for each in values}
    _segments(context, field, options, value, partial(_with, context, field), **look)


def _setting(context: Context, name: str, value: float, default: float, change: controls.Change) -> Setting:
    texts = context.t(f"corridors.{name}"), context.t(f"corridors.{name}_help")
    return Setting(f"corridors-{name}", *texts, value, default, change)


def _gap_settings(context: Context, settings: Corridors) -> None:
    set_limit, set_count = partial(_with, context, "max_gap_km"), partial(_with, context, "add_rest_areas")
    goals = {False: context.t("corridors.goal_limit"), True: context.t("corridors.goal_count")}
    _segments(
        context,
        "goal",
        goals,
        settings.add_rest_areas is not None,
        lambda by_count: set_count(_FIRST_COUNT if by_count else None),
    )
    if settings.add_rest_areas is not None:
        count = _setting(context, "add_rest_areas", settings.add_rest_areas, _FIRST_COUNT, set_count)
        controls.slider(context, count, 0, _MOST_ADDED, 1)
    limit = _setting(context, "max_gap", settings.max_gap_km, _DEFAULTS.max_gap_km, set_limit)
    controls.slider(context, limit, 25, 300, 5, " km")
    _segments(context, "presets", {km: f"{km} km" for km in PRESET_LIMITS_KM}, settings.max_gap_km, set_limit)
    st.caption(context.t("corridors.presets_note"))


def _trip_settings(context: Context, settings: Corridors) -> None:
    dataset, usual = context.dataset, USUAL_RANGE_KM[settings.vehicle]
    is_own = has_own_network(dataset)
    by_year = [year for year in trip_years(dataset.tables[TRIPS]).values() if year] if is_own else []
    goals = {False: context.t("corridors.goal_count"), True: context.t("corridors.goal_share")}

    def with_goal(by_share: bool) -> Scenario:
        return context.scenario.with_corridors(
            gamma=_FIRST_GAMMA if by_share else (), stations=(), add=_FIRST_COUNT
        )

    _segments(context, "goal", goals, bool(settings.gamma), with_goal)
    _goal_sliders(context, settings, tuple(by_year) or settings.years)
    vehicle_range = _setting(
        context,
        "range",
        settings.range_in_use_km,
        usual,
        lambda km: _with(context, "range_km", None if km == usual else km),
    )
    if is_own:  # Its lengths may be of any size.
        controls.amount(context, vehicle_range)
    else:
        controls.slider(context, vehicle_range, 50, 800, 10, " km")
    with st.expander(context.t("sidebar.expert")):
        if settings.years or not by_year:
            _pick_years(context, settings)
        value, default = (shortest_trip_km(dataset, each) for each in (settings, _DEFAULTS))
        shortest = _setting(
            context, "shortest_trip", value, default, partial(_with, context, "shortest_trip_km")
        )
        controls.slider(context, shortest, 0, 200, 5, " km")
        pick_effort(context)


def _goal_sliders(context: Context, settings: Corridors, years: tuple[int, ...]) -> None:
    """One for each year. Stations stay, so moving one carries the others along where they would cross it."""
    field, values = goal_of(settings)
    values = _for_each(values, len(years) or len(values))
    show, keep = (in_percent, as_share) if field == "gamma" else (float, int)

    def moved(at: int, typed: float) -> Scenario:
        now, new = _for_each(goal_of(corridor_settings(context))[1], len(values)), keep(typed)
        return _with(
            context,
            field,
            [*(min(each, new) for each in now[:at]), new, *(max(each, new) for each in now[at + 1 :])],
        )

    for at, value in enumerate(values):
        label = context.t(f"corridors.{field}")
        if len(values) > 1 or years:
            label = context.t(
                "corridors.label_in", label=label, when=year_name(years or (None,) * len(values), at)
            )
        default = show(_FIRST_GAMMA if field == "gamma" else _FIRST_COUNT)
        setting = Setting(
            f"corridors-{field}-{at}",
            label,
            context.t("corridors.goal_help"),
            show(value),
            default,
            partial(moved, at),
        )
        if field == "gamma":
            controls.slider(context, setting, 5, 100, 1, "%")
        else:
            sites = len(context.dataset.tables.get(SITES, ()))
            controls.slider(context, setting, 0, max(_MOST_ADDED, sites // 10), 1)


def _for_each(values: tuple[float, ...], count: int) -> tuple[float, ...]:
    """So many values, of which the last is repeated if they are too few."""
    return (*values, *values[-1:] * count)[:count]


def _pick_years(context: Context, settings: Corridors) -> None:
    def with_years(chosen: list[str]) -> Scenario:
        now, years = corridor_settings(context), sorted(map(int, chosen))
        field, values = goal_of(now)
        had = dict(zip(now.years or years, _for_each(values, len(now.years or years)), strict=True))
        kept = [in_year(had, year) for year in years] or values[-1:]
        return context.scenario.with_corridors(years=years, **{field: kept})

    options = {str(year): str(year) for year in sorted({*range(TODAY + 1, _LAST_YEAR + 1), *settings.years})}
    label, chosen = context.t("corridors.years"), list(map(str, settings.years))
    controls.several_of(
        context, label, options, "corridors-years", chosen, with_years, help=context.t("corridors.years_help")
    )
