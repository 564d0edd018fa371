"""One year of one network, as the cards, the command line, the brief and the exported summary give it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from hrscore.analysis import metrics
from hrscore.core import formatting
from hrscore.core.texts import message
from hrscore.models.coverage.problem import Problem
from hrscore.output.report import words
from hrscore.output.report.travel_words import real_travel
from hrscore.plan import Plan


@dataclass(frozen=True)
class YearSummary(metrics.KeyFigures):
    """A year's key figures, and texts about them. The slower figures are computed on first use."""

    problem: Problem
    plan: Plan
    #: Built in the period up to this year.
    new_stations: int
    #: The same stations at calibrated travel, where that check applies.
    real: metrics.RealityCheck | None

    @classmethod
    def of(
        cls, problem: Problem, plans: Sequence[Plan], year: int, real: metrics.RealityCheck | None = None
    ) -> Self:
        position = problem.years.index(year)
        plan, new = plans[position], int(metrics.new_stations(problem, plans)[position])
        figures = vars(metrics.key_figures(problem, plan))
        return cls(**figures, problem=problem, plan=plan, new_stations=new, real=real)

    @cached_property
    def out_of_reach(self) -> int:
        """Unserved vehicles with no station within reach."""
        return metrics.out_of_reach(self.problem, self.plan)

    @property
    def station_full(self) -> int:
        """Unserved vehicles that have a station within reach, but find it full."""
        return self.unserved - self.out_of_reach

    @cached_property
    def nearest(self) -> metrics.NearestChoice:
        return metrics.nearest_choice(self.problem, self.plan)

    @cached_property
    def baseline_changes(self) -> metrics.BaselineChanges | None:
        return metrics.baseline_changes(self.problem, self.plan)

    @property
    def real_service(self) -> metrics.Service | None:
        return self.real.service[self.year] if self.real else None

    def travel_text(self, language: str) -> str:
        return words.mean_travel(self.mean_travel, self.served, self.problem.unit, language)

    def count_proof(self, language: str) -> str:
        """What is proven about the number of stations."""
        return words.count_proof(self.plan, language, first_year=self.year == self.problem.years[0])

    def count_and_proof(self, language: str) -> str:
        return words.proof(self.plan, language, first_year=self.year == self.problem.years[0])

    def real_text(self, language: str) -> str:
        """The reality check in a line, or "" where it does not apply."""
        if self.real is None:
            return ""
        share = formatting.percent(self.real.service[self.year].share_served, 0)
        travel = real_travel(self.problem, self.real.problem, language)
        return message("travel.real_service", travel=travel, share=share).render(language)
