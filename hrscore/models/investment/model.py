"""The investment model and its curve behind the common protocol, which says what each method does."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from hrscore.core.formatting import percent
from hrscore.core.texts import Message, message
from hrscore.models.investment.curve import Curve, CurveProblem
from hrscore.models.investment.problem import InvestmentProblem, Programme
from hrscore.models.investment.solver import INVESTMENT_VERSION, engine
from hrscore.models.investment.verify import verify
from hrscore.models.protocol import Model, OnProgress, Summary
from hrscore.scenario import Scenario, SolverOptions

if TYPE_CHECKING:
    from hrscore.core.dataset import Dataset

#: A further search replaces a programme that was shown only if it gains or saves this share more.
_CLEARLY_BETTER = 0.005


class InvestmentModel(Model[InvestmentProblem, Programme]):
    problem_type = InvestmentProblem
    version = INVESTMENT_VERSION

    def build(self, dataset: "Dataset", scenario: Scenario) -> dict[str, InvestmentProblem]:
        from hrscore.models.investment.build import build_problem  # It loads pandas.

        return {InvestmentProblem.network: build_problem(dataset, scenario)}

    def first_answer(self, problem: InvestmentProblem, hints: Sequence[Programme]) -> Programme | None:
        return engine.first_programme(problem)

    def solve(
        self,
        problems: Sequence[InvestmentProblem],
        options: SolverOptions,
        *,
        hints: Sequence[Programme] = (),
        progress: OnProgress | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> list[Programme]:
        each = options.share(1 / len(problems))
        return [engine.solve(problem, each, hints, progress, cancelled) for problem in problems]

    def verify(self, problem: InvestmentProblem, solution: Programme) -> None:
        verify(problem, solution)

    def summarise(self, problem: InvestmentProblem, solution: Programme) -> Summary:
        return Summary((solution.works, solution.bound), solution.optimal, len(solution.works))

    def choose(
        self, problem: InvestmentProblem, shown: Programme, found: Programme
    ) -> tuple[Programme, Message | None]:
        if problem.budget_usd is None:
            key, better, bound = (
                "invest.saves",
                1 - found.cost_usd / (shown.cost_usd or 1),
                max(shown.bound, found.bound),
            )
        else:
            key, better, bound = (
                "invest.gains",
                found.gained_kg / (shown.gained_kg or 1e-9) - 1,
                min(shown.bound, found.bound),
            )
        if found.works != shown.works and better > _CLEARLY_BETTER:
            return found, message(key, share=percent(min(better, 1)))
        same = found if found.works == shown.works else shown.replace(bound=bound, cut_short=found.cut_short)
        return same, None

    def warm_up(self) -> None:
        """Nothing is compiled."""


class CurveModel(Model[CurveProblem, Curve]):
    problem_type = CurveProblem
    version = INVESTMENT_VERSION

    def build(self, dataset: "Dataset", scenario: Scenario) -> dict[str, CurveProblem]:
        return {name: CurveProblem.of(each) for name, each in INVESTMENT.build(dataset, scenario).items()}

    def first_answer(self, problem: CurveProblem, hints: Sequence[Curve]) -> Curve:
        return engine.trace_curve(problem.unlimited)

    def solve(
        self,
        problems: Sequence[CurveProblem],
        options: SolverOptions,
        *,
        hints: Sequence[Curve] = (),
        progress: OnProgress | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> list[Curve]:
        """No search follows the first answer."""
        return [self.first_answer(problem, hints) for problem in problems]

    def verify(self, problem: CurveProblem, solution: Curve) -> None:
        verify(problem.unlimited, *solution.programmes)

    def summarise(self, problem: CurveProblem, solution: Curve) -> Summary:
        return Summary(solution.programmes, True, sum(len(each.works) for each in solution.programmes))

    def choose(self, problem: CurveProblem, shown: Curve, found: Curve) -> tuple[Curve, Message | None]:
        return found, None

    def warm_up(self) -> None:
        """Nothing is compiled."""


INVESTMENT, CURVE = InvestmentModel(), CurveModel()
