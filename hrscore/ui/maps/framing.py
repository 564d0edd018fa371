"""The extent and outline of the chosen area, with every island that belongs to it."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from markupsafe import Markup
from numpy.typing import ArrayLike

from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.geography import atlas
from hrscore.geography.atlas import Extent, Land, korea
from hrscore.geography.atlas.shapes import outer_edges
from hrscore.models.coverage.problem import Problem
from hrscore.output.export.svg_map import PlanMaps
from hrscore.output.export.svg_shapes import strokes
from hrscore.output.report.colours import LABEL
from hrscore.ui.maps.area import Area
from hrscore.ui.maps.encoding import as_json, path_column
from hrscore.ui.maps.ground import SHEET_PIXELS, territory_of
from hrscore.ui.maps.layers import Layer, Part, paths, table
from hrscore.ui.state import Memo

#: An area is shown with a little of its neighbours, where its vehicles may well refuel.
_MARGIN = 0.04
_LEAST_MARGIN_DEGREES = 0.01
#: Places are shown with enough land around them to tell where they are. If that is over this share of the
#: whole, the whole is shown.
_SURROUNDINGS, _LEAST_SURROUNDINGS_DEGREES, _MOST_SHARE = 0.15, 0.1, 0.6
_OUTLINE_PX = 1.8
_areas: Memo[Extent | None] = Memo(32)


class Focus(NamedTuple):
    extent: Extent
    #: The border of the area. It is empty if the base map has no land of that name.
    outline: Layer | None = None


def focus_on(dataset: Dataset, problem: Problem, area: Area) -> Focus | None:
    """The extent and outline to zoom to. None for everywhere, or if the area has no coordinates."""
    if area.region is None:
        return None
    key = territory_of(dataset).key, problem.fingerprint, area
    extent = _areas.get(key, lambda: _find(dataset, problem, area))
    return Focus(extent, outline_of(dataset, area, extent)) if extent else None


def focus_around(dataset: Dataset, lat: ArrayLike, lon: ArrayLike) -> Focus | None:
    """The extent to zoom to for some places. None if they are spread over much of the dataset's land."""
    whole, extent = territory_of(dataset).extent, Extent.around(lon, lat)
    if whole is None or extent is None:
        return None
    extent = extent.padded(_SURROUNDINGS, _LEAST_SURROUNDINGS_DEGREES)
    return Focus(extent) if max(extent.size_m) < _MOST_SHARE * max(whole.size_m) else None


def outline_of(dataset: Dataset, area: Area, extent: Extent) -> Layer:
    def edges(lands: Sequence[Land]) -> list[Floats]:
        inside = area.holds([land.region for land in lands], [land.municipality for land in lands])
        return outer_edges(list(compress(lands, inside)))

    def content() -> bytes:
        lands = atlas.ground(dataset, extent, SHEET_PIXELS).lands
        return as_json({"tables": {"outline": path_column(edges(lands))}})

    def printed(maps: PlanMaps) -> Markup:
        return strokes(map(maps.frame.pixels, edges(maps.frame.ground.lands)), LABEL, _OUTLINE_PX)

    part = Part(f"outline:{territory_of(dataset).key}:{area.region}:{area.town}", content)
    return Layer(as_json(paths("outline", table("outline"), LABEL, _OUTLINE_PX)), (part,), printed=printed)


def _find(dataset: Dataset, problem: Problem, area: Area) -> Extent | None:
    both = [(places, area.among(places)) for places in (problem.points, problem.sites)]
    lon = np.concatenate([places.lon[inside] for places, inside in both])
    lat = np.concatenate([places.lat[inside] for places, inside in both])
    if territory_of(dataset).is_korea and (bounds := korea.extent_of(area.region or "", area.town or "")):
        lon, lat = np.append(lon, bounds[0::2]), np.append(lat, bounds[1::2])
    extent = Extent.around(lon, lat)
    return extent and extent.padded(_MARGIN, _LEAST_MARGIN_DEGREES)
