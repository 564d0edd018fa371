"""A grid of trimmed text, whatever file it came from."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import Message, message
from hrscore.inputs.reading.findings import Note
from hrscore.inputs.reading.limits import check_extent

Row = tuple[str, ...]

_BATCH_ROWS = 2_000
#: A terminal's colour codes, control characters and spaces of no width.
_INVISIBLE = r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\x{200b}\x{feff}]"
_ODD_SPACE = r"[\x{a0}\x{2007}\x{2009}\x{202f}\x{3000}]"
#: Exports put an apostrophe before text that a spreadsheet would run as a formula.
FORMULA_GUARD = r"^'('*[=+\-@])"
#: What a workbook's formula with no value is read as.
UNSAVED_FORMULA = "#FORMULA!"


def fold(text: str) -> str:
    """Only the letters and digits, in lower case: the form in which headers and labels are compared."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def plain(text: str) -> str:
    """Folded, and with no accents: Länge is lange."""
    letters = unicodedata.normalize("NFD", fold(text[:300]))
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def columns_headed(headers: Row, header: str) -> list[int]:
    """The columns under a header that the user has named: as it is spelt, or else folded."""
    exact = [column for column, cell in enumerate(headers) if cell == header]
    return exact or [column for column, cell in enumerate(headers) if fold(cell) == fold(header) != ""]


@dataclass(frozen=True, eq=False)
class Sheet:
    """A file's rows that are not empty. All cells are in one flat Arrow array, to save memory."""

    file: str
    #: The name of the worksheet, layer or table within the file, or "".
    name: str
    texts: pa.Array
    #: By row: its offset in ``texts``, its number of cells, and that number without trailing blanks.
    starts: Ints
    lengths: Ints
    filled: Ints
    #: By row: its number in the file, from 1.
    row_numbers: Ints
    #: The separator of a CSV file, or "" for any other format.
    delimiter: str = ""
    #: Cells merged downwards: first row number, last row number, column.
    merged: tuple[tuple[int, int, int], ...] = ()
    #: How the file was read, where that is worth telling.
    notes: tuple[Note, ...] = ()
    #: Of a routing engine's origins and destinations, if it lists them: latitude, longitude and km moved.
    waypoints: tuple[Floats, Floats] | None = None

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def width(self) -> int:
        return int(self.filled.max(initial=0))

    @property
    def label(self) -> Message:
        if self.name:
            return message("reader.sheet", file=self.file, sheet=self.name)
        return message("reader.file", file=self.file)

    def row(self, position: int) -> Row:
        cells = self.texts.slice(self.starts[position], self.filled[position]).to_pylist()
        return (*cells, *[""] * (self.width - len(cells)))

    def head(self, count: int) -> list[Row]:
        return [self.row(position) for position in range(min(count, len(self)))]

    def usual_width(self, count: int) -> int:
        """The most common width of the first ``count`` rows, not counting trailing blanks."""
        return max(Counter(self.filled[:count].tolist()).most_common(), key=lambda pair: pair[::-1])[0]

    def column(self, column: int, positions: Ints) -> pa.Array:
        """The cells of one column in some rows."""
        beyond = column >= self.lengths[positions]
        return self.texts.take(pa.array(self.starts[positions] + column, mask=beyond)).fill_null("")


def build_sheet(file: str, name: str, rows: Iterable[Sequence[str]], first_row: int = 1) -> Sheet:
    """Clean the cells and drop the empty rows, a batch at a time."""
    batches, lengths, filled = [pa.array([], pa.string())], [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    row_count = cell_count = used_rows = width = 0
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH_ROWS)):
        lengths.append(np.fromiter(map(len, batch), np.int64, len(batch)))
        row_count, cell_count = row_count + len(batch), cell_count + int(lengths[-1].sum())
        check_extent(file, rows=row_count, cells=cell_count)
        batches.append(_clean(list(chain.from_iterable(batch))))
        filled.append(_filled(batches[-1], lengths[-1]))
        used_rows, width = used_rows + int(np.count_nonzero(filled[-1])), max(width, int(filled[-1].max()))
        check_extent(file, rows=used_rows, columns=width)
    length, fill = np.concatenate(lengths), np.concatenate(filled)
    kept = np.flatnonzero(fill)
    starts = np.cumsum(length) - length
    return Sheet(
        file, name, pa.concat_arrays(batches), starts[kept], length[kept], fill[kept], kept + first_row
    )


def _clean(cells: list[str]) -> pa.Array:
    whole = "".join(cells)
    if not whole.isascii():
        # A workbook or a JSON escape can hold half a surrogate pair, which Arrow refuses.
        if re.search("[\ud800-\udfff]", whole):
            cells = [cell.encode(errors="replace").decode() for cell in cells]
        if not unicodedata.is_normalized("NFC", whole):
            cells = [unicodedata.normalize("NFC", cell) for cell in cells]
    texts = pa.array(cells, pa.string())
    if not whole.isprintable():
        texts = pc.replace_substring_regex(pc.replace_substring_regex(texts, _INVISIBLE, ""), _ODD_SPACE, " ")
    texts = pc.utf8_trim_whitespace(texts)
    return pc.replace_substring_regex(texts, FORMULA_GUARD, r"\1") if "'" in whole else texts


def _filled(texts: pa.Array, lengths: Ints) -> Ints:
    ends = np.cumsum(lengths)
    used = np.concatenate([[-1], np.flatnonzero(pc.binary_length(texts).to_numpy())])
    last_used = used[np.searchsorted(used, ends) - 1]
    return np.maximum(last_used + 1 - (ends - lengths), 0)
