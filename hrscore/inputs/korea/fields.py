"""Which column of an official file holds which field: by its header, by its cells, or as the user says."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.reading import Records, Sheet, examples, excerpt, fold, records_at
from hrscore.inputs.reading.records import HEADER_SEARCH_ROWS
from hrscore.inputs.reading.sheet import columns_headed

#: Header by field. None leaves the field out.
Chosen = Mapping[str, str | None]

_ROWS_LOOKED_AT = 2_000


@dataclass(frozen=True)
class Field:
    """Patterns are for folded headers."""

    name: str
    #: The publisher's own header, which one of ``patterns`` matches.
    header: str
    #: Best first.
    patterns: tuple[str, ...]
    #: Besides ``name``: headers that are taken where none of ``patterns`` is found.
    english: str = ""
    #: Whether a column with these distinct cells is the field, whatever its header.
    fits: Callable[[Sequence[str]], bool] | None = None
    #: Part of a header that may be this field, but is too unsure to be read as it.
    hint: str = ""
    #: Whether a file may have a column for each year or month.
    by_period: bool = False
    #: Whether a column with this folded header and these distinct cells is something else after all.
    unless: Callable[[str, Sequence[str]], bool] | None = None

    @property
    def label(self) -> Message:
        return message(f"korea.field_{self.name}")

    def columns(self, records: Records) -> list[int]:
        return list(
            dict.fromkeys(column for pattern in self.patterns for column in self._matching(records, pattern))
        )

    def column(self, records: Records) -> int | None:
        best = next(filter(None, (self._matching(records, pattern) for pattern in self.patterns)), None)
        if best is None:
            return None
        return best[latest([records.headers[column] for column in best])] if self.by_period else best[0]

    def needed(self, records: Records) -> int:
        column = self.column(records)
        if column is None:
            found = examples(filter(None, records.headers), 12)
            values = {"column": self.header, "field": self.name, "found": found}
            raise InputError(message("korea.no_column", file=records.sheet.label, **values))
        return column

    def text(self, records: Records) -> list[str]:
        """Blanks where the file lacks the field."""
        column = self.column(records)
        return [""] * len(records) if column is None else records.text(column)

    def _matching(self, records: Records, pattern: str) -> list[int]:
        return [
            column
            for column in records.columns(pattern)
            if not (
                self.unless and self.unless(fold(records.headers[column]), distinct_cells(records, column))
            )
        ]


@dataclass(frozen=True, eq=False, kw_only=True)
class MappedRecords(Records):
    """Readers find a column by the headers that it is read as. Messages still quote the file's own."""

    #: By column, folded. None at all for a column that the user left out.
    read_as: tuple[tuple[str, ...], ...]

    def columns(self, pattern: str) -> list[int]:
        return [
            column
            for column, headers in enumerate(self.read_as)
            if any(re.fullmatch(pattern, header) for header in headers)
        ]


def mapped(records: Records, known: Sequence[Field], chosen: Chosen) -> MappedRecords:
    """The records with a column for as many of the fields as can be found, and the user's choices on top."""
    parts = {part.name: getattr(records, part.name) for part in fields(Records)}
    result = MappedRecords(**parts, read_as=tuple((fold(header),) for header in records.headers))
    for field in known:
        if field.column(result) is None and (column := _guess(field, result, known)) is not None:
            result = MappedRecords(**parts, read_as=_moved(field, column, result))
    for field in (field for field in known if field.name in chosen):
        header, guessed = chosen[field.name], field.column(result)
        # A confirmed guess changes nothing: the reader may use more columns than the one that is shown.
        if guessed is None or records.headers[guessed] != header:
            column = _headed(records, header) if header else None
            result = MappedRecords(**parts, read_as=_moved(field, column, result))
    return result


