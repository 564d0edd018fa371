"""What the Data page asks if the files do not say: the fleet, a coordinate system, the unit of travel."""

import streamlit as st

from hrscore.core.texts import Message
from hrscore.inputs.tables.travel.costs import UNITS
from hrscore.inputs.tables.vehicles import DEFAULT_YEAR
from hrscore.output.report.words import unit_name
from hrscore.scenario import MAX_VEHICLES, MAX_YEARS
from hrscore.ui.state import Context
from hrscore.ui.widgets.imports import upload_key

#: Offered by name. Any other code can be typed.
_SYSTEMS = (
    "EPSG:5179 · UTM-K",
    "EPSG:5186 · Korea Central Belt 2010",
    "EPSG:5181 · Korea Central Belt",
    "EPSG:5174 · Korean 1985 Modified Central Belt",
    "EPSG:32652 · UTM 52N",
    "EPSG:25832 · ETRS89 UTM 32N",
    "EPSG:2154 · Lambert-93",
    "EPSG:3857 · Web Mercator",
)
_YEARS_APART = 10


def ask_fleet(context: Context, cause: Message) -> dict[int, int]:
    """Ask for the vehicles in each year. Filling in a row adds an empty one for the next year."""
    st.markdown(context.md("data.fleet_question", cause=cause))
    fleet: dict[int, int] = {}
    year = DEFAULT_YEAR - _YEARS_APART
    for row in range(MAX_YEARS):
        with st.container(horizontal=True):
            label, key = context.t("data.fleet_year"), upload_key(f"fleet-year-{row}")
            year = st.number_input(label, 1990, 2199, min(year + _YEARS_APART, 2199), key=key, width=150)
            total = st.number_input(
                context.t("data.fleet_total", year=year),
                min_value=0,
                max_value=MAX_VEHICLES,
                value=None,
                step=1000,
                placeholder=context.t("data.fleet_more" if row else "data.fleet_example"),
                key=upload_key(f"fleet-total-{row}"),
                width=300,
            )
        if total is None:
            break
        if year in fleet:
            st.warning(context.t("data.fleet_twice", year=year))
        fleet.setdefault(year, total)
    return fleet


def ask_crs(context: Context, sheet: Message, found: str) -> str | None:
    st.markdown(context.md("data.crs_question", sheet=sheet, found=found))
    picked = st.selectbox(
        context.t("data.crs"),
        _SYSTEMS,
        index=None,
        placeholder=context.t("data.crs_example"),
        help=context.t("data.crs_help"),
        accept_new_options=True,
        key=upload_key("crs"),
    )
    return picked.partition(" · ")[0] if picked else None


def ask_travel_unit(context: Context) -> str | None:
    return st.selectbox(
        context.t("data.travel_unit"),
        list(UNITS),
        index=None,
        format_func=lambda unit: unit_name(unit, context.language),
        placeholder=context.t("data.from_header"),
        key=upload_key("travel-unit"),
    )
