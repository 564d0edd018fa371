"""The column mapper: the column that each field of a sheet is read from, for the visitor to correct."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, count

import streamlit as st

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.importing import guess_columns
from hrscore.inputs.korea.official import KINDS
from hrscore.inputs.reading.findings import Understood
from hrscore.inputs.tables.fields import BY_YEAR_FIELDS, year_of
from hrscore.inputs.tables.mapping import missing_fields
from hrscore.inputs.tables.stations import status_is_in_doubt
from hrscore.inputs.tables.vehicles import DEFAULT_YEAR
from hrscore.scenario import MAX_YEARS
from hrscore.ui.state import Context
from hrscore.ui.uploads.corrections import Reading
from hrscore.ui.uploads.summary import field_label, show_columns, show_unread
from hrscore.ui.widgets.controls import one_of, several_of, switch

_FIELD_WIDTH_PX = 128
#: A field is made wider for a long header, which would be cut off.
_WIDE_FIELD_PX, _LONG_HEADER_BYTES = 2 * _FIELD_WIDTH_PX + 8, 18
_YEARS = range(1990, 2101)


@dataclass(frozen=True)
class _Mapping:
    reading: Reading
    guessed: Table
    #: Each column's header, and its field if it is read.
    columns: Sequence[tuple[str, str | None]]

    @property
    def key(self) -> str:
        return f"{self.reading.key}-{self.guessed.kind}"

    @property
    def headers(self) -> dict[str, str]:
        """The header that is shown for each field. Of several, the one that was chosen or fits best."""
        best = {name: self.guessed.headers[at] for name, at in self.guessed.at.items()} | {
            **self.reading.chosen
        }
        shown: dict[str, str] = {}
        for header, name in self.columns:
            if name and (name not in shown or header == best.get(name)):
                shown[name] = header
        return shown

    @property
    def options(self) -> dict[str, str]:
        read = (header for header, name in self.columns if name)
        return {header: header for header in (*self.guessed.headers, *read) if header}

    @property
    def years(self) -> dict[str, int]:
        """By header: the year whose vehicles the column holds."""
        return {header: year for name, header in self.headers.items() if (year := year_of(name))}


def show_mapper(context: Context, reading: Reading, kind: str, understood: Understood | None) -> None:
    """Draw the fields with their columns: those that were read, or after a refusal those that were tried."""
    guessed = guess_columns(reading.sheet, kind)
    mapping = _Mapping(reading, guessed, understood.columns if understood else _tried(guessed, reading))
    headers = mapping.headers
    # A field whose column the visitor took away stays in view, so that this can be undone.
    in_view = {**headers, **reading.chosen}
    names = [each.name for each in guessed.known if each not in BY_YEAR_FIELDS]
    names += [name for name in in_view if year_of(name, "weight")]
    is_matrix = kind == "travel" and len(headers) < len(names) and not any(reading.chosen.values())
    shown = [] if is_matrix else [name for name in names if name in in_view]
    fields = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        with st.container(gap=None):
            if is_matrix:
                st.caption(context.t("data.matrix_help"))
            else:
                _show_other_columns(context, mapping)
        unfolded = shown != names and _ask_to_unfold(context, mapping, refused=not understood)
    with fields:
        for name in names if unfolded else shown:
            _show_field(context, mapping, name)
        if kind == "demand" and (unfolded or any(map(year_of, in_view))):
            _show_years(context, mapping, unfolded)
    if kind not in KINDS and status_is_in_doubt(guessed) and "status" in headers:
        _confirm_status(context, mapping)


def _show_other_columns(context: Context, mapping: _Mapping) -> None:
    """List the columns that no field shows: a second one of a field, and those that are not read."""
    shown = mapping.headers
    further = [(header, name) for header, name in mapping.columns if name and header != shown[name]]
    show_columns(context, further, mapping.guessed.known)
    show_unread(context, [header for header, name in mapping.columns if not name])


def _ask_to_unfold(context: Context, mapping: _Mapping, *, refused: bool) -> bool:
    """The fields with no column start unfolded where one of them may be the cause of a refusal."""
    guessed, key = mapping.guessed, f"{mapping.key}-more"
    in_doubt = guessed.kind in ("demand", "sites") and (
        bool(missing_fields(guessed)) or any(len(columns) > 1 for columns in guessed.columns.values())
    )
    st.session_state.setdefault(key, refused and (in_doubt or guessed.kind != mapping.reading.guess))
    return st.toggle(context.t("data.more_fields"), key=key)


def _tried(guessed: Table, reading: Reading) -> list[tuple[str, str | None]]:
    """The guess with the visitor's choices on top. In an own table, two columns for a field are none."""
    fields = {
        guessed.headers[columns[0]]: name
        for name, columns in guessed.columns.items()
        if name not in reading.chosen and (len(columns) == 1 or guessed.kind in KINDS)
    } | {header: name for name, header in reading.chosen.items() if header}
    return [(header, fields.get(header)) for header in dict.fromkeys(guessed.headers) if header]


