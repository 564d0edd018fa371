"""OpenStreetMap files: one-way roads, access and speeds."""

from pathlib import Path
from types import SimpleNamespace

import osmium
import pytest

from hrscore.geography.roads import osm_pbf as reader
from tests.geography.roads.invented import ROAD, osm

#: From a to b is 2 km straight, or 6 km round by c and d.
SQUARE = {"a": (0, 0), "b": (2, 0), "c": (0, 2), "d": (2, 2)}
ENDS = {key: SQUARE[key] for key in "ab"}
ROUND = ("acdb", ROAD)
IN_BOTH_FORMATS = pytest.mark.parametrize("name", ["roads.osm.pbf", "roads.osm"])


def near(minutes):
    return pytest.approx(minutes, rel=2e-3)


@pytest.mark.parametrize(
    ("tags", "there", "back"),
    [
        ({}, 2, 2),
        ({"oneway": "yes"}, 2, 6),
        ({"oneway": "-1"}, 6, 2),
        ({"oneway": "reversible"}, 6, 6),
        ({"junction": "roundabout"}, 2, 6),
        ({"highway": "motorway"}, 120 / 90, 6),
        ({"highway": "motorway", "oneway": "no"}, 120 / 90, 120 / 90),
        ({"highway": "residential"}, 4.8, 4.8),
        ({"highway": "footway"}, 6, 6),
        ({"highway": "construction"}, 6, 6),
        ({"area": "yes"}, 6, 6),
        ({"access": "private"}, 6, 6),
        ({"access": "no", "motorcar": "yes"}, 2, 2),
        ({"access": "yes", "motor_vehicle": "agricultural;forestry"}, 6, 6),
        ({"vehicle": "destination"}, 2, 2),
        ({"maxspeed": "50"}, 3, 3),
        ({"maxspeed": "25 mph"}, 3.728, 3.728),
        ({"maxspeed": "50", "maxspeed:backward": "100"}, 3, 1.5),
        ({"maxspeed": "KR:urban"}, 3, 3),
        ({"maxspeed": "none"}, 120 / 112, 120 / 112),
        ({"maxspeed": "DE:rural"}, 1.5, 1.5),
        ({"oneway:motorcar": "yes"}, 2, 6),
        ({"motor_vehicle:backward": "no"}, 2, 6),
        ({"impassable": "yes"}, 6, 6),
        ({"maxspeed": "0"}, 2, 2),
    ],
)
@IN_BOTH_FORMATS
def test_a_ways_tags_decide_the_time(travel, tmp_path, name, tags, there, back):
    minutes = travel(osm(tmp_path, SQUARE, ("ab", ROAD | tags), ROUND, name=name), ENDS)
    assert minutes == {"aa": 0, "ab": near(there), "ba": near(back), "bb": 0}


@pytest.mark.parametrize(
    ("tags", "minutes"),
    [
        ({"barrier": "bollard"}, 6),
        ({"barrier": "wall"}, 6),
        ({"barrier": "fence"}, 6),
        ({"barrier": "chain"}, 6),
        ({"barrier": "gate", "access": "no"}, 6),
        ({"motor_vehicle": "no"}, 6),
        ({"barrier": "gate"}, 2),
        ({"barrier": "toll_booth"}, 2),
        ({"barrier": "bollard", "motorcar": "yes"}, 2),
    ],
)
@IN_BOTH_FORMATS
def test_a_barrier_stops_cars_unless_it_lets_them_through(travel, tmp_path, name, tags, minutes):
    roads = osm(tmp_path, SQUARE | {"m": (1, 0, tags)}, ("amb", ROAD), ROUND, name=name)
    assert travel(roads, ENDS)["ab"] == near(minutes)


def test_roads_that_cross_without_a_common_node_do_not_meet(travel, tmp_path):
    nodes = {"a": (-1, 0), "m": (0, 0), "b": (1, 0), "c": (0, -1), "n": (0, 0), "d": (0, 1), "e": (1, 1)}
    roads = osm(tmp_path, nodes, ("ambe", ROAD), ("cnde", ROAD))
    assert travel(roads, {key: nodes[key] for key in "ac"})["ac"] == near(6)


def test_a_way_that_leaves_the_extract_is_kept_as_far_as_it_goes(travel, tmp_path):
    assert travel(osm(tmp_path, SQUARE, ("xabyd", ROAD), ("acd", ROAD)), SQUARE)["bd"] == near(6)
    assert "nodes are not in the file" in travel.said


def test_the_file_is_told_by_its_content_whatever_its_name(travel, tmp_path):
    for written, given in (("a.osm", "도로망.dat"), ("a.osm.pbf", "충청북도 (1).pbf")):
        roads = osm(tmp_path, SQUARE, ROUND, name=written).rename(tmp_path / given)
        assert travel(roads, ENDS)["ab"] == near(6)


def test_on_windows_osmium_is_given_no_hangul_path(travel, tmp_path, monkeypatch):
    roads, opened, start = osm(tmp_path, SQUARE, ROUND).rename(tmp_path / "도로.pbf"), [], Path.cwd()
    file = osmium.io.File
    monkeypatch.setattr(osmium.io, "File", lambda name, form: opened.append(name) or file(name, form))
    monkeypatch.setattr(reader, "sys", SimpleNamespace(platform="win32"))
    assert travel(roads, ENDS)["ab"] == near(6)
    assert (opened, Path.cwd()) == (["roads"], start)
