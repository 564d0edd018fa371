"""HTML tables, which some portals serve under an Excel name."""

from dataclasses import replace
from html.parser import HTMLParser

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading.findings import warning
from hrscore.inputs.reading.limits import MAX_COLUMNS, MAX_MARKUP_BYTES, check_extent, check_file_size
from hrscore.inputs.reading.sheet import Sheet, build_sheet


class _Tables(HTMLParser):
    """Collects each table's rows. A cell that spans others holds its text in the first, as in a workbook."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.tables: list[list[list[str]]] = []
        #: By column: the number of rows that the table has when the cell above ends.
        self.covered_until: dict[int, int] = {}
        self.open_cell: int | None = None
        self.cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append([])
            self.covered_until, self.open_cell = {}, None
        elif tag == "tr" and self.tables:
            self.tables[-1].append([])
            self.open_cell = None
        elif tag in ("td", "th") and self.tables and self.tables[-1]:
            self._open(_span(dict(attrs).get("rowspan")), _span(dict(attrs).get("colspan")))
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.open_cell = None

    def handle_data(self, data: str) -> None:
        if self.open_cell is not None:
            self.tables[-1][-1][self.open_cell] += data

    def _open(self, down: int, across: int) -> None:
        rows = self.tables[-1]
        row, before = rows[-1], len(rows[-1])
        while self.covered_until.get(len(row), 0) >= len(rows):
            row.append("")
        self.open_cell = len(row)
        if down > 1:
            self.covered_until |= dict.fromkeys(range(len(row), len(row) + across), len(rows) + down - 1)
        row += [""] * across
        self.cells += len(row) - before
        check_extent(self.file, columns=len(row), cells=self.cells)


def _span(value: str | None) -> int:
    return min(max(int(value), 1), MAX_COLUMNS) if value and value.isdecimal() and len(value) < 9 else 1


def read_web_page(file: str, text: bytes) -> list[Sheet]:
    check_file_size(file, len(text), MAX_MARKUP_BYTES)
    parser = _Tables(file)
    try:
        parser.feed(text.decode())
    except AssertionError:  # How the standard parser refuses a malformed declaration.
        raise InputError(message("reader.no_html_table", file=file)) from None
    tables = [rows for rows in parser.tables if any(map(any, rows))]
    if not tables:
        raise InputError(message("reader.no_html_table", file=file))
    notes = (warning("reader.html", file=file),)
    return [
        replace(build_sheet(file, str(number) if len(tables) > 1 else "", rows), notes=notes)
        for number, rows in enumerate(tables, 1)
    ]
