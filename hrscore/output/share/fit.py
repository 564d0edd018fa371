"""Fitting a scenario to the data in use, by dropping the settings that refer to things it lacks."""

from typing import Any

from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.geography.cost_factors import cost_regions
from hrscore.geography.islands import islands
from hrscore.inputs.korea.provinces import PROVINCES
from hrscore.models.coverage.demand.baseline import preset_baselines
from hrscore.models.coverage.demand.build import build_problems, fit_scenario
from hrscore.models.investment.build import in_region
from hrscore.models.investment.starting_point import starting_point
from hrscore.output.report.setting_names import setting_name
from hrscore.scenario import NetworkName, NetworkSettings, Scenario


def fit_to_data(scenario: Scenario, dataset: Dataset) -> tuple[Scenario, list[Message]]:
    """The scenario without unknown networks, islands, presets, regions and sites, and a message for each."""
    lacking = [network for network in scenario.networks if network not in dataset.networks]
    faults = [message("link.unknown_network", network=setting_name([network])) for network in lacking]
    scenario = fit_scenario(scenario, dataset)
    faults += [
        message("link.unknown_island", island=name[:60])
        for name in scenario.bridged_islands
        if name not in islands()
    ]
    scenario = scenario.replace(
        bridged_islands=[name for name in scenario.bridged_islands if name in islands()]
    )
    if scenario.travel_model != "auto" and not dataset.has_coordinates:
        faults.append(message("travel.needs_coordinates"))
        scenario = scenario.replace(travel_model="auto")
    for network, settings in scenario.networks.items():
        preset = settings.stay_close_to and settings.stay_close_to.preset
        if preset is not None and preset not in preset_baselines():
            faults.append(message("steady.unknown_preset", name=preset))
            scenario = scenario.with_network(network, stay_close_to=None)

    if scenario.uptake or scenario.speeds_kmh.keys() - set(PROVINCES):
        plain = scenario.replace(networks={dataset.networks[-1]: NetworkSettings()})
        regions = _unknown(dataset, plain, "region")
        faults += [message("link.unknown_region", region=region[:60]) for region in sorted(regions)]
        scenario = scenario.replace(
            uptake=_without(scenario.uptake, regions), speeds_kmh=_without(scenario.speeds_kmh, regions)
        )
    if factors := scenario.costs.region_factors:
        regions = factors.keys() - set(cost_regions(dataset))
        faults += [message("link.unknown_region", region=region[:60]) for region in sorted(regions)]
        scenario = scenario.with_costs(region_factors=_without(factors, regions))
    for network, settings in scenario.networks.items():
        if settings.required or settings.forbidden or settings.hand_picked:
            sites = _unknown(dataset, scenario.replace(networks={network: settings}), "site")
            name = setting_name([network])
            faults += [message("link.unknown_site", site=site[:60], network=name) for site in sorted(sites)]
            scenario = _without_sites(scenario, network, sites)
    scenario, misfits = _with_fitting_investment(scenario, dataset)
    return scenario, faults + misfits


def _with_fitting_investment(scenario: Scenario, dataset: Dataset) -> tuple[Scenario, list[Message]]:
    if not (settings := scenario.investment):
        return scenario, []
    faults = []
    if settings.travel_model != "auto" and not dataset.has_coordinates:
        faults.append(message("travel.needs_coordinates"))
        scenario = scenario.with_investment(travel_model="auto")
    if not (settings.named_regions or settings.named_sites):
        return scenario, faults
    try:
        start = starting_point(dataset, scenario)
    except InputError:
        return scenario, faults  # It is left for the solve.
    regions = {region for region in settings.named_regions if not in_region(start.points, region).any()}
    sites, name = set(settings.named_sites) - start.sites.index.keys(), setting_name(["investment"])
    faults += [message("link.unknown_region", region=region[:60]) for region in sorted(regions)]
    faults += [message("link.unknown_site", site=site[:60], network=name) for site in sorted(sites)]
    return scenario.with_investment(
        region="" if settings.region in regions else settings.region,
        region_floors=_without(settings.region_floors, regions),
        required=set(settings.required) - sites,
        forbidden=set(settings.forbidden) - sites,
        planned=[station for station in settings.planned if station.site_id not in sites],
    ), faults


def _unknown(dataset: Dataset, scenario: Scenario, kind: str) -> set[str]:
    """The scenario's regions or sites that are not in the data. Other errors are left for the solve."""
    key = {"region": "demand.unknown_region", "site": "demand.unknown_site"}[kind]
    try:
        build_problems(dataset, scenario)
    except InputError as error:
        return {problem.values[kind] for problem in error.problems if problem.key == key}
    return set()


def _without_sites(scenario: Scenario, network: NetworkName, sites: set[str]) -> Scenario:
    settings = scenario.networks[network]
    picks = settings.hand_picked
    return scenario.with_network(
        network,
        required=set(settings.required) - sites,
        forbidden=set(settings.forbidden) - sites,
        hand_picked=picks and {year: _without(added, sites) for year, added in picks.items()},
    )


def _without(values: Any, unknown: set[str]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name not in unknown}
