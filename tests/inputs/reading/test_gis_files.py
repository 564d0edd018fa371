"""Each reading starts a process, so one test covers several traits of a file."""

import datetime
import sqlite3
import struct
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pyarrow as pa
import pytest
import shapely

from benchmarks.gis_files import Layer, geopackage, grid, shapefile
from hrscore.core.system.files import zipped
from hrscore.errors import InputError
from hrscore.inputs.reading import limits
from hrscore.inputs.reading.decoding import cell_text, encoding_of_cells
from hrscore.inputs.reading.formats.parts import content_with_parts, group_parts, zip_parts
from hrscore.inputs.reading.reader import read_sheets
from tests.inputs.files import imported, refusal
from tests.inputs.reading.layers import columns, places, refused, said, sheet_of

TOWNS = Layer(
    {"id": ["007", "b"], "이름": ["서울 똠", "부산"], "2030": [5, 7]},
    shapely.points([(127, 37.5), (129.25, 35)]),
)
TOWNS_READ = {
    "id": ["007", "b"],
    "이름": ["서울 똠", "부산"],
    "2030": ["5", "7"],
    "lon": ["127", "129.25"],
    "lat": ["37.5", "35"],
}
PARTS = shapefile(TOWNS)
#: By its definition, EPSG:5179 has 127.5° E, 38° N here.
ORIGIN = (1_000_000, 2_000_000)
AT_ORIGIN = Layer({"id": ["a"]}, [shapely.Point(ORIGIN)], crs="EPSG:5179")
PAIRS = {"origin_id": ["a", "a"], "destination_id": ["a", "b"], "total_cost": [0.0, None]}


def without(parts, *suffixes):
    return {name: content for name, content in parts.items() if not name.endswith(suffixes)}


def test_the_seoul_grid_is_read(shared):
    sheet = sheet_of((shared / "samples/seoul-population-grid-2021.zip").read_bytes())
    table = columns(sheet)
    assert (len(table["val"]), sum(int(people or 0) for people in table["val"])) == (710, 9_550_286)
    assert {cell[:2] for cell in table["gid"]} == {"다사"}
    assert all(126.7 < lon < 127.2 and 37.4 < lat < 37.75 for lon, lat in places(sheet))
    assert "EPSG:5179" in said(sheet) and "(710)" in said(sheet)


def test_a_zipped_shapefile_is_imported_and_its_faults_name_the_feature():
    demand = imported(zipped(PARTS)).dataset.tables["demand"]
    assert demand[["id", "lat", "demand_2030"]].to_numpy().tolist() == [["007", 37.5, 5], ["b", 35, 7]]
    no_shape = replace(TOWNS, shapes=[TOWNS.shapes[0], None])
    assert "row 2, column lat" in refusal(zipped(shapefile(no_shape)))


def test_an_untidy_zip_gives_a_sheet_for_each_layer():
    towns = without(shapefile(TOWNS, "자료/NAME", "CP949"), ".cpg", ".shx")
    sites = shapefile(AT_ORIGIN, "sites")
    sites["sites.prj"] = sites["sites.prj"].replace(b'PROJCS["', 'PROJCS["한국'.encode("cp949"))
    litter = {"__MACOSX/._sites.shp": b"\0\5", "._sites.dbf": b"\0\5", "more.csv": b"a,b"}
    # Python writes names in UTF-8, so the CP949 one is put in afterwards.
    towns = {name.upper().replace("자료", "data"): content for name, content in towns.items()}
    content = zipped(towns | sites | litter).replace(b"/NAME.", "/마을.".encode("cp949"))
    first, second = read_sheets("layers.zip", content)
    assert (first.name, second.name) == ("마을", "sites")
    assert columns(first) == TOWNS_READ
    assert places(second) == [pytest.approx((127.5, 38))]
    assert "more.csv" in said(first, "left_out")


def test_with_no_stated_system_the_coordinates_stay_as_they_are():
    parts = without(shapefile(AT_ORIGIN, "lost"), ".prj") | shapefile(AT_ORIGIN, "junk") | {"junk.prj": b"?"}
    parts["none.gpkg"] = geopackage(none=replace(AT_ORIGIN, crs=None))
    sheets = read_sheets("layers.zip", zipped(parts))
    assert [(places(sheet), sheet.notes) for sheet in sheets] == [([ORIGIN], ())] * 3


