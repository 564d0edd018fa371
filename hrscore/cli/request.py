"""Turning the shared flags into a dataset, a scenario with any baseline, its problems and a cache."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from hrscore.api import fit_strictly, stay_close_to
from hrscore.cli.options import OFF, given_flags
from hrscore.cli.output import print_warnings, warn, warn_of_data
from hrscore.cli.saved import read_plans, read_saved
from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.meaning.amounts import fleet_warnings, implausible
from hrscore.inputs.reading import Findings
from hrscore.inputs.storage.folder import load_data
from hrscore.inputs.tables.fields import ROLES, Given
from hrscore.inputs.tables.load import read_tables
from hrscore.models.coverage.demand.baseline import applies
from hrscore.models.coverage.demand.build import build_problem, planning_years
from hrscore.models.coverage.demand.fleet import korean_fleet
from hrscore.models.coverage.demand.network import network_data
from hrscore.models.coverage.demand.policy import POLICY_FLEET
from hrscore.models.coverage.demand.units import reach_notes
from hrscore.models.coverage.demand.years import undersized_years
from hrscore.models.coverage.model import COVERAGE
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.strategy import too_large_for_exact
from hrscore.output.report.describe import ignored_settings
from hrscore.runs.presets import PRESETS
from hrscore.runs.store import Store
from hrscore.scenario import NOTHING_GIVEN, Baseline, NetworkName, NetworkSettings, Scenario, SolverOptions

#: The setting that each flag changes.
_SINGLE = {
    "gamma": "gamma",
    "reach": "reach",
    "backstop": "backstop",
    "station_cost": "station_cost_usd",
    "region_floor": "region_floor",
    "look_ahead": "look_ahead",
    "discount_rate": "discount_rate",
    "priority": "priority",
}
_BY_YEAR = {"capacity": "capacity", "stations": "stations", "add": "add", "budget": "budget_usd"}
_TRAVEL = {"travel_model": "travel_model", "bridged": "bridged_islands"}
_SCENARIO = {"exempt_islands": "exempt_islands", "candidates": "candidates"}
_SITES = {"require": "required", "forbid": "forbidden"}
_SOLVER = {"time_limit": "time_limit_s", "work": "work", "seed": "seed", "exact": "exact"}


def read_start(arguments: Namespace) -> tuple[Dataset, Scenario]:
    """The data and the starting scenario, with only the fleet, network and travel flags applied."""
    start, carried = read_saved(arguments.scenario) if arguments.scenario else (_preset(arguments), None)
    dataset = _dataset(arguments, start, carried)
    if dataset.is_own and arguments.preset:
        raise InputError(message("cli.only_korea"))
    start = start.replace(**_fleet(arguments, dataset))
    scenario = _chosen_networks(fit_strictly(start, dataset), dataset, arguments.network)
    if arguments.travel and arguments.travel_model not in (None, "auto"):
        raise InputError(message("cli.table_and_model", model=arguments.travel_model))
    # A table given with --travel overrides the travel model of a scenario file.
    changes = ({"travel_model": "auto"} if arguments.travel else {}) | given_flags(arguments, _TRAVEL)
    calibration = scenario.calibration.replace(**(arguments.calibration or {}))
    return dataset, scenario.replace(calibration=calibration, **changes)


def read_standing(arguments: Namespace) -> tuple[Dataset, Scenario]:
    """As ``read_start``, with --kg-per-vehicle, for the commands about the stations that stand.

    With no scenario, Korea has the current-policy fleet. --fleet gives its cars and leaves its buses.
    """
    dataset, scenario = read_start(arguments)
    if arguments.fleet and not dataset.is_own:
        policy = Scenario(fleet=POLICY_FLEET)
        for year in arguments.fleet:
            scenario = scenario.with_fleet(year, buses=round(korean_fleet(policy, year)["bus"]))
    elif not arguments.scenario:
        scenario = scenario.replace(fleet=POLICY_FLEET)
    return dataset, scenario.replace(refueling=scenario.refueling.replace(**arguments.kg_per_vehicle))


def read_request(arguments: Namespace) -> tuple[Dataset, Scenario]:
    """The data and the scenario with all flags applied. Flags override the scenario file or preset."""
    dataset, scenario = read_start(arguments)
    scenario = scenario.replace(**given_flags(arguments, _SCENARIO))
    if arguments.candidates not in (None, "centres") and "candidates" not in dataset.tables:
        raise InputError(message("cli.needs_candidates"))
    findings = Findings()
    changes = _common_changes(arguments, planning_years(dataset, scenario), findings.faults)
    sites = _site_changes(arguments, dataset, scenario, findings.faults)
    for network, settings in scenario.networks.items():
        implied = _implied_changes(arguments, network, settings)
        with findings.collecting():
            scenario = scenario.with_network(network, **(implied | changes | sites.get(network, {})))
    with findings.collecting():
        scenario = scenario.replace(solver=solver_options(arguments, scenario.solver))
    if findings.faults:
        raise InputError(*{str(fault): fault for fault in findings.faults}.values())
    if "travel" in dataset.tables:
        print_warnings(reach_notes(build_problem(dataset, scenario, "custom")))
    _warn_of_repeated_totals(arguments, scenario)
    _warn_of_odd_amounts(arguments)
    return dataset, _with_baseline_flags(arguments, dataset, scenario)


def request_problems(dataset: Dataset, scenario: Scenario) -> dict[NetworkName, Problem]:
    """Build each network's problem, and warn of settings that will not have the intended effect."""
    problems, options = COVERAGE.build(dataset, scenario), scenario.solver
    for network, problem in problems.items():
        name = message(f"words.{network}")
        for text in ignored_settings(problem):
            warn(text)
        for year in undersized_years(scenario.networks[network], problem.years):
            capacity = problem.capacity[problem.years.index(year)]
            warn(message("cli.undersized_year", network=name, year=year, capacity=capacity))
        if needed := too_large_for_exact(problem, options):
            warn(message("cli.too_large_for_exact", network=name, needed=needed, limit=options.time_limit_s))
    return problems


