"""The 표준노드링크: its fields, and its zip file as it comes."""

import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyogrio
import pyproj
import pytest
import shapely
from scipy.sparse.csgraph import connected_components, csgraph_from_dense, dijkstra

from benchmarks.road_files import write_nodelink
from hrscore.cli import main
from hrscore.geography.roads.nodelink import copy_links, link_fields
from tests.geography.roads.invented import both_ways, nodelink

SQUARE = {"a": (0, 0), "b": (2, 0), "c": (0, 2), "d": (2, 2)}
ENDS = {key: SQUARE[key] for key in "ab"}
ROUND = both_ways("acdb")


def near(minutes):
    """The invented places lie on a sphere, and the file's on an ellipsoid."""
    return pytest.approx(minutes, rel=5e-3)


def repacked(path, change):
    """The zip file with each member's name and content changed, or the member left out for None."""
    with zipfile.ZipFile(path) as archive:
        members = [change(name, archive.read(name)) for name in archive.namelist()]
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in filter(None, members):
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize(
    ("fields", "minutes"),
    [
        ({}, 2),
        ({"MAX_SPD": 30}, 4),
        ({"LENGTH": 2500.0}, 2.5),
        ({"MAX_SPD": 0}, 3),
        ({"MAX_SPD": 0, "ROAD_RANK": "103"}, 2),
        ({"ROAD_USE": "1"}, 6),
        ({"REST_VEH": "1"}, 6),
        ({"REST_VEH": "5"}, 2),
        ({"T_NODE": None}, 6),
    ],
)
def test_a_link_runs_one_way_and_its_fields_decide_the_time(travel, tmp_path, fields, minutes):
    found = travel(nodelink(tmp_path, SQUARE, ("ab", fields), *ROUND), ENDS)
    assert (found["ab"], found["ba"]) == (near(minutes), near(6))
    assert ("assumed speed" in travel.said) == (fields.get("MAX_SPD") == 0)


@pytest.mark.parametrize("crs", ["EPSG:5186", "EPSG:5179", "EPSG:4326", "EPSG:3857"])
def test_the_coordinate_system_is_that_of_the_prj_file(travel, tmp_path, crs):
    assert travel(nodelink(tmp_path, SQUARE, *ROUND, crs=crs), ENDS)["ab"] == near(6)


def test_with_no_prj_file_the_ministrys_is_assumed_and_named(travel, tmp_path):
    roads = repacked(
        nodelink(tmp_path, SQUARE, *ROUND), lambda *member: None if ".prj" in member[0] else member
    )
    assert travel(roads, ENDS)["ab"] == near(6)
    assert "EPSG:5186" in travel.said


def test_a_prj_file_may_name_its_system_in_cp949(travel, tmp_path):
    def rename(name, content):
        return name, content.replace(b'PROJCS["', 'PROJCS["한국 '.encode("cp949"))

    assert travel(repacked(nodelink(tmp_path, SQUARE, *ROUND, crs="EPSG:5179"), rename), ENDS)["ab"] == near(
        6
    )


def test_a_download_cut_short_is_still_known_for_roads_among_other_files(tmp_path, capsys):
    roads = nodelink(tmp_path, SQUARE, *ROUND)
    roads.write_bytes(roads.read_bytes()[:-200])
    assert main(["import", str(roads)]) == 2
    assert "NODELINKDATA.zip is damaged or cut short" in capsys.readouterr().err


def test_the_links_are_found_under_any_name_and_unpacked_too(travel, tmp_path):
    roads = repacked(
        nodelink(tmp_path, SQUARE, *ROUND), lambda name, content: (f"../링크{name[-4:].upper()}", content)
    )
    assert travel(roads, ENDS)["ab"] == near(6)
    with zipfile.ZipFile(nodelink(tmp_path, SQUARE, *ROUND)) as archive:
        archive.extractall(tmp_path / "표준노드링크")
    assert travel(next(tmp_path.rglob("MOCT_LINK.shp")), ENDS)["ab"] == near(6)


