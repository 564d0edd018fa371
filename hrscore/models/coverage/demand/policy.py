"""Korea's hydrogen fleet today and under current policy. ``core/texts/today.toml`` names the sources."""

from collections.abc import Mapping
from datetime import date

from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.inputs.korea.provinces import PROVINCES
from hrscore.models.coverage.demand.years import without_year
from hrscore.scenario import NOTHING_GIVEN, Fleet, Scenario

TODAY = 2026
#: By year: all hydrogen vehicles, the buses among them, and the text that gives their sources.
_PUBLISHED = {TODAY: (45_093, 2_395, "today.fleet_now"), 2030: (300_000, 21_200, "today.fleet_target")}
#: That every vehicle but the buses is a car is an assumption.
POLICY_FLEET: Mapping[int, Fleet] = {
    year: Fleet(cars=total - buses, buses=buses) for year, (total, buses, _) in _PUBLISHED.items()
}


def policy_notes(scenario: Scenario) -> list[Message]:
    """The sources and assumptions of each year in which the scenario has this fleet."""
    return [
        message(key, year=year, total=total, buses=buses, cars=total - buses)
        for year, (total, buses, key) in _PUBLISHED.items()
        if "custom" not in scenario.networks and scenario.fleet.get(year) == POLICY_FLEET[year]
    ]


def starts_today(scenario: Scenario) -> bool:
    return TODAY <= min(scenario.fleet) <= max(date.today().year, TODAY)


def without_papers_fleet(scenario: Scenario) -> Scenario:
    """The scenario with the current-policy fleet if it has the paper's, whose targets were missed."""
    return scenario.replace(fleet=POLICY_FLEET) if scenario.fleet == Scenario().fleet else scenario


def from_today(scenario: Scenario, dataset: Dataset) -> Scenario:
    """A Korean scenario that begins with today's fleet and stations, and adds none to them yet.

    Later years keep their fleets, unless those are the paper's. A hand-picked plan stays.
    """
    if not starts_today(scenario):
        later = without_papers_fleet(scenario).fleet
        fleet = {TODAY: POLICY_FLEET[TODAY]} | {year: later[year] for year in sorted(later) if year >= TODAY}
        dropped = sorted(scenario.fleet.keys() - fleet.keys(), reverse=True)
        # Drop the specifications that came with earlier years, so today's stations do not inherit them.
        for year in dropped[:-1]:
            scenario = without_year(scenario, year)
        scenario = scenario.replace(fleet=fleet)
    nothing_yet = {**NOTHING_GIVEN, "add": {min(scenario.fleet): 0}, "priority": "vehicles"}
    for network, settings in scenario.networks.items():
        if settings.hand_picked is None and not settings.add:
            scenario = scenario.with_network(network, **nothing_yet)
    return with_counted_cars(scenario, dataset)


def losses_from_today(scenario: Scenario) -> list[Message]:
    """A warning if ``from_today`` would replace the user's own counts, budgets or earlier years."""
    paper = Scenario().fleet
    own_years = any(year < TODAY and fleet != paper.get(year) for year, fleet in scenario.fleet.items())
    given = any(settings.stations or settings.budget_usd for settings in scenario.networks.values())
    return [message("today.replaced")] * (own_years or given)


def with_counted_cars(scenario: Scenario, dataset: Dataset) -> Scenario:
    """The scenario with its first year's cars taken from the hydrogen table, if that has every province."""
    counted = dataset.tables.get("hydrogen")
    if counted is None or set(counted["region"]) != set(PROVINCES):
        return scenario
    return scenario.with_fleet(min(scenario.fleet), cars=int(counted["vehicles"].sum()))
