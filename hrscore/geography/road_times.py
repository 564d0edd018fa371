"""Storing routed road costs in a dataset, and turning them into a problem's travel model.

The costs are kept between coordinates and not between ids, so they stay right when other files change a
network's places. A place that was not routed is then simply off the roads.

    road_ranges   network, unit, complete_to: every pair that costs at most complete_to is listed
    road_places   network, role ("point" or "site"), lat, lon: the places that are on the roads
    road_pairs    point, site, cost: two rows of road_places, and the cost between them
"""

import weakref
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats, content_hash
from hrscore.core.dataset import ROAD_TABLES, Dataset, Source
from hrscore.core.places import Places
from hrscore.core.texts import Message
from hrscore.core.travel import Pairs, RoadTable, StraightLine, TravelModel
from hrscore.scenario import NetworkName

#: Caches the last table of each dataset and network, so that successive problems share its arrays.
_last: weakref.WeakKeyDictionary[Dataset, dict[NetworkName, tuple[Hashable, RoadTable]]] = (
    weakref.WeakKeyDictionary()
)


@dataclass(frozen=True, eq=False)
class Routed:
    """The costs by road between a network's places."""

    points: Places
    sites: Places
    #: The straight km from each to its road, or infinity for a place that is off the roads.
    point_gap_km: Floats
    site_gap_km: Floats
    pairs: Pairs
    unit: str
    complete_to: float


def has_road_times(dataset: Dataset, network: NetworkName) -> bool:
    return "road_ranges" in dataset.tables and network in set(dataset.tables["road_ranges"]["network"])


def with_road_times(
    dataset: Dataset, routed: Mapping[NetworkName, Routed], note: Message, warnings: Sequence[Message] = ()
) -> Dataset:
    """The dataset with these costs and the warnings of their routing, in place of any that it had."""
    places: list[pd.DataFrame] = []
    pairs = []
    for network, each in routed.items():
        rows = []
        for role, spots, gap_km in (
            ("point", each.points, each.point_gap_km),
            ("site", each.sites, each.site_gap_km),
        ):
            table = pd.DataFrame({"network": network, "role": role, "lat": spots.lat, "lon": spots.lon})
            # Places with the same coordinates are stored once.
            kept = np.isfinite(gap_km) & ~table.duplicated().to_numpy()
            rows.append(np.where(kept, sum(map(len, places)) + kept.cumsum() - 1, -1))
            places.append(table[kept])
        point, site = rows[0][each.pairs.point], rows[1][each.pairs.site]
        table = pd.DataFrame({"point": point, "site": site, "cost": each.pairs.cost})
        pairs.append(table[(point >= 0) & (site >= 0)].astype({"point": "int32", "site": "int32"}))
    ranges = pd.DataFrame(
        [(network, each.unit, float(each.complete_to)) for network, each in routed.items()],
        columns=["network", "unit", "complete_to"],
    )
    made = ranges, pd.concat(places, ignore_index=True), pd.concat(pairs, ignore_index=True)
    tables = {**dataset.tables, **dict(zip(ROAD_TABLES, made, strict=True))}
    sources = {**dataset.sources, "road_pairs": Source("derived", note, tuple(routed), tuple(warnings))}
    return replace(dataset, tables=tables, sources=sources)


def road_table(
    dataset: Dataset,
    network: NetworkName,
    points: Places,
    sites: Places,
    speed_factor: float,
    estimate: TravelModel | None,
) -> RoadTable:
    """A network's stored road costs as a travel model.

    A trip from or to a place off the roads takes its cost from ``estimate``. If that is None, such a place
    reaches only the places at the same coordinates.
    """
    key = speed_factor, content_hash(estimate)
    known = _last.setdefault(dataset, {}).get(network)
    if known is None or known[0] != key:
        known = _last[dataset][network] = key, _table(dataset, network, points, sites, speed_factor, estimate)
    return known[1]


def _table(
    dataset: Dataset,
    network: NetworkName,
    points: Places,
    sites: Places,
    speed_factor: float,
    estimate: TravelModel | None,
) -> RoadTable:
    ranges, places, stored = (dataset.tables[name] for name in ROAD_TABLES)
    unit, complete_to = ranges.set_index("network").loc[network, ["unit", "complete_to"]]
    factor = speed_factor if unit == "min" else 1.0
    places = places.assign(row=np.arange(len(places)))[places["network"] == network]
    point_rows, site_rows = _rows(points, places, "point"), _rows(sites, places, "site")
    found = stored.merge(point_rows, on="point").merge(site_rows, on="site", suffixes=("_point", "_site"))
    routed = Pairs(
        found["at_point"].to_numpy(), found["at_site"].to_numpy(), found["cost"].to_numpy() / factor
    )

    every_site, limit = np.arange(len(sites)), float(complete_to) / factor
    off_point = ~np.isin(np.arange(len(points)), point_rows["at"])
    off_site = ~np.isin(every_site, site_rows["at"])
    if estimate is None:
        others = StraightLine().within(points, sites, every_site, 0.0)
    else:
        others = estimate.within(points, sites, every_site, limit)
    others = others.where(off_point[others.point] | off_site[others.site])
    point, site, cost = Pairs.joined([routed, others])
    return RoadTable(point, site, cost, unit, limit, 0 if estimate is None else int(off_point.sum()))


def _rows(places: Places, stored: pd.DataFrame, role: str) -> pd.DataFrame:
    """For each place on the roads: its position ``at``, and under the role's name its stored row."""
    own = pd.DataFrame({"at": np.arange(len(places)), "lat": places.lat, "lon": places.lon})
    matched = own.merge(stored[stored["role"] == role], on=["lat", "lon"])
    return matched[["at", "row"]].rename(columns={"row": role})
