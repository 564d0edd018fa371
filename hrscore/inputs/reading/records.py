"""The rows under a header, read a column at a time, with each fault's file, row and column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Findings, NoteKind, examples, excerpt
from hrscore.inputs.reading.numerals import Mask, Numerals, matches, read_numerals
from hrscore.inputs.reading.sheet import UNSAVED_FORMULA, Row, Sheet, fold, plain

HEADER_SEARCH_ROWS = 30
#: The most faults of one kind that are listed for a column. The rest are only counted.
MOST_LISTED = 20

_TOTAL_WORDS = (
    r"totals?|sum|합\s*계|총\s*계|소\s*계|총\s*합\s*계?|계|전\s*체"
    r"|전\s*국|nationwide|(ins)?gesamt|summe|ensemble"
)
TOTAL_LABEL = rf"(?i)^[^\pL\pN]*((grand|sub)\W?)?({_TOTAL_WORDS})\s*(\(.*\))?[\s:.]*$"
_REMARK = r"(?i)^(#|※|\*|```|~~~|(source|notes?|출처|자료|주|비고)\s*[:)])"
#: In a column that may be blank: a dash as statistics write it, or NULL as GIS programs do.
_NOTHING = r"(?i)^(<?null>?|[^\pL\pN?]*)$"
_SAMPLE_ROWS = 2_000


@dataclass(frozen=True, eq=False)
class Records:
    """The rows of a sheet under one header. A ``position`` counts these rows from 0."""

    sheet: Sheet
    headers: Row
    #: In the sheet: the header's last row, and the rows of data.
    header_at: int
    rows_at: Ints
    findings: Findings
    #: Decimal marks that the file is known to use, as shown by its coordinates.
    proven_marks: frozenset[str] = frozenset()

    def __len__(self) -> int:
        return len(self.rows_at)

    @property
    def row_numbers(self) -> Ints:
        return self.sheet.row_numbers[self.rows_at]

    @property
    def title(self) -> str:
        """The file's name, the sheet's, and all above the header. They may say what a list is of."""
        return " ".join([self.sheet.file, self.sheet.name, *chain(*self.sheet.head(self.header_at))])

    @property
    def sample_rows(self) -> Ints:
        """The rows near the top, which are enough to tell what a column holds."""
        return self.rows_at[:_SAMPLE_ROWS]

    def headed(self, *patterns: str) -> list[int]:
        """The columns whose plain header fully matches a pattern, in the order of the patterns."""
        headers = list(enumerate(map(plain, self.headers)))
        return [column for pattern in patterns for column, header in headers if re.fullmatch(pattern, header)]

    def sample(self, column: int) -> list[str]:
        return self.sheet.column(column, self.sample_rows).to_pylist()

    def distinct(self, column: int) -> list[str]:
        """The different cells of a column's sample rows, without those that hold nothing."""
        cells = self.sheet.column(column, self.sample_rows).unique()
        return cells.filter(~matches(cells, _NOTHING)).to_pylist()

    def select(self, mask: Sequence[bool] | Mask) -> Self:
        return replace(self, rows_at=self.rows_at[np.asarray(mask, dtype=bool)])

    def cells(self, column: int) -> pa.Array:
        self.check_shape()
        return self.sheet.column(column, self.rows_at)

    def text(self, column: int) -> list[str]:
        return self.cells(column).to_pylist()

    def blank(self, column: int) -> Mask:
        return pc.binary_length(self.cells(column)).to_numpy() == 0

    def holds_nothing(self, column: int) -> Mask:
        return matches(self.cells(column), _NOTHING)

    def numbers(
        self,
        column: int,
        *,
        whole: bool = False,
        counts: bool = False,
        low: float | None = None,
        high: float | None = None,
        blank: float | None = None,
        lenient: bool = False,
        unit: str = "",
    ) -> Floats:
        """A column as numbers. A bad cell is NaN and, unless ``lenient``, a fault.

        ``blank`` is the value of a cell that holds nothing, and ``unit`` a pattern that may stand before or
        after a number. In a column of ``counts``, as in one that must be ``whole``, 1,234 is thousands
        unless the file shows that its decimal mark is a comma.
        """
        cells, empty = self.cells(column), self.blank(column) if blank is None else self.holds_nothing(column)
        if unit:
            cells = pc.replace_substring_regex(cells, rf"(?i)^({unit}) *| *({unit})$", "")
        numerals = read_numerals(cells)
        mark = self._decimal_mark(numerals, cells, whole or counts)
        values = numerals.values(mark or ".")
        faults = {
            "reader.blank": empty & (blank is None),
            "reader.not_a_number": np.isnan(values) & ~empty,
            "reader.ambiguous_number": numerals.ambiguous & (mark is None),
            "reader.below": values < (-np.inf if low is None else low),
            "reader.above": values > (np.inf if high is None else high),
            "reader.fraction": (np.abs(values - np.round(values)) > 1e-6) & whole,
        }
        bad = np.zeros(len(self), dtype=bool)
        for key, mask in faults.items():
            if not lenient:
                self.complain_of(mask & ~bad, column, key, low=low, high=high)
            bad |= mask
        values = np.where(bad, np.nan, np.round(values) if whole else values)
        return values if blank is None else np.where(empty, blank, values)

    def _decimal_mark(self, numerals: Numerals, cells: pa.Array, whole: bool) -> str | None:
        """The decimal mark for ambiguous cells such as 1.234, or None if it cannot be told.

        The evidence is the rest of the column, then the other columns, then the kind of file.
        """
        if not numerals.ambiguous.any():
            return "."
        doubtful = cells.filter(numerals.ambiguous)
        has_point, has_comma = (bool(matches(doubtful, mark).any()) for mark in (r"\.", ","))
        if not has_point and whole:
            return "," if (numerals.decimal_marks or self._usual_decimal_marks) == {","} else "."
        if self.sheet.name and not has_comma and "," not in numerals.decimal_marks:
            # A workbook's own numbers arrive with a point, but never end in 0: 35.000 was typed as text.
            if not (whole and matches(doubtful, "0$").any()):
                return "."
            return "," if "," in self._decimal_marks_elsewhere else None
        marks = numerals.decimal_marks or self._decimal_marks_elsewhere
        if len(marks) == 1:
            return next(iter(marks))
        return "." if not has_comma and "," not in marks and self.sheet.delimiter != ";" else None

    @cached_property
    def _decimal_marks_elsewhere(self) -> set[str]:
        return self._decimal_marks(filled=0)

    @cached_property
    def _usual_decimal_marks(self) -> set[str]:
        """The decimal marks of the numeric columns only, so that a remark such as "1,2" does not count."""
        return self._decimal_marks(filled=0.9)

    def _decimal_marks(self, filled: float) -> set[str]:
        """The decimal marks of the columns in which at least the share ``filled`` of cells are numbers."""
        if len(self.proven_marks) == 1:
            return set(self.proven_marks)
        rows, marks = self.sample_rows, set()
        for column in range(self.sheet.width):
            numerals = read_numerals(self.sheet.column(column, rows))
            if np.isfinite(numerals.values(".")).mean() >= filled:
                marks |= numerals.decimal_marks
        return marks

    def place(self, position: int, column: int | None = None) -> Message:
        row = int(self.sheet.row_numbers[self.rows_at[position]])
        if column is None:
            return message("reader.row", sheet=self.sheet.label, row=row)
        header = excerpt(self.headers[column]) or str(column + 1)
        return message("reader.cell", sheet=self.sheet.label, row=row, column=header)

    def complain(self, position: int, column: int | None, text: Message) -> None:
        self.findings.fault(message("reader.at", place=self.place(position, column), fault=text))

    def complain_at(self, positions: Ints, column: int | None, fault_at: Callable[[int], Message]) -> None:
        """Record a fault for each of the first MOST_LISTED positions, and one that counts the rest."""
        for at in positions[:MOST_LISTED]:
            self.complain(at, column, fault_at(at))
        if (more := len(positions) - MOST_LISTED) > 0:
            self.complain(positions[MOST_LISTED], column, message("reader.more", count=more))

    def complain_of(self, mask: Mask, column: int | None, key: str, **values: Any) -> None:
        """Fault the marked rows. The text may quote the cell as ``value``; array ``values`` go by row."""

        def fault_at(at: int) -> Message:
            own = {name: each[at].item() for name, each in values.items() if isinstance(each, np.ndarray)}
            cell = {} if column is None else {"value": excerpt(self.sheet.row(self.rows_at[at])[column])}
            said = "reader.unsaved_cell" if cell.get("value") == UNSAVED_FORMULA else key
            return message(said, **values | own | cell)

        self.complain_at(np.flatnonzero(mask), column, fault_at)

    def check_shape(self) -> None:
        """Refuse rows with more cells than the header, whose values would land in the wrong columns."""
        if self._overlong:
            raise InputError(self._overlong)

    @cached_property
    def _overlong(self) -> Message | None:
        sheet = self.sheet
        if not sheet.delimiter or not len(self):
            return None
        lengths, expected = sheet.lengths[self.rows_at], sheet.lengths[self.header_at]
        named = max((column + 1 for column, header in enumerate(self.headers) if header), default=0)
        spills = (sheet.filled[self.rows_at] > named) | (lengths > np.bincount(lengths).argmax())
        overlong = self.rows_at[(lengths > max(expected, named)) & spills]
        if not len(overlong):
            return None
        split_number = re.search(r"(^|,)\d{1,3},\d{3}(\.\d+)?(,|$)", ",".join(sheet.row(overlong[0])))
        return message(
            "reader.unquoted_commas" if split_number and sheet.delimiter == "," else "reader.overlong",
            sheet=sheet.label,
            rows=examples(sheet.row_numbers[overlong]),
            found=int(sheet.lengths[overlong[0]]),
            expected=int(expected),
            delimiter=repr(sheet.delimiter),
        )

    def note(self, kind: NoteKind, key: str, rows_concerned: int = 0, **values: object) -> None:
        """A note whose text names the ``sheet``."""
        self.findings.note(kind, message(key, sheet=self.sheet.label, **values), rows_concerned)

    def warn(self, key: str, rows_concerned: int = 0, **values: object) -> None:
        self.note("flagged", key, rows_concerned, **values)

    def error(self, key: str, **values: object) -> InputError:
        """A fault that ends the reading, whose text names the ``file``."""
        return InputError(message(key, file=self.sheet.label, **values))

    def refuse(self, key: str, **values: object) -> None:
        """A fault of the whole table, whose text names the ``sheet``."""
        self.findings.fault(message(key, sheet=self.sheet.label, **values))

    def note_rows(self, kind: NoteKind, mask: Mask, key: str, **values: object) -> None:
        """If any row is marked, a note whose text names the ``sheet`` and the ``rows``."""
        if mask.any():
            self.note(kind, key, int(mask.sum()), rows=examples(self.row_numbers[mask]), **values)

    def leave_out(self, mask: Mask, key: str) -> Self:
        """Drop rows, with a note whose text names the ``sheet`` and the ``rows``."""
        self.note_rows("left_out", mask, key)
        return self.select(~mask) if mask.any() else self

    def without_remarks(self) -> Self:
        """Drop footnotes, comments and code fences: rows of one cell that starts like one of those."""
        lone = self.sheet.filled[self.rows_at] == 1
        if self.sheet.width == 1 or not lone.any():
            return self
        return self.leave_out(lone & matches(self.sheet.column(0, self.rows_at), _REMARK), "tables.remarks")

    def without_totals(self, *keys: int) -> Self:
        """Drop rows labelled as totals, and a last row of sums.

        ``keys`` are columns that every real row fills. A station may well be called Total, so a
        labelled row goes only if it leaves one of them blank, or comes last and adds up.
        """
        if not len(self):
            return self
        labelled = np.zeros(len(self), dtype=bool)
        for column in range(self.sheet.width):
            labelled |= matches(self.cells(column), TOTAL_LABEL)
        blanks = np.array([self.blank(key) for key in keys] or [np.ones(len(self), dtype=bool)])
        totals = labelled & blanks.any(axis=0)
        if not totals[-1] and (labelled[-1] or (keys and blanks[0, -1])):
            totals[-1] = self.select(~totals)._ends_in_sums(keys)
        return self.leave_out(totals, "reader.totals")

    def _ends_in_sums(self, keys: Sequence[int]) -> bool:
        """Whether every number in the last row is the sum of those above it."""
        sums = 0
        for column in range(self.sheet.width):
            values = self.numbers(column, lenient=True)
            if np.isnan(values[-1]):
                continue
            if np.isclose(values[-1], np.nansum(values[:-1]), rtol=1e-4):
                sums += bool(values[-1] and np.count_nonzero(~np.isnan(values)) > 2)
            elif column in keys or not np.isclose(values[-1], np.nansum(values[:-1]), rtol=0.02):
                return False
        return sums > 0


