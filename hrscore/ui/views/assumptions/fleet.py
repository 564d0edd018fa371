"""Fleet targets by year and vehicle type, and the planning years themselves."""

from functools import partial

import streamlit as st

from hrscore.core.apportion import apportion_by_key
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.coverage.demand.capacity import capacity_in
from hrscore.models.coverage.demand.estimate import car_equivalents, counts_equivalents
from hrscore.models.coverage.demand.network import own_fleet
from hrscore.models.coverage.demand.policy import POLICY_FLEET, policy_notes, starts_today
from hrscore.models.coverage.demand.years import fleet_between, with_year, without_year
from hrscore.scenario import MAX_VEHICLES, MAX_YEARS, Fleet, Scenario
from hrscore.ui.state import Context
from hrscore.ui.widgets.controls import Setting, amount, attempt, typed
from hrscore.ui.widgets.years import bring_into_view

_PAPER = Scenario().fleet
_KINDS = {
    "cars": "assumptions.cars",
    "taxis": "assumptions.taxis",
    "trucks": "assumptions.trucks",
    "buses": "assumptions.buses",
}
_NEW_YEAR, _NEW_TOTAL = "assumptions-new-year", "assumptions-new-total"


def show_fleet(context: Context) -> None:
    fleet = context.scenario.fleet
    published = POLICY_FLEET if starts_today(context.scenario) else {}
    for year in sorted(fleet):
        first, *columns, last = st.columns([2.2, 2, 2, 2, 2, 1.6], vertical_alignment="bottom")
        with first:
            label, why = context.t("assumptions.total", year=year), context.t("assumptions.total_help")
            change = partial(_with_total, context, year)
            typed(context, f"fleet-total-{year}", label, fleet[year].total, change, help=why)
        for column, (kind, label) in zip(columns, _KINDS.items(), strict=True):
            setting = Setting(
                f"fleet-{kind}-{year}",
                context.t(label, year=year),
                context.t("assumptions.fleet_help"),
                getattr(fleet[year], kind),
                getattr(published.get(year) or fleet_between(_PAPER, year), kind),
                partial(_with_vehicles, context, year, kind),
            )
            with column:
                amount(context, setting)
        last.button(
            context.t("assumptions.remove", year=year),
            disabled=len(fleet) == 1,
            on_click=_remove_year,
            args=(context, year),
            width="stretch",
        )
        if counts_equivalents(context.scenario, "general", year):
            st.caption(
                context.t("assumptions.as_equivalents", year=year, count=round(car_equivalents(fleet[year])))
            )
    for note in policy_notes(context.scenario):
        st.caption(context.say(note))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(context.t("assumptions.new_year"), 1900, 2200, 2035, key=_NEW_YEAR, width=220)
        st.number_input(
            context.t("assumptions.new_total"),
            0,
            MAX_VEHICLES,
            None,
            1000,
            key=_NEW_TOTAL,
            help=context.t("assumptions.new_total_help"),
            placeholder=context.t("assumptions.from_neighbours"),
            width=320,
        )
        st.button(
            context.t("assumptions.add"),
            disabled=len(fleet) >= MAX_YEARS,
            on_click=lambda: attempt(context, partial(_with_year, context), st.session_state[_NEW_YEAR]),
        )


def show_own_fleet(context: Context) -> None:
    """Draw a field for each year's total vehicles on a user's own network. Its points share the total."""
    fleet = own_fleet(context.dataset, context.scenario)

    def with_total(year: int, total: float) -> Scenario:
        return context.scenario.replace(own_fleet={**fleet, year: total})

    st.caption(context.t("assumptions.own_years"))
    with st.container(horizontal=True):
        for year in sorted(fleet):
            label = context.t("assumptions.total", year=year)
            typed(context, f"own-fleet-{year}", label, fleet[year], partial(with_total, year), width=220)


def _with_vehicles(context: Context, year: int, kind: str, vehicles: int) -> Scenario:
    return context.scenario.with_fleet(year, **{kind: vehicles})


def _with_total(context: Context, year: int, total: float) -> Scenario:
    """The scenario with a year's fleet scaled to this total. An empty fleet becomes all cars."""
    now, cars = context.scenario.fleet[year], Fleet(cars=total)
    return context.scenario.with_fleet(year, **apportion_by_key(cars.total, dict(now if now.total else cars)))


def _with_year(context: Context, year: int) -> Scenario:
    """The scenario with a new planning year.

    If a total was typed, the year has that many cars and nothing else. Otherwise its fleet comes from the
    other years. A warning tells the visitor of any value that was filled in.
    """
    total = st.session_state[_NEW_TOTAL]
    fleet = context.scenario.fleet
    if year in fleet:
        raise InputError(message("assumptions.year_taken", year=year))
    vehicles = fleet_between(fleet, year) if total is None else Fleet(cars=total)
    scenario = with_year(context.scenario, year, vehicles)
    if total is None:
        context.visit.warnings += (message("assumptions.filled_in", year=year, **dict(vehicles)),)
    if min(fleet) < year < max(fleet):
        capacity = capacity_in(scenario.networks[context.network], year)
        context.visit.warnings += (message("assumptions.size_filled_in", capacity=capacity),)
    bring_into_view(year, sorted(fleet))
    return scenario


def _remove_year(context: Context, year: int) -> None:
    if context.scenario.fleet.keys() - {year}:
        context.set_scenario(without_year(context.scenario, year))
