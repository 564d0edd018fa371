"""The column mapper: which column holds which field, by its header, by its cells, or as the user says."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, product
from typing import Self

from hrscore.core.texts import Message, message
from hrscore.inputs.reading import Records, Sheet, examples, records_at
from hrscore.inputs.reading.records import HEADER_SEARCH_ROWS
from hrscore.inputs.reading.sheet import Row, columns_headed, plain

#: Header by field, as the user says. None leaves the field out.
Headers = Mapping[str, str | None]
#: Judges the cells of a column. The table has the fields that were found before.
CellTest = Callable[["Table", int], bool]

_MOST_SEARCHED_COLUMNS = 255
_WORD_OR_YEAR = re.compile(r"[^\W\d]|^\W*\d\W?\d{3}")


@dataclass(frozen=True)
class Field:
    """Something that a column may hold, and how to recognise it. Patterns are for ``plain`` headers."""

    name: str
    #: A header that is read as this field, for messages.
    example: str
    #: Patterns, best first.
    headers: tuple[str, ...]
    #: Vaguer headers, tried with ``name`` on the columns that no field has claimed by its own ``headers``.
    fallback: tuple[str, ...] = ()
    #: A column under one of ``headers`` is taken only if its cells pass this.
    fits: CellTest | None = None
    #: A column whose cells pass this is taken under any header, if no header names the field.
    shows: CellTest | None = None
    #: Part of a header that may be this field, but is too unsure to be read as it.
    hint: str = ""
    #: Whether every column that matches is read, such as a road address and a lot address.
    several: bool = False
    #: Whether a file may have a column for each year or month, of which the latest is read.
    by_period: bool = False
    #: The key of its label in ``fields.toml``, where that is not its name.
    label_key: str = ""

    @property
    def label(self) -> Message:
        return message(f"fields.{self.label_key or self.name}")

    @property
    def pattern(self) -> str:
        return "|".join(self.headers)


@dataclass(frozen=True, eq=False, kw_only=True)
class Table(Records):
    """Records whose columns have been mapped to the fields of one kind of table."""

    #: An own table, such as demand, or an official file, such as stations.
    kind: str
    known: Sequence[Field]
    chosen: Headers
    #: By field: the columns that fit it, the best first.
    columns: dict[str, list[int]] = field(default_factory=dict)
    #: The plain headers of the columns that no field has claimed.
    spare: dict[int, str] = field(default_factory=dict)
    #: The system that the user has named for coordinates that are not degrees.
    crs: str | None = None

    def __bool__(self) -> bool:
        return True  # Even with no rows, so that it is not taken for a table that is missing.

    @property
    def at(self) -> dict[str, int]:
        """By field: the column that is read."""
        return {name: columns[0] for name, columns in self.columns.items()}

    @property
    def is_located(self) -> bool:
        return "point" in self.columns or {"lat", "lon"} <= self.columns.keys()

    def position_column(self, axis: str) -> int:
        return self.at["point" if "point" in self.columns else axis]

    def without(self, names: Iterable[str]) -> Self:
        dropped = set(names)
        return replace(self, columns={n: each for n, each in self.columns.items() if n not in dropped})

    @property
    def header_list(self) -> str:
        return examples(filter(None, self.headers), 12)

    def needed(self, name: str) -> int:
        """The column of a field without which the table cannot be read."""
        if name not in self.columns:
            example = next(each.example for each in self.known if each.name == name)
            raise self.error("korea.no_column", column=example, field=name, found=self.header_list)
        return self.columns[name][0]

    def read_columns(self, name: str) -> list[int]:
        """All of a field's columns if it may have several, or else the best. Empty if it has none."""
        is_several = any(each.several for each in self.known if each.name == name)
        return self.columns.get(name, [])[: None if is_several else 1]

    def texts(self, name: str) -> list[str]:
        """The cells of a field, or blanks if the table lacks it."""
        return self.text(self.at[name]) if name in self.columns else [""] * len(self)

    def all_texts(self, name: str) -> list[list[str]]:
        """As ``texts``, for each column of a field that may have several."""
        return list(map(self.text, self.read_columns(name))) or [self.texts(name)]


