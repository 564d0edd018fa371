"""The map of Korea, with the 2020 census boundaries. It has no neighbouring countries and no sea names."""

import json
from collections import defaultdict
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hrscore.core.arrays import Floats
from hrscore.geography.atlas.extent import Extent
from hrscore.geography.atlas.features import Ground, Islet, Label, Land, Route
from hrscore.geography.atlas.shapes import FOLDER, Shapes

Level = Literal["coarse", "medium", "fine"]


class Detail(NamedTuple):
    #: Bends smaller than this are smoothed away, and islands narrower than this are only points.
    tolerance_m: float
    decimals: int


#: For the nation, a province and a district.
LEVELS: dict[Level, Detail] = {"coarse": Detail(1400, 3), "medium": Detail(350, 4), "fine": Detail(60, 4)}
#: From Baengnyeongdo to Dokdo, and from Marado to Goseong.
EXTENT = Extent(124.6, 33.1, 131.88, 38.62)
#: The cell size of the grid in which ``holds`` looks up whether a place is in Korea.
CELL_DEGREES = 0.04
#: An island narrower than this gets a dot.
_VISIBLE_PIXELS = 2
#: Smoothing of up to this size does not show.
_SMOOTHED_PIXELS = 2


def level_for(metres_per_pixel: float) -> Level:
    unseen = _SMOOTHED_PIXELS * metres_per_pixel
    return next((level for level, detail in LEVELS.items() if detail.tolerance_m <= unseen), "fine")


def ground(extent: Extent, metres_per_pixel: float, level: Level | None = None) -> Ground:
    """The polygons and lines that may reach into the extent, uncut."""
    level = level or level_for(metres_per_pixel)
    keys, polygons = _index()["municipalities"], defaultdict(list)
    for owner, rings in _shapes(level, "land").within(extent):
        polygons[owner].append(rings)
    lon, lat, width_m, _ = islands().T
    unseen = width_m < max(LEVELS[level].tolerance_m, _VISIBLE_PIXELS * metres_per_pixel)
    small = islands()[unseen & extent.holds(lon, lat)].tolist()
    return Ground(
        lands=tuple(Land(keys[owner][0], keys[owner][1], pieces) for owner, pieces in polygons.items()),
        islets=tuple(Islet(x, y, width, *keys[int(owner)]) for x, y, width, owner in small),
        major_borders=tuple(line for _, (line,) in _shapes(level, "major").within(extent)),
        minor_borders=tuple(line for _, (line,) in _shapes(level, "minor").within(extent)),
    )


def extent_of(region: str, municipality: str = "") -> Extent | None:
    """The extent of a province, a municipality or a city with districts (청주시), or None if it is unknown.

    It includes all of the area's islands.
    """
    bounds = [
        box
        for (home, name), box in zip(_index()["municipalities"], _index()["bounds"], strict=True)
        if home == region and municipality in ("", name, name.split()[0])
    ]
    corners = np.reshape(bounds, (-1, 2))
    return Extent.around(corners[:, 0], corners[:, 1])


def holds(lon: ArrayLike, lat: ArrayLike) -> bool:
    """Whether all these places are on Korean land, or within a few km of it."""
    lon, lat = np.asarray(lon, float), np.asarray(lat, float)
    if not EXTENT.holds(lon, lat).all():
        return False
    columns, rows = (lon - EXTENT.west) // CELL_DEGREES, (lat - EXTENT.south) // CELL_DEGREES
    return bool(_array("cells")[columns.astype(int), rows.astype(int)].all())


def islands() -> Floats:
    """A row for each separate piece of land.

    The columns are longitude, latitude, the square root of its area in m, and its municipality's index.
    """
    return _array("islands")


@cache
def labels() -> tuple[Label, ...]:
    """All labels by rank: outermost islands, provinces, cities and counties, other islands, districts.

    Cities and counties are in order of population.
    """
    return tuple(Label(*row) for row in _index()["labels"])


@cache
def expressways() -> tuple[Route, ...]:
    return tuple(
        Route(korean, english, [np.array(line) for line in lines])
        for korean, english, lines in _index()["expressways"]
    )


@cache
def _index() -> dict[str, Any]:
    return json.loads((FOLDER / "korea.json").read_text(encoding="utf-8"))


@cache
def _array(name: str) -> Any:
    with np.load(FOLDER / "korea.npz") as stored:
        return stored[name]


@cache
def _shapes(level: Level, layer: str) -> Shapes:
    return Shapes.read("korea", f"{level}.{layer}")
