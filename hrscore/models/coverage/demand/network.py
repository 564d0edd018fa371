"""One network's demand, stations and travel, from Korea's tables or a user's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hrscore.core.apportion import apportion_by_key, exact, nearest_whole, split_within, sums_by_key
from hrscore.core.arrays import Floats, Ints
from hrscore.core.dataset import Dataset
from hrscore.core.nearest import nearest_rows
from hrscore.core.places import UNLIMITED, Places
from hrscore.core.texts import message
from hrscore.core.travel import RoadTable, TravelModel, TravelTable
from hrscore.errors import InputError
from hrscore.geography.places import korean_stations, listed_sites, network_places
from hrscore.inputs.tables.fields import year_of
from hrscore.inputs.tables.vehicles import share_fleet
from hrscore.models.coverage.demand import estimate
from hrscore.models.coverage.demand.travel import travel_model
from hrscore.scenario import NetworkName, Scenario

_SHARE_OUT = {
    "general": estimate.area_demand,
    "expressway": estimate.rest_area_demand,
    "bus": estimate.garage_demand,
}


@dataclass(frozen=True, eq=False)
class Network:
    """The part of a Problem that comes from the data.

    Unlike ``Problem.max_stations``, the limit here includes the planned stations.
    """

    points: Places
    sites: Places
    demand: Ints
    existing: Ints
    planned: Ints
    max_stations: Ints
    own_capacity: Ints
    travel: TravelModel
    #: The sites that are area centres and those that come from a list of candidates, where there is a list.
    centres: slice
    listed: slice


def planning_years(dataset: Dataset, scenario: Scenario) -> tuple[int, ...]:
    """The years to plan: those of the scenario's fleet, or of an own demand table if no fleet is given."""
    return tuple(sorted(own_fleet(dataset, scenario) if dataset.is_own else scenario.fleet))


def own_fleet(dataset: Dataset, scenario: Scenario) -> Mapping[int, int]:
    """The vehicles of a user's own network by year, before any factor."""
    return scenario.own_fleet or _totals(dataset.tables["demand"])


def demand_between(demand: np.ndarray, years: Sequence[int], year: int) -> Floats:
    """By point: the demand of any year, from that by planning year. Outside those it is the nearest one's."""
    return np.array([np.interp(year, years, own) for own in np.eye(len(years))]) @ demand


def fleet_is_shared(dataset: Dataset, scenario: Scenario) -> bool:
    """Whether own demand was derived by sharing out a total fleet, an assumption that outputs must state."""
    source = dataset.sources.get("demand")
    return dataset.is_own and (bool(scenario.own_fleet) or (source is not None and source.kind == "derived"))


def network_data(dataset: Dataset, scenario: Scenario, network: NetworkName) -> Network:
    points, sites, point_table, site_table = network_places(dataset, network)
    years = planning_years(dataset, scenario)
    if network == "custom":
        demand, stations = _own_demand(point_table, scenario, points), site_table
    else:
        demand = korean_demand(dataset, scenario, network, points, years)
        stations = korean_stations(dataset, network).assign(existing=1)
    travel = travel_model(dataset, scenario, network, points, sites)
    standing = _standing(stations, sites, years)
    if network == "custom" and sites is not points:
        sites = _with_regions(sites, points, travel)
    listed = listed_sites(dataset, network)
    return Network(
        points=points,
        sites=sites,
        demand=np.array(demand, dtype=np.int64),
        existing=standing[0],
        planned=standing - standing[0],
        max_stations=_counts(site_table, "max_stations", UNLIMITED),
        own_capacity=_counts(site_table, "capacity", 0),
        travel=travel,
        centres=slice(0 if listed is None else len(points)),
        listed=slice(0) if listed is None else slice(len(sites) - len(listed), None),
    )


def korean_demand(
    dataset: Dataset, scenario: Scenario, network: NetworkName, points: Places, years: tuple[int, ...]
) -> list[list[int]]:
    """By year and point."""
    totals = [estimate.national_total(scenario, network, year) for year in years]
    by_year = _SHARE_OUT[network](dataset.tables, totals)
    return [_adjusted(year, points.regions, scenario.uptake) for year in by_year]


def _own_demand(table: pd.DataFrame, scenario: Scenario, points: Places) -> list[list[int]]:
    if scenario.own_fleet and scenario.own_fleet != _totals(table):
        table = share_fleet(table, scenario.own_fleet)
    return [
        _adjusted(table[column].tolist(), points.regions, scenario.uptake, scenario.demand_factor)
        for _, column in sorted(_demand_columns(table).items())
    ]


def _adjusted(
    demand: list[int], regions: Sequence[str], uptake: Mapping[str, float], factor: float = 1.0
) -> list[int]:
    """One year's demand times the factor, shifted between regions by their uptake (1 where none is given)."""
    if factor == 1 and not uptake:
        return demand
    total = nearest_whole(sum(demand) * exact(factor))
    weights = {
        region: vehicles * exact(uptake.get(region, 1))
        for region, vehicles in sums_by_key(regions, demand).items()
    }
    if total and not any(weights.values()):
        raise InputError(message("demand.no_uptake"))
    return split_within(apportion_by_key(total, weights), regions, demand)


def _demand_columns(table: pd.DataFrame) -> dict[int, str]:
    return {year: column for column in table if (year := year_of(column))}


def _totals(table: pd.DataFrame) -> dict[int, int]:
    return {year: int(table[column].sum()) for year, column in _demand_columns(table).items()}


def _counts(table: pd.DataFrame, column: str, default: int) -> Ints:
    if column not in table:
        return np.full(len(table), default, dtype=np.int64)
    return table[column].fillna(default).to_numpy(dtype=np.int64, copy=True)


def _standing(table: pd.DataFrame, sites: Places, years: tuple[int, ...]) -> Ints:
    """By year and site: the table's ``existing`` stations that have ``opened`` by then."""
    standing, existing = np.zeros((len(years), len(sites)), np.int64), _counts(table, "existing", 0)
    rows = np.flatnonzero(existing)
    site = np.array([sites.index[name] for name in table["id"].iloc[rows].tolist()], np.int64)
    is_open = _counts(table, "opened", 0)[rows] <= np.array(years)[:, None]
    np.add.at(standing.T, site, (existing[rows] * is_open).T)
    return standing


def _with_regions(sites: Places, points: Places, travel: TravelModel) -> Places:
    """A site that names no region lies in that of its nearest demand point."""
    if all(sites.regions) or not any(points.regions):
        return sites
    if not isinstance(travel, TravelTable) or isinstance(travel, RoadTable):
        rows = nearest_rows(sites.lat, sites.lon, points.lat, points.lon)
        nearest = dict(enumerate(rows.tolist()))
    else:
        by_cost = np.argsort(travel.cost, kind="stable")
        reached, first = np.unique(travel.site[by_cost], return_index=True)
        nearest = dict(zip(reached.tolist(), travel.point[by_cost[first]].tolist(), strict=True))
    found = {site: points.regions[point] for site, point in nearest.items()}
    return replace(sites, regions=tuple(own or found.get(site, "") for site, own in enumerate(sites.regions)))