def _show_field(context: Context, mapping: _Mapping, name: str) -> None:
    headers, header = mapping.headers, mapping.headers.get(name, "")

    def change(new: str) -> None:
        # A travel table's columns may have been told by their cells, which stops once one is chosen.
        others = headers if mapping.guessed.kind == "travel" else {}
        kept = {other: its for other, its in others.items() if its != new and its in mapping.guessed.headers}
        mapping.reading.choose_columns(kept | {name: new or None})

    one_of(
        context,
        st.selectbox,
        field_label(name, mapping.guessed.known).render(context.language),
        {"": context.t("data.no_column"), **mapping.options},
        f"{mapping.key}-{name}",
        header,
        change,
        width=_WIDE_FIELD_PX if len(header.encode()) > _LONG_HEADER_BYTES else _FIELD_WIDTH_PX,
    )


def _show_years(context: Context, mapping: _Mapping, unfolded: bool) -> None:
    """Draw the columns of vehicles, and the year of each whose header does not give it."""
    years = mapping.years

    def take(new: Mapping[str, int]) -> None:
        dropped = {f"demand_{year}": None for year in years.values()}
        mapping.reading.choose_columns(dropped | {f"demand_{year}": header for header, year in new.items()})

    def change_columns(headers: Sequence[str]) -> None:
        new = {header: years[header] for header in headers if header in years}
        for header in (header for header in headers if header not in years):
            in_header = map(int, re.findall(r"(?:19|20|21)[0-9]{2}", header))
            likely = chain(in_header, count(DEFAULT_YEAR, 10))
            new[header] = next(year for year in likely if year not in new.values())
        take(new)

    def change_year(header: str, year: int) -> None:
        if year in years.values():
            raise InputError(message("data.year_twice", year=year))
        take(years | {header: year})

    label, key = context.t("data.demand_columns"), f"{mapping.key}-years"
    several_of(context, label, mapping.options, key, list(years), change_columns, width=_WIDE_FIELD_PX)
    for header, year in list(years.items())[: MAX_YEARS + 1]:
        if unfolded or str(year) not in header:
            options = {each: str(each) for each in sorted({*_YEARS, year})}
            label, change = context.md("data.year_of", column=header), partial(change_year, header)
            one_of(
                context, st.selectbox, label, options, f"{key}-{header}", year, change, width=_FIELD_WIDTH_PX
            )


def _confirm_status(context: Context, mapping: _Mapping) -> None:
    """Choosing the column of the status is what says that it is the status of hydrogen stations."""
    reading, header = mapping.reading, mapping.headers["status"]

    def change(confirmed: bool) -> None:
        if confirmed:
            reading.choose_columns({"status": header})
        else:
            reading.withdraw("status")

    label, why = context.t("data.status_is_hydrogen"), context.t("data.status_help")
    switch(context, f"{mapping.key}-hydrogen", label, "status" in reading.chosen, change, why)
