"""A script that turns the workbook on standard input into lines of JSON.

Calamine lays each sheet out as a full grid, and ends the process when it cannot: one stray cell far
from the table is enough. So it runs here, apart from the app and with a cap on its memory.
Each sheet is a line with an object, then a line with an array for each row.
"""

import html
import io
import json
import re
import sys
import zipfile
from datetime import datetime, time
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

#: A cell of .xlsx with a formula: the start of its tag, its attributes, and its value if it has one.
_FORMULA = re.compile(
    rb"(<(?:\w+:)?c)(\s[^<>]*)?(?<!/)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|(?<!/)>[^<]*</[\w:]+>)\s*"
    rb"(<(?:\w+:)?v\b[^<>]*(?:/>|(?<!/)>([^<]*)</[\w:]+>)\s*)?(?=</)"
)
#: A cell of .ods with a formula, but with neither a value nor a paragraph of text.
_BARE_ODS_FORMULA = re.compile(
    rb"<table:table-cell(?![^<]*\soffice:(?:\w+-)?value=)([^<>]*\stable:formula=\"[^\"]*\"[^<>]*?)"
    rb"(?:/>|(?<!/)>\s*</table:table-cell>)"
)
_HIDDEN = re.compile(
    rb"""\s(hidden=.(1|true)|table:visibility=.(collapse|filter)|(ht|width)=.0(\.0*)?["'])"""
)

Spans = list[tuple[int, int]]


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else repr(value)
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)


def with_causes(name: str, part: bytes, unsaved: bytes, uncalculated: bool) -> bytes:
    """A part of a workbook, with errors such as #N/A as text, and ``unsaved`` for formulas with no value.

    Calamine would read both as blank, which would pass for "no stations" or "no limit". A workbook that is
    ``uncalculated`` asks Excel to calculate it on opening, and may hold 0 in place of each value:
    its zeros count only in a column where some formula has another value.
    """
    if name == "content.xml":  # OpenDocument: a cell with no value is read as its text.
        cell = rb'<table:table-cell office:string-value="%s"\1/>' % unsaved
        part = _BARE_ODS_FORMULA.sub(cell, part).replace(b' office:string-value=""', b"")
        return part.replace(b' calcext:value-type="error"', b"")
    if "worksheets" not in name or name.endswith(".bin"):
        return part

    def column(cell: re.Match[bytes]) -> bytes:
        return b"".join(re.findall(rb"\sr=.([A-Z]+)", cell[2] or b""))

    calculated = {column(cell) for cell in _FORMULA.finditer(part) if cell[4] not in (None, b"", b"0")}

    def marked(cell: re.Match[bytes]) -> bytes:
        tag, attributes, holder, value = cell.groups(b"")
        is_placeholder = uncalculated and column(cell) not in calculated
        # A formula may well give an empty text, which is saved as one.
        if not is_placeholder and (value.strip() or (holder and re.search(rb"\st=.str", attributes))):
            return cell[0]
        return tag + re.sub(rb"\st=\S+", b"", attributes) + b' t="str"><v>%s</v>' % unsaved

    return _FORMULA.sub(marked, part).replace(b' t="e"', b' t="str"')


def rewritten(content: bytes, unsaved: bytes) -> tuple[bytes, dict[str, tuple[Spans, Spans]]]:
    """A zipped workbook with what calamine would miss: its faulty cells, and by sheet what is hidden."""
    original, copy = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    names = {name.lower().replace("\\", "/"): name for name in original.namelist()}
    book, links = (
        original.read(names[name]) if name in names else b"<none/>"
        for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    )
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.XML(links)}
    titles = {
        targets.get(link, "").lower().rpartition("/")[2]: sheet.get("name", "")
        for sheet in ElementTree.XML(book).iterfind("{*}sheets/*")
        for key, link in sheet.items()
        if key.endswith("}id")
    }
    hidden, uncalculated = {}, bool(re.search(rb"fullCalcOnLoad=.[1t]", book))
    with zipfile.ZipFile(copy, "w") as archive:
        for path, name in names.items():
            part = original.read(name)
            if title := titles.get(path.rpartition("/")[2]):
                hidden[title] = hidden_spans(part, b"row"), hidden_spans(part, b"col")
            for table in re.split(rb"<table:table\s", part)[1:] if name == "content.xml" else ():
                if named := re.search(rb'table:name="([^"]*)', table):
                    spans = hidden_spans(table, b"table-row"), hidden_spans(table, b"table-column")
                    hidden[html.unescape(named[1].decode())] = spans
            archive.writestr(name, with_causes(name, part, unsaved, uncalculated))
    return copy.getvalue(), hidden


def hidden_spans(sheet: bytes, tag: bytes) -> Spans:
    """The first and last number, from 1, of each run of hidden rows or columns in a sheet's XML."""
    spans, last = [], 0
    for element in re.finditer(rb"<(?:\w+:)?%s[\s/>][^<]*" % tag, sheet):
        numbers = dict(re.findall(rb"[\s-](r|min|max|repeated)=.(\d+)", element[0]))
        first = int(numbers.get(b"r") or numbers.get(b"min") or last + 1)
        last = int(numbers.get(b"max") or first + int(numbers.get(b"repeated", 1)) - 1)
        if _HIDDEN.search(element[0]):
            spans.append((first, last))
    return spans


def main(most_cells: int, unsaved: str) -> None:
    content = sys.stdin.buffer.read()
    content, spans = rewritten(content, unsaved.encode()) if content.startswith(b"PK") else (content, {})
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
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
        layout = {"left": left, "merged": merged, "hidden": hidden, "spans": spans.get(about.name, ([], []))}
        print(json.dumps({"name": about.name, **layout}))
        for row in sheet.iter_rows():
            print(json.dumps([cell_text(value) for value in row]))


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
