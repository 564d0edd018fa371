"""The national fleet shared among Korea's areas, rest areas and garages (equations 17-20)."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import pandas as pd

from hrscore.core.apportion import Weight, apportion_by_key, exact, nearest_whole, split_within, sums_by_key
from hrscore.scenario import Fleet, NetworkName, Scenario

Tables = Mapping[str, pd.DataFrame]
#: A province and one of its municipalities: 중구 alone names six places.
Municipality = tuple[str, str]

# Tons of hydrogen a year (Table 2). It prints 0.81 for taxis, but the totals of Table 10 need 0.80.
CAR_TONS = Fraction("0.15")
TAXI_TONS = Fraction("0.80")
TRUCK_TONS = Fraction(5)


def car_equivalents(fleet: Fleet) -> Fraction:
    """Cars, taxis and trucks as the number of cars that would use as much hydrogen."""
    return fleet.cars + (fleet.taxis * TAXI_TONS + fleet.trucks * TRUCK_TONS) / CAR_TONS


def counts_equivalents(scenario: Scenario, network: NetworkName, year: int) -> bool:
    """Whether a network's demand in a year is in car equivalents, and so more than its vehicles."""
    return network == "general" and car_equivalents(scenario.fleet[year]) != scenario.fleet[year].cars


def national_total(scenario: Scenario, network: NetworkName, year: int) -> int:
    """The vehicles of one Korean network. For expressways this is equation 18."""
    fleet = scenario.fleet[year]
    if network == "general":
        vehicles = car_equivalents(fleet)
    elif network == "expressway":
        vehicles = fleet.cars * exact(scenario.expressway_share)
    else:
        vehicles = Fraction(fleet.buses)
    return nearest_whole(vehicles * exact(scenario.demand_factor))


def distribution_rates(vehicles: Mapping[str, int], people: Mapping[str, int]) -> dict[str, Fraction]:
    """Equation 17: rate = 0.5 x the province's share of vehicles + 0.5 x its share of people."""
    all_vehicles, all_people = max(sum(vehicles.values()), 1), max(sum(people.values()), 1)
    return {
        region: (Fraction(vehicles[region], all_vehicles) + Fraction(people[region], all_people)) / 2
        for region in people
    }


def area_demand(tables: Tables, totals: Sequence[int]) -> list[list[int]]:
    """Share each total among provinces by equation 17, municipalities by vehicles and areas by population.

    A table of hydrogen vehicles replaces the first step, or the first two.
    """
    areas, provinces = tables["areas"], tables["provinces"]
    population = areas["population"].tolist()
    people = sums_by_key(areas["region"].tolist(), population)
    registered = sums_by_key(provinces["region"].tolist(), provinces["vehicles"].tolist())
    rates = distribution_rates(registered, people)
    vehicles: Mapping[Municipality, Weight] = _by_municipality(tables["municipalities"], "vehicle_weight")
    if "hydrogen" in tables:
        vehicles = _as_counted(_by_municipality(tables["hydrogen"], "vehicles"), rates, vehicles)
        rates = _by_province(vehicles, rates)
    homes = _municipalities(areas)
    return [_down_the_levels(total, rates, vehicles, homes, population) for total in totals]


def _by_province(vehicles: Mapping[Municipality, Weight], regions: Iterable[str]) -> dict[str, Fraction]:
    return {
        region: Fraction(sum(n for home, n in vehicles.items() if home[0] == region)) for region in regions
    }


def _as_counted(
    counted: Mapping[Municipality, int],
    rates: Mapping[str, Fraction],
    vehicles: Mapping[Municipality, Weight],
) -> dict[Municipality, Fraction]:
    """Hydrogen vehicles by municipality, from an imported count.

    A count for a whole province is shared among its municipalities by their vehicles of all kinds. A place
    that the count leaves out keeps its estimated share of the nation.
    """
    in_province = _by_province(vehicles, rates)
    shares = {home: Fraction(n) / (in_province[home[0]] or 1) for home, n in vehicles.items()}
    whole = {region for region, _ in counted} - {region for region, name in counted if name}
    found = {
        home: counted.get(home, 0) + counted.get((home[0], ""), 0) * share
        for home, share in shares.items()
        if home in counted or home[0] in whole
    }
    estimated = {home: rates[home[0]] * share for home, share in shares.items()}
    scale = Fraction(sum(found.values())) / (sum(estimated[home] for home in found) or 1)
    return {home: found.get(home, rate * scale) for home, rate in estimated.items()}


def rest_area_demand(tables: Tables, totals: Sequence[int]) -> list[list[int]]:
    """Share each total among routes by traffic (equation 19), then rest areas by sales (equation 20)."""
    routes, sales = tables["rest_areas"]["route"].tolist(), tables["rest_areas"]["sales_weight"].tolist()
    traffic = sums_by_key(tables["routes"]["route"].tolist(), tables["routes"]["vehicles_per_year"].tolist())
    traffic = {route: traffic[route] for route in routes}
    return [split_within(apportion_by_key(total, traffic), routes, sales) for total in totals]


def garage_demand(tables: Tables, totals: Sequence[int]) -> list[list[int]]:
    """Share each total among provinces (equation 17 on buses), municipalities (population) and garages.

    Garages share by their fleets. Only places that have a garage take a share.
    """
    garages, areas = tables["garages"], tables["areas"]
    fleets = garages["fleet_weight"].tolist()
    buses = sums_by_key(garages["region"].tolist(), fleets)
    people = sums_by_key(areas["region"].tolist(), areas["population"].tolist())
    rates = distribution_rates(buses, {region: people[region] for region in buses})
    population, homes = _by_municipality(areas, "population"), _municipalities(garages)
    return [_down_the_levels(total, rates, population, homes, fleets) for total in totals]


def _down_the_levels(
    total: int,
    province_rates: Mapping[str, Fraction],
    municipal_weights: Mapping[Municipality, Weight],
    homes: Sequence[Municipality],
    weights: Sequence[int],
) -> list[int]:
    municipalities = list(dict.fromkeys(homes))
    shares = split_within(
        apportion_by_key(total, province_rates),
        [region for region, _ in municipalities],
        [municipal_weights.get(municipality, 0) for municipality in municipalities],
    )
    return split_within(dict(zip(municipalities, shares, strict=True)), homes, weights)


def _municipalities(table: pd.DataFrame) -> list[Municipality]:
    return list(zip(table["region"].tolist(), table["municipality"].tolist(), strict=True))


def _by_municipality(table: pd.DataFrame, column: str) -> dict[Municipality, int]:
    return sums_by_key(_municipalities(table), table[column].tolist())
