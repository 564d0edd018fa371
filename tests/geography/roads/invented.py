"""Invented roads and places, laid out in km east and north of a spot in Korea."""

import numpy as np
import pandas as pd
import pyproj
import shapely

from benchmarks.road_files import write_nodelink, write_osm
from hrscore.cli import main
from tests.problems import KM

LAT, LON = 36.5, 127.5
#: With no limit tagged, such a road is driven at 60 km/h: a minute a km.
ROAD = {"highway": "primary"}


def degrees(east, north):
    return LAT + north * KM, LON + east * KM / np.cos(np.radians(LAT))


def osm(folder, nodes, *ways, name="roads.osm.pbf"):
    """Nodes are (east, north) or (east, north, tags) by letter, and a way is its letters and tags."""
    located = [
        (ord(key), *degrees(*spot[:2]), spot[2] if spot[2:] else {}) for key, spot in sorted(nodes.items())
    ]
    return write_osm(folder / name, located, [([*map(ord, letters)], tags) for letters, tags in ways])


def nodelink(folder, nodes, *links, crs="EPSG:5186"):
    """A link is its nodes' letters, or those and some fields. Letters between the ends are bends."""
    project = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    spots = {key: project(*degrees(*spot)[::-1]) for key, spot in nodes.items()}
    links = [(link, {}) if isinstance(link, str) else link for link in links]
    usual = {"ROAD_NAME": "똠방각하로", "ROAD_RANK": "107", "ROAD_USE": "0", "REST_VEH": "0", "MAX_SPD": 60}
    fields = pd.DataFrame([{"F_NODE": way[0], "T_NODE": way[-1], **usual, **own} for way, own in links])
    lines = np.array([shapely.LineString([spots[key] for key in way]) for way, _ in links])
    return write_nodelink(folder / "NODELINKDATA.zip", fields, lines, crs)


def both_ways(*roads, **fields):
    return [(way, fields) for road in roads for way in (road, road[::-1])]


def town_grid(east, north, letters, step=1.0):
    """Nodes and two-way roads for 25 junctions: enough to be an island's network."""
    rows = [letters[start : start + 5] for start in range(0, 25, 5)]
    nodes = {
        key: (east + step * x, north + step * y) for y, row in enumerate(rows) for x, key in enumerate(row)
    }
    return nodes, [("".join(line), ROAD) for line in (*rows, *zip(*rows, strict=True))]


def demand(folder, places, name="demand.csv"):
    rows = [(key, *degrees(*spot), 10) for key, spot in places.items()]
    pd.DataFrame(rows, columns=["id", "lat", "lon", "demand_2030"]).to_csv(folder / name, index=False)
    return folder / name


class Router:
    """``hrscore travel --roads``"""

    def __init__(self, folder, capsys):
        self.folder, self.capsys, self.out = folder, capsys, folder / "travel.csv"

    def __call__(self, roads, places, *flags):
        """Minutes by the two places' ids, joined."""
        assert self._run(roads, places, flags) == 0, self.said
        table = pd.read_csv(self.out, dtype={"demand_id": str, "site_id": str})
        assert list(table) == ["demand_id", "site_id", "cost", "attribution"]
        return dict(zip(table["demand_id"] + table["site_id"], table["cost"], strict=True))

    def refusal(self, roads, places, *flags):
        self.out.write_text("as it was")
        assert (self._run(roads, places, flags), self.out.read_text()) == (2, "as it was")
        return self.said

    def _run(self, roads, places, flags):
        table = demand(self.folder, places) if isinstance(places, dict) else places
        status = main(["travel", *map(str, ("--demand", table, "--roads", roads, "--out", self.out, *flags))])
        self.said = self.capsys.readouterr().err
        return status