def find_header(sheet: Sheet, known: Sequence[Field], chosen: Headers) -> Records:
    """The records under the row near the top that names the most fields."""
    top = sheet.head(HEADER_SEARCH_ROWS)
    scores = [fields_named(row, known, chosen) for row in top]
    if max(scores) >= 2:
        return records_at(sheet, scores.index(max(scores)))
    # A title is narrower than the table, and a row whose last cells are blank is narrower than its header.
    usual = sheet.usual_width(len(top))
    return records_at(sheet, next(at for at, width in enumerate(sheet.filled) if width >= usual))


def fields_named(row: Row, known: Sequence[Field], chosen: Headers) -> int:
    """How well a row would do as the header. A header that the user has named counts twice."""
    headers = set(_plain_headers(row).values()) - {""}
    patterns = (re.compile("|".join((*each.headers, *each.fallback, plain(each.name)))) for each in known)
    named = sum(any(map(pattern.fullmatch, headers)) for pattern in patterns)
    return named + 2 * sum(plain(header or "") in headers for header in chosen.values())


def map_columns(records: Records, kind: str, known: Sequence[Field], chosen: Headers) -> Table:
    """Give each column to at most one field, the surest evidence first, and put the user's choices on top."""
    parts = records.sheet, records.headers, records.header_at, records.rows_at, records.findings
    table = Table(*parts, kind=kind, known=known, chosen=chosen, spare=_plain_headers(records.headers))
    for search, each in product((_by_header, _by_fallback, _by_cells), known):
        if each.name not in table.columns and (found := search(each, table)):
            if each.by_period:
                periods = dict(zip(found, period_numbers([table.headers[at] for at in found]), strict=True))
                found.sort(key=periods.__getitem__, reverse=True)
            table.columns[each.name] = found
            for column in found:
                del table.spare[column]
    return _with_choices(table)


def period_numbers(periods: Sequence[str]) -> list[tuple[int, ...]]:
    """Years or months as numbers that sort by time: (2025, 9) for 2025년 09월."""
    if any(re.search(r"\d{4}\.0\d", period) for period in periods):
        # Beside 2025.09, 2025.1 is October as a spreadsheet writes it.
        periods = [re.sub(r"(\d{4}\.1)(?![\d/])", r"\g<1>0", period) for period in periods]
    return [tuple(map(int, re.findall(r"\d{1,8}", period))) for period in periods]


def _plain_headers(row: Row) -> dict[int, str]:
    """By column. A figure counts as no header: a wide matrix has too many to try every pattern on."""
    return {column: plain(cell) if _WORD_OR_YEAR.search(cell) else "" for column, cell in enumerate(row)}


def _headed(table: Table, pattern: str) -> list[int]:
    return [column for column, header in table.spare.items() if header and re.fullmatch(pattern, header)]


def _by_header(field: Field, table: Table) -> list[int]:
    ranks = (
        [column for column in _headed(table, pattern) if not field.fits or field.fits(table, column)]
        for pattern in field.headers
    )
    return list(dict.fromkeys(chain(*ranks))) if field.several else next(filter(None, ranks), [])


def _by_fallback(field: Field, table: Table) -> list[int]:
    own_name = () if re.fullmatch(field.pattern, plain(field.name)) else (plain(field.name),)
    found = next(filter(None, (_headed(table, pattern) for pattern in (*own_name, *field.fallback))), [])
    return found[:1] if field.several else found


def _by_cells(field: Field, table: Table) -> list[int]:
    searched = list(table.spare)[:_MOST_SEARCHED_COLUMNS]
    return next(([column] for column in searched if field.shows and field.shows(table, column)), [])


def _with_choices(table: Table) -> Table:
    named = {name: columns_headed(table.headers, header) for name, header in table.chosen.items() if header}
    taken = set(chain(*named.values()))
    columns = {
        name: [column for column in guessed if column not in taken]
        for name, guessed in table.columns.items()
        if name not in table.chosen
    } | named
    # A confirmed guess changes nothing, though only the first of its columns was shown.
    for name in (each.name for each in table.known if each.several and each.name in named):
        if table.columns.get(name, [])[:1] == named[name]:
            columns[name] = table.columns[name]
    spare = {column: header for column, header in table.spare.items() if column not in taken}
    return replace(table, columns={name: each for name, each in columns.items() if each}, spare=spare)
