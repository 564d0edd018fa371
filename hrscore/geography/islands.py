"""Korea's islands with no bridge, a model-labelled list, and which of them a place lies on."""

import json
from collections.abc import Container, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.core.places import Places
from hrscore.core.system.paths import BUNDLED_DATA

MAINLAND = 0


class Island(NamedTuple):
    number: int
    korean_name: str
    #: Too large ever to be exempt from the backstop.
    large: bool
    #: Closed rings of longitude and latitude.
    rings: tuple[Floats, ...]


@cache
def islands() -> Mapping[str, Island]:
    """By English name."""
    features = json.loads((BUNDLED_DATA / "islands.geojson").read_text(encoding="utf-8"))["features"]
    return {
        feature["properties"]["id"]: Island(
            number,
            feature["properties"]["name"],
            feature["properties"]["large"],
            tuple(np.array(ring) for (ring,) in feature["geometry"]["coordinates"]),
        )
        for number, feature in enumerate(features, MAINLAND + 1)
    }


def island_name(name: str, language: str) -> str:
    return islands()[name].korean_name if language == "ko" and name in islands() else name


def island_numbers(lat: Floats, lon: Floats, bridged: Container[str] = ()) -> Ints:
    """By place: the number of its island. A place outside Korea, or with no coordinates, is mainland."""
    numbers = np.full(len(lat), MAINLAND)
    for name, island in islands().items():
        for ring in () if name in bridged else island.rings:
            (west, south), (east, north) = ring.min(axis=0), ring.max(axis=0)
            if len(near := np.flatnonzero((west < lon) & (lon < east) & (south < lat) & (lat < north))):
                numbers[near[_inside(lon[near, None], lat[near, None], ring)]] = island.number
    return numbers


def on_small_islands(places: Places, bridged: Container[str] = ()) -> Ints:
    small = [island.number for island in islands().values() if not island.large]
    return np.flatnonzero(np.isin(island_numbers(places.lat, places.lon, bridged), small))


def _inside(x: Floats, y: Floats, ring: Floats) -> np.ndarray:
    """A ray to the east from inside a ring crosses it an odd number of times."""
    (x0, y0), (x1, y1) = ring[:-1].T, ring[1:].T
    spans = (y0 > y) != (y1 > y)
    to_the_east = ((x1 - x0) * (y - y0) > (x - x0) * (y1 - y0)) == (y1 > y0)
    return (spans & to_the_east).sum(axis=1) % 2 == 1
