"""The unit in which a user's own travel table is planned, and whether the reach suits it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.core.travel import TravelTable
from hrscore.inputs.reading import Note
from hrscore.models.coverage.problem import Problem
from hrscore.scenario import NetworkSettings, Scenario


class _Conversion(NamedTuple):
    unit: str
    convert: Callable[[Floats], Floats]
    #: Whether a reach of this size can only be meant in the table's own unit.
    is_own: Callable[[float], bool]


#: Nobody plans for a reach of 15 seconds, 15 metres or 15 hours, nor for one of 900 minutes.
_EVERYDAY = {
    "s": _Conversion("min", lambda seconds: seconds / 60, lambda reach: reach > 120),
    "h": _Conversion("min", lambda hours: hours * 60, lambda reach: reach < 3),
    "m": _Conversion("km", lambda metres: metres / 1000, lambda reach: reach > 200),
}
#: A median shortest trip of more than this many times the reach gets a warning, even if some are in reach.
_FAR_BEYOND = 5


def planned_unit(unit: str, reach: float) -> str:
    """The unit to plan in: minutes for a table in s or h, km for one in m, and otherwise the table's own.

    A reach that only makes sense in the table's unit keeps that unit, which is what release 0.1.0 expected.
    """
    everyday = _EVERYDAY.get(unit)
    return unit if everyday is None or everyday.is_own(reach) else everyday.unit


def planned_costs(dataset: Dataset, scenario: Scenario) -> tuple[Floats, str]:
    """The costs of the data's travel table in the unit to plan in, and that unit."""
    cost = dataset.tables["travel"]["cost"].to_numpy(dtype=np.float64)
    unit = planned_unit(dataset.travel_unit, scenario.networks.get("custom", NetworkSettings()).reach)
    return cost if unit == dataset.travel_unit else _EVERYDAY[dataset.travel_unit].convert(cost), unit


def reach_notes(problem: Problem) -> list[Note]:
    """A warning where next to no trip in a user's table is within reach, as when their units differ."""
    travel = problem.travel
    if not isinstance(travel, TravelTable) or travel.name != "table" or not travel.cost.any():
        return []
    shortest = np.full(len(problem.points), np.inf)
    np.minimum.at(shortest, travel.point[travel.cost > 0], travel.cost[travel.cost > 0])
    usual = float(np.median(shortest[np.isfinite(shortest)]))
    if shortest.min() <= problem.reach and usual <= _FAR_BEYOND * problem.reach:
        return []
    values = {"reach": problem.reach, "usual": usual, "unit": message(f"words.unit_{travel.unit}")}
    return [Note("flagged", message("travel.wrong_unit", **values))]
