import codecs
import io
import json
import unicodedata

import pytest
import xlsxwriter

from hrscore.errors import InputError
from hrscore.inputs.reading.reader import read_sheets
from tests.inputs.files import DEMAND, assert_same_demand, imported, notes_of, refusal, table_of, workbook
from tests.inputs.reading.other_workbooks import ERROR, ods, xls, xlsb

ROWS = [
    ["id", "name", "region", "lat", "lon", "demand_2030", "demand_2040"],
    ["007", "똠", "NA", 37.5, 127.25, 120, 1200],
    [7, "Lake", "NA", 37.625, 127.125, 0, "35,000"],
    ["c", "Mill, upper", "South", 37.75, 127.0625, 15, 150],
]
GERMAN = """id;name;region;lat;lon;demand_2030;demand_2040
007;똠;NA;37,5;127,25;120;1.200
7;Lake;NA;37,625;127,125;0;35.000
c;Mill, upper;South;37,75;127,0625;15;150
"""
HEADER, *LINES = DEMAND.splitlines(keepends=True)
BODY = "".join(LINES)


@pytest.mark.parametrize("encoding", ["cp949", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_every_encoding_gives_the_same_table(encoding):
    assert_same_demand(DEMAND.encode(encoding))
    assert table_of(DEMAND.encode(encoding))["name"][0] == "똠"


DIALECTS = {
    "semicolons and decimal commas": GERMAN,
    "tabs": GERMAN.replace(";", "\t"),
    "bars": GERMAN.replace(";", "|"),
    "declared separator": "sep=;\r\n" + GERMAN,
    "title with commas over semicolons": "Cars, taxis, trucks\n" + GERMAN,
    "windows line ends": DEMAND.replace("\n", "\r\n"),
    "old mac line ends": DEMAND.replace("\n", "\r"),
    "thousands commas": DEMAND.replace("35000", '"35,000"').replace("1200", '"1,200"'),
    "thousands spaces": DEMAND.replace("35000", "35\u00a0000"),
    "full-width digits": DEMAND.replace("35000", "３５０００"),
    "exponent and point": DEMAND.replace("35000", "3.5E+04").replace(",120,", ",120.0,"),
    "spaces": DEMAND.replace(",", " , ").replace("Mill ,  upper", "Mill, upper"),
    "upper-case headers": HEADER.upper().replace("_", " ") + BODY,
    "decomposed hangul": unicodedata.normalize("NFD", DEMAND),
    "title rows": "Fleet forecast\n\n# Source: invented\n" + DEMAND,
    "empty rows": HEADER + "\n,,,,,,\n   \n" + BODY + ",,,\n\n",
    "labelled total": DEMAND + "Total,,,,,135,36350\n",
    "total that sums the coordinates too": DEMAND + "TOTAL,,,112.875,381.4375,135,36350\n",
    "korean subtotal": HEADER + LINES[0] + ",소계,,,,120,1200\n" + "".join(LINES[1:]),
    "unlabelled total": DEMAND + ",,,,,135,36350\n",
    "units row": HEADER + ",,,deg,deg,cars,cars\n" + BODY,
    "joined files": HEADER + LINES[0] + HEADER + "".join(LINES[1:]),
    "footnote": DEMAND + "※ provisional\n",
    "code fence": f"```csv\n{DEMAND}```\n",
    "trailing separator": HEADER + BODY.replace("\n", ",\n"),
}


@pytest.mark.parametrize("name", DIALECTS)
def test_every_dialect_gives_the_same_table(name):
    assert_same_demand(DIALECTS[name])


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("title rows", "above the header: row 1, 3"),
        ("labelled total", "totals: row 5"),
        ("unlabelled total", "totals: row 5"),
        ("footnote", "remarks: row 5"),
    ],
)
def test_no_row_vanishes_silently(name, said):
    assert said in notes_of("left_out", DIALECTS[name])


def test_a_place_may_be_called_total():
    assert table_of(DEMAND + "Total,Total,NA,37.6,127.2,135,9\n")["id"].tolist()[-1] == "Total"


def test_a_last_row_that_only_lacks_its_id_is_no_total():
    assert "row 5, column id: the id is blank" in refusal(DEMAND + ",Ford,NA,37.6,127.2,135,36350\n")


def test_a_workbook_gives_the_same_table_whatever_stands_around_it():
    shifted = [["Forecast"], [], *(["", *row] for row in ROWS)]
    content = workbook(about=[["Invented data"]], figures=shifted)
    assert_same_demand(content)
    assert "sheet about was not used" in notes_of("left_out", content)


def test_a_workbook_problem_names_the_sheet_and_its_own_row_number():
    content = workbook(figures=[[], [], *ROWS, ["d", "", "", 37.5, 127.2, "many", 1]])
    assert "sheet figures, row 7, column demand_2030: “many” is not a number" in refusal(content)


def test_a_formula_error_in_a_workbook_is_not_taken_for_a_blank():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "lat", "lon", "existing"])
        sheet.write_row(1, 0, ["s", 37.5, 127.2])
        sheet.write_formula(1, 3, "=NA()", None, "#N/A")
    assert "column existing: “#N/A” is not a number" in refusal(DEMAND, content.getvalue())


@pytest.mark.parametrize("write", [xls, xlsb, ods])
def test_other_workbook_formats_give_the_same_table_and_are_refused_when_cut(write):
    assert_same_demand(write(ROWS))
    assert "not a complete workbook" in refusal(write(ROWS)[:700])


