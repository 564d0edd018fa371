"""Korea's hydrogen fleet in any year: as it was reported for the past, and as the scenario has it after."""

import numpy as np

from hrscore.models.coverage.demand.estimate import car_equivalents
from hrscore.models.coverage.demand.policy import POLICY_FLEET, TODAY
from hrscore.models.coverage.demand.years import fleet_between
from hrscore.scenario import Scenario

#: By date in years: the vehicles supplied so far. docs/stations.md has the sources.
_CARS = {
    2020: 5_085,
    2021: 10_868,
    2022: 19_346,
    2023: 29_450,
    2024: 33_739,
    2025.42: 37_167,
    2025.67: 39_342,
}
_BUSES = {2020: 17, 2021: 77, 2022: 131, 2023: 283, 2024: 650, 2024.5: 989, 2025.42: 2_107, 2025.67: 2_395}
FIRST_YEAR = 2020
#: By year: the tonnes of hydrogen that Korea's vehicles bought. That of 2025 includes a forecast of December.
REPORTED_TONNES = {2024: 9_198, 2025: 15_163}


def korean_fleet(scenario: Scenario, year: int, *, as_planned: bool = False) -> dict[str, float]:
    """The cars and the buses of a year. Taxis and trucks count as the cars that use as much hydrogen.

    A past year has the fleet of its 1 July, unless the scenario has one of the user's own for it. The
    paper's fleet for 2022 was a target, and counts only ``as_planned``.
    """
    paper = {} if as_planned else Scenario().fleet
    planned = {
        each: fleet for each, fleet in scenario.fleet.items() if each >= TODAY or fleet != paper.get(each)
    }
    if year < TODAY and year not in planned:
        records = {"car": _CARS, "bus": _BUSES}
        return {
            kind: float(np.interp(year + 0.5, list(each), list(each.values())))
            for kind, each in records.items()
        }
    fleet, factor = fleet_between({TODAY: POLICY_FLEET[TODAY]} | planned, year), scenario.demand_factor
    return {"car": float(car_equivalents(fleet)) * factor, "bus": fleet.buses * factor}
