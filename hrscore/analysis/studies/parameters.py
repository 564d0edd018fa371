"""The settings that a sweep can vary."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from hrscore.core.dataset import Dataset
from hrscore.core.formatting import significant
from hrscore.core.texts import Message, message
from hrscore.core.travel import measure_of
from hrscore.errors import InputError
from hrscore.models.coverage.demand.baseline import with_baseline
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.problem import Problem
from hrscore.scenario import NetworkName, Scenario

#: A value for each parameter that is varied.
Setting = Mapping[str, float]


@dataclass(frozen=True)
class Parameter:
    label: Message
    #: "share" of vehicles, "travel" in the network's unit, or a "factor" on the scenario's own value.
    kind: str
    #: 1 if a plan stays valid as the value rises, -1 as it falls, and 0 if its flows do not carry over.
    loosens: int


PARAMETERS: Mapping[str, Parameter] = {
    "gamma": Parameter(message("names.gamma"), "share", -1),
    "capacity": Parameter(message("studies.capacity"), "factor", 1),
    "reach": Parameter(message("names.reach"), "travel", 1),
    "backstop": Parameter(message("names.backstop"), "travel", 1),
    "region_floor": Parameter(message("names.region_floor"), "share", -1),
    "demand": Parameter(message("studies.demand"), "factor", 0),
    "speed": Parameter(message("studies.speed"), "factor", 0),
}
LIMITS: Mapping[str, tuple[float, float]] = {"share": (0, 1), "travel": (0, 1e15), "factor": (0.1, 10)}
#: How far a tornado chart moves a share, and every other parameter as a part of itself.
SHARE_SWING, SWING = 0.05, 0.2
#: A curve's first range: shares as they are, anything else as factors on its present value.
_RANGES = {"gamma": (0.55, 1.0), "region_floor": (0.0, 0.9), "capacity": (0.5, 2.0)}
_OTHER_RANGE = (0.6, 1.5)
CURVE_POINTS = 10


def check_values(axes: Mapping[str, tuple[float, ...]]) -> None:
    faults = []
    for name, values in axes.items():
        if name not in PARAMETERS:
            faults.append(message("studies.unknown_parameter", name=name, known=", ".join(PARAMETERS)))
            continue
        if not values:
            faults.append(message("studies.no_values", name=name))
        low, high = LIMITS[PARAMETERS[name].kind]
        key = "studies.factor_range" if PARAMETERS[name].kind == "factor" else "studies.value_range"
        outside = [value for value in values if not low <= value <= high]
        faults += [message(key, name=name, value=value, low=low, high=high) for value in outside[:3]]
    if faults:
        raise InputError(*faults)


def present_values(problem: Problem) -> dict[str, float]:
    """The scenario's own value of each parameter that it uses."""
    values = {
        "gamma": problem.gamma,
        "capacity": 1.0,
        "reach": problem.reach,
        "backstop": problem.backstop,
        "region_floor": problem.region_floor,
        "demand": 1.0,
        "speed": 1.0 if measure_of(problem.unit) == "time" else None,
    }
    return {name: value for name, value in values.items() if value is not None}


def adjustable_values(problem: Problem) -> dict[str, float]:
    """As ``present_values``, plus a regional floor of 0 if the data has regions and no floor is set."""
    floor = {"region_floor": problem.region_floor or 0.0} if any(problem.points.regions) else {}
    return present_values(problem) | floor


def first_range(name: str, present: float) -> tuple[float, float]:
    kind, (low, high) = PARAMETERS[name].kind, _RANGES.get(name, _OTHER_RANGE)
    factor, most = 1.0 if kind == "share" else present, LIMITS[kind][1]
    return min(tidy(low * factor), most), min(tidy(high * factor), most)


def curve_values(low: float, high: float, count: int, present: float) -> tuple[float, ...]:
    """Evenly spaced values, plus the present value if it lies in their range."""
    values = spaced(low, high, count)
    return (*values, present) if min(values) <= present <= max(values) else values


def swing(name: str, value: float) -> tuple[float, float]:
    """The low and the high end of a tornado's bar."""
    if PARAMETERS[name].kind == "share":
        return tidy(max(value - SHARE_SWING, 0)), tidy(min(value + SHARE_SWING, 1))
    return tidy(value * (1 - SWING)), tidy(value * (1 + SWING))


def spaced(low: float, high: float, count: int) -> tuple[float, ...]:
    return tuple(tidy(low + (high - low) * step / max(count - 1, 1)) for step in range(count))


def tidy(value: float) -> float:
    """Round to the decimal that a person would type, so that a point and a slider share a cached plan."""
    return significant(value, 6)


def at_least_as_tight(one: Setting, other: Setting) -> bool:
    """Whether every plan that is valid at one setting is valid at the other."""
    return all(
        value == other[name] or (other[name] - value) * PARAMETERS[name].loosens > 0
        for name, value in one.items()
    )


def problem_at(setting: Setting, dataset: Dataset, scenario: Scenario, network: NetworkName) -> Problem:
    """The network's problem with these values in place of the scenario's."""
    own: dict[str, float | None]
    own = {name: value for name, value in setting.items() if PARAMETERS[name].kind != "factor"}
    if own.get("region_floor") == 0:
        own["region_floor"] = None  # The same problem as with no floor, so they share a cached plan.
    changed = scenario.with_network(network, **own, stay_close_to=None).replace(
        demand_factor=scenario.demand_factor * setting.get("demand", 1),
        speed_factor=scenario.speed_factor * setting.get("speed", 1),
    )
    problem = build_problem(dataset, changed, network)
    factor = setting.get("capacity", 1)
    capacities = problem.own_capacity
    if capacities is not None:
        capacities = np.maximum(np.rint(capacities * factor), capacities > 0).astype(np.int64)
    specified = tuple(max(round(each * factor), 1) for each in problem.capacity)
    problem = replace(problem, capacity=specified, own_capacity=capacities)
    return with_baseline(problem, scenario.networks[network].stay_close_to, dataset)
