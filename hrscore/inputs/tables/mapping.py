"""The columns of a demand, sites or travel table, and what its header must have."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.columns.coordinates import with_one_position
from hrscore.inputs.columns.mapper import Headers, Table, find_header, map_columns
from hrscore.inputs.columns.rows import choice_faults, data_rows
from hrscore.inputs.reading import Findings, Sheet, examples, plain
from hrscore.inputs.tables.fields import BY_YEAR_FIELDS, FIELDS, Role, is_vehicles, is_weight, year_of
from hrscore.scenario import MAX_YEARS

_REMEDIES = {
    "lat": "tables.missing_coordinates",
    "lon": "tables.missing_coordinates",
    "demand_<year>": "tables.missing_vehicles",
    "site_id": "tables.missing_sites",
}


def map_table(sheet: Sheet, role: Role, chosen: Headers | None = None, *, weighted: bool = False) -> Table:
    """A table that has both vehicles and weights gives its vehicles, unless ``weighted`` asks for weights."""
    known, chosen = FIELDS[role], chosen or {}
    table = with_one_position(map_columns(find_header(sheet, known, chosen), role, known, chosen))
    table = table if "status" in table.columns else table.without(["fuel"])  # It only qualifies a status.
    return _with_one_amount(_with_years(table), weighted) if role == "demand" else table


def years_of(table: Table) -> list[int]:
    """The years that have a column of vehicles."""
    return sorted(year for year in map(year_of, table.columns) if year)


def amounts_of(table: Table) -> list[str]:
    """The fields that hold vehicles or weights."""
    return [name for name in table.columns if is_vehicles(name) or is_weight(name)]


def missing_fields(table: Table, *, coordinates: bool = False) -> list[str]:
    """The required fields that have no column. Latitude and longitude come together or not at all."""
    found, absent = table.columns.keys(), []
    if table.kind == "travel":
        return [each.name for each in table.known if each.name not in found]
    if not table.is_located and (coordinates or found & {"lat", "lon"}):
        absent = [name for name in ("lat", "lon") if name not in found]
    elif not table.is_located and not found & {"id", "name"}:
        absent = ["id"]
    return absent + ["demand_<year>"] * (table.kind == "demand" and not amounts_of(table))


def table_rows(table: Table, findings: Findings, *, coordinates: bool = False) -> Table:
    """The rows of data. Raises InputError where the sheet cannot be read any further."""
    findings.notes += table.sheet.notes
    if faults := [*choice_faults(table), *_header_faults(table, coordinates)]:
        raise InputError(*faults)
    at = table.at
    keys = [at[name] for name in ("id", "lat", "lon", "point", "demand_id", "site_id") if name in at]
    table = data_rows(table, findings, *keys or [at["name"]], totals=True)
    table.note_rows("flagged", table.sheet.lengths[table.rows_at] <= max(at.values()), "tables.short_rows")
    return table


def _header_faults(table: Table, coordinates: bool) -> Iterator[Message]:
    headers, role = table.headers, table.kind
    about = partial(message, sheet=table.sheet.label, row=int(table.sheet.row_numbers[table.header_at]))
    lacking = missing_fields(table, coordinates=coordinates)
    if missing := [name for name in lacking if not table.chosen.get(name)]:
        remedies = [_REMEDIES[name] for name in missing if name in _REMEDIES] or ["tables.missing_other"]
        yield about("tables.missing_column", field=", ".join(missing), found=table.header_list)
        yield from (message(key, role=role, field=missing[0]) for key in dict.fromkeys(remedies))
    for name, columns in table.columns.items():
        # Which of two columns names the ends of a trip is settled by their cells.
        if len(columns) > 1 and name not in ("demand_id", "site_id"):
            found = examples(headers[column] for column in columns)
            yield about("tables.two_columns", field=name, role=role, found=found)
    if (years := sum(bool(year_of(name, "demand|weight")) for name in table.columns)) > MAX_YEARS:
        yield about("tables.too_many_years", count=years, limit=MAX_YEARS)


def _with_years(table: Table) -> Table:
    """Give each column that was taken for demand_<year> or weight_<year> the year in its header."""
    by_year: dict[str, list[int]] = {}
    for field in BY_YEAR_FIELDS:
        for column in table.columns.get(field.name, ()):
            found = re.fullmatch(field.pattern, plain(table.headers[column]))
            year = int(next(filter(None, found.groups()))) if found else 0
            if year and (name := field.name.replace("<year>", str(year))) not in table.chosen:
                by_year.setdefault(name, []).append(column)
    return replace(table, columns=by_year | table.columns).without(each.name for each in BY_YEAR_FIELDS)


def _with_one_amount(table: Table, weighted: bool) -> Table:
    """Of vehicles and weights, by year or in one column, keep the way that the user chose or the best."""
    ways = [
        [name for name in table.columns if (year_of(name, kind) if by_year else name == kind)]
        for kind in ("demand", "weight")[:: -1 if weighted else 1]
        for by_year in (True, False)
    ]
    ranked = sorted(filter(None, ways), key=lambda way: not any(map(table.chosen.get, way)))
    table = table.without(name for way in ranked[1:] for name in way)
    return table if table.columns.keys() & {"demand", "weight"} else table.without(["year"])
