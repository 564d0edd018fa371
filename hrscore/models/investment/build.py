"""Building the investment problem from a dataset and a scenario."""

import math
from dataclasses import replace

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.core.dataset import Dataset
from hrscore.core.places import Places
from hrscore.core.texts import Message, message
from hrscore.core.travel import TRAVEL_TOLERANCE, RoadTable
from hrscore.errors import InputError
from hrscore.geography.calibration.cities import region_key, standard_region
from hrscore.geography.cost_factors import cost_factors
from hrscore.models.flows import FlowNetwork, MaxFlow
from hrscore.models.investment.problem import BUSES, CARS, MOST_UNITS, SERVES, InvestmentProblem
from hrscore.models.investment.starting_point import StartingPoint, starting_point
from hrscore.scenario import PAPER_NETWORKS, Investment, NetworkName, Scenario, in_year

_GRAM_KG = 0.001
#: Travel costs become whole numbers up to this for a min-cost flow.
_TRAVEL_STEPS = 1_000_000


def build_problem(
    dataset: Dataset, scenario: Scenario, start: StartingPoint | None = None
) -> InvestmentProblem:
    """Raises InputError with every fault in the settings. ``start`` is the scenario's, if it is at hand."""
    settings, costs = scenario.investment or Investment(), scenario.costs
    start = start or starting_point(dataset, scenario)
    points, sites, standing = start.points, start.sites, start.standing
    if faults := _faults(start, settings):
        raise InputError(*faults)
    point_inside, site_inside = (in_region(places, settings.region) for places in (points, sites))
    required, forbidden = (np.isin(sites.ids, ids) for ids in (settings.required, settings.forbidden))
    kg = start.vehicles * np.where(
        start.kind == BUSES, scenario.refueling.bus_kg_per_day, scenario.refueling.car_kg_per_day
    )
    unit_kg = _GRAM_KG * 10 ** math.ceil(math.log10(max(1.01 * kg.sum() / _GRAM_KG / MOST_UNITS, 1)))
    region_floor = np.where(np.array(points.regions) == "", 0.0, settings.region_floor)
    for region, floor in settings.region_floors.items():
        region_floor[in_region(points, region)] = floor
    problem = InvestmentProblem(
        year=start.year,
        unit_kg=unit_kg,
        points=points,
        demand=np.rint(kg / unit_kg).astype(np.int64),
        kind=start.kind,
        travel=start.travel,
        reach=settings.reach,
        sites=sites,
        standing_kg=standing["size_kg_per_day"].to_numpy(float),
        standing_serves=standing["serves"].map(SERVES).fillna(0).to_numpy(np.int64),
        kept=np.zeros(len(sites), np.int64),
        allowed=(start.allowed | required) & site_inside & ~forbidden,
        required=required,
        cost_factor=cost_factors(dataset, costs, sites, np.arange(len(sites))),
        sizes_kg=np.array([size.kg_per_day for size in costs.sizes]),
        prices_usd=np.array([size.cost_usd for size in costs.sizes]),
        sizes_serve=np.array([CARS | BUSES * size.serves_buses for size in costs.sizes]),
        surcharge=costs.surcharge,
        operation_rate=settings.operation_rate,
        budget_usd=settings.budget_usd if settings.gamma is None else None,
        car_floor=max(settings.car_floor, settings.gamma or 0),
        bus_floor=max(settings.bus_floor, settings.gamma or 0),
        region_floor=region_floor,
    )
    if faults := _required_in_vain(problem, start):
        raise InputError(*faults)
    if not settings.region:
        return problem
    kept = _kept_by_neighbours(problem, ~point_inside, ~site_inside)
    return replace(problem, demand=problem.demand * point_inside, kept=kept)


def in_region(places: Places, region: str) -> np.ndarray:
    """By place: whether it lies in the region. A province may go by any of its names. "" is everywhere."""
    names = [name for name in set(places.regions) if not region or region_key(name) == region_key(region)]
    return np.isin(places.regions, names)


def regions_of(points: Places) -> list[str]:
    """The regions that have demand points, each once. A province goes by its key."""
    by_key = {region_key(name): name for name in sorted(set(points.regions) - {""})}
    return sorted(map(standard_region, by_key.values()))


def under_the_papers_rule(problem: InvestmentProblem, budget_usd: float) -> InvestmentProblem:
    """What the money buys as the paper builds: new stations only, one size for cars and one for buses.

    Each is the smallest of the catalogue that has the paper's size for the year, or else the largest.
    """
    networks: dict[int, NetworkName] = {CARS: "general", BUSES: "bus"}
    rows, kinds = [], []
    for kind, network in networks.items():
        wanted = in_year(PAPER_NETWORKS[network].specs, problem.year).capacity_kg_per_day
        if len(fitting := np.flatnonzero(problem.sizes_serve & kind)):
            rows.append(next((row for row in fitting if problem.sizes_kg[row] >= wanted), fitting[-1]))
            kinds.append(kind)
    return replace(
        problem.with_budget(budget_usd),
        sizes_kg=problem.sizes_kg[rows],
        prices_usd=problem.prices_usd[rows],
        sizes_serve=np.array(kinds),
        surcharge=None,
    )


def _faults(start: StartingPoint, settings: Investment) -> list[Message]:
    known = ", ".join(regions_of(start.points)[:30])
    faults = [
        message("invest.unknown_region" if known else "invest.no_regions", region=region[:60], known=known)
        for region in settings.named_regions
        if not in_region(start.points, region).any()
    ]
    faults += [
        message("demand.unknown_site", site=site)
        for site in settings.named_sites
        if site not in start.sites.index
    ]
    travel = start.travel
    if isinstance(travel, RoadTable) and settings.reach > travel.complete_to * (1 + TRAVEL_TOLERANCE):
        faults.append(message("invest.beyond_range", limit=math.floor(100 * travel.complete_to) / 100))
    return faults


def _required_in_vain(problem: InvestmentProblem, start: StartingPoint) -> list[Message]:
    reasons = {
        "invest.required_elsewhere": ~problem.allowed,
        "invest.required_closed": start.closed,
        "invest.required_largest": problem.standing_kg >= problem.sizes_kg.max(),
    }
    return [
        message(key, site=problem.sites.label(site))
        for key, sites in reasons.items()
        for site in np.flatnonzero(sites & problem.required).tolist()
    ]


def _kept_by_neighbours(
    problem: InvestmentProblem, outside_points: np.ndarray, outside_sites: np.ndarray
) -> Ints:
    """By site: its load when the other regions' stations serve all they can there, with the least travel."""
    units = np.minimum(problem.standing_kg * problem.operation_rate / problem.unit_kg, MOST_UNITS)
    room, demand = np.rint(units * outside_sites).astype(np.int64), problem.demand * outside_points
    if not (room.any() and demand.any()):
        return problem.kept
    limit = problem.reach * (1 + TRAVEL_TOLERANCE)
    pairs = problem.travel.within(problem.points, problem.sites, np.flatnonzero(room), limit)
    pairs = pairs.where(problem.kind[pairs.point] & problem.standing_serves[pairs.site] > 0)
    network = FlowNetwork(demand, room, pairs.where(np.lexsort((pairs.site, pairs.point))))
    travel = np.rint(network.pairs.cost * _TRAVEL_STEPS / (limit or 1)).astype(np.int64)
    flows = network.min_cost_flow(travel, MaxFlow(network).served, np.zeros(1, np.int64))
    return np.bincount(network.pairs.site, flows, len(room)).astype(np.int64)
