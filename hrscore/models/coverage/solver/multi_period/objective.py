"""Look-ahead takes all years as one problem. This is its objective, its bound and its best plan.

Let B[t] bound the count of year t with nothing built before it. Earlier stations only restrict a year, and
stations stay, so every plan has N[t] >= max(B[s] for s <= t). The weights w are never negative, so

    sum_t w[t] N[t] >= sum_t w[t] max(B[s] for s <= t).

Planned stations that open after year s and by year t are added to B[s].
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.state import Horizon, Proof
from hrscore.plan import LookAhead, Solution

#: The most values of the objective that are listed to round a bound up.
_MOST_VALUES = 1_000_000


def looks_ahead(problem: Problem) -> bool:
    """Whether look-ahead applies. With a given count or a hand-picked plan there is nothing to minimise."""
    free = problem.hand_picked is None and all(count is None for count in problem.stations)
    return problem.look_ahead and free


def year_weights(problem: Problem) -> list[float]:
    """What a station standing in each year adds to the objective.

    One built in year t stands in every later year, so under discounting its weights add up to t's factor.
    """
    if problem.discount_rate is None:
        return [1.0] * len(problem.years)
    factors = [(1 + problem.discount_rate) ** (problem.years[0] - year) for year in problem.years]
    return [now - then for now, then in zip(factors, [*factors[1:], 0.0], strict=True)]


class LookAheadState:
    """Starts from the horizon's year-by-year plan, and changes it only for a lower objective."""

    def __init__(self, horizon: Horizon) -> None:
        self.horizon, problem = horizon, horizon.problem
        self.weights = year_weights(problem)
        self.sequential = [year.best.count for year in horizon.rebuild_all()]
        #: By year: its proof as if nothing were built before it. Its station bound holds for every plan.
        self.alone = [horizon.years[0].proof]
        self.alone += [Proof(horizon.alone(at)) for at in range(1, len(problem.years))]
        self._joint_bound = 0.0

    def value(self, counts: Sequence[int]) -> float:
        # Added up year by year as in ``record_bound``, so that the same counts give the very same float.
        return round(float(np.multiply(self.weights, counts).cumsum()[-1]), 9)

    @property
    def current(self) -> float:
        return self.value([year.best.count for year in self.horizon.years])

    def rebuild_and_score(self) -> float:
        self.horizon.rebuild_all()
        return self.current

    @property
    def fewest(self) -> list[int]:
        existing = self.horizon.problem.existing_counts
        return (
            np.maximum.accumulate([proof.station_bound for proof in self.alone] - existing) + existing
        ).tolist()

    @property
    def bound(self) -> float:
        return max(self.value(self.fewest), self._joint_bound)

    @property
    def proven(self) -> bool:
        return self.bound >= self.current - 1e-6

    def record_bound(self, bound: float) -> None:
        """Counts are whole, so a bound on the objective rises to the next value that they can give."""
        values, least = np.zeros(1), 0.0
        spare = self.current - self.value(self.fewest) + 1e-8
        for weight, fewest in zip(self.weights, self.fewest, strict=True):
            more = spare // weight if weight else 0
            if len(values) * more > _MOST_VALUES:
                self._joint_bound = bound
                return
            least += weight * fewest
            values = np.unique(np.add.outer(values, weight * (fewest + np.arange(more + 1))))
            values = values[values <= least + spare]
        # The plan's own value is among them, so only an invalid bound has none above it.
        self._joint_bound = round(float(min(values[values >= bound], default=bound)), 9)

    def offer(self, position: int, sitings: Sequence[Ints]) -> bool:
        """Keep these stations, for the years from this one on, if the whole plan is then better."""
        horizon, before = self.horizon, self.current
        saved = list(horizon.years)
        for at, stations in enumerate(sitings, position):
            year = horizon.rebuild_through(at)
            siting = Siting(year.instance, np.clip(stations, year.instance.lower, year.instance.upper))
            if not siting.feasible:
                break
            horizon.years[at] = replace(year, best=siting)
        else:
            if self.rebuild_and_score() < before:
                return True
        horizon.years[:] = saved
        return False

    def solution(self) -> Solution:
        problem = self.horizon.problem
        # Discounted investment counts new stations only.
        paid = 0 if problem.discount_rate is None else float(problem.existing_counts @ self.weights)
        record = LookAhead(
            network=problem.network,
            objective="station_years" if problem.discount_rate is None else "discounted_stations",
            value=round(self.current - paid, 9),
            bound=round(self.bound - paid, 9),
            sequential_value=round(self.value(self.sequential) - paid, 9),
            sequential_counts=tuple(self.sequential),
        )
        bounds = [
            year.proof.bounds(year.best).replace(station_count=fewest, scope="any_earlier_years")
            for year, fewest in zip(self.horizon.years, self.fewest, strict=True)
        ]
        return self.horizon.solution(record, bounds)