def open_store(arguments: Namespace) -> Store | None:
    """The cache, or None with --no-cache.

    With --seed, even the default one, no shipped plan or longer solve may replace that seed's own plan.
    """
    return None if arguments.no_cache else Store(stand_ins=arguments.seed is None)


def _warn_of_repeated_totals(arguments: Namespace, scenario: Scenario) -> None:
    for flag in ("budget", "stations", "add"):
        if len(scenario.networks) > 1 and any(getattr(arguments, flag) or ()):
            warn(message("cli.for_each_network", flag=flag, count=len(scenario.networks)))


def _warn_of_odd_amounts(arguments: Namespace) -> None:
    """Amounts that look like won, millions or all vehicles. With --demand, reading has checked the fleet."""
    odd = implausible("station_usd", arguments.station_cost) + implausible(
        "budget_usd", *arguments.budget or ()
    )
    for text in odd + fleet_warnings({} if arguments.demand else arguments.fleet or {}):
        warn(text)


def _preset(arguments: Namespace) -> Scenario:
    name = arguments.preset or "paper"
    if (preset := PRESETS.get(name.replace("-", "_"))) is None:
        raise InputError(message("cli.unknown_preset", name=name, known=", ".join(PRESETS)))
    return preset


def _fleet(arguments: Namespace, dataset: Dataset) -> dict[str, Any]:
    """The changes to the scenario from --fleet. On Korean data the totals are cars, and other kinds are 0."""
    if not arguments.fleet:
        return {}
    if dataset.is_own:
        return {"own_fleet": arguments.fleet}
    return {"fleet": {year: {"cars": n} for year, n in arguments.fleet.items()}}


def _dataset(arguments: Namespace, start: Scenario, carried: Dataset | None) -> Dataset:
    if arguments.demand and arguments.data:
        raise InputError(message("cli.data_and_demand"))
    if arguments.demand:
        paths = {role: getattr(arguments, role) for role in ROLES}
        given = Given(arguments.fleet or start.own_fleet, arguments.crs, arguments.travel_unit)
        dataset, notes = read_tables(paths, given, dict(arguments.map), arguments.encoding)
        warn_of_data(dataset, notes)
        return dataset
    if arguments.sites or arguments.travel:
        raise InputError(message("cli.needs_demand"))
    if unused := [flag for flag in ("map", "crs", "travel_unit", "encoding") if getattr(arguments, flag)]:
        raise InputError(message("cli.reads_no_table", flag=unused[0].replace("_", "-")))
    dataset = carried if carried and not arguments.data else load_data(arguments.data)
    warn_of_data(dataset)
    return dataset


