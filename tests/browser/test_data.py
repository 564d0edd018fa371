import zipfile

import shapely
from playwright.sync_api import expect

from benchmarks.gis_files import Layer, shapefile
from hrscore.core.texts import catalogue, message
from hrscore.inputs.storage.folder import load_data
from hrscore.output.report.colours import NETWORK_COLOURS
from hrscore.output.report.words import network_name
from hrscore.scenario import KOREAN_NETWORKS, PAPER_NETWORKS, Scenario

CHILE = """Clave;name;region;Latitud;Longitude;Coches 2031;Coches 2036
a;<b>x</b>;Norte;-33,40;-70,60;300;4.000
b;[x](y);Norte;-33,42;-70,62;100;500
c;Ñuñoa;Sur;-34,17;-70,74;200;900
"""
OFFICIAL = (
    "rest-areas-2021.csv",
    "rest-area-visitors-2022.csv",
    "route-traffic-2005-2018.csv",
    "stations-2026.csv",
    "vehicles-2019-05.xlsx",
    "population-2019-02.csv",
    "dong-coordinates-2020.xlsx",
)


def say(key):
    return str(message(key))


def drop(app, files):
    dropped = [{"name": name, "mimeType": "text/csv", "buffer": content} for name, content in files.items()]
    app.main.locator("input[type=file]").set_input_files(dropped)


def upload(app, files, answer):
    """``answer`` is the key of the text whose bold opening the page then shows."""
    drop(app, files)
    expect(app.main).to_contain_text(catalogue("data")[answer]["en"].split("**")[1])
    app.idle()


def test_own_tables_of_another_country_give_a_plan(app, tmp_path):
    expressway = PAPER_NETWORKS["expressway"].replace(required=("Gyeongbu-01",))
    app.open("data", Scenario(networks={"expressway": expressway}))
    address = app.page.url
    upload(app, {"chile.csv": CHILE.encode("utf-16")}, "unchanged")
    assert "chile.csv is not an official file" in app.text()
    assert app.page.url == address

    app.choose(say("data.role"), say("data.table_demand"))
    app.choose(say("fields.id"), "Clave")
    app.choose(say("fields.lat"), "Latitud")
    for column in ("Coches 2031", "Coches 2036"):
        app.choose(say("data.demand_columns"), column)
        app.page.keyboard.press("Escape")
    app.says("3 of 3 rows used")
    app.says("Vehicles in 2036: 5,400")
    assert all(app.drawn_maps(NETWORK_COLOURS["custom"]))
    app.click(say("data.use"))

    with app.page.expect_download() as download:
        app.click(say("data.download"))
    zipfile.ZipFile(download.value.path()).extractall(tmp_path)
    assert load_data(tmp_path / "hrscore-data").tables["demand"]["demand_2036"].tolist() == [4000, 500, 900]

    app.goto("plan")
    assert app.station_counts() == [2, 3]
    assert "2031" in app.text()

    app.goto("data")
    app.click(say("data.back"))
    expect(app.main).to_contain_text("Modelled rest areas")


def test_a_table_of_population_alone_gives_a_plan_once_it_has_a_fleet(app):
    towns = "Gemeinde;Breitengrad;Längengrad;Einwohner\nAburg;48,0;11,0;30.000\nBedorf;49,0;11,0;10.000\n"
    app.open("data", Scenario(), settled=False)
    upload(app, {"orte.csv": towns.encode()}, "fleet_question")
    app.fill("Vehicles in 2030", 4000)
    app.fill("Vehicles in 2040", 20000)
    app.click(say("data.use"))
    app.goto("plan")
    # Of 15,000 and 5,000 vehicles, at 4,782 a station, three stations and one serve over 90%.
    assert app.station_counts() == [2, 4]
    assert say("frame.shared_fleet") in app.text()

    app.goto("assumptions")
    app.fill("All vehicles, 2040", 40000)
    app.settled()
    assert app.station_counts() == [2, 8]


def test_a_shapefiles_loose_parts_give_a_plan_once_it_has_a_coordinate_system(app):
    squares = [shapely.box(x, 1_950_000, x + 1000, 1_951_000) for x in (950_000, 951_000, 1_000_000)]
    parts = shapefile(Layer({"gid": ["a", "b", "c"], "val": [900, None, 300]}, squares, "Polygon", crs=None))
    app.open("data", Scenario(), settled=False)
    upload(app, parts, "crs_question")
    app.choose(say("data.crs"), "EPSG:5179 · UTM-K")
    app.fill("Vehicles in 2030", 6000)
    app.says("Vehicles in 2030: 6,000")
    app.click(say("data.use"))
    app.goto("plan")
    assert app.station_counts() == [3]
    assert all(app.drawn_maps(NETWORK_COLOURS["custom"]))


def test_a_matrix_in_seconds_is_noticed_and_planned_in_minutes_once_its_unit_is_named(app):
    files = {
        "towns.csv": b"id,lat,lon,demand_2030\nA,48,11,300\nB,48.1,11,100\n",
        "matrix.csv": b",A,B\nA,,480\nB,480,\n",
    }
    app.open("data", Scenario(), settled=False)
    drop(app, files)
    expect(app.main).to_contain_text("Next to nothing is within the reach of 15")
    app.choose(say("data.travel_unit"), "s")
    expect(app.main).to_contain_text("Travel costs run from 0.0 min to 8.0 min")
    app.click(say("data.use"))
    app.goto("plan")
    assert app.station_counts() == [1]
    assert "2.0 min" in app.text() and "Next to nothing" not in app.text()


def test_an_official_file_with_other_headers_is_mapped(app):
    stations = "Betreiber,Anschrift\n가상 에너지,서울 종로구 사직동 1\n"
    app.open("data", Scenario(), settled=False)
    upload(app, {"liste.csv": stations.encode()}, "unchanged")
    app.choose(say("data.role"), str(message("data.official_kind", kind=message("korea.kind_stations"))))
    app.choose(say("fields.name"), "Betreiber")
    app.choose(say("fields.address"), "Anschrift")
    expect(app.main).to_contain_text("Existing stations: 1 on general roads")


def test_the_official_files_together_give_nine_plans(app, shared):
    app.open("data", Scenario(), settled=False)
    app.main.locator("input[type=file]").set_input_files([shared / "samples" / name for name in OFFICIAL])
    for name in OFFICIAL:
        expect(app.main.locator("[class*=file-card]:has(.hrs-rows)").filter(has_text=name)).to_be_attached()
    app.fill(say("data.as_of"), 2020)
    app.click(say("data.use"))
    expect(app.main).to_contain_text(say("data.yours"))
    assert "Modelled rest areas" not in app.text()
    app.goto("plan", settled=False)
    for network in KOREAN_NETWORKS:
        app.click(network_name(network, "en"))
        expect(app.main.locator(".hrs-caption")).to_contain_text(network_name(network, "en"))
        expect(app.main.locator(".hrs-card")).to_have_count(3)
        first, second, third = app.station_counts()
        assert 0 < first <= second <= third
