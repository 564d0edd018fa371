"""Where places are put on the roads, and what is said of files that cannot be used."""

import sys
from string import ascii_lowercase, ascii_uppercase

import numpy as np
import pytest
from scipy.sparse.csgraph import floyd_warshall

from benchmarks.road_files import write_osm
from hrscore.geography.roads import routing
from tests.geography.roads.invented import ROAD, both_ways, nodelink, osm, town_grid

LINE = {"a": (0, 0), "b": (10, 0)}


def near(minutes):
    return pytest.approx(minutes, rel=5e-3)


@pytest.mark.parametrize("form", ["osm", "nodelink"])
def test_places_along_one_long_link_are_as_far_apart_as_they_are(travel, tmp_path, form):
    roads = osm(tmp_path, LINE, ("ab", ROAD)) if form == "osm" else nodelink(tmp_path, LINE, *both_ways("ab"))
    found = travel(roads, {"p": (3, 0.1), "q": (4, -0.1), "r": (9, 0), "s": (3, 0.1)})
    assert [found[pair] for pair in ("pq", "qp", "pr", "rp", "ps", "sp")] == near([1, 1, 6, 6, 0, 0])


def test_on_a_one_way_road_the_way_back_goes_round(travel, tmp_path):
    roads = osm(tmp_path, LINE | {"c": (10, 1), "d": (0, 1)}, ("abcda", ROAD | {"oneway": "yes"}))
    found = travel(roads, {"p": (3, 0), "q": (4, 0)})
    assert (found["pq"], found["qp"]) == (near(1), near(21))


def test_only_pairs_within_the_range_are_written(travel, tmp_path):
    found = travel(osm(tmp_path, LINE, ("ab", ROAD)), {"p": (0, 0), "q": (4, 0), "r": (10, 0)}, "--within", 5)
    assert set(found) == {"pp", "pq", "qp", "qq", "rr"}


@pytest.mark.parametrize("seed", range(3))
def test_random_towns_route_as_floyd_and_warshall_do(travel, tmp_path, monkeypatch, seed):
    monkeypatch.setattr(routing, "_TILE_KM", 3)
    random, keys = np.random.default_rng(seed), ascii_lowercase
    nodes = dict(zip(keys, map(tuple, random.uniform(0, 12, (26, 2))), strict=True))
    ends = [(n, (n + 1) % 26) for n in range(26)] + [random.choice(26, 2, replace=False) for _ in range(60)]
    metres, direct = random.uniform(500, 9000, len(ends)).round(), np.full((26, 26), np.inf)
    np.minimum.at(direct, tuple(np.transpose(ends)), metres / 1000)
    links = [(keys[tail] + keys[head], {"LENGTH": m}) for (tail, head), m in zip(ends, metres, strict=True)]
    right = {keys[i] + keys[j]: km for (i, j), km in np.ndenumerate(floyd_warshall(direct)) if km <= 9.0005}
    assert travel(nodelink(tmp_path, nodes, *links), nodes, "--within", 9.0005) == pytest.approx(
        right, abs=1e-3
    )


@pytest.mark.parametrize(
    "stub", [("xy", ROAD), ("bxy", ROAD | {"oneway": "yes"})], ids=["apart", "no way back"]
)
def test_no_place_is_put_on_a_stranded_fragment(travel, tmp_path, stub):
    roads = osm(tmp_path, LINE | {"x": (5.2, 0.2), "y": (4.8, 0.2)}, ("ab", ROAD), stub)
    found = travel(roads, {"p": (0, 0), "q": (5, 0.2)})
    assert (found["pq"], found["qp"]) == (near(5), near(5))
    assert "stranded fragments" in travel.said


def test_an_island_keeps_its_own_roads(travel, tmp_path):
    (land, streets), (island, lanes) = town_grid(0, 0, ascii_uppercase, 2), town_grid(10, 0, ascii_lowercase)
    found = travel(osm(tmp_path, land | island, *streets, *lanes), {"p": (8, 0), "q": (10, 0), "r": (12, 1)})
    assert found == {"pp": 0, "qq": 0, "rr": 0, "qr": near(3), "rq": near(3)}


