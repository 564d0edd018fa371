"""From a column map to records: the header is checked, and what is not data is left out with a note."""

import re
from collections.abc import Mapping
from functools import partial

import numpy as np
import pyarrow.compute as pc

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.reading import Findings, Records, examples, records_at
from hrscore.inputs.reading.numerals import Mask
from hrscore.inputs.reading.sheet import columns_headed
from hrscore.inputs.tables.columns import ColumnMap
from hrscore.inputs.tables.fields import FIELDS, Headers, Role, is_field, year_of
from hrscore.inputs.tables.headers import TELLING, plain
from hrscore.scenario import MAX_YEARS

_REMEDIES = {
    "lat": "tables.missing_coordinates",
    "lon": "tables.missing_coordinates",
    "demand_<year>": "tables.missing_vehicles",
    "site_id": "tables.missing_sites",
}
_TELLING_NOTES = {"demand": "tables.telling_demand", "sites": "tables.telling_sites"}


def data_rows(mapped: ColumnMap, findings: Findings, *, coordinates: bool) -> Records:
    """Raises InputError where the sheet cannot be read any further."""
    findings.notes += mapped.sheet.notes
    if faults := _header_faults(mapped, coordinates):
        raise InputError(*faults)
    columns = mapped.columns
    keys = [
        columns[name] for name in ("id", "lat", "lon", "point", "demand_id", "site_id") if name in columns
    ]
    records = rows_under_header(mapped, findings, keys or [columns["name"]])
    short = records.sheet.lengths[records.rows_at] <= max(columns.values())
    records.note_rows("flagged", short, "tables.short_rows")
    return records


def rows_under_header(mapped: ColumnMap, findings: Findings, keys: list[int]) -> Records:
    """``keys`` are the columns that every row of data fills."""
    records = records_at(mapped.sheet, mapped.header_at, findings=findings)
    if mapped.header_at:
        titles = examples(mapped.sheet.row_numbers[: mapped.header_at])
        records.note("left_out", "tables.titles", mapped.header_at, rows=titles)
    records = records.without_remarks()
    records = records.leave_out(_more_headers(records, keys[0]), "tables.more_headers")
    records = records.without_totals(*keys)
    if not len(records):
        raise InputError(message("tables.no_rows", sheet=mapped.sheet.label))
    return records


def note_columns(records: Records, role: Role, used: Mapping[str, int], chosen: Headers) -> None:
    """Say what each column was read as. One that is left out is a warning if it may bear on the answer."""
    headers = records.headers
    renamed = [f"{headers[column]} → {name}" for name, column in used.items() if headers[column] != name]
    if renamed:
        records.note("matched", "tables.renamed", columns=examples(renamed, 50))
    ignored = [
        header or f"#{column + 1}"
        for column, header in enumerate(headers)
        if column not in used.values() and (header or pc.max(records.cells(column)).as_py())
    ]
    declined = {plain(name) for name, header in chosen.items() if header is None}
    telling = [each for each in ignored if re.fullmatch(TELLING.get(role, "$^"), plain(each) or "#")]
    telling = [header for header in telling if plain(header) not in declined]
    if telling:
        records.note("flagged", _TELLING_NOTES[role], columns=examples(telling, 20))
    if ignored := [header for header in ignored if header not in telling]:
        records.note("left_out", "tables.ignored", columns=examples(ignored, 20))


def _header_faults(mapped: ColumnMap, coordinates: bool) -> list[Message]:
    headers, role = mapped.headers, mapped.role
    about = partial(message, sheet=mapped.sheet.label, row=int(mapped.sheet.row_numbers[mapped.header_at]))
    found = examples(filter(None, headers), 12)
    faults = []
    for name, header in mapped.chosen.items():
        if not is_field(role, name):
            known = ", ".join(FIELDS[role] + ("demand_<year>", "weight_<year>") * (role == "demand"))
            faults.append(message("importing.no_such_field", field=name[:40], role=role, known=known))
        elif header and not columns_headed(headers, header):
            faults.append(about("importing.no_such_header", header=header, found=found))
    missing = [name for name in mapped.missing(coordinates=coordinates) if not mapped.chosen.get(name)]
    if missing:
        remedies = [_REMEDIES[name] for name in missing if name in _REMEDIES] or ["tables.missing_other"]
        faults.append(about("tables.missing_column", field=", ".join(missing), found=found))
        faults += [message(key, role=role, field=missing[0]) for key in dict.fromkeys(remedies)]
    faults += [
        about("tables.two_columns", field=name, role=role, found=examples(headers[c] for c in columns))
        for name, columns in mapped.candidates.items()
        # Which of two columns names the ends of a trip is settled by their cells.
        if len(columns) > 1 and name not in ("demand_id", "site_id")
    ]
    if (years := sum(bool(year_of(name, "demand|weight")) for name in mapped.candidates)) > MAX_YEARS:
        faults.append(about("tables.too_many_years", count=years, limit=MAX_YEARS))
    return faults


def _more_headers(records: Records, key: int) -> Mask:
    """The header again, where files were joined, and a row of units right under it."""
    repeats = pc.equal(records.cells(key), records.headers[key]).to_numpy(zero_copy_only=False).copy()
    for position in np.flatnonzero(repeats):
        repeats[position] = records.sheet.row(records.rows_at[position]) == records.headers
    if len(records) > 1:
        first = records.sheet.row(records.rows_at[0])
        no_figures = not any(character.isdigit() for cell in first for character in cell)
        repeats[0] |= no_figures and first[key][:1] in ("", "(", "[", "-")
    return repeats
