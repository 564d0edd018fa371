"""Service against budget: quick programmes for a range of budgets, as a problem of its own.

It does not depend on the budget, so it is solved once however the budget moves.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from hrscore.core.arrays import content_hash
from hrscore.core.frozen import Frozen
from hrscore.models.investment.problem import InvestmentProblem, Programme


class Curve(Frozen):
    #: From no works up, each dearer and serving more than the one before. None is proven the best.
    programmes: tuple[Programme, ...]
    #: Whether it ends because more money gains next to nothing, and not at the limit on its works.
    levels_off: bool
    seconds: float = 0.0
    cut_short: bool = False


@dataclass(frozen=True, eq=False)
class CurveProblem:
    network: ClassVar[str] = InvestmentProblem.network
    solution_type: ClassVar[type[Curve]] = Curve

    #: With a budget that pays for anything.
    unlimited: InvestmentProblem

    @classmethod
    def of(cls, problem: InvestmentProblem) -> "CurveProblem":
        return cls(problem.with_budget(1e30))

    @cached_property
    def fingerprint(self) -> str:
        return content_hash(self)

    @property
    def size(self) -> int:
        return self.unlimited.size