def test_a_place_beside_an_expressway_takes_the_ordinary_road(travel, tmp_path):
    nodes = LINE | {"c": (0, 0.2), "d": (10, 0.2)}
    roads = osm(tmp_path, nodes, ("cabd", ROAD), ("cd", {"highway": "motorway"}))
    found = travel(roads, {"p": (5, 0.15), "q": (4, 0)})
    assert found["pq"] == near(1)


def test_places_far_from_any_road_are_named(travel, tmp_path):
    found = travel(osm(tmp_path, LINE, ("ab", ROAD)), {"p": (0, 0), "hill": (5, 2.25), "peak": (5, 9)})
    assert found["phill"] == near(5 + 4)
    assert [pair for pair in found if "peak" in pair] == ["peakpeak"]
    assert "from a road (1). Their trips include that way: hill: 2." in travel.said
    assert "no road within 3 km (1). They reach no other place: peak." in travel.said


def test_a_listed_island_does_not_borrow_the_roads_across_the_water(travel, tmp_path):
    """Udo lies 2.7 km off Jeju."""
    shore = [(1, 33.49, 126.912, {}), (2, 33.515, 126.915, {})]
    roads = write_osm(tmp_path / "jeju.osm.pbf", shore, [([1, 2], ROAD)])
    (tmp_path / "two.csv").write_text("id,lat,lon,demand_2030\nJeju,33.49,126.912,1\nUdo,33.505,126.943,1\n")
    assert set(travel(roads, tmp_path / "two.csv")) == {"JejuJeju", "UdoUdo"}


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda whole: b"", "is not a road network"),
        (lambda whole: b"id,lat,lon\n", "is not a road network"),
        (lambda whole: b"<!DOCTYPE html><title>404</title>", "is not a road network"),
        (lambda whole: whole[:-20], "damaged or cut short"),
        (lambda whole: whole[:-30] + bytes(30), "damaged or cut short"),
        (lambda whole: b"PK\x03\x04" + whole, "damaged or cut short"),
        (lambda whole: b'<osm version="0.6"><node id="1" lat="x"', "damaged or cut short"),
    ],
)
def test_a_broken_file_is_refused_with_the_cause(travel, tmp_path, make, cause):
    roads = osm(tmp_path, LINE, ("ab", ROAD))
    roads.write_bytes(make(roads.read_bytes()))
    assert cause in travel.refusal(roads, LINE)


@pytest.mark.parametrize(
    ("ways", "cause"),
    [
        ([], "no roads that are open to cars"),
        ([("ab", {"highway": "footway"})], "no roads that are open to cars"),
        ([("xy", ROAD)], "not where their nodes are"),
        ([("ab", ROAD | {"oneway": "yes"})], "do not join up"),
    ],
)
def test_a_roadless_file_is_refused_with_the_cause(travel, tmp_path, ways, cause):
    assert cause in travel.refusal(osm(tmp_path, LINE, *ways), LINE)


def test_a_file_that_lies_elsewhere_is_refused_with_both_extents(travel, tmp_path):
    said = travel.refusal(osm(tmp_path, LINE, ("ab", ROAD)), {"p": (0, 111.2)})
    assert (
        "lies elsewhere" in said and "latitude 36.50 to 36.50" in said and "latitude 37.50 to 37.50" in said
    )


def test_a_missing_file_a_bad_range_and_too_many_pairs_are_refused(travel, tmp_path, monkeypatch):
    roads = osm(tmp_path, LINE, ("ab", ROAD))
    assert "nothing.pbf" in travel.refusal(tmp_path / "nothing.pbf", LINE)
    for within in ("0", "-1", "nan", "1e9"):
        assert "--within must be" in travel.refusal(roads, LINE, f"--within={within}")
    assert "Give either" in travel.refusal(roads, LINE, "--travel-model", "calibrated")
    assert "not both" in travel.refusal(roads, LINE, "--travel", tmp_path / "demand.csv")
    monkeypatch.setattr(routing, "MAX_ROAD_PAIRS", 3)
    assert "More than 3 pairs" in travel.refusal(roads, LINE)


def test_without_the_extra_the_message_says_how_to_get_it(travel, tmp_path, monkeypatch):
    roads = osm(tmp_path, LINE, ("ab", ROAD))
    monkeypatch.setitem(sys.modules, "osmium", None)
    assert "hrscore[roads]" in travel.refusal(roads, LINE)
