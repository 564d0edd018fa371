"""Excel and OpenDocument workbooks."""

import io
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
import pyarrow.compute as pc
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Note, examples, warning
from hrscore.inputs.reading.formats.apart import run_apart
from hrscore.inputs.reading.limits import MAX_CELLS
from hrscore.inputs.reading.sheet import UNSAVED_FORMULA, Sheet, build_sheet

OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"

#: The record that opens an .xls workbook, any write protection, and then the record of a password.
_LOCKED_XLS = rb"\x09\x08\x10\x00\x00\x06\x05\x00.{12}(\x86\x00\x00\x00)?\x2f\x00"


def read_workbook(file: str, content: bytes, *, is_binary: bool) -> list[Sheet]:
    """The worksheets, hidden ones last. ``is_binary`` is for .xls and .xlsb."""
    if content.startswith(OLD_EXCEL_SIGNATURE) and (
        "EncryptedPackage".encode("utf-16-le") in content or re.search(_LOCKED_XLS, content, re.DOTALL)
    ):
        raise InputError(message("reader.password", file=file))
    # Error values such as #N/A can be kept only in the XML formats. In binary ones they are read as blanks.
    notes = (warning("reader.errors_as_blanks", file=file),) if is_binary else ()
    broken = message("reader.broken_workbook", file=file)
    too_large = message("reader.workbook_too_wide", file=file, limit=MAX_CELLS)
    converted = run_apart(
        "workbook_child.py", MAX_CELLS, UNSAVED_FORMULA, given=content, broken=broken, too_large=too_large
    )
    visible: list[Sheet] = []
    hidden: list[Sheet] = []
    about: dict[str, Any] = {}
    for is_row, lines in groupby(io.BytesIO(converted), lambda line: line.startswith(b"[")):
        if not is_row:
            about = json.loads(list(lines)[-1])
            continue
        sheet = build_sheet(file, about["name"], map(json.loads, lines))
        (hidden if about["hidden"] else visible).append(
            replace(sheet, merged=tuple(map(tuple, about["merged"])), notes=(*notes, *_unseen(sheet, about)))
        )
    return visible + hidden


def _unseen(sheet: Sheet, about: dict[str, Any]) -> Iterator[Note]:
    """Warnings where what is read differs from what Excel shows. Empty rows and columns do not count."""

    def is_hidden(numbers: np.ndarray, spans: list[list[int]]) -> np.ndarray:
        firsts, lasts = np.array(sorted([[0, 0], *spans])).T
        return numbers <= lasts[np.searchsorted(firsts, numbers, "right") - 1]

    if about["hidden"]:
        yield warning("reader.hidden_sheet", sheet=sheet.label)
    row_spans, column_spans = about["spans"]
    if len(rows := sheet.row_numbers[is_hidden(sheet.row_numbers, row_spans)]):
        yield warning("reader.hidden_rows", len(rows), sheet=sheet.label, rows=examples(rows))
    if letters := [
        xl_col_to_name(about["left"] + column)
        for column in np.flatnonzero(is_hidden(about["left"] + 1 + np.arange(sheet.width), column_spans))
        if pc.any(pc.not_equal(sheet.column(int(column), np.arange(len(sheet))), "")).as_py()
    ]:
        yield warning("reader.hidden_columns", sheet=sheet.label, columns=examples(letters))
    if len(unsaved := np.flatnonzero(pc.equal(sheet.texts, UNSAVED_FORMULA))):
        at = np.searchsorted(sheet.starts, unsaved, "right") - 1
        columns = about["left"] + unsaved - sheet.starts[at]
        cells = examples(map(xl_rowcol_to_cell, sheet.row_numbers[at] - 1, columns))
        yield warning("reader.unsaved_formulas", len(set(at)), sheet=sheet.label, cells=cells)
