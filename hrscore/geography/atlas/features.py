"""The types that the atlas returns. A line or a ring is an array of (longitude, latitude) rows."""

from dataclasses import dataclass
from math import cos, radians
from typing import Literal, NamedTuple

import shapely

from hrscore.core.arrays import Floats
from hrscore.geography.atlas.extent import METRES_PER_DEGREE

#: The outer ring, and then any holes. Each ring ends where it began.
Polygon = list[Floats]
#: "city" is a city or county, "district" a part of a city, and "place" one of a dataset's demand points.
LabelKind = Literal["island", "province", "city", "district", "place"]


class Land(NamedTuple):
    """A municipality, named as in the bundled tables. A country has neither name."""

    region: str
    municipality: str
    polygons: list[Polygon]

    @property
    def square_km(self) -> float:
        square_degrees = (as_shape(each).area * cos(radians(each[0][0, 1])) for each in self.polygons)
        return sum(square_degrees) * (METRES_PER_DEGREE / 1000) ** 2


def as_shape(polygon: Polygon) -> shapely.Polygon:
    """A shapely polygon, without rings too short to enclose an area. A saved outline may have those."""
    shore, *holes = polygon
    return (
        shapely.Polygon(shore, [hole for hole in holes if len(hole) > 3])
        if len(shore) > 3
        else shapely.Polygon()
    )


class Islet(NamedTuple):
    """An island too small to see at the map's scale, to be drawn as a dot."""

    lon: float
    lat: float
    #: The square root of its area.
    width_m: float
    region: str
    municipality: str


@dataclass(frozen=True)
class Ground:
    """The land and borders under a map.

    Every island in view is in ``lands`` or in ``islets``. No border runs along a coast.
    """

    lands: tuple[Land, ...] = ()
    islets: tuple[Islet, ...] = ()
    #: Between provinces, or between countries.
    major_borders: tuple[Floats, ...] = ()
    #: Between the municipalities of one province.
    minor_borders: tuple[Floats, ...] = ()


class Label(NamedTuple):
    name_ko: str
    name_en: str
    lon: float
    lat: float
    kind: LabelKind
    #: Where two labels overlap, the one with the lower rank is drawn.
    rank: int
    #: How wide the thing named is, so that a map can leave out what is only a speck on it. 0 for a point.
    width_km: float = 0
    region: str = ""
    #: As in the bundled tables; for a city with districts, the first word of theirs.
    municipality: str = ""

    def name(self, language: str) -> str:
        return self.name_ko if language == "ko" else self.name_en


class Route(NamedTuple):
    """An expressway as straight lines between towns: a schematic, not the road's course."""

    #: As in the bundled tables.
    name_ko: str
    name_en: str
    lines: list[Floats]