def test_a_formula_error_is_refused_in_ods_and_warned_of_in_the_binary_formats():
    sites = [["id", "lat", "lon", "existing"], ["s", 37.5, 127.2, ERROR]]
    assert "column existing: “#N/A” is not a number" in refusal(DEMAND, ods(sites))
    for write in (xls, xlsb):
        assert "#N/A is read as a blank cell" in notes_of("flagged", DEMAND, write(sites))
    assert not notes_of("flagged", workbook(figures=ROWS))


def test_thousands_points_typed_into_a_workbook_are_not_taken_for_decimals():
    assert "“35.000” could be" in refusal(workbook(figures=[*ROWS[:2], [*ROWS[2][:6], "35.000"]]))


def test_a_region_merged_down_a_workbook_counts_for_all_its_rows():
    rows = [ROWS[0], ROWS[1], [7, "Lake", "", 37.625, 127.125, 0, 35000], ROWS[3]]
    assert_same_demand(workbook(merge="C2:C3", figures=rows))


def test_a_web_page_is_read_and_named_for_what_it_is():
    rows = "".join("<tr>" + "".join(f"<td><b>{cell}</b>" for cell in row) for row in ROWS)
    page = f"<html><table><tr><th colspan=7>Forecast</th></tr>{rows}</table>"
    assert_same_demand(page)
    assert "web page (HTML)" in notes_of("flagged", page)


def test_cells_that_span_rows_keep_a_web_page_in_its_columns():
    (sheet,) = read_sheets("x.xls", b"<table><tr><td rowspan=2>a<td>b<tr><td>c<tr><td>d<td>e</table>")
    assert sheet.head(len(sheet)) == [("a", "b"), ("", "c"), ("d", "e")]


def geojson(*geometries):
    features = [
        {
            "type": "Feature",
            "id": row[0],
            "geometry": geometry or {"type": "Point", "coordinates": [row[4], row[3]]},
            "properties": {ROWS[0][column]: row[column] for column in (1, 2, 5, 6)},
        }
        for row, geometry in zip(ROWS[1:], [*geometries, None, None, None], strict=False)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_geojson_points_give_the_same_table():
    assert_same_demand(geojson())


def test_geojson_problems_name_the_feature():
    line = {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}
    assert "nor a sound polygon: 2" in refusal(geojson(None, line))
    assert "row 1, column lat" in refusal(geojson({"type": "Point", "coordinates": [953000, 1952000]}))


def test_a_western_code_page_is_read_but_flagged():
    content = DEMAND.replace("똠", "Ärzte Müller").encode("cp1252")
    assert table_of(content)["name"][0] == "Ärzte Müller"
    assert "Windows-1252" in notes_of("flagged", content)


def test_cp949_is_flagged_only_where_it_could_be_chinese():
    assert "read as Korean (CP949)" in notes_of("flagged", DEMAND.replace("똠", "北京").encode("gbk"))
    assert not notes_of("flagged", DEMAND.replace("똠", "서울 종로").encode("cp949"))


@pytest.mark.parametrize(("name", "encoding"), [("Владивосток", "cp1251"), ("東京都さいたま", "cp932")])
def test_another_code_page_must_be_named(name, encoding):
    content = DEMAND.replace("똠", name).encode(encoding)
    assert "line 2: the text encoding" in refusal(content)
    assert read_sheets("a.csv", content, encoding)[0].row(1)[1] == name


def test_an_unknown_encoding_is_refused():
    with pytest.raises(InputError, match="klingon is not a known text encoding"):
        read_sheets("a.csv", b"\xe9", "klingon")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (codecs.BOM_UTF8 + b"\n , \n", "is empty"),
        (HEADER, "no rows of data"),
        (DEMAND.replace("35000", "35,000"), "thousands commas that are not quoted"),
        (DEMAND.replace('"', ""), "row 4: 8 cells stand under a header of 7"),
        (DEMAND.replace("Lake", '"Lake'), "row 3: a quotation mark is not closed"),
        (
            DEMAND.replace("똠", "똠똠").encode().replace(b"Lake", b"Lak\xeb"),
            "line 3: a character is not valid",
        ),
        (DEMAND.encode("utf-16")[:-1], "cut short"),
        (workbook(figures=ROWS)[:-30], "not a complete workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "not a complete workbook"),
        (xls(ROWS, encrypted=True), "protected by a password"),
        (b"%PDF-1.7", "not a table"),
        (b"<html><body>Please log in</body></html>", "no table"),
        ('{"type": "FeatureCollection",\n"features": [', "line 2"),
        ('{"format": 1}', "not a GeoJSON"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 45 else "",
)
def test_a_file_that_cannot_be_read_gets_its_cause(content, cause):
    assert cause in refusal(content)


def test_only_the_apostrophe_that_guards_a_formula_is_taken_off():
    names = ["'=1+1", "''@x", "'s-Hertogenbosch"]
    text = "id,lat,lon,demand_2030\n" + "".join(f"{name},37,127,1\n" for name in names)
    assert imported(text).dataset.tables["demand"]["id"].tolist() == ["=1+1", "'@x", "'s-Hertogenbosch"]


def test_the_two_odd_downloads_get_their_cause(shared):
    assert "thousands commas" in refusal((shared / "samples/vehicles-unquoted-commas.csv").read_bytes())
    assert "web page (HTML)" in refusal((shared / "samples/html-named-xls.xls").read_bytes())
