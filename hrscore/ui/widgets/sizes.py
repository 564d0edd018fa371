"""The editor for the catalogue of station sizes. Rows keep their order while they are edited."""

from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hrscore.analysis.costs.sizing import Catalogue
from hrscore.core.cost_settings import MAX_SIZE_KG, MAX_SIZES, CostSettings, StationSize
from hrscore.core.formatting import short_number
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.output.report import currency
from hrscore.output.report.words import with_unit
from hrscore.scenario import Scenario
from hrscore.ui.state import Context
from hrscore.ui.widgets import controls
from hrscore.ui.widgets.controls import attempt
from hrscore.ui.widgets.prices import DIGITS, price_usd

_DEFAULT_SIZES = CostSettings().sizes
_REMOVE_PX, _BUSES_PX = 28, 48
#: The sizes' kg in the order of their rows. The scenario holds them sorted.
_ORDER = "size-order"


def edit_sizes(context: Context, with_buses: bool = False) -> None:
    """``with_buses`` adds whether each size serves buses, which only an investment asks."""
    t, sizes = context.t, context.scenario.costs.sizes
    with st.container(key="sizes", gap="xsmall"):
        with _row():
            st.caption(t("columns.size_kg_per_day"), width="stretch")
            st.caption(t("costs.price_in", unit=context.money.large_unit.name), width="stretch")
            if with_buses:
                st.caption(t("invest.for_buses"), width=_BUSES_PX)
            st.space(_REMOVE_PX)
        for position, size in enumerate(_rows(context)):
            _edit_size(context, position, size, with_buses)
    with st.container(horizontal=True):
        st.button(
            t("costs.add_size"),
            disabled=len(sizes) >= MAX_SIZES,
            on_click=attempt,
            args=(context, partial(_with_another_size, context), sizes[-1]),
        )
        st.button(
            t("costs.reset_sizes"),
            type="tertiary",
            disabled=sizes == _DEFAULT_SIZES,
            on_click=attempt,
            args=(context, partial(_with_rows, context), list(_DEFAULT_SIZES)),
        )
    useful = Catalogue.of(context.scenario.costs).kg_per_day
    if unused := [short_number(size.kg_per_day) for size in sizes if size.kg_per_day not in useful]:
        st.caption(t("costs.never_built", sizes=", ".join(unused)))


def _rows(context: Context) -> list[StationSize]:
    """The sizes in the order of the last edit, or sorted if something else has since changed them."""
    by_kg = {size.kg_per_day: size for size in context.scenario.costs.sizes}
    order = st.session_state.get(_ORDER, [])
    return [by_kg[kg] for kg in (order if sorted(order) == list(by_kg) else by_kg)]


def _with_rows(context: Context, rows: list[StationSize]) -> Scenario:
    scenario = context.scenario.with_costs(sizes=rows)
    st.session_state[_ORDER] = [size.kg_per_day for size in rows]
    return scenario


def _edit_size(context: Context, position: int, size: StationSize, with_buses: bool) -> None:
    t, unit, kg = context.t, context.money.large_unit, short_number(size.kg_per_day, 6)
    name = t("costs.price_of", kg=kg)

    # These look the row up again: its size and its price may both arrive before the page is redrawn.
    def with_row(*instead: StationSize) -> Scenario:
        rows = _rows(context)
        rows[position : position + 1] = instead
        return _with_rows(context, rows)

    def with_kg(new_kg: float) -> Scenario:
        if not 0 < new_kg <= MAX_SIZE_KG:
            raise InputError(message("costs.bad_size", row=position + 1, limit=MAX_SIZE_KG))
        now = _rows(context)[position]
        won = context.scenario.costs.typed_in_won.get(currency.size_price(now.kg_per_day))
        return currency.remember_won(
            with_row(now.replace(kg_per_day=new_kg)), currency.size_price(new_kg), won
        )

    def with_price(typed: float) -> Scenario:
        now = _rows(context)[position]
        scenario = with_row(now.replace(cost_usd=price_usd(unit, name, typed)))
        return currency.remember_won(
            scenario, currency.size_price(now.kg_per_day), context.money.won(typed, unit)
        )

    look: dict[str, Any] = {"signed": True, "label_visibility": "collapsed"}
    with _row():
        label = t("costs.size_number", row=position + 1)
        controls.typed(context, f"size-{position}", label, size.kg_per_day, with_kg, **look)
        label, price = with_unit(name, unit.name, context.language), unit.about(size.cost_usd, DIGITS)
        controls.typed(context, f"size-price-{position}", label, price, with_price, **look)
        if with_buses:
            controls.switch(
                context,
                f"size-buses-{position}",
                t("invest.size_for_buses", kg=kg),
                size.serves_buses,
                lambda on: with_row(_rows(context)[position].replace(buses=on)),
                None,
                label_visibility="collapsed",
                width=_BUSES_PX,
            )
        st.button(
            "✕",
            key=f"size-remove-{position}",
            help=t("costs.remove_size", kg=kg),
            type="tertiary",
            width=_REMOVE_PX,
            disabled=len(context.scenario.costs.sizes) == 1,
            on_click=attempt,
            args=(context, lambda _: with_row(), None),
        )


def _row() -> DeltaGenerator:
    """A container for one row. ``st.columns`` would stack its fields on a phone."""
    return st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center")


def _with_another_size(context: Context, largest: StationSize) -> Scenario:
    """Add a size twice the largest at twice its price, which saves nothing until the visitor edits it."""
    larger = largest.replace(kg_per_day=2 * largest.kg_per_day, cost_usd=2 * largest.cost_usd)
    return _with_rows(context, [*_rows(context), larger])