@pytest.mark.parametrize("layer", [replace(AT_ORIGIN, crs="EPSG:4326"), replace(TOWNS, crs="EPSG:5179")])
def test_a_stated_system_that_does_not_fit_is_refused(layer):
    assert "do not fit it: 1" in refused(zipped(shapefile(layer)))


def test_values_keep_their_digits_and_the_geometry_replaces_lat_and_lon():
    values = {
        "parcel": [1111010100100010001, None],
        "인구": [12.0, None],
        "share": pa.array([0.1, 2.5], pa.float32()),
        "opened": [datetime.date(2021, 3, 4), None],
        "LAT": [1, 2],
    }
    layer = replace(TOWNS, columns=values)
    right = {
        "parcel": ["1111010100100010001", ""],
        "인구": ["12", ""],
        "share": ["0.1", "2.5"],
        "opened": ["2021-03-04", ""],
        "lon": TOWNS_READ["lon"],
        "lat": TOWNS_READ["lat"],
    }
    parts = shapefile(replace(layer, columns=values | {"share": [0.1, 2.5]})) | {
        "b.gpkg": geopackage(b=layer)
    }
    from_shapefile, from_geopackage = map(columns, read_sheets("layers.zip", zipped(parts)))
    assert from_shapefile == right
    assert list(from_geopackage.items()) == [*right.items(), ("feature_id", ["1", "2"])]


def test_a_geopackage_gives_polygons_lines_and_tables():
    ring = shapely.box(126, 36, 128, 38) - shapely.box(126.5, 36.5, 127.5, 37.5)
    circle = struct.pack("<BIIBII6d", 1, 10, 1, 1, 8, 3, 10, 50, 12, 50, 10, 50)
    content = geopackage(
        areas=Layer({"id": ["ring", "circle"]}, [ring, circle], "Unknown"),
        trips=Layer(PAIRS, [shapely.LineString([(0, 0), (1, 1)]), None], "LineString"),
        matrix=Layer(PAIRS | {"lat": [3, 4]}),
        layer_styles=Layer({"styleName": ["blue"]}),
    )
    sheets = {sheet.name: sheet for sheet in read_sheets("layers.gpkg", content)}
    assert set(sheets) == {"areas", "trips", "matrix"}
    in_ring, in_circle = places(sheets["areas"])
    assert shapely.contains_xy(ring, *in_ring) and in_circle == pytest.approx((11, 50), abs=1e-3)
    assert "one point inside it (2)" in said(sheets["areas"])
    assert columns(sheets["trips"]) == PAIRS | {"total_cost": ["0", ""], "feature_id": ["1", "2"]}
    assert "layer of lines" in said(sheets["trips"])
    assert columns(sheets["matrix"])["lat"] == ["3", "4"] and not sheets["matrix"].notes


def test_batches_keep_shapes_and_attributes_together():
    layer = replace(grid(4_500), crs=None)
    layer.shapes[:3] = grid(3, vertices=150_000).shapes
    sheet = sheet_of(geopackage(cells=layer))
    assert sheet.name == "" and sheet.row_numbers[[1, -1]].tolist() == [1, 4_500]
    cells = [round((x - 950_000) / 100 + 4 * (y - 1_940_000)) for x, y in places(sheet)]
    assert cells == list(map(int, columns(sheet)["id"])) == list(range(4_500))


def test_a_bare_table_is_read_in_the_named_encoding_without_its_deleted_rows():
    table = shapefile(Layer({"name": ["gone", "Владивосток"]}), encoding="CP1251")["places.dbf"]
    assert columns(sheet_of(table.replace(b" gone", b"*gone"), "cp1251")) == {"name": ["Владивосток"]}


@pytest.mark.parametrize(
    ("text", "written", "code_page", "named", "is_guess"),
    [
        ("서울특별시", "utf-8", "", None, False),
        ("서울특별시", "utf-8", "949", "cp1252", False),
        ("서울특별시", "cp949", "UTF-8", None, False),
        ("똠방각하", "cp949", "EUC-KR", None, False),
        ("다사", "cp949", "", None, True),
        ("다사", "cp949", "ISO-8859-1", "cp949", False),
        ("Łódź", "cp1250", "ANSI 1250\r\n", None, False),
        ("Łódź", "iso8859-2", "88592", None, False),
        ("Café", "cp1252", "hex", None, True),
    ],
)
def test_the_encoding_of_a_table_is_found(text, written, code_page, named, is_guess):
    found, notes = encoding_of_cells("a.dbf", [text.encode(written)], named, code_page)
    assert (cell_text(text.encode(written), found), bool(notes)) == (text, is_guess)


