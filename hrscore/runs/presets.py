"""The scenarios that ship solved. After a change here, run scripts/solve_presets.py."""

from collections.abc import Mapping

from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.demand.policy import POLICY_FLEET
from hrscore.models.coverage.problem import Problem
from hrscore.runs.limits import EFFORTS
from hrscore.scenario import OTHER_MODELS, Baseline, Fleet, NetworkName, Scenario

__all__ = [
    "EFFORTS",
    "PRESETS",
    "default_baseline",
    "other_priority",
    "preset_name",
    "shipped_problems",
    "staying_close",
    "with_travel_model",
]

_PAPER = Scenario()
#: Stations that the tight budget pays for by 2022, 2030 and 2040: about four in five of those needed.
_AFFORDABLE: Mapping[NetworkName, tuple[int, ...]] = {
    "general": (140, 270, 640),
    "expressway": (24, 32, 56),
    "bus": (48, 168, 228),
}


def _full_coverage() -> Scenario:
    return _PAPER.replace(
        networks={network: settings.replace(gamma=1.0) for network, settings in _PAPER.networks.items()}
    )


def _half_fleet() -> Scenario:
    return _PAPER.replace(
        fleet={
            year: Fleet(**{kind: vehicles // 2 for kind, vehicles in fleet})
            for year, fleet in _PAPER.fleet.items()
        }
    )


def _tight_budget() -> Scenario:
    scenario = _PAPER
    for network, counts in _AFFORDABLE.items():
        cost_usd = _PAPER.networks[network].station_cost_usd
        budget_usd = {year: count * cost_usd for year, count in zip(_PAPER.fleet, counts, strict=True)}
        scenario = scenario.with_network(network, budget_usd=budget_usd)
    return scenario


PRESETS: Mapping[str, Scenario] = {
    "paper": _PAPER,
    "current_policy": _PAPER.replace(fleet=POLICY_FLEET),
    "real_times": _PAPER.replace(travel_model="calibrated"),
    "full_coverage": _full_coverage(),
    "half_fleet": _half_fleet(),
    "ten_minutes": _PAPER.with_network("general", reach=10),
    "tight_budget": _tight_budget(),
}


#: The preset to stay close to, by whether the travel model is the calibrated one. They differ only in that.
_BASELINES = {False: Baseline(preset="paper"), True: Baseline(preset="real_times")}


def staying_close(name: str) -> Scenario:
    """A preset as the app opens it: any change to its settings stays close to its plan."""
    return PRESETS[name].with_networks(stay_close_to=Baseline(preset=name))


def preset_name(scenario: Scenario) -> str | None:
    """The preset whose plans the scenario gives, whatever its effort, its prices and the other models."""
    free = scenario.with_networks(stay_close_to=None).replace(
        solver=_PAPER.solver, costs=_PAPER.costs, **dict.fromkeys(OTHER_MODELS)
    )
    if any(each.stay_close_to and not each.stay_close_to.preset for each in scenario.networks.values()):
        return None
    return next((name for name, preset in PRESETS.items() if preset == free), None)


def default_baseline(scenario: Scenario) -> Baseline:
    name = preset_name(scenario.with_networks(stay_close_to=None))
    return Baseline(preset=name) if name else _BASELINES[scenario.travel_model == "calibrated"]


def with_travel_model(scenario: Scenario, model: str) -> Scenario:
    """Switch the travel model. A baseline of the paper's or the real-times preset switches to match it."""
    matching = _BASELINES[model == "calibrated"]
    networks = {
        network: each.replace(stay_close_to=matching) if each.stay_close_to in _BASELINES.values() else each
        for network, each in scenario.networks.items()
    }
    return scenario.replace(travel_model=model, networks=networks)


def other_priority(scenario: Scenario, network: NetworkName) -> Scenario:
    """The scenario with the network's other priority, which the cards show beside a given count."""
    now = scenario.networks[network].priority
    return scenario.with_network(network, priority="backstop" if now == "vehicles" else "vehicles")


def shipped_problems() -> dict[tuple[str, NetworkName], Problem]:
    """By a name and the network: all that ships solved. Many names share a problem."""
    scenarios = {
        (name + suffix, network): scenario
        for name, preset in PRESETS.items()
        for network in preset.networks
        for suffix, scenario in (("", preset), (", other priority", other_priority(preset, network)))
    }
    return {key: build_problem(bundled_dataset(), scenario, key[1]) for key, scenario in scenarios.items()}
