"""What files may not say: their encoding, year, fleet, coordinate system, and unit or range of travel."""

from typing import Any

import streamlit as st

from hrscore.core.texts import Message
from hrscore.geography.roads.times import MAX_WITHIN_MIN, WITHIN_MIN
from hrscore.inputs.meaning.amounts import fleet_warnings
from hrscore.inputs.tables.travel.costs import UNITS
from hrscore.inputs.tables.vehicles import DEFAULT_YEAR
from hrscore.output.report.words import unit_name
from hrscore.scenario import MAX_VEHICLES, MAX_YEARS
from hrscore.ui.state import Context
from hrscore.ui.uploads.uploader import upload_key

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
_ENCODINGS = ("cp949", "cp1252", "cp1250", "cp1251", "cp1254", "cp932", "gbk", "big5")
_YEARS_APART = 10


def ask_encoding(context: Context) -> str | None:
    return st.selectbox(
        context.t("data.encoding"),
        _ENCODINGS,
        index=None,
        placeholder=context.t("data.detect"),
        help=context.t("data.encoding_help"),
        **_kept("encoding"),
    )


def ask_range(context: Context) -> float:
    label, why = context.t("data.within"), context.t("data.within_help")
    return st.number_input(label, 1.0, MAX_WITHIN_MIN, WITHIN_MIN, 5.0, "%g", help=why, **_kept("within"))


def ask_year(context: Context, has_files: bool) -> int | None:
    return st.number_input(
        context.t("data.as_of"),
        min_value=1990,
        max_value=2100,
        value=None,
        placeholder=context.t("data.all_years" if has_files else "data.another_year"),
        help=context.t("data.as_of_help"),
        **_kept("as-of"),
    )


def ask_fleet(context: Context, cause: Message) -> dict[int, int]:
    """Ask for the vehicles in each year. Filling in a row adds an empty one for the next year."""
    st.markdown(context.md("data.fleet_question", cause=cause))
    fleet: dict[int, int] = {}
    year = DEFAULT_YEAR - _YEARS_APART
    for row in range(MAX_YEARS):
        with st.container(horizontal=True):
            label, kept = context.t("data.fleet_year"), _kept(f"fleet-year-{row}")
            year = st.number_input(label, 1990, 2199, min(year + _YEARS_APART, 2199), width=150, **kept)
            total = st.number_input(
                context.t("data.fleet_total", year=year),
                min_value=0,
                max_value=MAX_VEHICLES,
                value=None,
                step=1000,
                placeholder=context.t("data.fleet_more" if row else "data.fleet_example"),
                width=300,
                **_kept(f"fleet-total-{row}"),
            )
        if total is None:
            break
        if year in fleet:
            st.warning(context.t("data.fleet_twice", year=year))
        fleet.setdefault(year, total)
    context.show_faults(fleet_warnings(fleet), "warning")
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
        **_kept("crs"),
    )
    return picked.partition(" · ")[0] if picked else None


def ask_travel_unit(context: Context) -> str | None:
    return st.selectbox(
        context.t("data.travel_unit"),
        list(UNITS),
        index=None,
        format_func=lambda unit: unit_name(unit, context.language),
        placeholder=context.t("data.from_header"),
        **_kept("travel-unit"),
    )


def _kept(name: str) -> dict[str, Any]:
    """The arguments that keep an answer while a correction takes its question off the page."""
    return {"key": upload_key(name), "persist_state": "page"}