@pytest.mark.parametrize(
    ("suffix", "change", "cause"),
    [
        (".shp", None, "lacks parts of the links' shapefile: .shp"),
        (".shx", None, "lacks parts of the links' shapefile: .shx"),
        (".dbf", None, "no link table"),
        (".shp", lambda content: content[:40], "damaged or cut short"),
        (".shp", lambda content: content[:-60], "damaged or cut short"),
        (".dbf", lambda content: content[:-60], "damaged or cut short"),
        (".prj", lambda _: pyproj.CRS(4326).to_wkt("WKT1_ESRI"), "do not fit the coordinate system"),
    ],
)
def test_a_shapefile_that_is_not_whole_is_refused(travel, tmp_path, suffix, change, cause):
    def spoil(name, content):
        return (change and (name, change(content))) if name.endswith(suffix) else (name, content)

    assert cause in travel.refusal(
        repacked(nodelink(tmp_path, SQUARE, *both_ways("ab", "ac", "cd")), spoil), ENDS
    )


def test_the_incheon_links_route_as_a_plain_search_from_node_to_node_does(travel, tmp_path, shared):
    names = {"Source": "F_NODE", "Target": "T_NODE"}
    links = pd.read_csv(shared / "roads" / "incheon-links.csv", dtype=str, index_col=0).rename(columns=names)
    links = links.astype({"MAX_SPD": "int32", "LENGTH": float}).reset_index(drop=True)
    roads = write_nodelink(
        tmp_path / "incheon.zip", links.drop(columns="geometry"), shapely.from_wkt(links["geometry"])
    )
    nodes = pd.read_csv(shared / "roads" / "incheon-nodes.csv", dtype={"Id": str})

    used = links[links["ROAD_USE"] == "0"]
    ids = pd.Index(pd.unique(pd.concat([nodes["Id"], used["F_NODE"], used["T_NODE"]])))
    direct = np.full((len(ids), len(ids)), np.inf)
    ends = ids.get_indexer(used["F_NODE"]), ids.get_indexer(used["T_NODE"])
    np.minimum.at(direct, ends, (0.06 * used["LENGTH"] / used["MAX_SPD"]).to_numpy())
    graph = csgraph_from_dense(direct, np.inf)
    part = connected_components(graph, connection="strong")[1][: len(nodes)]
    # Every fifth node of the two large parts. The sea lies between them.
    chosen = np.flatnonzero(np.bincount(part)[part] > 100)[::5]
    places = nodes.iloc[chosen][["Id", "latitude", "longitude"]].assign(demand_2030=1)
    places.to_csv(tmp_path / "nodes.csv", index=False)

    found = travel(roads, tmp_path / "nodes.csv", "--within", 90)
    right = dijkstra(graph, indices=chosen)[:, chosen]
    ours = np.array([[found.get(start + end, np.inf) for end in places["Id"]] for start in places["Id"]])
    assert np.isinf(right).any() and (np.isinf(ours) == np.isinf(right)).all()
    # The file draws a few nodes up to 200 m from the ends of their links.
    assert np.isclose(ours, right, atol=1e-3).mean() > 0.98
    assert "88 links that are not in use" in travel.said


def test_the_fields_of_the_yangsan_table_are_read(travel, shared, tmp_path):
    table = shared / "roads" / "yangsan-links.dbf"
    (tmp_path / "links.dbf").write_bytes(table.read_bytes())
    (layer,) = copy_links(tmp_path, ["links.dbf"], table.name)
    rows, _ = link_fields(tmp_path / layer["batches"][0])
    assert (len(rows), rows["limit_kmh"].isna().sum(), rows["open"].all()) == (5224, 2, True)
    assert rows.iloc[0].tolist() == ["3880251000", "3880251900", pytest.approx(0.399039), 60, 107, True]
    assert ((rows["rank"] == 101).sum(), (rows["limit_kmh"] == 100).sum()) == (101, 45)
    assert "lacks parts of the links' shapefile: .shp" in travel.refusal(table, ENDS)


@pytest.mark.slow
def test_as_many_bytes_of_links_as_a_nation_has_are_read_under_the_memory_cap():
    links, line = 2600, shapely.LineString(np.arange(20_000).reshape(-1, 2)).wkb
    with tempfile.TemporaryDirectory() as temporary:
        folder, lines, nodes = Path(temporary), np.full(links, line, object), np.arange(links)
        layout = {"geometry_type": "LineString", "crs": "EPSG:5186"}
        pyogrio.raw.write(folder / "links.shp", lines, [nodes, nodes + 1], ["F_NODE", "T_NODE"], **layout)
        assert (folder / "links.shp").stat().st_size > 400e6
        (layer,) = copy_links(folder, ["links.shp"], "links.shp")
        tails = [tail for batch in layer["batches"] for tail in link_fields(folder / batch)[0]["tail"]]
    assert tails == list(map(str, nodes))
