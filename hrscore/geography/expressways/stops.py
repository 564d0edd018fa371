"""A place on an expressway: its section, its km post and its side of the road."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hrscore.geography.expressways.sections import Section, locate_on
from hrscore.geography.expressways.towns import Name

#: The sides of a section that a stop serves: see ``Section``.
Sides = frozenset[int]
BOTH: Sides = frozenset((0, 1))
#: How far a place may lie from a surveyed line, and from an estimated one.
ON_SURVEYED_KM, _ON_ESTIMATED_KM = 2.0, 12.0


@dataclass(frozen=True)
class Stop:
    """A rest area, or a station that is at none of the listed ones."""

    id: str
    name: Name
    lat: float
    lon: float
    #: Its position among the sections.
    section: int
    km: float
    sides: Sides
    #: The hydrogen stations that stand there.
    stations: int = 0


def placed(rows: pd.DataFrame, sections: Sequence[Section], is_modelled: bool = False) -> list[Stop]:
    """Those near a section, for both its sides. A list may file a place under a route that it is not on."""
    if not sections or rows.empty:
        return []
    posts, away = locate_on(sections, rows["lat"], rows["lon"])
    limits = [
        [ON_SURVEYED_KM if each.is_surveyed and not is_modelled else _ON_ESTIMATED_KM] for each in sections
    ]
    is_other = np.array([[section.route.ko] for section in sections]) != rows["route"].to_numpy(str)
    # An estimated line is too rough to claim a place on a route of which nothing is known.
    is_unknown = is_other.all(axis=0) & (rows["route"] != "").to_numpy()
    away[np.outer([not section.is_surveyed for section in sections], is_unknown)] = np.inf
    rank = np.where(away <= limits, away + is_other * _ON_ESTIMATED_KM, np.inf)
    return [
        Stop(
            row.id,
            Name(row.name, row.name_en or row.name),
            row.lat,
            row.lon,
            own,
            float(posts[own, at]),
            BOTH,
        )
        for at, (row, own) in enumerate(zip(rows.itertuples(), rank.argmin(axis=0).tolist(), strict=True))
        if np.isfinite(rank[own, at])
    ]
