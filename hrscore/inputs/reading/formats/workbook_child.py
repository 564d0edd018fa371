"""A script that turns the workbook on standard input into lines of JSON.

Calamine lays each sheet out as a full grid, and ends the process when it cannot: one stray cell far
from the table is enough. So it runs here, apart from the app and with a cap on its memory.
Each sheet is a line with an object, then a line with an array for each row.
"""

import io
import json
import sys
import zipfile
from datetime import datetime, time

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else repr(value)
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)


def errors_as_text(content: bytes) -> bytes:
    """Rewrite a zipped workbook so that error cells such as #N/A are text.

    Calamine would read them as blank, which would pass for "no stations" or "no limit".
    """
    if not content.startswith(b"PK"):
        return content
    original, copy = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name in original.namelist():
            part = original.read(name)
            if "worksheets" in name and not name.endswith(".bin"):
                part = part.replace(b' t="e"', b' t="str"')
            elif name == "content.xml":  # OpenDocument: a cell with no value is read as its text.
                part = part.replace(b' office:string-value=""', b"")
                part = part.replace(b' calcext:value-type="error"', b"")
            archive.writestr(name, part)
    return copy.getvalue()


def main(most_cells: int) -> None:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(errors_as_text(sys.stdin.buffer.read())))
    cells = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.start is None or sheet.end is None:
            continue
        cells += (sheet.end[0] + 1) * sheet.width
        if cells > most_cells:
            raise MemoryError
        left = sheet.start[1]
        merged = [
            (top + 1, bottom + 1, column - left)
            for (top, column), (bottom, _) in sheet.merged_cell_ranges or ()
            if bottom > top
        ]
        hidden = about.visible != SheetVisibleEnum.Visible
        print(json.dumps({"name": about.name, "merged": merged, "hidden": hidden}))
        for row in sheet.iter_rows():
            print(json.dumps([cell_text(value) for value in row]))


if __name__ == "__main__":
    main(int(sys.argv[1]))
