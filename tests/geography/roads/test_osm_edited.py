"""OpenStreetMap files that were edited, merged or exported, and so differ from published extracts.

From A to B is 10 km by a straight road through node 2, and 17.4 km by a bent one through node 4. Both are
driven at 40 km/h.
"""

import gzip
import re

import osmium
import pytest

import hrscore
from hrscore.cli import main
from hrscore.errors import InputError
from hrscore.geography.roads import osm_xml
from hrscore.geography.roads.apart import add_road_times_apart
from hrscore.inputs.storage.folder import load_data
from tests.inputs.files import imported

STRAIGHT_MIN, BENT_MIN = pytest.approx(15.01, abs=0.01), pytest.approx(26.16, abs=0.01)
TOWNS = b"id,lat,lon,demand_2030\nA,50.0,8.0,10\nB,50.09,8.0,10\n"
SPOTS = {
    1: 'lat="50.0" lon="8.0"',
    2: 'lat="50.045" lon="8.0"',
    3: 'lat="50.09" lon="8.0"',
    4: 'lat="50.045" lon="8.1"',
}
ROAD = '<tag k="highway" v="primary"/><tag k="maxspeed" v="DE:urban"/>'
WALL = '<tag k="barrier" v="wall"/>'
TIMED_OUT = '<remark> runtime error: Query timed out in "recurse" at line 3 after 26 seconds. </remark>'


def node(number, attributes="", tags=""):
    return f'<node id="{number}" {SPOTS[abs(number)]} {attributes}>{tags}</node>'


def way(number, nodes, attributes="", tags=ROAD, nd='<nd ref="{ref}"/>'):
    listed = "".join(nd.format(ref=ref, spot=SPOTS[abs(ref)]) for ref in nodes)
    return f'<way id="{number}" {attributes}>{listed}{tags}</way>'


def xml(*elements):
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *elements, "</osm>"])


def both_roads(nd):
    return way(10, (1, 2, 3), nd=nd) + way(11, (1, 4, 3), nd=nd)


NODES = node(1) + node(2) + node(3) + node(4)
STRAIGHT, BENT = way(10, (1, 2, 3)), way(11, (1, 4, 3))
#: All but the straight road and its middle node.
REST = node(1) + node(3) + node(4) + BENT
WHOLE = xml(NODES, STRAIGHT, BENT)
WITH_GEOMETRY, ONLY_GEOMETRY = both_roads('<nd ref="{ref}" {spot}/>'), both_roads("<nd {spot}/>")
LAYOUTS = {
    "a new road": xml(node(-2, 'action="modify"'), REST, way(-10, (1, -2, 3), 'action="modify"')),
    "all negative": re.sub(r'(id|ref)="', r'\1="-', WHOLE),
    "an id and its negative": xml(NODES, BENT, way(-11, (1, -4, 3)), node(2).replace('"2"', '"-4"')),
    "ways first": xml(STRAIGHT, BENT, NODES),
    "unsorted": xml(node(4), node(3), node(1), node(2), BENT, STRAIGHT),
    "a node after its way": xml(REST, STRAIGHT, node(2)),
}


@pytest.fixture
def towns(tmp_path):
    (tmp_path / "towns.csv").write_bytes(TOWNS)
    return tmp_path / "towns.csv"


def saved(folder, content):
    (folder / "roads.osm").write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / "roads.osm"


def as_pbf(source, form="pbf"):
    target = source.with_suffix(".pbf")
    header = osmium.io.Header()
    header.has_multiple_object_versions = "history" in form
    with osmium.SimpleWriter(osmium.io.File(str(target), form), header=header) as writer:
        for item in osmium.FileProcessor(str(source)):
            writer.add(item)
    return target


@pytest.mark.parametrize("layout", LAYOUTS)
def test_ids_and_order_do_not_matter(travel, tmp_path, towns, layout):
    roads = saved(tmp_path, LAYOUTS[layout])
    for each in (roads, as_pbf(roads)):
        assert travel(each, towns)["AB"] == STRAIGHT_MIN
        assert "not in the file" not in travel.said


def test_a_pbf_may_have_its_coordinates_on_its_ways(travel, tmp_path, towns):
    roads = as_pbf(saved(tmp_path, xml(WITH_GEOMETRY)), "pbf,locations_on_ways=true")
    assert travel(roads, towns)["AB"] == STRAIGHT_MIN


def test_of_a_history_only_the_latest_version_counts(travel, tmp_path, towns):
    versions = way(10, (1, 2, 3), 'version="1"'), way(10, (), 'version="2" visible="false"', tags="")
    roads = saved(tmp_path, xml(NODES, *versions, BENT))
    for each in (roads, as_pbf(roads, "pbf,history=true")):
        assert travel(each, towns)["AB"] == BENT_MIN


