"""Modelled bus garages: the paper's number of them, shared among municipalities by population."""

import geopandas as gpd
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from hrscore.core.apportion import apportion

GARAGES = 402


def modelled_garages(areas: gpd.GeoDataFrame) -> pd.DataFrame:
    municipalities = [rows for _, rows in areas.groupby(["region", "municipality"], sort=False)]
    counts = apportion(GARAGES, [int(rows["population"].sum()) for rows in municipalities])
    placed = [_garages_of(rows, count) for rows, count in zip(municipalities, counts, strict=True) if count]
    return pd.concat(placed, ignore_index=True)


def _garages_of(areas: gpd.GeoDataFrame, count: int) -> pd.DataFrame:
    """A garage's fleet is in proportion to the people to whom it is the nearest."""
    position = areas["point"].get_coordinates().to_numpy()
    metres = cdist(position, position).round().astype(np.int64)
    people = areas["population"].to_numpy()
    chosen = _nearest_to_most(metres, people, count)
    garages = pd.DataFrame(areas.iloc[chosen])
    numbers = pd.Series(range(1, count + 1), index=garages.index).astype(str)
    return garages.assign(
        id="G" + garages["id"].str[:5] + "-" + numbers,
        name=garages["municipality"] + " 모형 차고지 " + numbers,
        name_en="Model garage " + numbers + ", " + garages["municipality_en"],
        fleet_weight=np.bincount(metres[:, chosen].argmin(axis=1), weights=people).astype(np.int64),
    )


def _nearest_to_most(metres: NDArray[np.int64], people: NDArray[np.int64], count: int) -> list[int]:
    """Add, one at a time, the area that most shortens everyone's way to a garage."""
    chosen: list[int] = []
    way = np.full(len(people), metres.max())
    for _ in range(count):
        chosen.append(int((people @ np.minimum(metres, way[:, None])).argmin()))
        way = np.minimum(way, metres[:, chosen[-1]])
    return chosen
