"""All years as one problem: early stations are sited with the later years in view."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hrscore.instance import Instance
from hrscore.plan import LookAhead, Solution
from hrscore.problem import Ints, Problem
from hrscore.solve.allocate import Layout
from hrscore.solve.budget import Budget
from hrscore.solve.chain import Chain
from hrscore.solve.improver import Improver
from hrscore.solve.proof import Proof
from hrscore.solve.year import Year


def looks_ahead(problem: Problem) -> bool:
    """With a given count or a hand-picked plan there are no counts to minimise."""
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


class Foresight:
    """Starts from the chain's year-by-year plan, and changes it only for a lower objective."""

    def __init__(self, chain: Chain) -> None:
        self.chain, problem = chain, chain.problem
        self.weights = year_weights(problem)
        self.sequential = [year.best.count for year in chain.complete()]
        #: Each year as if nothing were built before it. No plan of all years can do with fewer.
        self.alone = [chain.years[0].proof]
        self.alone += [Proof(chain.instance(at, problem.min_stations)) for at in range(1, len(problem.years))]
        self.joint_bound = 0.0

    def value(self, counts: Sequence[int]) -> float:
        return round(sum(weight * count for weight, count in zip(self.weights, counts, strict=True)), 9)

    @property
    def current(self) -> float:
        return self.value([year.best.count for year in self.chain.complete()])

    @property
    def fewest(self) -> list[int]:
        return np.maximum.accumulate([proof.fewest_stations for proof in self.alone]).tolist()

    @property
    def bound(self) -> float:
        return max(self.value(self.fewest), self.joint_bound)

    @property
    def proven(self) -> bool:
        return self.bound >= self.current - 1e-6

    def improve(self, improver: Improver, budget: Budget) -> None:
        before = self.current
        if self.proven or not budget.left:
            return
        improver.tick("look_ahead")
        if improver.is_whole(self.chain.years[0].instance):
            self._solve_jointly(budget.share(0.6))
        else:
            improver.load_kernels(budget)
            from hrscore.solve.look_ahead_search import search

            if budget.left:
                search(self, improver, budget.share(0.65))
        if self.current < before:
            for position in range(len(self.weights)):
                self._polish(position, improver, budget.share(1 / (len(self.weights) - position)))

    def offer(self, position: int, layouts: Sequence[Ints]) -> bool:
        """Keep these stations, for the years from this one on, if the whole plan is then better."""
        chain, before = self.chain, self.current
        saved = list(chain.years)
        for at, stations in enumerate(layouts, position):
            year = chain.year(at)
            layout = Layout(year.instance, np.clip(stations, year.instance.lower, year.instance.upper))
            if not layout.feasible:
                break
            chain.years[at] = Year(layout, year.proof)
        else:
            if self.current < before:
                return True
        chain.years[:] = saved
        return False

    def _solve_jointly(self, budget: Budget) -> None:
        from hrscore.models.stages import look_ahead_model
        from hrscore.solve import exact, highs

        # A site must have room in every year for what any earlier year may build there.
        uppers = np.maximum.accumulate([proof.instance.upper for proof in self.alone])
        years = [
            replace(proof.instance, upper=upper) for proof, upper in zip(self.alone, uppers, strict=True)
        ]
        whole = self.chain.problem.discount_rate is None
        starts = [year.best.stations for year in self.chain.years]
        outcome = highs.run(
            look_ahead_model(years, self.weights), starts, budget, exact.WHOLE_GAP if whole else 0.0
        )
        if outcome.stations is not None:
            self.offer(0, outcome.stations)
        if outcome.bound is not None:
            self.joint_bound = math.ceil(outcome.bound - 1e-4) if whole else outcome.bound

    def _polish(self, position: int, improver: Improver, budget: Budget) -> None:
        """Take a year through the three models again, as far as the later years allow."""
        chain, before = self.chain, self.current
        saved = [Year(year.best, year.proof) for year in chain.years]
        improver.improve(chain.years[position], budget.share(1 if position + 1 == len(saved) else 0.8))
        if self.current <= before:
            return
        # Moving among the sites that the next year builds anyway leaves the later years as they are.
        chain.years[:] = saved
        year, later = saved[position], saved[position + 1].best.stations
        confined: Instance = replace(year.instance, upper=np.minimum(later, year.instance.upper))
        within = Year.of(Layout(confined, year.best.stations))
        improver.improve(within, budget)
        if year.offer(within.best.stations):
            chain.years[position + 1] = Year.of(
                Layout(chain.instance(position + 1, year.best.stations), later)
            )

    def solution(self) -> Solution:
        problem = self.chain.problem
        # Discounted investment counts new stations only.
        paid = 0 if problem.discount_rate is None else int(problem.existing.sum())
        record = LookAhead(
            network=problem.network,
            objective="station_years" if problem.discount_rate is None else "discounted_stations",
            value=round(self.current - paid, 9),
            bound=round((self.current if self.proven else self.bound) - paid, 9),
            sequential_value=round(self.value(self.sequential) - paid, 9),
            sequential_counts=tuple(self.sequential),
        )
        bounds = [
            year.proof.bounds(year.best).replace(station_count=fewest, scope="any_earlier_years")
            for year, fewest in zip(self.chain.years, self.fewest, strict=True)
        ]
        return self.chain.solution(record, bounds)
