"""Ground and labels from a dataset itself."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from hrscore.geography.atlas.extent import Extent
from hrscore.geography.atlas.features import Ground, Label, Land

#: The columns that say how large a place is: vehicles in a year, or people.
_SIZES = r"^(demand_\d+|population)$"


def outlines_ground(outlines: Mapping[str, Any]) -> Ground:
    """Own outlines need not share their edges, so every ring is a border."""
    lands = []
    for feature in outlines["features"]:
        shape = feature["geometry"]
        polygons = shape["coordinates"] if shape["type"] == "MultiPolygon" else [shape["coordinates"]]
        rings = [[np.array(ring, float) for ring in polygon] for polygon in polygons]
        lands.append(Land(feature["properties"]["region"], "", rings))
    borders = tuple(ring for land in lands for polygon in land.polygons for ring in polygon)
    return Ground(tuple(lands), major_borders=borders)


def largest_places(points: pd.DataFrame, extent: Extent, count: int = 60) -> list[Label]:
    """The named demand points in view, the largest first. An id is not a name."""
    if "name" not in points:
        return []
    names = points["name"].fillna("")
    named = points[(names != "") & (names != points["id"]) & extent.holds(points["lon"], points["lat"])]
    size = named.filter(regex=_SIZES).select_dtypes("number").sum(axis="columns")
    largest = named.loc[size.sort_values(ascending=False, kind="stable").index].drop_duplicates("name")
    rows = largest.head(count).fillna("").to_dict("records")
    return [_label(row, rank, extent) for rank, row in enumerate(rows)]


def _label(row: Mapping[str, Any], rank: int, extent: Extent) -> Label:
    """Without the municipality, which the map shows by itself."""
    name = row["name"].removeprefix(f"{row.get('municipality', '')} ")
    english = row.get("name_en", "").removesuffix(f", {row.get('municipality_en', '')}")
    return Label(name, english or name, float(extent.unwrapped(row["lon"])), row["lat"], "place", rank)
