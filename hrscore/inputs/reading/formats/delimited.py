"""CSV and its dialects."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.limits import MAX_COLUMNS, MAX_PLACES, check_extent, check_places
from hrscore.inputs.reading.sheet import Sheet, build_sheet

#: The comma comes last, because it also stands inside the numbers of files that use another.
_DELIMITERS = "\t;|,"
_SAMPLE_BYTES = 200_000
_MOST_TITLE_ROWS = 100
_LONGEST_LINE_BYTES = 1_000_000


def read_delimited(file: str, text: bytes, places: bool) -> Sheet:
    """Read UTF-8 text. Rows are numbered as a spreadsheet would show them."""
    lines = max(text.count(b"\n"), text.count(b"\r"))
    check_extent(file, rows=lines)
    if _has_endless_line(text):
        check_extent(file, columns=MAX_COLUMNS + 1)
    declared = re.match(rb'"?sep=([\t;|,])"?[ \t;,]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1].decode() if declared else _find_delimiter(text)
    check_extent(file, cells=text.count(delimiter.encode()) + lines)
    if delimiter != "\t" and b'" ' in text:
        text = re.sub(rb'(?<=[^"\r\n,;| ]") +(?=[\r\n]|\Z|' + re.escape(delimiter).encode() + b")", b"", text)
    if places and lines > MAX_PLACES:
        filled = filter(any, _records(file, text, delimiter))
        check_places(file, sum(1 for _ in islice(filled, 2 * MAX_PLACES)) - _MOST_TITLE_ROWS)
    return replace(build_sheet(file, "", _records(file, text, delimiter)), delimiter=delimiter)


def _has_endless_line(text: bytes) -> bool:
    """Whether a line is so long that it would fill the memory before its cells could be counted."""
    ends = range(_LONGEST_LINE_BYTES, len(text), _LONGEST_LINE_BYTES)
    return any(all(text.find(mark, end - _LONGEST_LINE_BYTES, end) < 0 for mark in b"\n\r") for end in ends)


def _find_delimiter(text: bytes) -> str:
    """The delimiter that splits the most lines, the most evenly."""
    lines = text[:_SAMPLE_BYTES].decode(errors="ignore").splitlines()
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in islice(filter(str.strip, lines), 200)]
    unquoted = [line for line in unquoted if not line.startswith("# ")] or unquoted

    def score(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in unquoted if delimiter in line)
        return counts.total() + max(counts.values(), default=0)

    best = max(_DELIMITERS, key=score)
    return best if score(best) else ","


def _records(file: str, text: bytes, delimiter: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(text), encoding="utf-8", newline="")
    row = 0
    try:
        # Without strict, a quote that is never closed would swallow the rows after it.
        for record in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            row += 1
            if len(record) > MAX_COLUMNS:
                # Excel sometimes saves thousands of empty columns, which do no harm.
                check_extent(file, columns=len(record) * any(record[MAX_COLUMNS:]))
                del record[MAX_COLUMNS:]
            yield record
    except csv.Error:
        raise InputError(message("reader.open_quote", file=file, row=row + 1)) from None
