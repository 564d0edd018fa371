"""An upload never makes the reader open another file, or request an address."""

import sqlite3
import threading
import zipfile
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import pyogrio
import pytest
import shapely

from benchmarks.gis_files import Layer, geopackage, shapefile
from hrscore.core.system.files import zipped
from hrscore.errors import InputError
from hrscore.geography.roads.apart import add_road_times_apart
from hrscore.inputs.reading.geometry import crs_name, is_known
from tests.geography.roads.invented import ROAD, both_ways, demand, nodelink, osm
from tests.inputs.files import imported
from tests.inputs.reading.layers import refused

NODES = {"a": (0, 0), "b": (2, 0)}
TOWNS = Layer({"id": ["a"]}, [shapely.Point(127, 37)])


@pytest.fixture
def server():
    """A server on loopback, with its ``address`` and the ``requests`` that it has had."""

    class Handler(BaseHTTPRequestHandler):
        def refuse(self):
            server.requests.append(self.path)
            self.send_error(404)

        do_GET = do_HEAD = refuse

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.address = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def roads_with(folder, suffix, content):
    """A sound road file in which one part is replaced."""
    path = nodelink(folder, NODES, *both_ways("ab"))
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    path.write_bytes(
        zipped({name: content if name.endswith(suffix) else own for name, own in members.items()})
    )
    return path


def virtual_layer(source):
    layer = f'<OGRVRTLayer name="MOCT_LINK"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    return f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>".encode()


def system_with_grid(grid):
    datum = f'DATUM["d",SPHEROID["s",6378137,298.257],EXTENSION["PROJ4_GRIDS","{grid}"]]'
    return f'GEOGCS["g",{datum},PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'


def test_a_virtual_layer_is_not_routed_on_the_file_that_it_names(travel, tmp_path):
    with zipfile.ZipFile(nodelink(tmp_path, NODES, *both_ways("ab"))) as archive:
        archive.extractall(tmp_path / "elsewhere")
    roads = roads_with(tmp_path, ".shp", virtual_layer(next(tmp_path.rglob("MOCT_LINK.shp"))))
    assert "not recognized" in travel.refusal(roads, NODES)
    places = imported(demand(tmp_path, NODES).read_bytes()).dataset
    with pytest.raises(InputError, match="not recognized"):
        add_road_times_apart(places, roads.name, roads.read_bytes(), 30)


def test_a_virtual_layer_requests_no_address(travel, tmp_path, server):
    roads = roads_with(tmp_path, ".shp", virtual_layer(f"/vsicurl/{server.address}/MOCT_LINK.shp"))
    assert "not recognized" in travel.refusal(roads, NODES)
    assert server.requests == []


def test_a_coordinate_system_that_names_an_address_is_refused_in_every_format(travel, tmp_path, server):
    system = system_with_grid(f"{server.address}/shift.gsb")
    assert "refers to another file" in travel.refusal(roads_with(tmp_path, ".prj", system.encode()), NODES)
    assert "refers to another file" in refused(zipped(shapefile(TOWNS) | {"places.prj": system.encode()}))
    path = tmp_path / "towns.gpkg"
    path.write_bytes(geopackage(towns=TOWNS))
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_spatial_ref_sys SET definition = ?", [system])
    assert "refers to another file" in refused(path.read_bytes())
    assert server.requests == []


@pytest.mark.parametrize(
    "declaration",
    [
        '[<!ENTITY roads SYSTEM "{file}">]',
        '[<!ENTITY roads SYSTEM "{address}/roads.xml">]',
        '[<!ENTITY % more SYSTEM "{address}/roads.dtd"> %more;]',
        'SYSTEM "{address}/roads.dtd"',
        '[<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;"><!ENTITY roads "&b;&b;&b;&b;">]',
    ],
)
def test_xml_that_could_declare_entities_is_refused(travel, tmp_path, server, declaration):
    other = osm(tmp_path, NODES, ("ab", ROAD), name="other.osm")
    declaration = declaration.format(file=other.as_uri(), address=server.address)
    (tmp_path / "roads.osm").write_text(f'<!DOCTYPE osm {declaration}><osm version="0.6">&roads;</osm>')
    assert "has a DOCTYPE declaration" in travel.refusal(tmp_path / "roads.osm", NODES)
    assert server.requests == []


def test_a_typed_coordinate_system_reads_no_file(tmp_path):
    (tmp_path / "systems").write_text("<1> +proj=longlat +ellps=bessel <>\n")
    assert not is_known(f"+init={tmp_path / 'systems'}:1")
    assert is_known("+proj=merc +a=6378137 +b=6378137 +nadgrids=@null")
    assert "EPSG:32652" in crs_name("WGS 84 / UTM zone 52N")


def test_reading_roads_leaves_the_callers_own_gdal_whole(travel, tmp_path):
    assert travel(nodelink(tmp_path, NODES, *both_ways("ab")), NODES)["ab"] == pytest.approx(2, rel=0.01)
    assert "GeoJSON" in pyogrio.list_drivers()
