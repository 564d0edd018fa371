"""Places against their coordinate system: its datum, its area and the order of its axes."""

import numpy as np
import pyproj
import pytest
import shapely

from benchmarks.gis_files import Layer, shapefile
from hrscore.core.system.files import zipped
from hrscore.core.texts import message
from hrscore.inputs.reading.geometry import in_degrees, transformer_to_degrees
from hrscore.inputs.reading.reader import read_sheets
from hrscore.inputs.tables.fields import Given
from tests.inputs.files import imported
from tests.inputs.reading.layers import places, said, sheet_of

SEOUL, BUSAN, JEJU, GEOJE = (127, 37.5), (129.07, 35.18), (126.53, 33.5), (128.62, 34.88)
ULLEUNG, DOKDO, BAENGNYEONG, POHANG = (130.9, 37.5), (131.87, 37.24), (124.65, 37.96), (129.57, 36.07)
KOREA = [SEOUL, (127.73, 37.88), (126.7, 37.45), (127.38, 36.35), BUSAN, JEJU, BAENGNYEONG, POHANG]
GERMANY = [(6.08, 50.78), (9.99, 53.55), (13.4, 52.52), (14.99, 51.15)]


def projected(towns, crs):
    return np.array(
        pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(*zip(*towns, strict=True))
    )


def read(x, y, crs):
    """The places, and the warnings."""
    lon, lat, notes = in_degrees(message("reader.file", file="a"), x, y, crs)
    assert all(note.text.render("ko") != note.text.render("en") for note in notes)
    return np.column_stack([lon, lat]), " ".join(str(note.text) for note in notes if note.kind == "flagged")


def near(towns, degrees=1e-6):
    return pytest.approx(np.array(towns), abs=degrees)


def esri(datum, meridian, northing=500_000, easting=200_000, scale=1, shift=""):
    return (
        f'PROJCS["TM",GEOGCS["GCS_{datum}",DATUM["D_{datum}",SPHEROID["Bessel_1841",6377397.155,299.1528128]'
        f'{shift}],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
        f'PARAMETER["False_Easting",{easting}],PARAMETER["False_Northing",{northing}],'
        f'PARAMETER["Central_Meridian",{meridian}],PARAMETER["Scale_Factor",{scale}],'
        'PARAMETER["Latitude_Of_Origin",38.0],UNIT["Meter",1.0]]'
    )


def test_a_prj_on_bessel_gets_the_korean_shift_however_it_is_spelt():
    middle = 127.0028902777778
    datums = ("Bessel_1841", "Korean_1985", "Korean_Datum_1985", "Tokyo", "unknown")
    layers = [
        *((esri(datum, middle), 5174, SEOUL) for datum in datums),
        (esri("Bessel_1841", middle, shift=",TOWGS84[0,0,0,0,0,0,0]"), 5174, SEOUL),
        (esri("Bessel_1841", middle, 550_000), 5175, JEJU),
        (esri("Bessel_1841", middle - 2), 5173, BAENGNYEONG),
        (esri("Bessel_1841", middle + 2), 5176, BUSAN),
        (esri("Tokyo", middle + 2), 5176, BUSAN),
        (esri("Bessel_1841", middle + 4), 5177, ULLEUNG),
        (esri("Bessel_1841", 127), 2097, SEOUL),
        (esri("Bessel_1841", 127.5, 2_000_000, 1_000_000, 0.9996), 5178, SEOUL),
        (pyproj.CRS(4004).to_wkt("WKT1_ESRI"), 4162, SEOUL),
    ]
    parts = {}
    for number, (prj, code, town) in enumerate(layers):
        layer = Layer({"id": ["a"]}, shapely.points(projected([town], code).T))
        parts |= shapefile(layer, str(number)) | {f"{number}.prj": prj.encode()}
    sheets = read_sheets("belts.zip", zipped(parts))
    assert np.array([places(sheet)[0] for sheet in sheets]) == near([town for *_, town in layers], 5e-5)
    assert "That of Korean 1985 was applied" in said(sheets[0], "flagged")
    assert not said(sheets[2], "flagged")


