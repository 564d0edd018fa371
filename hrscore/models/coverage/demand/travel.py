"""The travel model that a scenario chooses for a network, on its data."""

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.core.places import Places
from hrscore.core.texts import message
from hrscore.core.travel import Calibrated, StraightLine, TravelModel, TravelTable, measure_of
from hrscore.errors import InputError
from hrscore.geography.calibration.cities import in_cities
from hrscore.geography.islands import island_numbers
from hrscore.geography.road_times import has_road_times, road_table
from hrscore.models.coverage.demand.units import planned_costs
from hrscore.scenario import NetworkName, Scenario


def has_own_travel(dataset: Dataset, network: NetworkName) -> bool:
    """Whether the data brings a travel table or road times, which the model "auto" then takes."""
    return "travel" in dataset.tables or has_road_times(dataset, network)


def travel_model(
    dataset: Dataset, scenario: Scenario, network: NetworkName, points: Places, sites: Places
) -> TravelModel:
    if scenario.travel_model == "auto" and "travel" in dataset.tables:
        return _own_table(dataset, scenario, points, sites)
    if not dataset.has_coordinates:
        raise InputError(message("travel.needs_coordinates"))
    if scenario.travel_model == "auto" and has_road_times(dataset, network):
        estimate = None if network == "custom" else _estimate(dataset, scenario, network, points, sites)
        return road_table(dataset, network, points, sites, scenario.speed_factor, estimate)
    if scenario.travel_model == "calibrated":
        return _estimate(dataset, scenario, network, points, sites)
    return StraightLine(_speeds_kmh(dataset, scenario, network, points))


def calibrated_minutes(scenario: Scenario, points: Places, sites: Places) -> Calibrated:
    constants, factor = scenario.calibration, scenario.speed_factor
    pace = np.where(
        in_cities(points.regions, constants), constants.city_min_per_km, constants.other_min_per_km
    )
    here, there = (
        island_numbers(places.lat, places.lon, scenario.bridged_islands) for places in (points, sites)
    )
    return Calibrated(constants.fixed_min / factor, pace / factor, here, there)


def speeds_on_general_roads(scenario: Scenario, points: Places) -> Floats:
    """The paper's km/h, by point."""
    speeds = [scenario.speeds_kmh.get(region, scenario.default_speed_kmh) for region in points.regions]
    return np.array(speeds) * scenario.speed_factor


def _estimate(
    dataset: Dataset, scenario: Scenario, network: NetworkName, points: Places, sites: Places
) -> TravelModel:
    """The best travel model that needs no road data, in the unit of the network's limits."""
    if network == "expressway":
        # The fitted trips wind through towns, and say nothing of the way along one expressway.
        return StraightLine()
    minutes = calibrated_minutes(scenario, points, sites)
    if network != "bus":
        return minutes
    detour = np.full(len(points), scenario.calibration.detour)
    return Calibrated(0.0, detour, minutes.point_island, minutes.site_island, "km")


def _speeds_kmh(dataset: Dataset, scenario: Scenario, network: NetworkName, points: Places) -> Floats | None:
    if network == "general":
        return speeds_on_general_roads(scenario, points)
    if network == "custom" and "speed_kmh" in (table := dataset.tables["demand"]):
        return (
            table["speed_kmh"].fillna(scenario.default_speed_kmh).to_numpy(np.float64) * scenario.speed_factor
        )
    return None


def _own_table(dataset: Dataset, scenario: Scenario, points: Places, sites: Places) -> TravelTable:
    table, (cost, unit) = dataset.tables["travel"], planned_costs(dataset, scenario)
    return TravelTable(
        point=pd.Index(points.ids).get_indexer(table["demand_id"]).astype(np.int64),
        site=pd.Index(sites.ids).get_indexer(table["site_id"]).astype(np.int64),
        cost=cost / (1 if measure_of(unit) == "distance" else scenario.speed_factor),
        unit=unit,
    )
