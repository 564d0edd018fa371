"""The column mapper: each sheet's guessed table and columns, for the visitor to correct."""

import re
from collections.abc import Mapping, Sequence

import streamlit as st

from hrscore.core.texts import message
from hrscore.inputs.columns.mapper import Headers, Table
from hrscore.inputs.importing import Choices, Upload, guess_columns
from hrscore.inputs.korea.official import KINDS, recognise
from hrscore.inputs.reading import Sheet
from hrscore.inputs.tables.fields import BY_YEAR_FIELDS, ROLES, STATION_FIELDS, Choice, year_of
from hrscore.inputs.tables.mapping import missing_fields
from hrscore.inputs.tables.stations import status_is_in_doubt
from hrscore.inputs.tables.vehicles import DEFAULT_YEAR
from hrscore.scenario import MAX_YEARS
from hrscore.ui.state import Context

_MOST_SHEETS = 12
_FIELD_WIDTH_PX = 150
_TABLE_NAMES = {"demand": "data.table_demand", "sites": "data.table_sites", "travel": "data.table_travel"}
#: Shown only where a column was found for them, or on request.
_RARE_FIELDS = {
    "demand": {"point", "route", "demand", "year", *STATION_FIELDS},
    "sites": {"point", "route", "cost_factor"},
}


def show_mapper(context: Context, uploads: Sequence[Upload], guesses: Mapping[Sheet, str | None]) -> Choices:
    """Draw the mapper for each sheet, and return the visitor's choices where they differ from the guess."""
    choices = {}
    for upload in uploads:
        sheets = upload.sheets[:_MOST_SHEETS]
        if upload.official and guesses[sheets[0]] == upload.official:
            # An official file is read as a whole, so show one sheet. The others are mostly notes.
            sheets = (next((sheet for sheet in upload.sheets if recognise([sheet])), sheets[0]),)
        for sheet in sheets:
            if choice := _show_sheet(context, sheet, guesses[sheet], alone=len(upload.sheets) == 1):
                choices[upload.name, sheet.name] = choice
    return choices


def _show_sheet(context: Context, sheet: Sheet, guess: str | None, *, alone: bool) -> Choice | None:
    # With the headers in the key, a corrected file of the same name starts from a fresh guess.
    key = f"data-map-{hash((sheet.file, sheet.name, guess, *sheet.head(3)))}"
    needs_help = _needs_help(sheet, guess) if guess else alone
    with st.expander(context.md("data.columns_of", sheet=sheet.label), expanded=needs_help):
        options = ["", *ROLES, *KINDS]
        picked = st.selectbox(
            context.t("data.role"),
            options,
            index=options.index(guess or ""),
            format_func=lambda role: _role_name(context, role),
            key=f"{key}-role",
        )
        columns = _show_table(context, guess_columns(sheet, picked), f"{key}-{picked}") if picked else {}
    return Choice(picked or None, columns) if columns or picked != (guess or "") else None


def _needs_help(sheet: Sheet, guess: str) -> bool:
    if guess not in ("demand", "sites"):
        return False
    mapped = guess_columns(sheet, guess)
    return bool(missing_fields(mapped)) or status_is_in_doubt(mapped)


def _role_name(context: Context, role: str) -> str:
    if role in KINDS:
        return context.t("data.official_kind", kind=message(f"korea.kind_{role}"))
    return context.t(_TABLE_NAMES.get(role, "data.not_used"))


def _show_table(context: Context, mapped: Table, key: str) -> Headers:
    guessed = {
        name: mapped.headers[columns[0]]
        for name, columns in mapped.columns.items()
        if len(columns) == 1 or mapped.kind in KINDS
    }
    if mapped.kind == "travel" and missing_fields(mapped):
        st.caption(context.t("data.matrix_help"))
        guessed = {}
    fields, extras = st.container(), st.container()
    rare = _RARE_FIELDS.get(mapped.kind, set()) - mapped.columns.keys()
    if rare and st.toggle(context.t("data.more_fields"), key=f"{key}-more"):
        rare = set()
    labels = {
        each.name: each.label.key
        for each in mapped.known
        if each.name not in rare and each not in BY_YEAR_FIELDS
    }
    labels |= {name: "fields.weight_in" for name in guessed if year_of(name, "weight")}
    with fields:
        picked = _show_fields(context, labels, mapped.headers, guessed, key)
        if mapped.kind == "demand":
            years = {header: year for name, header in guessed.items() if (year := year_of(name))}
            picked |= dict.fromkeys(f"demand_{year}" for year in years.values())
            picked |= _show_years(context, _distinct(mapped.headers), years, key)
    confirm = context.t("data.status_is_hydrogen")
    if (
        mapped.kind in ROLES
        and status_is_in_doubt(mapped)
        and picked["status"]
        and extras.checkbox(confirm, key=f"{key}-hydrogen")
    ):
        guessed.pop("status", None)
    return _changes(picked, guessed)


def _show_fields(
    context: Context, labels: Mapping[str, str], headers: Sequence[str], guessed: Mapping[str, str], key: str
) -> dict[str, str | None]:
    options = ["", *_distinct(headers)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        return {
            name: st.selectbox(
                context.t(label, year=year_of(name, "weight")),
                options,
                index=options.index(guessed.get(name, "")),
                format_func=lambda header: header or context.t("data.no_column"),
                key=f"{key}-{name}",
                width=_FIELD_WIDTH_PX,
            )
            or None
            for name, label in labels.items()
        }


def _distinct(headers: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, headers)))


def _changes(picked: Headers, guessed: Mapping[str, str]) -> Headers:
    return {name: header for name, header in picked.items() if header != guessed.get(name)}


def _show_years(context: Context, headers: list[str], guessed: dict[str, int], key: str) -> dict[str, str]:
    chosen = st.multiselect(
        context.t("data.demand_columns"),
        headers,
        default=list(guessed),
        placeholder=context.t("data.choose_columns"),
        key=f"{key}-years",
    )
    columns: dict[str, str] = {}
    with st.container(horizontal=True):
        for position, header in enumerate(chosen[: MAX_YEARS + 1]):
            in_header = re.search(r"(19|20|21)[0-9]{2}", header)
            year = st.number_input(
                context.md("data.year_of", column=header),
                min_value=1,
                max_value=9999,
                value=guessed.get(header)
                or (int(in_header[0]) if in_header else DEFAULT_YEAR + 10 * position),
                key=f"{key}-year-{header}",
                width=_FIELD_WIDTH_PX,
            )
            if f"demand_{year}" in columns:
                st.warning(context.md("data.year_twice", year=year, column=header))
            columns.setdefault(f"demand_{year}", header)
    return columns