OPEN = {
    "geometry on ways": xml(WITH_GEOMETRY),
    "geometry with no ids": re.sub(r' id="\d+"', "", xml(ONLY_GEOMETRY)),
    "two ways that meet by geometry": xml(
        way(10, (1, 2), nd="<nd {spot}/>"), way(11, (2, 3), nd="<nd {spot}/>")
    ),
    "geometry and nodes with no place": xml(WITH_GEOMETRY, '<node id="2"/>'),
    "a way again without tags": xml(NODES, STRAIGHT, BENT, way(10, (1, 2, 3), tags="")),
    "a wall taken down": xml(node(2, 'version="2"'), node(2, 'version="1"', WALL), REST, STRAIGHT),
    "what Overpass adds": xml(
        '<note>Data under ODbL.</note><meta osm_base="2026-01-01T00:00:00Z"/><bounds minlat="50"/>',
        "<remark>runtime remark: Timeout is 180.</remark>",
        NODES + BENT + way(10, (1, 2, 3), tags='<bounds minlat="50"/><center lat="1" lon="1"/>' + ROAD),
        '<relation id="10"><member type="way"><nd lat="1" lon="1"/></member>',
        '<tag k="access" v="no"/></relation>',
    ),
    "single quotes": WHOLE.replace('"', "'"),
    "a bare root": WHOLE.replace('<osm version="0.6">', "<osm>"),
    "a long comment": WHOLE.replace("<osm ", f"<!-- <b>{'notes ' * 500}</b> --><osm "),
    "blank lines first": "\r\n\r\n" + WHOLE,
    "a byte order mark": WHOLE.encode("utf-8-sig"),
    "UTF-16": WHOLE.encode("utf-16"),
    "CP949": WHOLE.replace(ROAD, ROAD + '<tag k="name" v="똠방각하로"/>').encode("cp949"),
}
CLOSED = {
    "a deleted way": xml(REST, node(2), way(10, (1, 2, 3), 'action="delete"')),
    "an invisible way": xml(REST, node(2), way(10, (1, 2, 3), 'visible="false"')),
    "deleted in a merged file": xml(way(10, (), 'action="delete"', tags=""), NODES, STRAIGHT, BENT),
    "now a footway": xml(
        way(10, (1, 2, 3), 'action="modify"').replace("primary", "footway"), NODES, STRAIGHT, BENT
    ),
    "a deleted node": xml(REST, node(2, 'action="delete"'), STRAIGHT),
    "an invisible node": xml(WITH_GEOMETRY, '<node id="2" visible="false"/>'),
    "a missing node": xml(REST, STRAIGHT),
    "geometry cut at a box": xml(ONLY_GEOMETRY.replace(SPOTS[2], "")),
    "a new wall": xml(REST, way(-10, (1, -2, 3)), node(-2, tags=WALL)),
    "a wall again without tags": xml(node(2, tags=WALL), STRAIGHT, BENT, NODES),
    "a wall on bare geometry": xml(ONLY_GEOMETRY, node(2, tags=WALL)),
}
REFUSED = {
    "timed out": (xml(NODES, BENT, TIMED_OUT), "Query timed out"),
    "the API gave up": (xml(NODES, BENT, "<error>Too many nodes</error>"), "is incomplete"),
    "cut short": (WHOLE.removesuffix("</osm>"), "damaged or cut short"),
    "no nodes": (xml(STRAIGHT, BENT), "not where their nodes are"),
    "empty": (xml(), "no roads"),
    "all deleted": (WHOLE.replace("<way ", '<way action="delete" '), "no roads"),
    "off the globe": (WHOLE.replace("50.045", "500.45"), "lat=500.45"),
    "not a number": (WHOLE.replace("50.045", "nan"), "damaged"),
    "a huge id": (WHOLE.replace('"4"', f'"{10**30}"'), "damaged"),
    "a huge version": (xml(node(1, f'version="{10**30}"')), "damaged"),
    "nested": (xml("<a>" * 100), "too deeply nested"),
    "packed": (gzip.compress(WHOLE.encode()), "unpacked .osm file"),
}


@pytest.mark.parametrize("form", OPEN)
def test_the_straight_road_is_found(travel, tmp_path, towns, form):
    assert travel(saved(tmp_path, OPEN[form]), towns)["AB"] == STRAIGHT_MIN


@pytest.mark.parametrize("form", CLOSED)
def test_a_road_that_is_gone_or_cut_is_not_driven(travel, tmp_path, towns, form):
    assert travel(saved(tmp_path, CLOSED[form]), towns)["AB"] == BENT_MIN


@pytest.mark.parametrize("form", REFUSED)
def test_an_unsound_file_is_refused_with_the_cause(travel, tmp_path, towns, form):
    content, cause = REFUSED[form]
    assert cause in travel.refusal(saved(tmp_path, content), towns)


def test_a_file_is_read_in_chunks_and_no_element_may_fill_many(travel, tmp_path, towns, monkeypatch):
    monkeypatch.setattr(osm_xml, "_CHUNK_BYTES", 40)
    assert travel(saved(tmp_path, WHOLE), towns)["AB"] == STRAIGHT_MIN
    assert "Query timed out" in travel.refusal(saved(tmp_path, xml(NODES, BENT, TIMED_OUT)), towns)
    assert "too large" in travel.refusal(saved(tmp_path, WHOLE.replace("primary", "x" * 1000)), towns)


def test_every_way_in_gives_the_same_times(tmp_path, towns):
    roads = saved(tmp_path, xml(way(-10, (1, -2, 3)), REST, node(-2)).encode("utf-16"))
    places = imported(TOWNS).dataset
    routed = [
        hrscore.add_roads(places, roads),
        add_road_times_apart(places, roads.name, roads.read_bytes(), 30).dataset,
    ]
    for folder, given in (("named", ["--roads", str(roads)]), ("recognised", [str(roads)])):
        assert main(["import", str(towns), *given, "--out", str(tmp_path / folder)]) == 0
        routed.append(load_data(tmp_path / folder))
    for dataset in routed:
        assert dataset.tables["road_pairs"]["cost"].max() == STRAIGHT_MIN


def test_the_app_is_told_why_an_export_is_refused():
    with pytest.raises(InputError, match="Query timed out"):
        add_road_times_apart(imported(TOWNS).dataset, "export.osm", xml(NODES, BENT, TIMED_OUT).encode(), 30)
