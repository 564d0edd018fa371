"""What a workbook holds but Excel does not show, and the reverse."""

import io
import zipfile

import pytest
import xlsxwriter

from hrscore.core.system.files import zipped
from hrscore.inputs.reading.reader import read_sheets
from hrscore.inputs.reading.sheet import UNSAVED_FORMULA
from tests.inputs.files import DEMAND, notes_of, refusal, table_of, workbook
from tests.inputs.reading.layers import said, sheet_of
from tests.inputs.reading.other_workbooks import ods

SHEET = "xl/worksheets/sheet1.xml"
SITES = [["id", "lat", "lon"], ["s1", 37.5, 127.2], ["s2", 37.6, 127.2]]


def edited(content, name, *changes):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {each: archive.read(each) for each in archive.namelist()}
    for old, new in changes:
        assert old.encode() in parts[name]
        parts[name] = parts[name].replace(old.encode(), new.encode(), 1)
    return zipped(parts)


def sites_with_formulas(header, *values):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([[*SITES[0], header], *SITES[1:]]):
            sheet.write_row(number, 1, row)
        sheet.write_formula(0, 5, '="remark"', None, "remark")
        for number, value in enumerate(values, 1):
            sheet.write_formula(number, 4, "=IF(C2>0,1,0)", None, value)
    return content.getvalue()


def test_each_way_to_write_a_formula_with_no_value_is_told_from_one_with_a_value():
    cells = {
        '<c r="{}"><f>1</f></c>': UNSAVED_FORMULA,
        '<c r="{}"><f>IF(A1&gt;0,1,0)</f><v /></c>': UNSAVED_FORMULA,
        '<c r="{}" t="n" s="0">\n <f>A1>0</f>\n <v></v>\n</c>': UNSAVED_FORMULA,
        '<c r="{}"><f t="shared" ref="D2:E2" si="0">A1</f><v/></c>': UNSAVED_FORMULA,
        '<c r="{}"><f t="shared" si="0"/></c>': UNSAVED_FORMULA,
        '<c r="{}" t="str"><f>A1</f></c>': UNSAVED_FORMULA,
        '<c r="{}" s="0"/>': "",
        '<c r="{}" t="str"><f>""</f><v></v></c>': "",
        '<c r="{}"><f t="shared" si="0"/><v>0</v></c>': "0",
        '<c r="{}" t="inlineStr"><f>A1</f><is><t>a</t></is></c>': "a",
        '<c r="{}"><f>3+4</f><v>7</v></c>': "7",
    }
    row = "".join(cell.format(f"{letter}2") for cell, letter in zip(cells, "ABCDEFGHIJK", strict=True))
    saved = edited(workbook(a=[["id"]]), "xl/workbook.xml", (' fullCalcOnLoad="1"', ""))
    sheet = sheet_of(edited(saved, SHEET, ("</row>", f'</row><row r="2">{row}</row>')))
    assert sheet.row(1) == tuple(cells.values())
    assert "no saved value: A2, B2, C2, D2, E2, F2. Open the file in Excel" in said(sheet, "flagged")


@pytest.mark.parametrize("placeholder", ["", 0])
def test_a_formula_with_no_value_is_refused_where_it_is_used_and_flagged_elsewhere(placeholder):
    why = refusal(DEMAND, sites_with_formulas("existing", placeholder, placeholder))
    assert "row 2, column existing" in why and "no saved value" in why and "in Excel" in why
    unused = sites_with_formulas("check", placeholder, placeholder)
    assert "no saved value: E2, E3" in notes_of("flagged", DEMAND, unused)


def test_a_calculated_zero_is_a_value():
    saved = edited(sites_with_formulas("existing", 0, 0), "xl/workbook.xml", (' fullCalcOnLoad="1"', ""))
    assert table_of(DEMAND, saved, name="sites")["existing"].tolist() == [0, 0]
    assert table_of(DEMAND, sites_with_formulas("existing", 1, 0), name="sites")["existing"].tolist() == [
        1,
        0,
    ]


def test_an_ods_formula_with_no_value_is_told_from_one_with_a_value():
    cells = (
        '<table:table-cell table:formula="of:=[.A1]>0" table:number-columns-repeated="2"/>'
        '<table:table-cell office:value-type="float" table:formula="of:=1"></table:table-cell>'
        '<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>'
        '<table:table-cell table:formula="of:=7" office:value-type="float" office:value="7"/>'
        '<table:table-cell table:formula="of:=8>0" office:value-type="float" office:value="8"/>'
    )
    sheet = sheet_of(
        edited(ods([["id"]]), "content.xml", ("</table:table-row>", f"{cells}</table:table-row>"))
    )
    assert sheet.row(0) == ("id", *[UNSAVED_FORMULA] * 3, "", "7", "8")
    assert "no saved value: B1, C1, D1." in said(sheet, "flagged")


def test_hidden_rows_columns_and_sheets_are_named_unless_they_are_empty():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        old, plain, filtered = map(book.add_worksheet, ("old", "plain", "R&D 표"))
        for sheet in (old, plain, filtered):
            for number in (2, 3, 4, 6, 7):
                sheet.write_row(number, 1, ["a", "b", "", "d", "e"])
        plain.activate()
        old.hide()
        for number in (0, 3, 5, 6, 20):
            filtered.set_row(number, options={"hidden": True})
        for columns in ("A:A", "C:E", "H:XFD"):
            filtered.set_column(columns, options={"hidden": True})
    plain, filtered, old = (said(sheet, "flagged") for sheet in read_sheets("a.xlsx", content.getvalue()))
    assert not plain
    assert "rows were read too: row 4, 7." in filtered and "columns were read too: column C, E." in filtered
    assert "sheet old is a hidden sheet" in old


def test_what_an_ods_file_hides_is_named():
    row = "<table:table-row>"
    blank_rows = '<table:table-row table:number-rows-repeated="3"><table:table-cell/></table:table-row>'
    columns = (
        '<table:table-column table:number-columns-repeated="2"/>'
        '<table:table-column table:visibility="collapse"/>'
    )
    unseen = (
        '<style:style style:name="unseen" style:family="table">'
        '<style:table-properties table:display="false"/></style:style>'
    )
    content = edited(
        ods([*SITES, ["s3", 37.7, 127.2]]),
        "content.xml",
        (row, f"{columns}{blank_rows}<table:table-row >"),
        (row, '<table:table-row table:visibility="filter">'),
        (row, "<table:table-row >"),
        (row, '<table:table-row table:visibility="collapse">'),
        ("<office:body>", f"<office:automatic-styles>{unseen}</office:automatic-styles><office:body>"),
        ("<table:table ", '<table:table table:style-name="unseen" '),
    )
    warnings = said(sheet_of(content), "flagged")
    assert "row 5, 7." in warnings and "column C." in warnings and "is a hidden sheet" in warnings


def test_a_filtered_row_is_imported_with_a_warning():
    rows = [["id", "lat", "lon", "demand_2030"], ["a", 52, 5, 300], ["b", 53, 5, 50]]
    content = edited(workbook(a=rows), SHEET, ('<row r="3"', '<row hidden="true" r="3"'))
    assert table_of(content)["demand_2030"].tolist() == [300, 50]
    assert "hidden or filtered rows were read too: row 3." in notes_of("flagged", content)
