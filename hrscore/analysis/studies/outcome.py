"""What a study keeps of one solve."""

import zlib
from dataclasses import dataclass, field
from typing import Literal, Self

from hrscore.analysis.costs import SiteLoads
from hrscore.analysis.metrics import KeyFigures, key_figures
from hrscore.analysis.metrics.arrays import stations_by_site
from hrscore.core.arrays import Ints
from hrscore.core.texts import Message
from hrscore.errors import InfeasibleError, InputError
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Solution


@dataclass(frozen=True)
class YearOutcome:
    figures: KeyFigures
    #: No plan can do with fewer stations. None where the count was given.
    bound: int | None
    #: Stations built up to this year: the existing ones do not count.
    built: int
    capacity: int
    beyond_backstop: int
    by_site: Ints = field(repr=False, compare=False)


@dataclass(frozen=True)
class Outcome:
    #: "impossible" is proven; "failed" is a case that could not be tried or finished.
    state: Literal["solved", "impossible", "failed"]
    faults: tuple[Message, ...] = ()
    years: tuple[YearOutcome, ...] = ()
    #: What the solver minimised first: the counts in the order of the years or, under look-ahead, its value.
    rank: tuple[float, ...] = ()
    loads: SiteLoads | None = field(default=None, repr=False, compare=False)
    # The solution, compressed: as objects it takes megabytes, and a server holds many visitors' studies.
    _packed: bytes = field(default=b"", repr=False, compare=False)

    @classmethod
    def of(cls, problem: Problem, solution: Solution) -> Self:
        years = tuple(
            YearOutcome(
                figures=key_figures(problem, plan),
                bound=plan.bounds.station_count,
                built=plan.station_count - existing,
                capacity=capacity,
                beyond_backstop=plan.beyond_backstop,
                by_site=stations_by_site(problem, plan),
            )
            for plan, capacity, existing in zip(
                solution.plans, problem.capacity, problem.existing_counts.tolist(), strict=True
            )
        )
        counts = tuple(plan.station_count for plan in solution.plans)
        rank = (solution.look_ahead.value,) if solution.look_ahead else counts
        packed = zlib.compress(solution.model_dump_json().encode(), 1)
        return cls("solved", (), years, rank, SiteLoads.of(problem, solution.plans), packed)

    @classmethod
    def unsolved(cls, error: InputError) -> Self:
        return cls("impossible" if isinstance(error, InfeasibleError) else "failed", error.problems)

    def solution(self) -> Solution:
        return Solution.model_validate_json(zlib.decompress(self._packed))

    def reason(self, language: str) -> str:
        """Why there is no plan, or ""."""
        return " ".join(fault.render(language) for fault in self.faults)
