"""The sidebar's settings of one network."""

from collections.abc import Mapping
from functools import partial
from typing import Any, get_args

import streamlit as st

from hrscore.core.travel import measure_of
from hrscore.errors import InputError
from hrscore.models.coverage.demand.build import planning_years
from hrscore.models.coverage.demand.capacity import capacity_in, vehicles_per_station
from hrscore.output.report import currency
from hrscore.output.report.words import unit_name
from hrscore.scenario import GIVEN_FIELDS, NOTHING_GIVEN, NetworkSettings, Priority, Scenario, in_year
from hrscore.ui.state import Context
from hrscore.ui.state.visit import default_scenario
from hrscore.ui.widgets import controls
from hrscore.ui.widgets.controls import Setting, as_share, in_percent

_TARGETS = {
    "share": "sidebar.by_share",
    "stations": "sidebar.by_count",
    "add": "sidebar.by_add",
    "budget_usd": "sidebar.by_budget",
}
#: For each target but the share: the label of a year's field, and its help.
_LIMITS = {
    "stations": ("sidebar.count_in", "sidebar.count_help"),
    "add": ("sidebar.add_by", "sidebar.add_help"),
    "budget_usd": ("sidebar.budget_by", "sidebar.budget_help"),
}
#: The sliders reach this many times the default.
_TRAVEL_RANGE = 3
_CAPACITY_RANGE = 3
FIRST_FLOOR = 0.7
FIRST_DISCOUNT_RATE = 0.045