@pytest.mark.parametrize(
    ("words", "written", "code_page"),
    [
        *(
            ("가람동 나래동", "cp949", code_page)
            for code_page in ("1252", "ISO-8859-1", "1250", "1251", "437", "874", "932", "936", "950")
        ),
        ("한빛 푸른솔", "cp949", "1252"),
        ("한빛 푸른솔", "cp949", "1251"),
        ("서울특별시", "cp949", "1252"),
        ("가람동", "utf-8", "949"),
        ("Müller", "utf-8", "1252"),
        ("Ärzte Ávila", "cp1252", "949"),
        ("Müller Köln", "cp1252", "949"),
        ("Müller Köln", "cp1252", "936"),
        ("Müller Köln", "cp1252", "UTF-8"),
    ],
)
def test_a_cpg_file_that_the_text_contradicts_loses_with_a_warning(words, written, code_page):
    found, (note,) = encoding_of_cells("a.dbf", words.encode(written).split(), None, code_page)
    assert (found, note.kind) == (written, "flagged")
    assert f"“{words.split()[0]}”" in str(note.text)


@pytest.mark.parametrize(
    ("words", "code_page"),
    [
        ("SÃO CONCEIÇÃO", "1252"),
        ("25°C", "1252"),
        ("Żółć Łódź", "1250"),
        ("Москва «Восток»", "1251"),
        ("北京", "936"),
        ("東京都 さいたま", "932"),
        ("กรุงเทพ", "874"),
        ("e편한세상 SK뷰", "949"),
        ("大田 中區", "949"),
    ],
)
def test_a_true_cpg_file_is_followed_without_a_warning(words, code_page):
    cells = words.encode(f"cp{code_page}").split()
    found, notes = encoding_of_cells("a.dbf", cells, None, code_page)
    assert ([cell_text(cell, found) for cell in cells], notes) == (words.split(), ())


def test_text_that_fits_neither_its_cpg_file_nor_a_guess_is_flagged():
    _, (note,) = encoding_of_cells("a.dbf", ["Владивосток".encode("cp1251")], None, "1252")
    assert "“Âëàäèâîñòîê” looks wrong" in str(note.text)


def test_a_korean_shapefile_is_read_in_spite_of_its_cpg_file():
    sheet = sheet_of(zipped(shapefile(TOWNS, encoding="CP949") | {"places.cpg": b"1252"}))
    assert columns(sheet) == TOWNS_READ
    assert "contradicts the encoding that its .cpg file states" in said(sheet, "flagged")


@pytest.mark.parametrize("written", ["utf-8", "cp949"])
def test_a_name_that_was_cut_within_a_character_loses_only_that(written):
    cut = "서울인구".encode(written)[:-1]
    found, _ = encoding_of_cells("a.dbf", [cut, cut + b"_1"], None, "")
    assert (cell_text(cut, found), cell_text(cut + b"_1", found)) == ("서울인", "서울인_1")


@pytest.mark.parametrize(
    ("named", "cause"), [(None, "cannot be told"), ("hex", "not a known"), ("ascii", "not valid in ascii")]
)
def test_an_encoding_that_is_not_found_is_refused(named, cause):
    with pytest.raises(InputError, match=cause):
        encoding_of_cells("a.dbf", ["Владивосток".encode("cp1251")], named, "")


