"""A dataset and a scenario as a flow-refueling problem: on an own network, or on Korea's expressways."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.core.formatting import short_number
from hrscore.core.graphs import nodes_of, one_way_links, shortest_km
from hrscore.core.texts import message
from hrscore.errors import InfeasibleError, InputError
from hrscore.geography.expressways.trips import road_trips
from hrscore.inputs.tables.network import LINKS, NETWORK_TABLES, trip_years
from hrscore.models.corridors.flow.problem import MM_PER_KM, FlowProblem
from hrscore.scenario import SHORTEST_KOREAN_TRIP_KM, Corridors, Scenario


class _Network(NamedTuple):
    links: pd.DataFrame
    trips: pd.DataFrame
    #: ``id``, ``name`` and ``existing``.
    sites: pd.DataFrame
    #: Of nodes that are no sites.
    names: dict[str, str]


def has_own_network(dataset: Dataset) -> bool:
    return LINKS in dataset.tables


def goal_of(settings: Corridors) -> tuple[str, tuple[float, ...]]:
    """The field that is the goal, and its values."""
    return next(
        (name, values) for name in ("gamma", "stations", "add") if (values := getattr(settings, name))
    )


def shortest_trip_km(dataset: Dataset, settings: Corridors) -> float:
    if settings.shortest_trip_km is not None:
        return settings.shortest_trip_km
    return 0 if has_own_network(dataset) else SHORTEST_KOREAN_TRIP_KM


def build_problem(dataset: Dataset, scenario: Scenario) -> FlowProblem:
    """Raises InputError if the settings do not fit the data."""
    settings = scenario.corridors or Corridors()
    links, trips, sites, names = _network(dataset, settings.vehicle)
    nodes = nodes_of(links)
    if shortest := shortest_trip_km(dataset, settings):
        trips = trips[shortest_km(links, nodes, trips["from"], trips["to"]).round(6) >= shortest]
    columns = trip_years(trips)
    if not trips[list(columns)].any().all():
        raise InputError(message("corridors.all_trips_short", km=short_number(shortest)))
    # A round trip is the same from either end.
    ends = np.sort([nodes.get_indexer(trips[end]) for end in ("from", "to")], axis=0)
    pairs = trips[list(columns)].groupby(list(ends)).sum()
    years, ways = _years(list(columns.values()), settings), one_way_links(links, nodes)
    existing = nodes.isin(sites["id"][sites["existing"] > 0])
    names = names | {site: name for site, name in zip(sites["id"], sites["name"], strict=True) if name}
    return FlowProblem(
        nodes=tuple(nodes),
        names=tuple(names.get(node, node) for node in nodes),
        is_site=nodes.isin(sites["id"]),
        existing=existing,
        tail=ways["tail"].to_numpy(),
        head=ways["head"].to_numpy(),
        length_mm=(ways["length_km"].to_numpy(float) * MM_PER_KM).round(),
        origin=pairs.index.get_level_values(0).to_numpy(),
        destination=pairs.index.get_level_values(1).to_numpy(),
        trips=np.broadcast_to(pairs.to_numpy(float).T, (len(years), len(pairs))).copy(),
        range_mm=float(round(settings.range_in_use_km * MM_PER_KM)),
        years=years,
        stations=() if settings.gamma else _totals(settings, int(existing.sum()), len(years)),
        gamma=settings.gamma * (len(years) if len(settings.gamma) == 1 else 1),
    )


def _network(dataset: Dataset, vehicle: str) -> _Network:
    if has_own_network(dataset):
        links, trips, sites = (dataset.tables[name] for name in NETWORK_TABLES)
        return _Network(links, trips, sites, {})
    road = road_trips(dataset, vehicle)
    sites = pd.DataFrame(
        [(stop.id, stop.name.en, stop.stations) for stop in road.stops], columns=["id", "name", "existing"]
    )
    return _Network(road.links, road.trips, sites, {node: name.en for node, name in road.names.items()})


def _years(of_trips: list[int | None], settings: Corridors) -> tuple[int | None, ...]:
    """Those of the trips, or else of the settings. Several goals with no years are steps that have none."""
    values = len(goal_of(settings)[1])
    years = tuple(of_trips if any(of_trips) else settings.years or [None] * values)
    if settings.years and (settings.years != years or sorted(set(settings.years)) != list(years)):
        raise InputError(
            message("corridors.bad_years", years=", ".join(map(str, sorted(set(filter(None, years))))))
        )
    if values not in (1, len(years)):
        raise InputError(message("corridors.values_by_year", found=values, years=", ".join(map(str, years))))
    return years


def _totals(settings: Corridors, existing: int, years: int) -> tuple[int, ...]:
    totals = settings.stations or tuple(existing + count for count in settings.add)
    if totals[0] < existing:
        raise InfeasibleError(message("corridors.fewer_than_existing", count=totals[0], existing=existing))
    if any(later < earlier for earlier, later in pairwise(totals)):
        raise InfeasibleError(
            message("corridors.counts_fall", counts=", ".join(map(str, settings.stations or settings.add)))
        )
    return totals * (years if len(totals) == 1 else 1)
