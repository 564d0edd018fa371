"""Building the solver's problems from a dataset and a scenario."""

import math
from dataclasses import replace

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.core.dataset import Dataset
from hrscore.core.places import UNLIMITED
from hrscore.core.texts import Message, message
from hrscore.core.travel import TRAVEL_TOLERANCE, RoadTable, TravelModel
from hrscore.errors import InputError
from hrscore.geography.islands import islands, on_small_islands
from hrscore.inputs.korea.provinces import PROVINCES
from hrscore.inputs.reading import Findings
from hrscore.models.coverage.demand import choices
from hrscore.models.coverage.demand.baseline import with_baseline
from hrscore.models.coverage.demand.capacity import capacity_in
from hrscore.models.coverage.demand.network import network_data, planning_years
from hrscore.models.coverage.problem import Problem
from hrscore.scenario import PAPER_NETWORKS, NetworkName, NetworkSettings, Scenario

__all__ = ["build_problem", "build_problems", "fit_scenario", "list_gaps", "planning_years"]


def fit_scenario(scenario: Scenario, dataset: Dataset) -> Scenario:
    """The scenario with only the networks that this data has, or with their defaults if it names none."""
    kept = {name: settings for name, settings in scenario.networks.items() if name in dataset.networks}
    defaults = {name: PAPER_NETWORKS.get(name, NetworkSettings()) for name in dataset.networks}
    return scenario.replace(networks=kept or defaults)


def build_problems(dataset: Dataset, scenario: Scenario) -> dict[NetworkName, Problem]:
    """One problem for each of the scenario's networks. A refusal carries the faults of them all."""
    problems: dict[NetworkName, Problem] = {}
    findings = Findings()
    for network in scenario.networks:
        with findings.collecting():
            problems[network] = build_problem(dataset, scenario, network)
    findings.raise_faults()
    return problems


def build_problem(dataset: Dataset, scenario: Scenario, network: NetworkName) -> Problem:
    data = network_data(dataset, scenario, network)
    if network not in scenario.networks:
        raise InputError(message("demand.not_planned", network=network))
    settings, years = scenario.networks[network], planning_years(dataset, scenario)
    faults = [
        *_unknown_regions(dataset, scenario),
        *_unknown_islands(scenario),
        *choices.unknown_sites(data.sites, settings),
        *_beyond_road_table(data.travel, settings, network),
    ]
    if faults:
        raise InputError(*faults)
    fewest, most = choices.station_limits(data, settings, scenario.candidates)
    hand_picked = choices.hand_picked_stations(data, settings, years, (fewest, most))
    if hand_picked is None:
        existing = (data.existing + data.planned).sum(axis=1).tolist()
        stations = tuple(choices.given_total(settings, *each) for each in zip(years, existing, strict=True))
    else:
        stations = tuple(hand_picked.sum(axis=1).tolist())
    exempting = scenario.exempt_islands and settings.backstop is not None
    problem = Problem(
        network=network,
        years=years,
        points=data.points,
        sites=data.sites,
        demand=data.demand,
        travel=data.travel,
        existing=data.existing,
        min_stations=fewest,
        max_stations=most,
        capacity=tuple(capacity_in(settings, year) for year in years),
        stations=stations,
        gamma=settings.gamma,
        reach=settings.reach,
        backstop=settings.backstop,
        region_floor=settings.region_floor,
        look_ahead=settings.look_ahead,
        # Without look-ahead the rate changes no plan, so it must not change the problem's hash.
        discount_rate=settings.discount_rate if settings.look_ahead else None,
        hand_picked=hand_picked,
        exempt=tuple(on_small_islands(data.points, scenario.bridged_islands).tolist()) if exempting else (),
        planned=data.planned if data.planned.any() else None,
        own_capacity=data.own_capacity if data.own_capacity.any() else None,
    )
    # The priority matters only with a given total and a backstop. Otherwise it too stays out of the hash.
    if settings.priority == "vehicles" and problem.has_priority:
        problem = replace(problem, vehicles_first=True)
    if scenario.candidates == "gaps" and data.centres.stop:
        most = most.copy()
        most[choices.gap_centres(problem, settings)] = UNLIMITED
        problem = replace(problem, max_stations=most)
    return with_baseline(problem, settings.stay_close_to, dataset)


def list_gaps(dataset: Dataset, scenario: Scenario, problem: Problem) -> Ints:
    """The areas in which a list of candidate sites, used alone, cannot meet the backstop."""
    alone = problem.network == "general" and "candidates" in dataset.tables and scenario.candidates == "list"
    return choices.gap_centres(problem, scenario.networks["general"]) if alone else np.zeros(0, np.int64)


def _unknown_regions(dataset: Dataset, scenario: Scenario) -> list[Message]:
    named = list(scenario.uptake)
    if dataset.is_own:
        known = set(dataset.tables["demand"].get("region", [""]))
    else:
        known = set(PROVINCES)
        named += scenario.speeds_kmh
    return [
        message("demand.unknown_region", region=name) for name in dict.fromkeys(named) if name not in known
    ]


def _unknown_islands(scenario: Scenario) -> list[Message]:
    return [
        message("travel.unknown_island", island=name[:60], known=", ".join(islands()))
        for name in scenario.bridged_islands
        if name not in islands()
    ]


def _beyond_road_table(travel: TravelModel, settings: NetworkSettings, network: NetworkName) -> list[Message]:
    """A fault for a reach or backstop beyond the range that was routed.

    Longer trips are missing from the table, so no bound or refusal would hold on the roads.
    """
    if not isinstance(travel, RoadTable):
        return []
    return [
        message(
            "travel.beyond_range",
            network=message(f"words.{network}"),
            setting=message(f"names.{name}"),
            value=value,
            # Rounded down, so that the figure that is named can be asked for.
            limit=math.floor(100 * travel.complete_to) / 100,
            unit=message(f"words.unit_{travel.unit}"),
        )
        for name, value in (("reach", settings.reach), ("backstop", settings.backstop))
        if value is not None and value > travel.complete_to * (1 + TRAVEL_TOLERANCE)
    ]