VRT = b"<OGRVRTDataSource></OGRVRTDataSource>"
REFUSED = {
    "no table": ("a.zip", zipped(without(PARTS, ".dbf")), "lacks part of a shapefile: places.dbf"),
    "no shapes": ("a.zip", zipped(without(PARTS, ".shp")), "lacks part of a shapefile: places.shp"),
    "cut shapes": ("a.zip", zipped(PARTS | {"places.shp": PARTS["places.shp"][:-9]}), "damaged or cut"),
    "cut table": ("a.dbf", PARTS["places.dbf"][:-9], "damaged or cut"),
    "cut zip": ("a.zip", zipped(PARTS)[:-30], "cannot be unpacked"),
    "cut GeoPackage": ("a.gpkg", geopackage(towns=TOWNS)[:20_000], "damaged or cut"),
    "other table": ("a.zip", zipped(PARTS | without(shapefile(AT_ORIGIN), "shp", "shx")), "2 shapes but 1"),
    "disguised": ("a.zip", zipped({"a.gpkg": VRT}), "damaged or cut"),
    "lone shapes": ("a", PARTS["places.shp"], "same name (.dbf, .shx, .prj)"),
    "lone system": ("a.PRJ", PARTS["places.prj"], "same name (.shp, .dbf)"),
    "tables": ("a.zip", zipped({"a.csv": b"id\n1", "a.tif": b""}), "Unpack it"),
    "KML": ("a", b'<?xml version="1.0"?>\n<kml xmlns="x"><table><tr><td>1', "(KML). Open it in QGIS"),
    "KMZ": ("a", zipped({"doc.kml": b"<kml>"}), "(KML/KMZ)"),
    "geodatabase": ("a", zipped({"a.gdb/a00000001.gdbtable": b""}), "(file geodatabase)"),
    "Parquet": ("a", b"PAR1\x15", "(Parquet)"),
    "GeoTIFF": ("a", b"II*\x00\x08", "Zonal statistics"),
    "text grid": ("a", b"ncols 4\nnrows 6\n", "Zonal statistics"),
    "layers": ("a", zipped({f"{at}.dbf": b"" for at in range(limits.MAX_LAYERS + 1)}), "100 layers"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_file_that_is_not_read_gets_its_cause_and_remedy(case):
    name, content, cause = REFUSED[case]
    assert cause in refused(content, name)


def test_a_geopackage_of_tiles_is_refused_as_a_raster(tmp_path):
    path = tmp_path / "tiles.gpkg"
    path.write_bytes(geopackage(heights=Layer({"tile_data": [b"x"]})))
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_contents SET data_type = 'tiles'")
    assert "Zonal statistics" in refused(path.read_bytes())


@pytest.mark.parametrize(
    ("limit", "cause"), [("rows", "1 rows."), ("columns", "1 columns"), ("bytes", "of text")]
)
def test_a_layer_past_a_limit_is_refused_with_a_remedy(monkeypatch, limit, cause):
    monkeypatch.setitem(limits.GIS_LIMITS, limit, 1)
    why = refused(PARTS["places.dbf"])
    assert cause in why and "Export only" in why


def test_gdal_keeps_only_two_drivers():
    code = "from hrscore.inputs.gdal import gdal; print(sorted(gdal().list_drivers()))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"['ESRI Shapefile', 'GPKG']"


@pytest.mark.parametrize(
    ("way_in", "for_its_maps"), [("hrscore.api", set()), ("hrscore.ui.uploads.panel", {"shapely"})]
)
def test_plain_files_load_no_gis_package(way_in, for_its_maps):
    code = f"import sys, hrscore.ui.shell, {way_in}\n"
    code += "from hrscore.inputs.importing import read_upload\n"
    code += """point = b'{"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}}'\n"""
    code += "assert read_upload('a', point).sheets; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"pyogrio", "pyproj", "shapely"} & set(loaded) == for_its_maps


def test_loose_parts_are_grouped_under_their_shapes():
    names = [
        "a.DBF",
        "t.csv",
        "A.shp",
        "a.shp.xml",
        "a.qix",
        "a.csv",
        "b.dbf",
        "x/a.shp",
        "x/a.prj",
        "a.b.dbf",
    ]
    assert group_parts(names) == {
        "A.shp": ["A.shp", "a.DBF", "a.shp.xml", "a.qix"],
        "x/a.shp": ["x/a.shp", "x/a.prj"],
        **{name: [name] for name in ("t.csv", "a.csv", "b.dbf", "a.b.dbf")},
    }
    assert "places.dbf" in refused(zip_parts({"x/places.shp": PARTS["places.shp"]}))


def test_a_shapefile_on_disk_is_read_with_its_parts_unless_they_are_too_large(tmp_path):
    for name, content in (PARTS | shapefile(AT_ORIGIN, "places.old")).items():
        (tmp_path / name).write_bytes(content)
    assert columns(sheet_of(content_with_parts(tmp_path / "places.shp"))) == TOWNS_READ
    assert content_with_parts(tmp_path / "places.dbf") == PARTS["places.dbf"]
    with (tmp_path / "places.dbf").open("r+b") as table:
        table.truncate(limits.MAX_FILE_BYTES)
    with pytest.raises(InputError, match=r"places\.shp is larger than the limit.*Export only"):
        content_with_parts(tmp_path / "places.shp")
