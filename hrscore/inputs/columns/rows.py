"""The steps before and after any table is read: finding its rows of data, and saying what was understood."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import pyarrow.compute as pc

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.columns.mapper import Field, Table, find_header, map_columns
from hrscore.inputs.reading import Findings, Understood, examples, excerpt
from hrscore.inputs.reading.reader import read_sheets
from hrscore.inputs.reading.sheet import columns_headed, plain

#: A cell of a row of units.
_UNIT = r"(?i)^\W*(deg(rees?)?|°|도|[천만]?\s?[대명]|km(/h)?|min(utes)?|vehicles|units?|단위|einheit)\W*$"
#: Words which say that figures are in thousands or millions.
_SCALE = (
    r"(?i)(\bin|units?|^|[(\[_,])\W*(thousand|million|tausend|tsd|mio\b|millier|k\W*$)"
    r"|(\bin|\bx|×|'|단위\W*)\s?1?[,. ]?000s?(?![\d,])|(?<![가-힣\d])(천|백?만)\s?[대명]|단위\W*(천|백?만)"
)


def choice_faults(table: Table) -> Iterator[Message]:
    """Why the user's choices cannot be followed."""
    fields, sheet = [each.name for each in table.known], table.sheet.label
    for name, header in table.chosen.items():
        if re.sub(r"_[1-9][0-9]{0,3}$", "_<year>", name) not in fields or "<" in name:
            known = ", ".join(fields)
            yield message("importing.no_such_field", field=name[:40], role=table.kind, known=known)
        elif header and not columns_headed(table.headers, header):
            yield message("importing.no_such_header", sheet=sheet, header=header, found=table.header_list)


def data_rows(table: Table, findings: Findings, *keys: int, totals: bool) -> Table:
    """The rows without titles, remarks, units and repeated headers, and if asked without ``totals``.

    ``keys`` are columns that every row of data fills.
    """
    table, sheet, key = replace(table, findings=findings), table.sheet, keys[0]
    if titles := [at for at in range(table.header_at) if not set(sheet.row(at)) & {*table.headers} - {""}]:
        table.note("left_out", "tables.titles", len(titles), rows=examples(sheet.row_numbers[titles]))
    rows = table.without_remarks()
    _warn_of_scale(table, np.setdiff1d(table.rows_at, rows.rows_at, assume_unique=True)[:20].tolist())
    repeats = pc.equal(rows.cells(key), rows.headers[key]).to_numpy(zero_copy_only=False).copy()
    for position in np.flatnonzero(repeats):  # Where files were joined.
        repeats[position] = sheet.row(rows.rows_at[position]) == rows.headers
    rows = rows.leave_out(repeats, "tables.more_headers")
    if len(rows) > 1 and _are_units(first := sheet.row(rows.rows_at[0]), key):
        units = (f"{header}: {cell}" for header, cell in zip(rows.headers, first, strict=True) if cell)
        rows.warn("meaning.unit_row", 1, row=int(rows.row_numbers[0]), units=examples(units))
        rows = replace(rows, rows_at=rows.rows_at[1:])
    rows = rows.without_totals(*keys) if totals else rows
    if not len(rows):
        raise InputError(message("tables.no_rows", sheet=sheet.label))
    return rows


def find_table(
    name: str, content: bytes, kind: str, known: Sequence[Field], required: Sequence[str], findings: Findings
) -> Table:
    """The data rows of the first sheet of a file that has the required fields."""
    sheets = read_sheets(name, content)
    tables = [map_columns(find_header(sheet, known, {}), kind, known, {}) for sheet in sheets]
    for table in (table for table in tables if table.columns.keys() >= set(required)):
        findings.notes += table.sheet.notes
        return data_rows(table, findings, table.at[required[0]], totals=True)
    needed, found = ", ".join(required), tables[0].header_list
    raise InputError(message(f"importing.not_{kind}", file=name, needed=needed, found=found))


def report(table: Table, kept: int, totals: Mapping[str, int] | None = None, telling: str = "") -> None:
    """Say what each column was read as, and how many rows were kept.

    A column that is not read is a warning if its header hints at a missing field or matches ``telling``.
    """
    sheet, headers = table.sheet, table.headers
    roles = {at: name for name in table.columns for at in table.read_columns(name)}
    columns = tuple((header or f"#{at + 1}", roles.get(at)) for at, header in enumerate(headers))
    rows = len(sheet) - table.header_at - 1
    understood = Understood(sheet.file, sheet.name, table.kind, columns, rows, kept, totals or {})
    table.findings.understood.append(understood)
    if renamed := [f"{header} → {name}" for header, name in columns if name not in (None, header)]:
        table.note("matched", "tables.renamed", columns=examples(renamed, 50))
    lacking = [each for each in table.known if each.hint and each.name not in {*table.columns, *table.chosen}]
    for each, (column, header) in product(lacking, table.spare.items()):
        if column not in roles and re.search(each.hint, header) and table.distinct(column):
            warn_of_unread(table, column, each)
    spare = [at for at, header in enumerate(headers) if at not in roles and (header or table.distinct(at))]
    unread = [columns[at][0] for at in spare]
    waived = {"", *(plain(name) for name, header in table.chosen.items() if header is None)}
    doubtful = [each for each in unread if plain(each) not in waived and re.fullmatch(telling, plain(each))]
    if doubtful:
        table.warn(f"tables.telling_{table.kind}", columns=examples(doubtful, 20))
    if ignored := [header for header in unread if header not in doubtful]:
        table.note("left_out", "tables.ignored", columns=examples(ignored, 20))


def warn_of_unread(table: Table, column: int, field: Field) -> None:
    header = excerpt(table.headers[column]) or str(column + 1)
    values = {"column": header, "label": field.label, "field": field.name, "header": field.example}
    text = message("korea.unread_column", sheet=table.sheet.label, **values)
    if all(note.text != text for note in table.findings.notes):
        table.findings.note("flagged", text, 0)


def _are_units(row: Sequence[str], key: int) -> bool:
    """Whether the row under the header has no figures, and either no key or the name of a unit."""
    if any(re.search(r"\d", re.sub(r"1?[,. ']?000|WGS ?84", "", cell)) for cell in row):
        return False
    return row[key][:1] in ("", "(", "[", "-") or sum(bool(re.match(_UNIT, cell)) for cell in row) > 1


def _warn_of_scale(table: Table, remarks: list[int]) -> None:
    """A title, a footnote, a column of units or the header of the vehicles may say what the figures count."""
    first = table.header_at + 1
    texts = [(at, ",".join(table.sheet.row(at)).strip(",")) for at in (*range(table.header_at), *remarks)]
    texts += [(table.header_at, table.headers[at]) for name, at in table.at.items() if "weight" not in name]
    units = [(first, cell) for at in table.headed("units?|단위") for cell in table.distinct(at)[:1]]
    for at, text in texts + units:
        if re.search(_SCALE, text[:200]) or ((at, text) in units and re.match("kg|t\\b|ton|톤", text)):
            table.warn("meaning.scale", row=int(table.sheet.row_numbers[at]), text=excerpt(text, 80))
