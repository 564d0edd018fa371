"""Repairing a link's scenario: valid values are kept, and each invalid one is reported."""

from copy import deepcopy
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.output.report.setting_names import setting_name
from hrscore.scenario import NetworkName, Scenario

_ABSENT = object()
_SIZES = ("costs", "sizes")
#: Repairing a value can expose a fault in the record around it, so there are more rounds than nested levels.
_ROUNDS = 10


def salvage(content: dict[str, Any]) -> tuple[Scenario, list[Message]]:
    """The scenario of decoded JSON, with each unusable value set to its default or left out."""
    defaults = Scenario().model_dump(mode="json")
    faults: list[Message] = []
    for _ in range(_ROUNDS):
        try:
            return in_network_order(Scenario.model_validate(content)), faults
        except ValidationError as error:
            # From the end, so that leaving out an item of a list does not move those still to mend.
            mended = [_mend(content, defaults, fault) for fault in reversed(error.errors())]
            faults += [fault for found in reversed(mended) for fault in found]
    raise InputError(message("link.damaged"))


def in_network_order(scenario: Scenario) -> Scenario:
    """Undo the alphabetical order of the canonical form, which would put buses first."""
    names = [name for name in get_args(NetworkName) if name in scenario.networks]
    return scenario.replace(networks={name: scenario.networks[name] for name in names})


def _mend(content: dict[str, Any], defaults: dict[str, Any], fault: ErrorDetails) -> list[Message]:
    path, bad_key = fault["loc"], fault["loc"][-1:] == ("[key]",) and fault["type"] != "extra_forbidden"
    if path[:2] == _SIZES:
        return _default_sizes(content["costs"], defaults["costs"], fault)
    if fault["type"] == "value_error":
        return _resolve_conflicts(_at(content, path))
    if bad_key or (fault["type"] == "missing" and _at(defaults, path) is _ABSENT):
        path = path[:-1]
    holder, value, default = _at(content, path[:-1]), _at(content, path), _at(defaults, path)
    shown = {"setting": setting_name(path), "value": "–" if value is _ABSENT else repr(value)[:60]}
    if holder is not _ABSENT and default is not _ABSENT:
        holder[path[-1]] = deepcopy(default)
        return [message("link.replaced", **shown)]
    if value is _ABSENT:
        return []
    del holder[path[-1]]
    if isinstance(holder, list):
        shown["setting"] = setting_name(path[:-1])
    return [message("link.left_out", **shown)]


def _default_sizes(costs: dict[str, Any], defaults: dict[str, Any], fault: ErrorDetails) -> list[Message]:
    """Reset the whole catalogue of sizes, since keeping only its valid rows would silently misprice plans."""
    costs["sizes"] = deepcopy(defaults["sizes"])
    return [message("link.replaced", setting=setting_name(_SIZES), value=repr(fault["input"])[:60])]


def _at(content: Any, path: tuple[int | str, ...]) -> Any:
    for step in path:
        try:
            content = content[step]
        except (LookupError, TypeError):
            return _ABSENT
    return content


def _resolve_conflicts(settings: dict[str, Any]) -> list[Message]:
    both = set(settings.get("required", ())) & set(settings.get("forbidden", ()))
    faults = [message("link.both_ways", site=site[:60]) for site in sorted(both)]
    for rule in ("required", "forbidden"):
        settings[rule] = [site for site in settings.get(rule, ()) if site not in both]
    if settings.get("stations") and settings.get("budget_usd"):
        settings["budget_usd"] = {}
        faults.append(message("link.count_and_budget"))
    if settings.get("add") and (settings.get("stations") or settings.get("budget_usd")):
        settings["add"] = {}
        faults.append(message("link.add_and_other"))
    return faults