def _chosen_networks(scenario: Scenario, dataset: Dataset, chosen: list[NetworkName] | None) -> Scenario:
    if not chosen:
        return scenario
    if lacking := [network for network in chosen if network not in dataset.networks]:
        known = ", ".join(dataset.networks)
        raise InputError(*(message("demand.no_network", network=network, known=known) for network in lacking))
    networks = [network for network in dataset.networks if network in chosen]
    return scenario.replace(networks={name: scenario.with_network(name).networks[name] for name in networks})


def _common_changes(arguments: Namespace, years: tuple[int, ...], faults: list[Message]) -> dict[str, Any]:
    changes = {
        name: None if value == OFF else value for name, value in given_flags(arguments, _SINGLE).items()
    }
    for flag, name in _BY_YEAR.items():
        values = getattr(arguments, flag)
        if values and len(values) in (1, len(years)):
            changes[name] = dict(zip(years, values, strict=False))
        elif values:
            listed = ", ".join(map(str, years))
            faults.append(message("cli.values_by_year", flag=flag, found=len(values), years=listed))
    return changes


def _implied_changes(arguments: Namespace, network: NetworkName, settings: NetworkSettings) -> dict[str, Any]:
    """Further changes that the flags need to take effect: --gamma clears a saved count, for example."""
    implied: dict[str, Any] = {}
    if arguments.gamma is not None or arguments.stations or arguments.add or arguments.budget:
        implied |= NOTHING_GIVEN
    if arguments.discount_rate is not None:
        implied["look_ahead"] = True
    # The default backstop is in minutes on Korea's roads. A longer reach implies another unit or scale.
    default = NetworkSettings().backstop
    if network == "custom" and default and settings.backstop == default and (arguments.reach or 0) > default:
        implied["backstop"] = None
    return implied


def _site_changes(
    arguments: Namespace, dataset: Dataset, scenario: Scenario, faults: list[Message]
) -> dict[NetworkName, dict[str, Any]]:
    """The changes from --require and --forbid, by network. A site applies to the networks that have it."""
    asked = given_flags(arguments, _SITES)
    if not asked:
        return {}
    ids = {network: network_data(dataset, scenario, network).sites.index for network in scenario.networks}
    known = {site for sites in ids.values() for site in sites}
    changes: dict[NetworkName, dict[str, Any]] = {network: {} for network in ids}
    for name, texts in asked.items():
        sites = [site for text in texts for site in ([text] if text in known else text.split(","))]
        faults += [message("cli.unknown_site", site=site) for site in sites if site not in known]
        for network, settings in scenario.networks.items():
            changes[network][name] = (*getattr(settings, name), *filter(ids[network].__contains__, sites))
    return changes


def solver_options(arguments: Namespace, options: SolverOptions) -> SolverOptions:
    work = (arguments.default_work or options.work) if arguments.time_limit is None else None
    return options.replace(**({"work": work} | given_flags(arguments, _SOLVER)))


def _with_baseline_flags(arguments: Namespace, dataset: Dataset, scenario: Scenario) -> Scenario:
    """Apply --stay-close-to and --allowance. A file takes precedence over a preset of the same name."""
    if source := arguments.stay_close_to:
        name = None if Path(source).exists() else source.replace("-", "_")
        if name == OFF or name in PRESETS:
            scenario = scenario.with_networks(stay_close_to=None if name == OFF else Baseline(preset=name))
        else:
            scenario = stay_close_to(scenario, read_plans(Path(source)))
        _check_baseline(dataset, scenario)
    if arguments.allowance is None:
        return scenario
    baselines = {name: each.stay_close_to for name, each in scenario.networks.items() if each.stay_close_to}
    if not baselines:
        raise InputError(message("steady.needs_baseline"))
    for network, baseline in baselines.items():
        scenario = scenario.with_network(
            network, stay_close_to=baseline.replace(allowance=arguments.allowance)
        )
    return scenario


def _check_baseline(dataset: Dataset, scenario: Scenario) -> None:
    """Warn if a baseline, or some of its sites, will be ignored. Refuse one with no site in this data."""
    for network, problem in COVERAGE.build(dataset, scenario).items():
        if not (baseline := scenario.networks[network].stay_close_to):
            continue
        name, sites = message(f"words.{network}"), {site for new in baseline.added.values() for site in new}
        lost = sites - problem.sites.index.keys()
        if sites and lost == sites:
            raise InputError(message("steady.other_data", network=name))
        if not applies(baseline, dataset, problem):
            warn(message("steady.set_aside", network=name))
        elif problem.baseline is None:
            warn(message("steady.is_a_preset", network=name))
        elif lost:
            warn(message("steady.lost_sites", network=name, count=len(lost)))
