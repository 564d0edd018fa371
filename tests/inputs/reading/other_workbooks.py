"""The least that makes an .xls, .xlsb or .ods file of one sheet. A cell is text, a number or ERROR."""

import struct

from hrscore.core.system.files import zipped

#: A formula's #N/A.
ERROR = object()
_NA_CODE = 0x2A
_SHEET = "figures"
_SECTOR = 512
#: A shorter stream would have to live in the compound file's mini sectors.
_LEAST_STREAM = 4096
_END, _FREE, _TABLE_SECTOR = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD


def ods(rows):
    def cell(value):
        if value is ERROR:
            kind, text = '"string" office:string-value="" calcext:value-type="error"', "#N/A"
        else:
            kind, text = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"', value
        return f"<table:table-cell office:value-type={kind}><text:p>{text}</text:p></table:table-cell>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    content = (
        f'<office:document-content {spaces} xmlns:calcext="urn:calcext"><office:body><office:spreadsheet>'
        f'<table:table table:name="{_SHEET}">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    manifest = f"<manifest:manifest {spaces}></manifest:manifest>"
    return zipped(
        {
            "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": manifest.encode(),
            "content.xml": content.encode(),
        }
    )


def xlsb(rows):
    def record(kind, body=b""):
        head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return head + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        at = struct.pack("<II", column, 0)
        if value is ERROR:
            return record(3, at + bytes([_NA_CODE]))
        return (
            record(6, at + text(value))
            if isinstance(value, str)
            else record(5, at + struct.pack("<d", value))
        )

    cells = b"".join(
        record(0, struct.pack("<I13x", number)) + b"".join(cell(*each) for each in enumerate(row))
        for number, row in enumerate(rows)
    )
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    listed = record(156, struct.pack("<II", 0, 1) + text("rId1") + text(_SHEET))
    link = '<Relationships><Relationship Id="rId1" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    return zipped(
        {
            "_rels/.rels": link.format(f"{kinds}/officeDocument", "xl/workbook.bin").encode(),
            "xl/workbook.bin": record(131) + record(143) + listed + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": link.format(f"{kinds}/worksheet", "worksheets/sheet1.bin").encode(),
            "xl/worksheets/sheet1.bin": record(129)
            + extent
            + record(145)
            + cells
            + record(146)
            + record(130),
        }
    )


def xls(rows, *, encrypted=False):
    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def opening(part):
        return record(0x809, struct.pack("<HH12x", 0x600, part))

    def cell(row, column, value):
        at = struct.pack("<3H", row, column, 0)
        if value is ERROR:
            return record(0x205, at + bytes([_NA_CODE, 1]))
        if isinstance(value, str):
            return record(0x204, at + struct.pack("<HB", len(value), 1) + value.encode("utf-16-le"))
        return record(0x203, at + struct.pack("<d", value))

    def book(sheet_at):
        lock = record(0x2F, struct.pack("<H52x", 1)) * encrypted
        listed = record(0x85, struct.pack("<IHBB", sheet_at, 0, len(_SHEET), 0) + _SHEET.encode())
        return opening(0x05) + lock + listed + record(0x0A)

    cells = b"".join(cell(number, *each) for number, row in enumerate(rows) for each in enumerate(row))
    return _compound_file(book(len(book(0))) + opening(0x10) + cells + record(0x0A))


def _compound_file(workbook):
    """A header, then a sector for the allocation table, one for the directory, and the stream."""
    assert len(workbook) <= _LEAST_STREAM

    def entry(name, kind, child, start, size):
        title = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3I36xIQ", title, len(title), kind, 1, _FREE, _FREE, child, start, size)

    def sectors(numbers, count):
        return struct.pack(f"<{count}I", *numbers, *[_FREE] * (count - len(numbers)))

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x9I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, _LEAST_STREAM, _END, 0, _END, 0
    )
    table = sectors([_TABLE_SECTOR, _END, *range(3, 2 + _LEAST_STREAM // _SECTOR), _END], _SECTOR // 4)
    directory = entry("Root Entry", 5, 1, _END, 0) + entry("Workbook", 2, _FREE, 2, _LEAST_STREAM)
    return (
        header
        + sectors([0], 109)
        + table
        + directory.ljust(_SECTOR, b"\0")
        + workbook.ljust(_LEAST_STREAM, b"\0")
    )
