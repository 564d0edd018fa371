"""The land, extent and labels of a dataset's map: from Korea's atlas, the world's or its own outlines."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.geography.atlas import korea, world
from hrscore.geography.atlas.extent import Extent
from hrscore.geography.atlas.features import Ground, Label, Land, Route

GroundKind = Literal["korea", "world", "outlines"]

#: Degrees shown around a single place.
_LEAST_MARGIN = 0.025
#: A city counts as near the data if a place lies in the same grid cell of this size.
_NEAR_DEGREES = 0.5
#: Korea's towns and neighbourhoods are named in a view narrower than this.
_TOWNS_WITHIN_M = 150_000
#: The columns that say how large a place is: vehicles in a year, or people.
_SIZES = r"^(demand_\d+|population)$"
#: At most this many demand points get a label.
_MOST_PLACES = 60


def ground_kind(dataset: Dataset) -> GroundKind | None:
    """Which base map a dataset gets, or None if it has no coordinates.

    Korean tables always get Korea, whatever outlines they were saved with.
    """
    if not dataset.is_own:
        return "korea"
    lon, lat = _own_coordinates(dataset)
    if not len(lon):
        return None
    if dataset.outlines:
        return "outlines"
    return "korea" if korea.holds(lon, lat) else "world"


def home_extent(dataset: Dataset) -> Extent | None:
    """The extent that shows all the data, with almost no margin. For Korean tables it has every island."""
    if not dataset.is_own:
        return korea.EXTENT
    extent = Extent.around(*_own_coordinates(dataset))
    if extent is None:
        return None
    is_national = max(extent.size_m) > max(korea.EXTENT.size_m) / 2 and ground_kind(dataset) == "korea"
    return korea.EXTENT if is_national else extent.padded(0, _LEAST_MARGIN)


def ground(dataset: Dataset, extent: Extent, pixels: float, margin: float = 0) -> Ground:
    """The land, borders and islets for a map on which the extent's longer side is ``pixels`` long.

    ``margin`` adds that share of the side all round, for a map that is wider or can be dragged.
    """
    metres_per_pixel, window = max(extent.size_m) / pixels, extent.padded(margin)
    match ground_kind(dataset):
        case "korea":
            return korea.ground(window, metres_per_pixel)
        case "world":
            return world.ground(window, metres_per_pixel)
        case "outlines" if dataset.outlines:
            return _outlines_ground(dataset.outlines)
    return Ground()


def labels(dataset: Dataset, extent: Extent) -> list[Label]:
    """The names in view, ranked from 0. Own places come before the atlas's, which fill what room is left."""
    kind = ground_kind(dataset)
    if kind is None:
        return []
    korean = [label for label in korea.labels() if extent.holds(label.lon, label.lat)]
    if not dataset.is_own:
        is_close = max(extent.size_m) < _TOWNS_WITHIN_M
        found = korean + (_largest_places(dataset.tables["areas"], extent) if is_close else [])
    else:
        places = _largest_places(dataset.tables["demand"], extent)
        taken = {name for place in places for name in (place.name_ko, place.name_en)}
        others = korean if kind == "korea" else _among_points_first(world.cities(extent) + korean, dataset)
        found = places + [label for label in others if taken.isdisjoint((label.name_ko, label.name_en))]
    return [label._replace(rank=rank) for rank, label in enumerate(found)]


def expressways(dataset: Dataset) -> tuple[Route, ...]:
    """The 16 bundled routes, for Korean tables. They are schematic, which a map must say."""
    return () if dataset.is_own else korea.expressways()


def _among_points_first(found: list[Label], dataset: Dataset) -> list[Label]:
    """Sort the labels near the data's places first: with German data, Leipzig matters more than Vienna."""
    lon, lat = _own_coordinates(dataset)
    cells = set(zip((lon % 360 // _NEAR_DEGREES).tolist(), (lat // _NEAR_DEGREES).tolist(), strict=True))
    return sorted(
        found, key=lambda each: (each.lon % 360 // _NEAR_DEGREES, each.lat // _NEAR_DEGREES) not in cells
    )


def _own_coordinates(dataset: Dataset) -> tuple[Floats, Floats]:
    tables = [dataset.tables[name] for name in ("demand", "sites") if name in dataset.tables]
    lon, lat = (np.concatenate([table[axis].to_numpy(float) for table in tables]) for axis in ("lon", "lat"))
    known = np.isfinite(lon) & np.isfinite(lat)
    return lon[known], lat[known]


def _outlines_ground(outlines: Mapping[str, Any]) -> Ground:
    """The ground from a dataset's own outlines. They need not share edges, so every ring is a border."""
    lands = []
    for feature in outlines["features"]:
        shape = feature["geometry"]
        polygons = shape["coordinates"] if shape["type"] == "MultiPolygon" else [shape["coordinates"]]
        rings = [[np.array(ring, float) for ring in polygon] for polygon in polygons]
        lands.append(Land(feature["properties"]["region"], "", rings))
    borders = tuple(ring for land in lands for polygon in land.polygons for ring in polygon)
    return Ground(tuple(lands), major_borders=borders)


def _largest_places(points: pd.DataFrame, extent: Extent) -> list[Label]:
    """Labels for the largest named demand points in view, largest first. A name that is the id is skipped."""
    if "name" not in points:
        return []
    names = points["name"].fillna("")
    named = points[(names != "") & (names != points["id"]) & extent.holds(points["lon"], points["lat"])]
    size = named.filter(regex=_SIZES).select_dtypes("number").sum(axis="columns")
    largest = named.loc[size.sort_values(ascending=False, kind="stable").index].drop_duplicates("name")
    rows = largest.head(_MOST_PLACES).fillna("").to_dict("records")
    return [_label(row, rank, extent) for rank, row in enumerate(rows)]


def _label(row: Mapping[str, Any], rank: int, extent: Extent) -> Label:
    """A demand point's label, without the name of its municipality, which the map already shows."""
    name = row["name"].removeprefix(f"{row.get('municipality', '')} ")
    english = row.get("name_en", "").removesuffix(f", {row.get('municipality_en', '')}")
    return Label(name, english or name, float(extent.unwrapped(row["lon"])), row["lat"], "place", rank)