def records_at(sheet: Sheet, header_at: int, depth: int = 1, findings: Findings | None = None) -> Records:
    """The records whose header starts at a position in the sheet and is ``depth`` rows deep."""
    last = header_at + depth - 1
    headers = _joined([sheet.row(position) for position in range(header_at, last + 1)])
    return Records(sheet, headers, last, np.arange(last + 1, len(sheet)), findings or Findings())


def find_records(sheet: Sheet, *required: str, depth: int = 1) -> Records | None:
    """The records under the first header in which every pattern fully matches some folded cell."""
    top = sheet.head(HEADER_SEARCH_ROWS)
    for header_at in range(len(top) - depth + 1):
        folded = [fold(header) for header in _joined(top[header_at : header_at + depth])]
        if all(any(re.fullmatch(pattern, header) for header in folded) for pattern in required):
            return records_at(sheet, header_at, depth)
    return None


def _joined(rows: list[Row]) -> Row:
    """Join several header rows into one. An upper cell also applies to the blank cells on its right."""
    headers, above = [], [""] * (len(rows) - 1)
    for *upper, lowest in zip(*rows, strict=True):
        above = [cell or (earlier if lowest else "") for cell, earlier in zip(upper, above, strict=True)]
        headers.append(" ".join(dict.fromkeys(filter(None, [*above, lowest]))))
    return tuple(headers)