class NetworkPanel:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._t = context.t
        self._settings = context.settings
        self._defaults = default_scenario(context.dataset).networks.get(context.network, NetworkSettings())
        self._years = planning_years(context.dataset, context.scenario)

    def show_target(self) -> None:
        settings = self._settings
        if settings.hand_picked is not None:
            st.caption(self._t("sidebar.hand_picked"))
            return
        target = next((field for field in GIVEN_FIELDS if getattr(settings, field)), "share")
        controls.one_of(
            self._context,
            st.segmented_control,
            self._t("sidebar.target"),
            {name: self._t(label) for name, label in _TARGETS.items()},
            self._key("target"),
            target,
            self._aim_at,
            help=self._t("sidebar.target_help"),
            width="stretch",
        )
        if target != "share":
            self._limits_by_year(target, *_LIMITS[target])
            self.show_priority("priority", width="stretch")
        if not settings.given or any(in_year(settings.given, year) is None for year in self._years):
            self._percent("gamma", "sidebar.gamma", "sidebar.gamma_help", self._defaults.gamma, 10, 100, 1)

    def show_priority(self, key: str, **look: Any) -> None:
        if self._settings.backstop is not None:
            controls.one_of(
                self._context,
                st.segmented_control,
                self._t("sidebar.priority"),
                {name: self._t(f"names.priority_{name}") for name in get_args(Priority)},
                self._key(key),
                self._settings.priority,
                lambda priority: self._with(priority=priority),
                help=self._t("sidebar.priority_help"),
                **look,
            )

    def adding(self, year: int, stations: float | None) -> Scenario:
        """The scenario with this many new stations by a year, in place of any other count or budget."""
        before = self._context.settings.add or {year: 0}
        add: dict[int, float | None] = {each: in_year(before, each) for each in self._years}
        for later, count in add.items():
            # Counts are cumulative, so a later year changes too, unless it adds more of its own or has no
            # count.
            if later > year and count is not None and stations is not None:
                add[later] = stations if count == add[year] else max(count, stations)
        add[year] = stations
        return self._with(**{**NOTHING_GIVEN, "add": add})

    def show_travel_limits(self) -> None:
        defaults = self._defaults
        self._travel("reach", "sidebar.reach", "sidebar.reach_help", defaults.reach)
        backstop = defaults.backstop or 1.5 * self._settings.reach
        if self._switch("backstop", "sidebar.backstop_on", "sidebar.backstop_help", backstop):
            label = f"sidebar.backstop_{measure_of(self._unit())}"
            self._travel("backstop", label, "sidebar.backstop_help", backstop)

    def show_capacities(self) -> None:
        with st.container() if len(self._years) <= 4 else st.expander(self._t("sidebar.capacities")):
            for year in self._years:
                self._capacity(year)

    def show_floor(self) -> None:
        if self._switch("region_floor", "sidebar.floor_on", "sidebar.floor_help", FIRST_FLOOR):
            self._percent("region_floor", "sidebar.floor", "sidebar.floor_help", FIRST_FLOOR, 0, 100, 1)

    def show_look_ahead(self) -> None:
        def change(on: bool) -> Scenario:
            return self._with(look_ahead=on, discount_rate=None)

        label, why = self._t("sidebar.look_ahead"), self._t("sidebar.look_ahead_help")
        controls.switch(self._context, self._key("look_ahead"), label, self._settings.look_ahead, change, why)
        rate, help_key = FIRST_DISCOUNT_RATE, "sidebar.discount_help"
        if self._settings.look_ahead and self._switch("discount_rate", "sidebar.discount_on", help_key, rate):
            self._percent("discount_rate", "sidebar.discount", help_key, rate, 0, 15, 0.5)

    def _key(self, name: str) -> str:
        return f"{self._context.network}-{name}"

    def _with(self, **changes: Any) -> Scenario:
        return self._context.scenario.with_network(self._context.network, **changes)

    def _by_year(self, field: str, year: int, value: float | None) -> dict[int, Any]:
        """A setting by year with one year changed. All are listed, or later ones would inherit it."""
        listed: Mapping[int, Any] = getattr(self._context.settings, field)
        return {each: in_year(listed, each) if listed else None for each in self._years} | {year: value}

    def _aim_at(self, target: str) -> Scenario:
        """The scenario with another kind of target.

        A count or a budget starts at the first year's value in the plan on screen. Later years use the share
        γ.
        """
        shown, first = self._context.current, self._years[0]
        count = shown.solution.plans[0].station_count if shown else 1
        new = max(count - int(shown.problem.existing.sum()), 0) if shown else count
        starts = {"stations": count, "add": new, "budget_usd": new * self._settings.station_cost_usd}
        later = dict.fromkeys(self._years[1:])
        return self._with(
            **{field: {first: n, **later} if field == target else {} for field, n in starts.items()}
        )

    def _limits_by_year(self, field: str, label: str, help_key: str) -> None:
        unit, is_money = self._context.money.large_unit, field == "budget_usd"

        def change(year: int, new: float | None) -> Scenario:
            if field == "add":
                return self.adding(year, new)
            if not is_money:
                return self._with(**{field: self._by_year(field, year, new)})
            scenario = self._with(budget_usd=self._by_year(field, year, new and unit.budget_usd(new)))
            name, won = currency.budget(self._context.network, year), self._context.money.won(new, unit)
            return currency.remember_won(scenario, name, won)

        for year in self._years:
            value = in_year(getattr(self._settings, field), year)
            controls.typed(
                self._context,
                self._key(f"{field}-{year}"),
                self._t(label, year=year, unit=unit.name),
                unit.shown(value) if value and is_money else value,
                partial(change, year),
                placeholder=self._t("sidebar.left_to_share"),
                help=self._t(help_key),
            )

    def _switch(self, field: str, label: str, help_key: str, first_value: float) -> bool:
        """Draw an optional setting's switch and return whether it is on. It starts at ``first_value``."""

        def change(on: bool) -> Scenario:
            return self._with(**{field: first_value if on else None})

        on = getattr(self._settings, field) is not None
        controls.switch(
            self._context, self._key(f"{field}-on"), self._t(label), on, change, self._t(help_key)
        )
        return on

    def _percent(
        self, field: str, label: str, help_key: str, default: float, low: int, high: int, step: float
    ) -> None:
        values = in_percent(getattr(self._settings, field)), in_percent(default)
        texts = self._key(field), self._t(label), self._t(help_key)
        setting = Setting(*texts, *values, lambda percent: self._with(**{field: as_share(percent)}))
        controls.slider(self._context, setting, low, high, step, "%")

    def _travel(self, field: str, label: str, help_key: str, default: float) -> None:
        unit, value = unit_name(self._unit(), self._context.language), getattr(self._settings, field)
        texts = self._key(field), self._t(label, unit=unit), self._t(help_key)
        setting = Setting(*texts, value, default, lambda new: self._with(**{field: new}))
        self._number(setting, 1, round(_TRAVEL_RANGE * default))

    def _number(self, setting: Setting, low: int, high: int) -> None:
        # A user's own tables may be in any unit and of any size, which no slider's range would suit.
        if self._context.network == "custom":
            controls.amount(self._context, setting)
        else:
            controls.slider(self._context, setting, low, high, 1)

    def _unit(self) -> str:
        context = self._context
        try:
            return context.problem_for(context.scenario, context.network).unit
        except InputError:
            return context.current.problem.unit if context.current else "cost"

    def _capacity(self, year: int) -> None:
        specified = vehicles_per_station(in_year(self._settings.specs, year))

        def change(vehicles: int) -> Scenario:
            capacity = self._by_year("capacity", year, None if vehicles == specified else vehicles)
            return self._with(capacity=capacity if any(capacity.values()) else {})

        label, why = self._t("sidebar.capacity_in", year=year), self._t("sidebar.capacity_help")
        value = capacity_in(self._settings, year)
        setting = Setting(self._key(f"capacity-{year}"), label, why, value, specified, change)
        self._number(setting, max(specified // 4, 1), max(_CAPACITY_RANGE * specified, 2))
