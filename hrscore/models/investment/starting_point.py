"""What a programme starts from: a year's cars and buses, the sites, and the stations that stand at them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats, Ints
from hrscore.core.dataset import Dataset
from hrscore.core.places import Places
from hrscore.core.texts import message
from hrscore.core.travel import StraightLine, TravelModel
from hrscore.errors import InputError
from hrscore.geography.places import as_places, listed_sites
from hrscore.geography.road_times import has_road_times, road_table
from hrscore.inputs.register.stations import register_of
from hrscore.models.coverage.demand.example import example_register, needs_example
from hrscore.models.coverage.demand.fleet import FIRST_YEAR, korean_fleet
from hrscore.models.coverage.demand.network import demand_between, korean_demand, network_data, planning_years
from hrscore.models.coverage.demand.policy import TODAY, without_papers_fleet
from hrscore.models.coverage.demand.travel import calibrated_minutes, speeds_on_general_roads
from hrscore.models.investment.problem import BUSES, CARS
from hrscore.scenario import Fleet, Investment, PlannedStation, Scenario

_PLACE = ["id", "name", "name_en", "region", "municipality", "municipality_en", "lat", "lon"]


@dataclass(frozen=True, eq=False)
class StartingPoint:
    year: int
    points: Places
    #: By point. Between two planning years they are interpolated, and so need not be whole.
    vehicles: Floats
    #: By point: ``CARS`` or ``BUSES``.
    kind: Ints
    sites: Places
    #: A row for each site: ``size_kg_per_day``, which is 0 with no station, ``serves``, ``dispensers``,
    #: ``hours``, ``stations``, ``address``, ``size_assumed``, and whether it has an ``adopted`` work.
    standing: pd.DataFrame
    #: By site: whether a work may go there unasked, and whether none may go there at all.
    allowed: np.ndarray
    closed: np.ndarray
    travel: TravelModel
    #: Whether the stations are those of the paper's plan for 2022, for want of a list.
    is_example: bool


class _Geography(NamedTuple):
    points: Places
    vehicles: Floats
    kind: Ints
    sites: Places
    travel: TravelModel
    addresses: pd.Series
    #: By site: whether ``Scenario.candidates`` leaves it out, and whether its own table does.
    aside: np.ndarray
    closed: np.ndarray


def investment_year(dataset: Dataset, scenario: Scenario) -> int:
    settings = scenario.investment or Investment()
    first = planning_years(dataset, scenario)[0] if dataset.is_own else TODAY + 1
    return settings.year or max((station.year + 1 for station in settings.planned), default=first)


def starting_point(dataset: Dataset, scenario: Scenario) -> StartingPoint:
    settings, year = scenario.investment or Investment(), investment_year(dataset, scenario)
    is_example = needs_example(dataset)
    register = example_register() if is_example else register_of(dataset)
    if dataset.is_own:
        places = _own(dataset, scenario, settings, year)
    else:
        places = _korean(dataset, without_papers_fleet(scenario), settings, year, register)
    listed = register.set_index("id").reindex(places.sites.ids)
    stands, opens_later = listed["opened"] <= year, (listed["opened"] > year).to_numpy()
    standing = listed[["size_kg_per_day", "serves", "dispensers", "hours", "stations"]].where(stands)
    addresses = listed["address"].replace("", np.nan).fillna(places.addresses.astype("str")).fillna("")
    standing = standing.fillna({"size_kg_per_day": 0, "serves": ""}).assign(
        address=addresses, size_assumed=stands & listed["assumed"].str.contains("size"), adopted=False
    )
    standing, adopted_later = _with_planned(standing, settings.planned, year)
    closed = places.closed | opens_later | adopted_later
    allowed = ~closed & (~places.aside | (standing["size_kg_per_day"] > 0).to_numpy())
    return StartingPoint(
        year, *places[:4], standing.reset_index(drop=True), allowed, closed, places.travel, is_example
    )


def _with_planned(
    standing: pd.DataFrame, planned: tuple[PlannedStation, ...], year: int
) -> tuple[pd.DataFrame, np.ndarray]:
    """The stations with the adopted works up to the year, and by site whether a later one is to come."""
    for station in planned:
        site = station.site_id
        if station.year <= year and station.size_kg_per_day > standing["size_kg_per_day"].get(site, np.inf):
            standing.loc[site, ["size_kg_per_day", "serves"]] = [station.size_kg_per_day, station.serves]
            standing.loc[site, ["dispensers", "size_assumed", "adopted"]] = [np.nan, False, True]
            standing.loc[site, "stations"] = np.fmax(standing.at[site, "stations"], 1)
    return standing, standing.index.isin([station.site_id for station in planned if station.year > year])


def _own(dataset: Dataset, scenario: Scenario, settings: Investment, year: int) -> _Geography:
    model = scenario.travel_model if settings.travel_model == "auto" else settings.travel_model
    # The reach decides whether a table in seconds or metres is planned in those.
    asked = scenario.with_network("custom", reach=settings.reach).replace(travel_model=model)
    data, years = network_data(dataset, asked, "custom"), planning_years(dataset, scenario)
    is_bus = dataset.tables["demand"].get("vehicle", pd.Series("car", range(len(data.points)))) == "bus"
    table = dataset.tables.get("sites", dataset.tables["demand"])
    addresses = table.set_index("id").reindex(columns=["address"])["address"]
    kind, closed = np.where(is_bus, BUSES, CARS), data.max_stations == 0
    aside = np.zeros(len(data.sites), bool)
    return _Geography(
        data.points,
        demand_between(data.demand, years, year),
        kind,
        data.sites,
        data.travel,
        addresses,
        aside,
        closed,
    )


def _korean(
    dataset: Dataset, scenario: Scenario, settings: Investment, year: int, register: pd.DataFrame
) -> _Geography:
    """Cars are in the areas and buses at the garages. Both are sites too, as are listed candidates."""
    if year < FIRST_YEAR:
        raise InputError(message("stations.no_such_year", year=year, first=FIRST_YEAR))
    fleet = {kind: round(vehicles) for kind, vehicles in korean_fleet(scenario, year).items()}
    alone = scenario.replace(fleet={year: Fleet(cars=fleet["car"], buses=fleet["bus"])}, demand_factor=1)
    areas, garages = dataset.tables["areas"], dataset.tables["garages"]
    (cars,) = korean_demand(dataset, alone, "general", as_places(areas), (year,))
    (buses,) = korean_demand(dataset, alone, "bus", as_places(garages), (year,))
    points = as_places(pd.concat([areas, garages]).reindex(columns=_PLACE))

    listed = listed_sites(dataset, "general")
    candidates = [(areas, listed is not None and scenario.candidates in ("list", "gaps")), (garages, False)]
    candidates += [] if listed is None else [(listed, scenario.candidates == "centres")]
    rows = [table.assign(aside=aside) for table, aside in (*candidates, (register, False))]
    table = pd.concat(rows).drop_duplicates("id").reindex(columns=[*_PLACE, "address", "aside"])
    sites = as_places(table)
    return _Geography(
        points,
        np.array(cars + buses, float),
        np.repeat([CARS, BUSES], [len(cars), len(buses)]),
        sites,
        _korean_travel(dataset, scenario, settings, points, sites),
        table.set_index("id")["address"],
        table["aside"].to_numpy(bool),
        np.zeros(len(sites), bool),
    )


def _korean_travel(
    dataset: Dataset, scenario: Scenario, settings: Investment, points: Places, sites: Places
) -> TravelModel:
    """Minutes for cars and buses alike. Road times cover general roads' places, and estimates the rest."""
    if settings.travel_model == "straight":
        return StraightLine(speeds_on_general_roads(scenario, points))
    estimate = calibrated_minutes(scenario, points, sites)
    if settings.travel_model == "auto" and has_road_times(dataset, "general"):
        return road_table(dataset, "general", points, sites, scenario.speed_factor, estimate)
    return estimate
