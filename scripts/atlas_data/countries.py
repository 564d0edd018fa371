"""Natural Earth's countries, from the TopoJSON of the npm package world-atlas."""

import json
from collections.abc import Iterator
from tarfile import TarFile
from typing import Any

import numpy as np
import shapely

from hrscore.geography.atlas.shapes import packed
from hrscore.geography.atlas.world import SCALES
from scripts.atlas_data.coverage import joined, rings_of

DECIMALS = {"110m": 2, "50m": 2, "10m": 3}
#: Natural Earth's line between the Koreas is nowhere further than this from the census's.
BORDER_ZONE_DEGREES = 0.25
SOUTH_KOREA, NORTH_KOREA = "410", "408"


def member(package: TarFile, name: str) -> bytes:
    file = package.extractfile(f"package/{name}")
    if file is None:
        raise SystemExit(f"world-atlas has no file {name}")
    return file.read()


def arrays(package: TarFile, census_land: shapely.Geometry) -> dict[str, Any]:
    """South Korea is left out, because the census draws it."""
    stored: dict[str, Any] = {}
    mainland = max(shapely.get_parts(census_land), key=lambda piece: piece.area)
    for scale in SCALES:
        topology = json.loads(member(package, f"countries-{scale}.json"))
        arcs, countries = _arcs(topology), topology["objects"]["countries"]["geometries"]
        south, north = (
            shapely.union_all([shapely.make_valid(piece) for piece in _polygons(country, arcs)])
            for code in (SOUTH_KOREA, NORTH_KOREA)
            for country in countries
            if country.get("id") == code
        )
        fitted = _fitted(north, south, census_land)
        others = [country for country in countries if country.get("id") != SOUTH_KOREA]
        polygons = [
            piece
            for country in others
            for piece in (fitted if country.get("id") == NORTH_KOREA else _polygons(country, arcs))
        ]
        armistice = mainland.exterior.intersection(shapely.MultiPolygon(fitted).buffer(1e-6))
        borders = [shapely.LineString(_unwrapped(arcs[arc])) for arc in _shared_arcs(others)]
        borders += [line for line in shapely.get_parts(armistice) if line.length > 1e-3]
        stored |= packed(f"{scale}.land", rings_of((0, piece) for piece in polygons), DECIMALS[scale])
        stored |= packed(f"{scale}.major", joined(borders), DECIMALS[scale])
    return stored


def _fitted(
    north: shapely.Geometry, south: shapely.Geometry, census: shapely.Geometry
) -> list[shapely.Polygon]:
    """The North, meeting the census's land with neither gap nor overlap."""
    between = shapely.get_parts(south.intersection(north.buffer(BORDER_ZONE_DEGREES)).difference(census))
    whole = shapely.union_all([north.difference(census), *between[shapely.intersects(between, north)]])
    return [piece for piece in shapely.get_parts(whole) if piece.area > 1e-4]


def _arcs(topology: dict[str, Any]) -> list[Any]:
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    return [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]


def _arc_lists(country: dict[str, Any]) -> list[list[list[int]]]:
    return country["arcs"] if country["type"] == "MultiPolygon" else [country["arcs"]]


def _polygons(country: dict[str, Any], arcs: list[Any]) -> Iterator[shapely.Polygon]:
    for polygon in _arc_lists(country):
        rings = [np.vstack([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring]) for ring in polygon]
        # Antarctica's first ring is the pole itself.
        shore, *holes = [_closed(_unwrapped(ring)) for ring in rings if ring[:, 1].max() > -89]
        # The source's rounding has flattened a few specks, such as the Vatican.
        if (
            len(shore) > 3
            and (piece := shapely.Polygon(shore, [hole for hole in holes if len(hole) > 3])).area
        ):
            yield piece


def _unwrapped(line: Any) -> Any:
    """The source's rings jump at the date line; these run on beyond 180 degrees."""
    return np.column_stack([np.unwrap(line[:, 0], period=360), line[:, 1]])


def _closed(ring: Any) -> Any:
    """A ring that goes round the South Pole is closed through it."""
    start, end = ring[0, 0], ring[-1, 0]
    return np.vstack([ring, [end, -90], [start, -90], ring[0]]) if abs(end - start) > 180 else ring


def _shared_arcs(countries: list[dict[str, Any]]) -> list[int]:
    used = [
        arc
        for country in countries
        for arc in {max(arc, ~arc) for polygon in _arc_lists(country) for ring in polygon for arc in ring}
    ]
    return np.flatnonzero(np.bincount(used) > 1).tolist()
