"""The fields that change the prices. None of them changes a plan of the paper's model."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from hrscore.core.cost_settings import MAX_COST_FACTOR, MAX_PRICE_USD, CostSettings
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.geography.cost_factors import cost_regions, site_factors
from hrscore.inputs.korea.provinces import region_name
from hrscore.output.report.currency import remember_won, with_exchange_rate
from hrscore.output.report.money import Unit
from hrscore.output.report.words import with_unit
from hrscore.scenario import Scenario
from hrscore.ui.state import Context
from hrscore.ui.widgets import controls
from hrscore.ui.widgets.controls import Setting, as_share, in_percent

_DEFAULTS = CostSettings()
#: Significant digits shown. The defaults are round numbers in won, but not in dollars.
DIGITS = 4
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
            rate = _setting(context, "krw_per_usd", float, float)
            rate = replace(rate, change=lambda typed: with_exchange_rate(context.scenario, typed))
            controls.number(context, rate, 1, 100_000, 10.0)


def edit_number(context: Context, field: str, low: float, high: float, step: float) -> None:
    controls.number(context, _setting(context, field, float, float), low, high, step)


def edit_percent(context: Context, field: str) -> None:
    controls.number(context, _setting(context, field, in_percent, as_share, "%"), *_PERCENTS[field])


def edit_amount(context: Context, field: str) -> None:
    unit, name = context.money.unit, context.t(f"names.{field}")
    setting = _setting(
        context, field, partial(unit.about, digits=DIGITS), partial(price_usd, unit, name), unit.name
    )

    def change(typed: float) -> Scenario:
        return remember_won(setting.change(typed) or context.scenario, field, context.money.won(typed, unit))

    controls.amount(context, replace(setting, change=change), signed=True)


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


def price_usd(unit: Unit, name: str, typed: float) -> float:
    if typed < 0:
        raise InputError(message("costs.negative_price", name=name))
    if typed * unit.usd > MAX_PRICE_USD:
        raise InputError(message("costs.huge_price", name=name))
    return unit.amount_usd(typed)
