"""Excel and OpenDocument workbooks."""

import io
import json
import re
import zipfile
from dataclasses import replace
from itertools import groupby

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import Note
from hrscore.inputs.reading.formats.apart import run_apart
from hrscore.inputs.reading.formats.zipped import ZIP_SIGNATURE, open_archive
from hrscore.inputs.reading.limits import MAX_CELLS
from hrscore.inputs.reading.sheet import Sheet, build_sheet

OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"

#: The record that opens an .xls workbook, any write protection, and then the record of a password.
_LOCKED_XLS = rb"\x09\x08\x10\x00\x00\x06\x05\x00.{12}(\x86\x00\x00\x00)?\x2f\x00"


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return any(name.lower().startswith(("xl/", "xl\\", "content.xml")) for name in archive.namelist())


def read_workbook(file: str, content: bytes) -> list[Sheet]:
    """The worksheets, hidden ones last."""
    is_binary = True
    if content.startswith(ZIP_SIGNATURE):
        is_binary = "xl/workbook.bin" in open_archive(file, content).namelist()
    elif "EncryptedPackage".encode("utf-16-le") in content or re.search(_LOCKED_XLS, content, re.DOTALL):
        raise InputError(message("reader.password", file=file))
    # Error values such as #N/A can be kept only in the XML formats. In binary ones they are read as blanks.
    notes = (Note("flagged", message("reader.errors_as_blanks", file=file), 0),) if is_binary else ()
    visible: list[Sheet] = []
    hidden: list[Sheet] = []
    about: dict = {}
    for is_row, lines in groupby(io.BytesIO(_convert(file, content)), lambda line: line.startswith(b"[")):
        if not is_row:
            about = json.loads(list(lines)[-1])
            continue
        sheet = build_sheet(file, about["name"], map(json.loads, lines))
        (hidden if about["hidden"] else visible).append(
            replace(sheet, merged=tuple(map(tuple, about["merged"])), notes=notes)
        )
    return visible + hidden


def _convert(file: str, content: bytes) -> bytes:
    return run_apart(
        "workbook_child.py",
        MAX_CELLS,
        given=content,
        broken=message("reader.broken_workbook", file=file),
        too_large=message("reader.workbook_too_wide", file=file, limit=MAX_CELLS),
    )
