"""The column mapper: each sheet's guessed table and columns, for the visitor to correct."""

import re
from collections.abc import Mapping, Sequence

import streamlit as st

from hrscore.core.texts import message
from hrscore.inputs.importing import Choices, Upload
from hrscore.inputs.korea.official import FIELDS as OFFICIAL_FIELDS
from hrscore.inputs.korea.official import guessed_columns, recognise
from hrscore.inputs.reading import Sheet
from hrscore.inputs.tables.columns import ColumnMap, map_columns
from hrscore.inputs.tables.fields import FIELDS, ROLES, STATION_FIELDS, Choice, Headers, as_role, year_of
from hrscore.inputs.tables.status import may_be_other_businesses
from hrscore.inputs.tables.vehicles import DEFAULT_YEAR
from hrscore.scenario import MAX_YEARS
from hrscore.ui.state import Context

_MOST_SHEETS = 12
_FIELD_WIDTH_PX = 150
_TABLE_NAMES = {"demand": "data.table_demand", "sites": "data.table_sites", "travel": "data.table_travel"}
_FIELD_NAMES = {
    "id": "data.field_id",
    "lat": "data.field_lat",
    "lon": "data.field_lon",
    "point": "data.field_point",
    "weight": "data.field_weight",
    "demand": "data.field_demand",
    "year": "data.field_year",
    "status": "data.field_status",
    "name": "data.field_name",
    "region": "data.field_region",
    "route": "data.field_route",
    "speed_kmh": "data.field_speed",
    "existing": "data.field_existing",
    "max_stations": "data.field_max_stations",
    "capacity": "data.field_capacity",
    "opened": "data.field_opened",
    "cost_factor": "data.field_cost_factor",
    "demand_id": "data.field_demand_id",
    "site_id": "data.field_site_id",
    "cost": "data.field_cost",
}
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
        options = ["", *ROLES, *OFFICIAL_FIELDS]
        picked = st.selectbox(
            context.t("data.role"),
            options,
            index=options.index(guess or ""),
            format_func=lambda role: _role_name(context, role),
            key=f"{key}-role",
        )
        columns: Headers = {}
        if role := as_role(picked):
            columns = _show_table(context, map_columns(sheet, role), f"{key}-{role}")
        elif picked:
            headers, guessed = guessed_columns(sheet, picked)
            labels = {name: f"korea.field_{name}" for name in OFFICIAL_FIELDS[picked]}
            columns = _changes(_show_fields(context, labels, headers, guessed, f"{key}-{picked}"), guessed)
    return Choice(picked or None, columns) if columns or picked != (guess or "") else None


def _needs_help(sheet: Sheet, guess: str) -> bool:
    if guess not in ("demand", "sites"):
        return False
    mapped = map_columns(sheet, "demand" if guess == "demand" else "sites")
    return bool(mapped.missing(coordinates=False)) or _status_is_in_doubt(mapped)


def _role_name(context: Context, role: str) -> str:
    if role in OFFICIAL_FIELDS:
        return context.t("data.official_kind", kind=message(f"korea.kind_{role}"))
    return context.t(_TABLE_NAMES.get(role, "data.not_used"))


def _show_table(context: Context, mapped: ColumnMap, key: str) -> Headers:
    guessed = {
        name: mapped.headers[columns[0]] for name, columns in mapped.candidates.items() if len(columns) == 1
    }
    if mapped.role == "travel" and mapped.missing(coordinates=False):
        st.caption(context.t("data.matrix_help"))
        guessed = {}
    fields, extras = st.container(), st.container()
    rare = _RARE_FIELDS.get(mapped.role, set()) - mapped.candidates.keys()
    if rare and st.toggle(context.t("data.more_fields"), key=f"{key}-more"):
        rare = set()
    labels = {name: _FIELD_NAMES[name] for name in FIELDS[mapped.role] if name not in rare}
    labels |= {name: "data.field_weight_in" for name in guessed if year_of(name, "weight")}
    with fields:
        picked = _show_fields(context, labels, mapped.headers, guessed, key)
        if mapped.role == "demand":
            years = {header: year for name, header in guessed.items() if (year := year_of(name))}
            picked |= dict.fromkeys(f"demand_{year}" for year in years.values())
            picked |= _show_years(context, _distinct(mapped.headers), years, key)
    confirm = context.t("data.status_is_hydrogen")
    if _status_is_in_doubt(mapped) and picked["status"] and extras.checkbox(confirm, key=f"{key}-hydrogen"):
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


def _status_is_in_doubt(mapped: ColumnMap) -> bool:
    if "status" not in mapped.columns or "existing" in mapped.columns:
        return False
    return may_be_other_businesses(mapped.distinct_cells(mapped.columns["status"]))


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