def likeliest_records(sheet: Sheet, known: Sequence[Field], chosen: Chosen) -> Records:
    """Of a sheet that is not recognised: those under the row that names the most fields."""
    top = sheet.head(HEADER_SEARCH_ROWS)
    scores = [fields_named(row, known, chosen) for row in top]
    if max(scores) >= 2:
        return records_at(sheet, scores.index(max(scores)))
    # A title is narrower than the table, and a row whose last cells are blank is narrower than its header.
    usual = sheet.usual_width(len(top))
    return records_at(sheet, next(at for at, width in enumerate(sheet.filled) if width >= usual))


def fields_named(headers: Sequence[str], known: Sequence[Field], chosen: Chosen) -> int:
    """How well a row would do as the header. One that the user has named counts twice."""
    folded = set(map(fold, headers)) - {""}
    patterns = ("|".join((*field.patterns, _english(field))) for field in known)
    named = sum(any(re.fullmatch(pattern, header) for header in folded) for pattern in patterns)
    return named + 2 * sum(fold(header or "") in folded for header in chosen.values())


def spare_columns(records: Records, known: Sequence[Field]) -> list[int]:
    """Those that no field reads, and that the user has not left out."""
    read = {column for field in known for column in field.columns(records)}
    return [column for column in records.columns(".*") if column not in read]


def distinct_cells(records: Records, column: int) -> list[str]:
    """The texts near the top of a column, which are enough to tell what it holds."""
    cells = records.sheet.column(column, records.rows_at[:_ROWS_LOOKED_AT]).unique().to_pylist()
    return [cell for cell in cells if fold(cell)]


def flag_hinted(records: Records, known: Sequence[Field]) -> None:
    """Warn of each column that may hold a field which the file seems to lack."""
    spare = spare_columns(records, known)
    for field in (field for field in known if field.hint and field.column(records) is None):
        for column in records.columns(f".*({field.hint}).*"):
            if column in spare and distinct_cells(records, column):
                flag_unread(records, column, field)


def flag_unread(records: Records, column: int, field: Field) -> None:
    header = excerpt(records.headers[column]) or str(column + 1)
    values = {"column": header, "label": field.label, "field": field.name, "header": field.header}
    text = message("korea.unread_column", sheet=records.sheet.label, **values)
    if all(note.text != text for note in records.findings.notes):
        records.findings.note("flagged", text, 0)


def latest(periods: Sequence[str]) -> int:
    """The position of the first text that names the latest year or month."""
    if any(re.search(r"\d{4}\.0\d", period) for period in periods):
        # Beside 2025.09, 2025.1 is October as a spreadsheet writes it.
        periods = [re.sub(r"(\d{4}\.1)(?![\d/])", r"\g<1>0", period) for period in periods]
    numbers = [tuple(map(int, re.findall(r"\d{1,8}", period))) for period in periods]
    return numbers.index(max(numbers))


def _english(field: Field) -> str:
    return "|".join(filter(None, (fold(field.name), field.english)))


def _guess(field: Field, records: Records, known: Sequence[Field]) -> int | None:
    spare = spare_columns(records, known)
    found = [column for column in records.columns(_english(field)) if column in spare]
    if not found and field.fits:
        found = [column for column in spare if field.fits(distinct_cells(records, column))]
    return found[0] if found else None


def _moved(field: Field, column: int | None, records: MappedRecords) -> tuple[tuple[str, ...], ...]:
    """What each column is read as, once the field is in this one alone."""
    pattern = "|".join(field.patterns)
    held = field.columns(records)
    read_as = []
    for at, headers in enumerate(records.read_as):
        others = tuple(header for header in headers if not re.fullmatch(pattern, header))
        # A column that was only guessed to be the field loses its own header with it.
        others = others[1:] if at in held and others[:1] == (fold(records.headers[at]),) else others
        read_as.append((*others, fold(field.header)) if at == column else others)
    return tuple(read_as)


def _headed(records: Records, header: str) -> int:
    if columns := columns_headed(records.headers, header):
        return columns[0]
    found = examples(filter(None, records.headers), 12)
    raise InputError(
        message("korea.no_such_header", file=records.sheet.label, header=excerpt(header), found=found)
    )
