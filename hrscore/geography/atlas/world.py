"""The world map, from Natural Earth's countries and GeoNames' cities. Korea itself comes from ``korea``."""

import gzip
import json
from functools import cache

from hrscore.core.arrays import Floats
from hrscore.geography.atlas import korea
from hrscore.geography.atlas.extent import Extent
from hrscore.geography.atlas.features import Ground, Label, Land, Polygon
from hrscore.geography.atlas.shapes import FOLDER, Shapes, clipped_line, clipped_polygon

#: Natural Earth's scales, each with the fewest metres per pixel at which it is detailed enough.
SCALES = {"110m": 20_000, "50m": 3_000, "10m": 0}


def ground(extent: Extent, metres_per_pixel: float) -> Ground:
    """The countries, cut at the extent's edges."""
    scale = next(scale for scale, least in SCALES.items() if metres_per_pixel >= least)
    polygons: list[Polygon] = []
    borders: list[Floats] = []
    for turn in (-360, 0, 360):
        window = extent._replace(west=extent.west - turn, east=extent.east - turn)
        for _, rings in _shapes(scale, "land").within(window):
            polygons += [[_turned(ring, turn) for ring in piece] for piece in clipped_polygon(rings, window)]
        for _, (line,) in _shapes(scale, "major").within(window):
            borders += [_turned(stretch, turn) for stretch in clipped_line(line, window)]
    census = korea.ground(extent, metres_per_pixel)
    countries = (Land("", "", polygons),) if polygons else ()
    return Ground((*countries, *census.lands), census.islets, tuple(borders), census.major_borders)


def cities(extent: Extent) -> list[Label]:
    """The cities in view that have 100,000 people or more and are outside Korea, the largest first."""
    rows = _cities()
    lon, lat = extent.unwrapped([row[2] for row in rows]), [row[3] for row in rows]
    return [
        Label(rows[rank][0] or rows[rank][1], rows[rank][1], float(lon[rank]), lat[rank], "city", rank)
        for rank in extent.holds(lon, lat).nonzero()[0].tolist()
    ]


def _turned(line: Floats, degrees: int) -> Floats:
    return (line + (degrees, 0)).round(4) if degrees else line  # noqa: RUF005


@cache
def _cities() -> list[tuple[str, str, float, float]]:
    return json.loads(gzip.decompress((FOLDER / "cities.json.gz").read_bytes()))


@cache
def _shapes(scale: str, layer: str) -> Shapes:
    return Shapes.read("world", f"{scale}.{layer}")
