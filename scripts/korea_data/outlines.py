"""Province outlines, small enough for three maps to send on every redraw."""

from typing import Any

import geopandas as gpd
import shapely
from shapely.geometry import mapping

TOLERANCE_M = 900
SMALLEST_ISLAND_M2 = 6e6
DEGREES_GRID = 0.001
# Dokdo, east of this line in EPSG:5179, is drawn although it is smaller than the smallest island.
DOKDO_FROM_X = 1_350_000


def province_outlines(polygons: gpd.GeoDataFrame, areas: gpd.GeoDataFrame) -> dict[str, Any]:
    provinces = polygons.dissolve("region", sort=False).geometry
    points = shapely.MultiPoint(list(areas["point"]))
    shapely.prepare(points)
    land = [_without_specks(province, points) for province in provinces]
    simple = gpd.GeoSeries(shapely.coverage_simplify(land, TOLERANCE_M), crs=polygons.crs).to_crs(4326)
    features = [
        {"type": "Feature", "properties": {"region": region}, "geometry": _geometry(outline)}
        for region, outline in zip(provinces.index, simple, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features}


def _without_specks(province: shapely.Geometry, points: shapely.MultiPoint) -> shapely.MultiPolygon:
    """Drop the slivers between areas, and the islets that hold no demand point."""
    kept = []
    for piece in shapely.get_parts(province):
        if piece.area >= SMALLEST_ISLAND_M2 or points.intersects(piece) or piece.bounds[0] > DOKDO_FROM_X:
            holes = [ring for ring in piece.interiors if shapely.Polygon(ring).area >= SMALLEST_ISLAND_M2]
            kept.append(shapely.Polygon(piece.exterior, holes))
    return shapely.MultiPolygon(kept)


def _geometry(outline: shapely.Geometry) -> dict[str, Any]:
    on_grid = shapely.set_precision(shapely.make_valid(outline, method="structure"), DEGREES_GRID)
    return mapping(shapely.orient_polygons(shapely.transform(on_grid, lambda points: points.round(3))))
