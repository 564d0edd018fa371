"""A verified programme with all that it was made from, and the figures that follow from it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from hrscore.analysis.investment.effects import effects
from hrscore.analysis.investment.ranking import cheapest_useful_usd, ranked
from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.models.investment.curve import Curve
from hrscore.models.investment.problem import KINDS, InvestmentProblem, Programme, Work
from hrscore.models.investment.starting_point import StartingPoint
from hrscore.scenario import Investment, PlannedStation, Scenario

#: More money has stopped helping where this share of all that money can gain has been gained.
NEARLY_ALL = 0.95


class Served(NamedTuple):
    """Of one kind of vehicle."""

    vehicles: float
    before: float
    after: float


@dataclass(frozen=True, eq=False)
class Appraisal:
    """Each figure is worked out when it is first read."""

    dataset: Dataset
    scenario: Scenario
    start: StartingPoint
    problem: InvestmentProblem
    programme: Programme

    @property
    def settings(self) -> Investment:
        return self.scenario.investment or Investment()

    @property
    def demand_kg(self) -> float:
        return self.problem.kg(int(self.problem.demand.sum()))

    @property
    def served(self) -> dict[str, Served]:
        """For each kind of vehicle that there is any of."""
        problem, vehicles = self.problem, self._vehicles
        return {
            name: Served(units * problem.unit_kg / self._kg_per_vehicle[name], *vehicles[name].iloc[[0, -1]])
            for name, kind in KINDS.items()
            if (units := problem.demand[problem.kind == kind].sum())
        }

    @cached_property
    def works(self) -> pd.DataFrame:
        """A row for each work, in rank order. ``site`` and ``wait_site`` are positions among the sites."""
        table = pd.DataFrame([dict(work) for work in self._in_order], columns=list(Work.model_fields))
        table = table.astype(dict.fromkeys(("from_kg_per_day", "size_kg_per_day", "cost_usd"), float))
        site = np.array([self.problem.sites.index[work.site_id] for work in self._in_order], np.int64)
        return table.assign(
            rank=table.index + 1,
            site=site,
            address=self.start.standing["address"].to_numpy()[site],
            lat=self.problem.sites.lat[site],
            lon=self.problem.sites.lon[site],
            cumulative_usd=table["cost_usd"].cumsum(),
            kg_gained=np.diff(self._ranked["car_kg"] + self._ranked["bus_kg"]).round(6),
            cars_gained=np.diff(self._vehicles["car"].round()).astype(np.int64),
            buses_gained=np.diff(self._vehicles["bus"].round()).astype(np.int64),
        ).join(self._effects[0])

    @property
    def subsidy_change_usd(self) -> tuple[float, float, float]:
        """A year, from all the works: as modelled, and the low and the high end."""
        by_case = self._effects[1]
        return float(by_case[0]), float(by_case.min()), float(by_case.max())

    @cached_property
    def cheapest_useful_usd(self) -> float | None:
        return cheapest_useful_usd(self.problem)

    @cached_property
    def _ranked(self) -> pd.DataFrame:
        return ranked(self.problem, self.programme)

    @property
    def _in_order(self) -> list[Work]:
        return [self.programme.works[work] for work in self._ranked["work"].iloc[1:]]

    @cached_property
    def _effects(self) -> tuple[pd.DataFrame, Floats]:
        return effects(self.start, self.problem, self.scenario, self._in_order)

    @property
    def _kg_per_vehicle(self) -> dict[str, float]:
        return {"car": self.scenario.refueling.car_kg_per_day, "bus": self.scenario.refueling.bus_kg_per_day}

    @property
    def _vehicles(self) -> dict[str, pd.Series]:
        """By kind: those served before any work, and after each."""
        return {name: self._ranked[f"{name}_kg"] / kg for name, kg in self._kg_per_vehicle.items()}


def adopted(scenario: Scenario, year: int, works: tuple[Work, ...]) -> Scenario:
    """The scenario for the next year, with the works as planned stations and no site required any more."""
    planned = [
        PlannedStation(
            site_id=work.site_id, year=year, size_kg_per_day=work.size_kg_per_day, serves=work.serves
        )
        for work in works
    ]
    before = scenario.investment or Investment()
    return scenario.with_investment(planned=(*before.planned, *planned), year=year + 1, required=())


def levelling_off_usd(curve: Curve) -> float | None:
    """The budget that buys nearly all that the curve gains, or None if it ends while it still rises."""
    costs, gains = np.array([(each.cost_usd, each.gained_kg) for each in curve.programmes]).T
    return float(np.interp(NEARLY_ALL * gains[-1], gains, costs)) if curve.levels_off and gains[-1] else None
