"""Settings as plain text: a scenario's own, the changes between two, and those that have no effect."""

from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any, NamedTuple

from hrscore.core import formatting
from hrscore.core.formatting import number
from hrscore.core.texts import Message, message
from hrscore.geography.islands import island_name
from hrscore.inputs.korea.provinces import region_name
from hrscore.models.coverage.demand.baseline import as_applied, preset_baselines
from hrscore.models.coverage.problem import Problem
from hrscore.output.report import words
from hrscore.output.report.money import Money
from hrscore.output.report.setting_names import setting_name
from hrscore.scenario import OTHER_MODELS, Baseline, NetworkName, Scenario

Path = tuple[Any, ...]
Problems = Mapping[NetworkName, Problem]

_SHARES = {
    "gamma",
    "region_floor",
    "discount_rate",
    "expressway_share",
    "operation_rate",
    "surcharge",
    "low_factor",
    "high_factor",
    "margin_spread",
}
_MONEY = {"budget_usd", "station_cost_usd", "sizes", "margin_usd_per_kg", "fixed_usd_per_year"}
_BY_REGION = {"speeds_kmh", "uptake"}
_PLACE_NAMES = {"cities": region_name, "bridged_islands": island_name}
_TRAVEL_MODELS = {"auto": "names.auto", "straight": "names.straight", "calibrated": "names.calibrated"}
#: Settings from which Korea's demand and travel are estimated. A user's own tables bring both.
_KOREA_ONLY = {"fleet", "expressway_share", "speeds_kmh", "candidates"}


class Setting(NamedTuple):
    #: The network, or all networks.
    group: str
    name: str
    value: str


class Change(NamedTuple):
    group: str
    name: str
    before: str
    after: str


def settings_in_words(scenario: Scenario, problems: Problems, language: str) -> list[Setting]:
    """Every setting that has a value and a bearing on the results. The problems give units and site names."""
    own_tables = set(scenario.networks) == {"custom"}
    money = Money.of(scenario.costs, language)
    return [
        Setting(*_labels(path, language), _value(path, value, problems, money))
        for path, value in _settings(as_applied(scenario, problems)).items()
        if path[-1] != "planned" and path[0] not in (_KOREA_ONLY if own_tables else {"own_fleet"})
    ]


def changed_settings(before: Scenario, after: Scenario, problems: Problems, money: Money) -> list[Change]:
    """Each setting that differs. A network that only one scenario plans is a single change."""
    old, new = _settings(before), _settings(after)
    in_one_only = set(before.networks) ^ set(after.networks)
    return [
        Change(
            *_labels(path, money.language),
            *(_value(path, side.get(path), problems, money) for side in (old, new)),
        )
        for path in old | new
        if old.get(path) != new.get(path)
        and not (path[0] == "networks" and path[1] in in_one_only and path[-1] != "planned")
    ]


def baseline_name(baseline: Baseline, language: str) -> str:
    """A baseline's name: that of its preset or, for a pinned plan, its numbers of stations by year."""
    if baseline.preset is None:
        counts = accumulate(sum(added.values()) for _, added in sorted(baseline.added.items()))
        return message("steady.pinned", counts=" / ".join(map(number, counts))).render(language)
    known = baseline.preset in preset_baselines()
    return message(f"sidebar.preset_{baseline.preset}").render(language) if known else baseline.preset


def ignored_settings(problem: Problem) -> list[Message]:
    """Warnings for settings that were asked for but have no effect on the plan.

    A regional floor and look-ahead apply only where the solver chooses the number of stations.
    """
    given = [year for year in problem.years if year not in problem.years_for_share]
    asked = {"words.floor_ignored": problem.region_floor, "words.look_ahead_ignored": problem.look_ahead}
    values = {"network": message(f"words.{problem.network}"), "years": ", ".join(map(str, given))}
    return [message(key, **values) for key, is_set in asked.items() if is_set and given]


def _settings(scenario: Scenario) -> dict[Path, Any]:
    content = scenario.model_dump(exclude={*OTHER_MODELS})
    networks = {
        name: {"planned": True, **settings, "stay_close_to": scenario.networks[name].stay_close_to}
        for name, settings in content.pop("networks").items()
    }
    content["costs"]["sizes"] = {size.kg_per_day: size.cost_usd for size in scenario.costs.sizes}
    del content["costs"]["typed_in_won"]
    return dict(_leaves((), {"networks": networks, **content}))


def _leaves(path: Path, value: Any) -> Iterator[tuple[Path, Any]]:
    # One year's hand-picked sites count as one setting, and so does an empty hand-picked plan.
    picks = path[2:3] == ("hand_picked",) and (len(path) > 3 or not value)
    if isinstance(value, dict) and not picks:
        for key, inner in value.items():
            yield from _leaves((*path, key), inner)
    elif value is not None and value != ():
        yield path, value


def _labels(path: Path, language: str) -> tuple[str, str]:
    if path[0] == "networks":
        name = message("names.planned") if path[2] == "planned" else setting_name(path[2:])
        return words.network_name(path[1], language), name.render(language)
    if path[0] == "costs":
        return message("names.costs").render(language), _price_name(path[1:], language).render(language)
    if path[0] in _BY_REGION:
        path = (path[0], region_name(path[1], language))
    return message("names.all_networks").render(language), setting_name(path).render(language)


def _price_name(path: Path, language: str) -> Message:
    if path[0] == "sizes":
        return message("costs.price_of", kg=formatting.short_number(path[1], 6))
    return setting_name([path[0], *(region_name(region, language) for region in path[1:])])


def _field(path: Path) -> str:
    """The setting's own name, without the year, region or size after it."""
    if path[0] == "costs":
        return path[1]
    return (
        path[0] if path[0] in _BY_REGION else next(step for step in reversed(path) if isinstance(step, str))
    )


def _value(path: Path, value: Any, problems: Problems, money: Money) -> str:
    problem = problems.get(path[1]) if path[0] == "networks" else None
    field, language = _field(path), money.language
    if isinstance(value, bool) or field == "planned":
        return message("names.yes" if value else "names.no").render(language)
    if value is None:
        return message("names.not_set").render(language)
    if field == "stay_close_to":
        name, percent = baseline_name(value, language), formatting.short_number(100 * value.allowance, 6)
        return message("steady.with_allowance", name=name, percent=percent).render(language)
    if field == "travel_model":
        return message(_TRAVEL_MODELS[value]).render(language)
    if field in ("priority", "candidates", "currency"):
        return message(f"names.{field}_{value}").render(language)
    if field in _PLACE_NAMES:
        return ", ".join(_PLACE_NAMES[field](name, language) for name in value)
    if isinstance(value, tuple | dict):
        return _sites(value, problem, language)
    if field in _SHARES:
        return f"{formatting.short_number(100 * value, 6)}%"
    if field in _MONEY:
        return money.text(value)
    if field in ("reach", "backstop") and problem:
        return words.travel_limit(value, problem.unit, language)
    return formatting.short_number(value, 6)


def _sites(sites: tuple[str, ...] | dict[str, int], problem: Problem | None, language: str) -> str:
    names = []
    for site, count in (sites if isinstance(sites, dict) else dict.fromkeys(sites, 1)).items():
        name = site
        if problem and site in problem.sites.index:
            name = words.place_name(problem.sites, problem.sites.index[site], language)
        names.append(name if count == 1 else f"{name} ×{count}")
    return ", ".join(names) or message("names.no_sites").render(language)
