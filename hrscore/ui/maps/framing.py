"""What a map must hold: the chosen area, with every island that belongs to it."""

from typing import NamedTuple

import numpy as np

from hrscore.atlas import Extent, korea
from hrscore.dataset import Dataset
from hrscore.problem import Problem
from hrscore.ui.maps.area import Area
from hrscore.ui.maps.ground import territory_of, town_key
from hrscore.ui.state import Memo

#: An area is shown with a little of its neighbours, where its vehicles may well refuel.
_MARGIN = 0.04
_LEAST_MARGIN_DEGREES = 0.01
_areas: Memo[Extent | None] = Memo(32)


class Focus(NamedTuple):
    extent: Extent
    #: The ``town_key`` of the lands to outline, or how their keys begin.
    outlined: str


def focus_on(dataset: Dataset, problem: Problem, area: Area) -> Focus | None:
    """None for everywhere, and for an area whose places have no coordinates."""
    if area.region is None:
        return None
    key = territory_of(dataset).key, problem.fingerprint, area
    extent = _areas.get(key, lambda: _find(dataset, problem, area))
    return Focus(extent, town_key(area.region, area.town or "")) if extent else None


def _find(dataset: Dataset, problem: Problem, area: Area) -> Extent | None:
    both = [(places, area.among(places)) for places in (problem.points, problem.sites)]
    lon = np.concatenate([places.lon[inside] for places, inside in both])
    lat = np.concatenate([places.lat[inside] for places, inside in both])
    if territory_of(dataset).is_korea and (bounds := korea.extent_of(area.region or "", area.town or "")):
        lon, lat = np.append(lon, bounds[0::2]), np.append(lat, bounds[1::2])
    extent = Extent.around(lon, lat)
    return extent and extent.padded(_MARGIN, _LEAST_MARGIN_DEGREES)
