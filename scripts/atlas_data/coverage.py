"""Polygons that share their edges, and the borders between them."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

from hrscore.core.arrays import Floats

Owned = list[tuple[int, Sequence[Floats]]]


def rings_of(polygons: Iterable[tuple[int, shapely.Polygon]]) -> Owned:
    return [
        (
            owner,
            [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.orient_polygons(polygon))],
        )
        for owner, polygon in polygons
    ]


def shared_edges(shapes: Any) -> list[tuple[int, int, shapely.LineString]]:
    """Each stretch of boundary that two of the shapes have in common, with their positions."""
    edges = []
    for first, second in shapely.STRtree(shapes).query(shapes, "intersects").T:
        if first < second:
            common = shapely.get_parts(shapes[first].boundary.intersection(shapes[second].boundary))
            edges += [(int(first), int(second), part) for part in common if part.length]
    return edges


def joined(lines: Iterable[shapely.LineString]) -> Owned:
    merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(list(lines))))
    return [(0, [np.array(line.coords)]) for line in merged]
