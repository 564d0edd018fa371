"""``hrscore travel --roads``: its times beside OSRM's, and its time and memory at national size.

OSRM needs Python 3.12. On 3.11, set OSRM_PYTHON to a newer Python that has osrm-bindings.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import osmium
import pandas as pd
import pyproj
import shapely

from benchmarks.footprint import measured
from benchmarks.road_files import Tags, write_nodelink, write_osm
from hrscore.core.arrays import Floats, Ints

PLACES = 200
#: A grid of two-way roads this many junctions wide has 1.5 million one-way links.
SIDE = 613
POINTS, WITHIN_MIN = 3_500, 30
#: Between a link's junctions. With these the shapefile is about as large as the ministry's.
BENDS = 12
_COUNTRY_M = 330_000
_TO_DEGREES = pyproj.Transformer.from_crs("EPSG:5186", "EPSG:4326", always_xy=True)


def run() -> dict[str, object]:
    extract = Path(os.environ["HRSCORE_SHARED"], "roads", "liechtenstein.osm.pbf")
    with tempfile.TemporaryDirectory() as scratch:
        figures: dict[str, object] = {"against_osrm": against_osrm(extract, Path(scratch))}
        # A child's peak memory would start from that of the process that made the files.
        subprocess.run([sys.executable, "-m", __name__, scratch], check=True)
        for name in ("country.zip", "country.osm.pbf"):
            roads = Path(scratch, name)
            cost = measured(_command(Path(scratch), roads, WITHIN_MIN), {})
            pairs = len(pd.read_csv(Path(scratch, "travel.csv"), usecols=[0]))
            figures[name] = {**cost, "file_mb": round(roads.stat().st_size / 1e6), "pairs": pairs}
    return figures


def against_osrm(extract: Path, scratch: Path) -> dict[str, float]:
    """Between addresses drawn at random, which neither router chose and which lie beside the roads."""
    nodes = (
        osmium.FileProcessor(str(extract))
        .with_locations()
        .with_filter(osmium.filter.KeyFilter("addr:housenumber"))
    )
    spots = (item.nodes[0] if isinstance(item, osmium.osm.Way) else item for item in nodes)
    addresses = [
        (spot.lon, spot.lat) for spot in spots if isinstance(spot, osmium.osm.Node | osmium.osm.NodeRef)
    ]
    places = np.random.default_rng(0).permutation(np.unique(addresses, axis=0))[:PLACES]
    _write_points(scratch, *places.T)
    subprocess.run([sys.executable, *_command(scratch, extract, 120)], check=True, capture_output=True)
    table, ours = pd.read_csv(scratch / "travel.csv"), np.full((len(places), len(places)), np.inf)
    ours[table["demand_id"], table["site_id"]] = table["cost"]

    peer = [
        os.environ.get("OSRM_PYTHON", sys.executable),
        "-P",
        str(Path(__file__).with_name("osrm_table.py")),
    ]
    answer = subprocess.run(
        [*peer, str(extract)],
        input=json.dumps(places.tolist()),
        text=True,
        stdout=subprocess.PIPE,
        check=True,
    )
    theirs = np.array(json.loads(answer.stdout), float)
    ratios = ours[theirs > 0] / theirs[theirs > 0]
    tenth, middle, ninetieth = np.quantile(ratios, [0.1, 0.5, 0.9], method="nearest").round(3).tolist()
    return {
        "pairs": len(ratios),
        "share_within_15_percent": round(float(np.mean((ratios >= 0.85) & (ratios <= 1.15))), 3),
        "ratio_p10": tenth,
        "ratio_median": middle,
        "ratio_p90": ninetieth,
    }


def write_country(scratch: Path) -> None:
    """A grid that is dense in one corner, as Korea is around Seoul, with the points where the roads are."""
    random = np.random.default_rng(0)
    steps = np.linspace(0, 1, SIDE)
    axis = _COUNTRY_M * (0.4 * steps + 0.6 * steps**2)
    junctions = np.stack(np.meshgrid(150_000 + axis, 580_000 - axis), axis=-1).reshape(-1, 2)
    junctions += random.normal(0, 25, junctions.shape)
    grid = np.arange(SIDE**2).reshape(SIDE, SIDE)
    tail, head = (np.append(grid[:, part], grid.T[:, part]) for part in (slice(-1), slice(1, None)))
    street = np.tile(np.repeat(np.arange(SIDE), SIDE - 1), 2)
    kmh = np.select([street % 60 == 0, street % 10 == 0], [100, 60], random.choice([30, 40, 50], len(street)))
    along = np.linspace(0, 1, BENDS + 2)[:, None]
    shapes = junctions[tail, None] * (1 - along) + junctions[head, None] * along
    shapes[:, 1:-1] += random.normal(0, 3, (len(tail), BENDS, 2))

    fields = {
        "F_NODE": np.append(tail, head).astype(str).astype(object),
        "T_NODE": np.append(head, tail).astype(str).astype(object),
        "ROAD_RANK": np.tile(np.where(kmh == 100, "101", "107"), 2).astype(object),
        "ROAD_NAME": "가상로",
        "ROAD_USE": "0",
        "MAX_SPD": np.tile(kmh, 2).astype(np.int32),
    }
    lines = shapely.linestrings(np.concatenate([shapes, shapes[:, ::-1]]))
    write_nodelink(scratch / "country.zip", pd.DataFrame(fields), lines)
    write_osm(scratch / "country.osm.pbf", _osm_nodes(junctions, shapes), _osm_ways(tail, head, kmh))
    points = junctions[random.choice(len(junctions), POINTS, replace=False)] + random.normal(
        0, 150, (POINTS, 2)
    )
    _write_points(scratch, *_TO_DEGREES.transform(*points.T))


def _osm_nodes(junctions: Floats, shapes: Floats) -> Iterator[tuple[int, float, float, Tags]]:
    lon, lat = _TO_DEGREES.transform(*np.concatenate([junctions, shapes[:, 1:-1].reshape(-1, 2)]).T)
    return ((node, *spot, {}) for node, spot in enumerate(zip(lat.tolist(), lon.tolist(), strict=True), 1))


def _osm_ways(tail: Ints, head: Ints, kmh: Ints) -> Iterator[tuple[list[int], Tags]]:
    for road, (start, end, limit) in enumerate(zip(tail.tolist(), head.tolist(), kmh.tolist(), strict=True)):
        bends = range(SIDE**2 + 1 + road * BENDS, SIDE**2 + 1 + (road + 1) * BENDS)
        kind = "motorway" if limit == 100 else "tertiary"
        yield [start + 1, *bends, end + 1], {"highway": kind, "oneway": "no", "maxspeed": str(limit)}


def _write_points(scratch: Path, lon: Floats, lat: Floats) -> None:
    pd.DataFrame({"lat": lat, "lon": lon, "demand_2030": 1}).to_csv(scratch / "points.csv", index_label="id")


def _command(scratch: Path, roads: Path, within_min: int) -> list[str]:
    files = ["--demand", scratch / "points.csv", "--roads", roads, "--out", scratch / "travel.csv"]
    return ["-m", "hrscore", "travel", "--within", str(within_min), *map(str, files)]


if __name__ == "__main__":
    write_country(Path(sys.argv[1]))
