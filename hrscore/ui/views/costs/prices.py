"""The fields that change the prices. None of them changes a plan."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hrscore.cost_settings import (
    MAX_COST_FACTOR,
    MAX_PRICE_USD,
    MAX_SIZE_KG,
    MAX_SIZES,
    CostSettings,
    StationSize,
)
from hrscore.costs.factors import cost_regions, site_factors
from hrscore.costs.sizing import Catalogue
from hrscore.errors import InputError
from hrscore.inputs.korea.provinces import region_name
from hrscore.report.money import Unit
from hrscore.report.words import short_number, significant, with_unit
from hrscore.scenario import Scenario
from hrscore.texts import message
from hrscore.ui.state import Context
from hrscore.ui.widgets import controls
from hrscore.ui.widgets.controls import Setting, as_share, attempt, in_percent

_DEFAULTS = CostSettings()
#: The defaults are round in won, so in dollars they would run on for ever.
_DIGITS = 4
_REMOVE_PX = 28
#: By setting: its lowest and highest value and its step, in percent.
_PERCENTS = {
    "surcharge": (0, 1000, 5.0),
    "discount_rate": (0, 100, 0.5),
    "low_factor": (0, 100, 5.0),
    "high_factor": (100, 1000, 5.0),
    "margin_spread": (0, 100, 5.0),
}


def edit_currency(context: Context) -> None:
    currency = context.money.currency
    names = {name: context.t(f"names.currency_{name}") for name in ("krw", "usd")}
    change = partial(_with, context, "currency")
    controls.one_of(
        context, st.segmented_control, context.t("names.currency"), names, "currency", currency, change
    )
    if currency == "krw":
        with st.container(width=210):
            edit_number(context, "krw_per_usd", 1, 100_000, 10.0)


def edit_number(context: Context, field: str, low: float, high: float, step: float) -> None:
    controls.number(context, _setting(context, field, float, float), low, high, step)


def edit_percent(context: Context, field: str) -> None:
    controls.number(context, _setting(context, field, in_percent, as_share, "%"), *_PERCENTS[field])


def edit_amount(context: Context, field: str) -> None:
    unit, name = context.money.unit, context.t(f"names.{field}")
    setting = _setting(
        context, field, partial(unit.about, digits=_DIGITS), partial(_price_usd, unit, name), unit.name
    )
    controls.amount(context, setting, signed=True)


def edit_sizes(context: Context) -> None:
    t, sizes, unit = context.t, context.scenario.costs.sizes, context.money.large_unit
    with st.container(key="sizes", gap="xsmall"):
        with _row():
            st.caption(t("columns.size_kg_per_day"), width="stretch")
            st.caption(t("costs.price_in", unit=unit.name), width="stretch")
            st.space(_REMOVE_PX)
        for position, size in enumerate(sizes):
            _edit_size(context, position, size, unit)
    with st.container(horizontal=True):
        add, reset = partial(_with_another_size, context), partial(_with, context, "sizes")
        st.button(
            t("costs.add_size"),
            disabled=len(sizes) >= MAX_SIZES,
            on_click=attempt,
            args=(context, add, sizes[-1]),
        )
        st.button(
            t("costs.reset_sizes"),
            type="tertiary",
            disabled=sizes == _DEFAULTS.sizes,
            on_click=attempt,
            args=(context, reset, _DEFAULTS.sizes),
        )
    useful = Catalogue.of(context.scenario.costs).kg_per_day
    if unused := [short_number(size.kg_per_day) for size in sizes if size.kg_per_day not in useful]:
        st.caption(t("costs.never_built", sizes=", ".join(unused)))


def edit_region_factors(context: Context) -> None:
    factors = context.scenario.costs.region_factors
    names = {region: region_name(region, context.language) for region in cost_regions(context.dataset)}

    def with_regions(regions: list[str]) -> Scenario:
        return context.scenario.with_costs(
            region_factors={region: factors.get(region, 1) for region in regions}
        )

    def with_factor(region: str, factor: float) -> Scenario:
        return context.scenario.with_costs(
            region_factors={**context.scenario.costs.region_factors, region: factor}
        )

    controls.several_of(
        context, context.t("costs.regions"), names, "cost-regions", list(factors), with_regions
    )
    for region, factor in factors.items():
        label, why = (
            context.md("costs.factor_of", region=names.get(region, region)),
            context.t("costs.factor_help"),
        )
        setting = Setting(f"cost-factor-{region}", label, why, factor, 1, partial(with_factor, region))
        controls.number(context, setting, 0, MAX_COST_FACTOR, 0.1)
    if own := site_factors(context.dataset):
        st.caption(context.t("costs.own_factors", count=len(own)))


def _setting(
    context: Context,
    field: str,
    shown: Callable[[float], float],
    held: Callable[[float], float],
    unit: str = "",
) -> Setting:
    default, name = getattr(_DEFAULTS, field), context.t(f"names.{field}")
    return Setting(
        f"costs-{field}",
        with_unit(name, unit, context.language) if unit else name,
        context.t(f"costs.help_{field}"),
        shown(getattr(context.scenario.costs, field)),
        shown(default),
        lambda typed: _with(context, field, default if typed == shown(default) else held(typed)),
    )


def _with(context: Context, field: str, value: object) -> Scenario:
    return context.scenario.with_costs(**{field: value})


def _price_usd(unit: Unit, name: str, typed: float) -> float:
    if typed < 0:
        raise InputError(message("costs.negative_price", name=name))
    if typed * unit.usd > MAX_PRICE_USD:
        raise InputError(message("costs.huge_price", name=name))
    return significant(typed * unit.usd, 12)


def _edit_size(context: Context, position: int, size: StationSize, unit: Unit) -> None:
    def with_size(*instead: StationSize) -> Scenario:
        others = [each for each in context.scenario.costs.sizes if each != size]
        return context.scenario.with_costs(sizes=[*others, *instead])

    def with_kg(kg: float) -> Scenario:
        if not 0 < kg <= MAX_SIZE_KG:
            raise InputError(message("costs.bad_size", row=position + 1, limit=MAX_SIZE_KG))
        return with_size(size.replace(kg_per_day=kg))

    def with_price(typed: float) -> Scenario:
        return with_size(size.replace(cost_usd=_price_usd(unit, name, typed)))

    t, kg = context.t, short_number(size.kg_per_day, 6)
    name = t("costs.price_of", kg=kg)
    look: dict[str, Any] = {"signed": True, "label_visibility": "collapsed"}
    with _row():
        label = t("costs.size_number", row=position + 1)
        controls.typed(context, f"size-{position}", label, size.kg_per_day, with_kg, **look)
        label, price = with_unit(name, unit.name, context.language), unit.about(size.cost_usd, _DIGITS)
        controls.typed(context, f"size-price-{position}", label, price, with_price, **look)
        st.button(
            "✕",
            key=f"size-remove-{position}",
            help=t("costs.remove_size", kg=kg),
            type="tertiary",
            width=_REMOVE_PX,
            disabled=len(context.scenario.costs.sizes) == 1,
            on_click=attempt,
            args=(context, lambda _: with_size(), None),
        )


def _row() -> DeltaGenerator:
    """Not columns, which a phone would stack."""
    return st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center")


def _with_another_size(context: Context, largest: StationSize) -> Scenario:
    """Twice the largest at twice its price: no better than two of them, until the visitor says otherwise."""
    larger = StationSize(kg_per_day=2 * largest.kg_per_day, cost_usd=2 * largest.cost_usd)
    return context.scenario.with_costs(sizes=[*context.scenario.costs.sizes, larger])
