"""Seeded futures: a plan for each, and how the current plan fares in each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from pydantic import Field

from hrscore.analysis.metrics.arrays import stations_by_site
from hrscore.analysis.studies.no_regret import no_regret_places
from hrscore.analysis.studies.outcome import Outcome
from hrscore.analysis.studies.run import Case
from hrscore.analysis.studies.sweep import year_position
from hrscore.core.dataset import Dataset
from hrscore.core.frozen import Frozen
from hrscore.core.travel import measure_of
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.problem import Problem, share_of
from hrscore.plan import Plan
from hrscore.scenario import NetworkName, Scenario

_FIGURES = {
    "vehicles": "Int64",
    "stations": "Int64",
    "station_bound": "Int64",
    "current_stations": "Int64",
    "current_served": "Int64",
    "current_share_served": "float64",
    "current_mean_travel": "float64",
    "current_beyond_backstop": "Int64",
    "current_meets_gamma": "boolean",
}


class Futures(Frozen):
    """How many futures to draw, and how far each factor may lie from 1. Draws are uniform."""

    count: int = Field(12, ge=1, le=1000)
    seed: int = Field(0, ge=0, le=2**31)
    fleet_spread: float = Field(0.3, ge=0, le=0.9)
    uptake_spread: float = Field(0.4, ge=0, le=0.9)
    speed_spread: float = Field(0.15, ge=0, le=0.9)

    def draw(self, number: int, regions: Sequence[str]) -> tuple[float, float, dict[str, float]]:
        """One future's factors on the fleet, on speeds and on each region, whatever ``count`` is."""
        spreads = [self.fleet_spread, self.speed_spread, *[self.uptake_spread] * len(regions)]
        draws = np.random.default_rng([self.seed, number]).uniform(-1, 1, len(spreads))
        fleet, speed, *uptake = np.round(1 + draws * spreads, 2).tolist()
        return fleet, speed, dict(zip(regions, uptake, strict=True))


class Ensemble:
    """Case 2n plans future n afresh, and case 2n + 1 scores the current plan in it.

    No future starts from the current plan, a baseline or another future, which would bias them to agree.
    """

    def __init__(
        self,
        dataset: Dataset,
        scenario: Scenario,
        network: NetworkName,
        current: Sequence[Plan],
        futures: Futures,
    ) -> None:
        self.dataset, self.network, self.current, self.futures = dataset, network, current, futures
        self.scenario = scenario.with_network(network, hand_picked=None, stay_close_to=None)
        self.problem = build_problem(dataset, self.scenario, network)
        regions = sorted(set(self.problem.points.regions) - {""})
        self._draws = [futures.draw(number, regions) for number in range(futures.count)]
        self.cases = [
            Case(partial(build, number))
            for number in range(futures.count)
            for build in (self._planned, self._scored)
        ]

    def future(self, number: int) -> Scenario:
        fleet, speed, uptake = self._draws[number]
        base = self.scenario
        return base.replace(
            demand_factor=base.demand_factor * fleet,
            speed_factor=base.speed_factor * speed,
            uptake={**base.uptake, **{key: base.uptake.get(key, 1) * value for key, value in uptake.items()}},
        )

    def table(self, outcomes: Mapping[int, Outcome], language: str = "en") -> pd.DataFrame:
        """A row for each finished future and year. docs/studies.md describes the columns."""
        finished = [n for n in range(self.futures.count) if 2 * n in outcomes and 2 * n + 1 in outcomes]
        rows = [
            row for n in finished for row in self._rows(n, outcomes[2 * n], outcomes[2 * n + 1], language)
        ]
        columns = ["future", "fleet_factor", "speed_factor", "year", "status", *_FIGURES, "reason"]
        return pd.DataFrame(rows, columns=columns).astype(_FIGURES)

    def places(self, outcomes: Mapping[int, Outcome], year: int) -> pd.DataFrame:
        """The places that the solved futures build at by this year: see ``no_regret_places``."""
        at = year_position(self.problem, year)
        planned = [outcomes[index] for index in sorted(outcomes) if index % 2 == 0]
        sitings = [outcome.years[at].by_site for outcome in planned if outcome.state == "solved"]
        return no_regret_places(self.problem, sitings, self.current[at])

    def _planned(self, number: int) -> Problem:
        return build_problem(self.dataset, self.future(number), self.network)

    def _scored(self, number: int) -> Problem:
        problem = self._planned(number)
        standing = np.array([stations_by_site(problem, plan) for plan in self.current])
        return replace(
            problem,
            hand_picked=standing,
            # The area centres allowed as sites depend on the speeds, so allow those already built at.
            max_stations=np.maximum(problem.max_stations, problem.with_planned(standing[-1], 0, -1)),
            stations=tuple(plan.station_count for plan in self.current),
            look_ahead=False,
            discount_rate=None,
        )

    def _rows(
        self, number: int, planned: Outcome, scored: Outcome, language: str
    ) -> Iterator[dict[str, object]]:
        fleet, speed, _ = self._draws[number]
        fault = scored if planned.state == "solved" else planned
        for at, year in enumerate(self.problem.years):
            row: dict[str, object] = {
                "future": number + 1,
                "fleet_factor": fleet,
                "speed_factor": 1.0 if measure_of(self.problem.unit) == "distance" else speed,
                "year": year,
                "status": fault.state,
                "reason": fault.reason(language),
            }
            if planned.years:
                row |= {
                    "stations": planned.years[at].figures.stations,
                    "station_bound": planned.years[at].bound,
                }
            if scored.years:
                figures = scored.years[at].figures
                row |= {
                    "vehicles": figures.vehicles,
                    "current_stations": figures.stations,
                    "current_served": figures.served,
                    "current_share_served": figures.share_served,
                    "current_mean_travel": figures.mean_travel,
                    "current_beyond_backstop": scored.years[at].beyond_backstop,
                    "current_meets_gamma": figures.served >= share_of(self.problem.gamma, figures.vehicles),
                }
            yield row
