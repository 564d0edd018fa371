"""Korea's municipalities at three levels of detail, and every island."""

from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from hrscore.geography.atlas.korea import CELL_DEGREES, EXTENT, LEVELS, Detail
from hrscore.geography.atlas.shapes import packed
from scripts.atlas_data.coverage import joined, rings_of, shared_edges
from scripts.korea_data.census import point_inside

#: Wider than any gap: the largest is the lake behind Hwaseong's sea wall.
WIDEST_GAP_M = 20_000
#: A smaller piece that touches other land is left over from the tracing of the shore, and is no island.
CRUMB_M2 = 10_000
COASTAL_WATERS_DEGREES = 0.02


def municipalities(polygons: gpd.GeoDataFrame) -> gpd.GeoSeries:
    """By region and municipality.

    The source's neighbours overlap and leave about 2,900 gaps. Simplified as they are, the two sides of
    a border part, and the gap shows as sea. So every gap, lakes too, first goes to the municipality that has
    most of its edge.
    """
    merged = polygons.dissolve(["region", "municipality"], sort=False).geometry
    clean = shapely.coverage_clean(merged.to_numpy(), gap_width=WIDEST_GAP_M)
    return gpd.GeoSeries(clean, merged.index, crs=polygons.crs)


def islands(land: gpd.GeoSeries) -> gpd.GeoSeries:
    """Every separate piece of land, the mainland first."""
    pieces = shapely.get_parts(land.union_all())
    pieces = pieces[np.argsort(-shapely.area(pieces), kind="stable")]
    one, other = shapely.STRtree(pieces).query(pieces, "dwithin", 1)
    crumbs = one[(other < one) & (shapely.area(pieces[one]) < CRUMB_M2)]
    return gpd.GeoSeries(np.delete(pieces, crumbs), crs=land.crs)


def simplified(land: gpd.GeoSeries, detail: Detail) -> gpd.GeoSeries:
    """In degrees, without the islands that are only points at this level."""
    pieces = islands(land)
    parts, owners = shapely.get_parts(land.to_numpy(), return_index=True)
    inner_points = shapely.STRtree(shapely.point_on_surface(parts))
    is_drawn = np.zeros(len(parts), bool)
    for piece, width_m in zip(pieces, _widths_m(pieces), strict=True):
        if width_m >= detail.tolerance_m:
            on_it = np.sort(inner_points.query(piece, "intersects"))
            # At the full tolerance a small island would shrink to a thin triangle.
            parts[on_it] = shapely.coverage_simplify(parts[on_it], min(detail.tolerance_m, width_m / 3))
            is_drawn[on_it] = True
    simple = shapely.multipolygons(parts[is_drawn], indices=owners[is_drawn])
    return gpd.GeoSeries(simple, land.index, crs=land.crs).to_crs(4326)


def arrays(land: gpd.GeoSeries) -> dict[str, Any]:
    stored = {"islands": _island_table(land), "cells": _cells(land)}
    regions = land.index.get_level_values("region")
    for level, detail in LEVELS.items():
        shapes = simplified(land, detail).to_numpy()
        parts, owners = shapely.get_parts(shapes, return_index=True)
        edges = shared_edges(shapes)
        layers = {
            "land": rings_of(zip(owners, parts, strict=True)),
            "major": joined(line for one, other, line in edges if regions[one] != regions[other]),
            "minor": joined(line for one, other, line in edges if regions[one] == regions[other]),
        }
        for name, layer in layers.items():
            stored |= packed(f"{level}.{name}", layer, detail.decimals)
    return stored


def _widths_m(pieces: gpd.GeoSeries) -> Any:
    return np.sqrt(pieces.area).round()


def _island_table(land: gpd.GeoSeries) -> Any:
    pieces = islands(land)
    points = gpd.GeoSeries(pieces.map(point_inside), crs=land.crs)
    owners = shapely.STRtree(land.to_numpy()).nearest(points.to_numpy())
    return np.column_stack([points.to_crs(4326).get_coordinates().round(4), _widths_m(pieces), owners])


def _cells(land: gpd.GeoSeries) -> Any:
    west, south = np.meshgrid(
        np.arange(EXTENT.west, EXTENT.east + CELL_DEGREES, CELL_DEGREES),
        np.arange(EXTENT.south, EXTENT.north + CELL_DEGREES, CELL_DEGREES),
        indexing="ij",
    )
    near, far = COASTAL_WATERS_DEGREES, CELL_DEGREES + COASTAL_WATERS_DEGREES
    whole = land.to_crs(4326).union_all()
    shapely.prepare(whole)
    return shapely.intersects(whole, shapely.box(west - near, south - near, west + far, south + far))