def test_roads_get_the_korean_shift_too():
    to_wgs84 = transformer_to_degrees(esri("Bessel_1841", 127.0028902777778))
    assert np.transpose(to_wgs84.transform(*projected([SEOUL], 5174))) == near([SEOUL])


@pytest.mark.parametrize(
    ("crs", "is_flagged"),
    [
        ("+proj=utm +zone=32 +ellps=bessel", True),
        ("+proj=utm +zone=32 +ellps=intl", True),
        ("+proj=utm +zone=32 +ellps=intl +towgs84=-87,-98,-121", False),
        ("+proj=utm +zone=32 +ellps=GRS80", False),
        ("EPSG:23032", False),
    ],
)
def test_an_old_datum_with_no_known_shift_is_flagged(crs, is_flagged):
    found, warnings = read(*projected(GERMANY[:2], crs), crs)
    assert found == near(GERMANY[:2])
    assert "no shift to WGS 84 is known" in warnings if is_flagged else not warnings


@pytest.mark.parametrize(
    ("code", "towns"),
    [
        *((code, towns) for code in (5186, 5174, 5181, 5179) for towns in ([SEOUL], KOREA)),
        *((5179, [town]) for town in (BUSAN, JEJU, GEOJE)),
        (32652, KOREA),
        (31467, GERMANY),
        (25832, GERMANY),
        (31468, [(11.58, 48.14)]),
    ],
)
def test_axes_that_fit_only_when_exchanged_are_exchanged(code, towns):
    east, north = projected(towns, code)
    found, warnings = read(north, east, f"EPSG:{code}")
    assert found == near(towns, 1e-4)
    assert "were exchanged" in warnings and "may be wrong" not in warnings


@pytest.mark.parametrize(
    ("code", "towns"),
    [
        *((code, [*KOREA, ULLEUNG, DOKDO]) for code in (5185, 5186, 5187, 5174, 5179, 32652)),
        # Exchanged, Busan would lie inside the central belt.
        *((code, [town]) for code in (5186, 5174) for town in (BUSAN, GEOJE, POHANG, ULLEUNG, DOKDO)),
        (25832, GERMANY),
        (25832, GERMANY[-1:]),
        (2056, [(8.54, 47.37)]),
        (25833, [(5.32, 60.39), (10.75, 59.91)]),
        (3857, [SEOUL, (-70, -33)]),
    ],
)
def test_one_zone_for_a_whole_country_is_no_cause_for_a_warning(code, towns):
    assert read(*projected(towns, code), f"EPSG:{code}") == (near(towns), "")


def test_places_well_outside_the_area_are_flagged_and_those_far_outside_are_not_placed():
    _, warnings = read(np.array([200_000.0]), np.array([544_504.0]), "EPSG:5179")
    assert "the first at x 200000, y 544504. The coordinate system may be wrong" in warnings
    x, y = projected([*GERMANY, (21, 52.2), (30.5, 50.4)], 25832)
    found, warnings = read(np.append(x, np.nan), np.append(y, np.nan), "EPSG:25832")
    assert "some places (1)" in warnings
    assert np.isnan(found).all(axis=1).tolist() == [False] * 5 + [True] * 2


def test_a_table_and_a_layer_with_x_as_the_northing_are_placed_alike():
    northings = [544_504, 555_603, 566_702, 433_526]
    text = "id,X좌표,Y좌표,demand_2030\n" + "".join(f"p{x},{x},200000,1\n" for x in northings)
    table = imported(text, given=Given(crs="EPSG:5186"))
    assert table.dataset.tables["demand"][["lon", "lat"]].to_numpy()[0] == near(SEOUL, 1e-5)
    assert any(note.kind == "flagged" and "were exchanged" in str(note.text) for note in table.notes)
    layer = Layer({"id": northings}, shapely.points(northings, 200_000), crs="EPSG:5186")
    sheet = sheet_of(zipped(shapefile(layer)))
    assert places(sheet)[0] == near(SEOUL, 1e-5)
    assert "were exchanged" in said(sheet, "flagged") and "EPSG:5186" in said(sheet)
