"""The flow-refueling model behind the common protocol, which says what each method does."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from hrscore.core.texts import Message, message
from hrscore.models.corridors.flow.problem import FlowPlan, FlowProblem
from hrscore.models.corridors.flow.solver import CORRIDORS_VERSION, engine
from hrscore.models.corridors.flow.verify import verify
from hrscore.models.protocol import Model, OnProgress, Summary
from hrscore.scenario import Scenario, SolverOptions

if TYPE_CHECKING:
    from hrscore.core.dataset import Dataset

#: A further search replaces a plan that was shown only if it serves this share of all trips more.
_CLEARLY_BETTER = 0.002


class FlowModel(Model[FlowProblem, FlowPlan]):
    problem_type = FlowProblem
    version = CORRIDORS_VERSION

    def build(self, dataset: "Dataset", scenario: Scenario) -> dict[str, FlowProblem]:
        from hrscore.models.corridors.flow.build import build_problem  # It loads pandas.

        return {FlowProblem.network: build_problem(dataset, scenario)}

    def first_answer(self, problem: FlowProblem, hints: Sequence[FlowPlan]) -> FlowPlan:
        return engine.first_plan(problem)

    def solve(
        self,
        problems: Sequence[FlowProblem],
        options: SolverOptions,
        *,
        hints: Sequence[FlowPlan] = (),
        progress: OnProgress | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> list[FlowPlan]:
        each = options.share(1 / len(problems))
        return [engine.solve(problem, each, progress, cancelled) for problem in problems]

    def verify(self, problem: FlowProblem, solution: FlowPlan) -> None:
        verify(problem, solution)

    def summarise(self, problem: FlowProblem, solution: FlowPlan) -> Summary:
        plans = solution.plans
        return Summary(plans, all(plan.optimal for plan in plans), sum(len(plan.stations) for plan in plans))

    def choose(
        self, problem: FlowProblem, shown: FlowPlan, found: FlowPlan
    ) -> tuple[FlowPlan, Message | None]:
        """The first year that differs decides, since the later ones build on it."""
        for before, after in zip(shown.plans, found.plans, strict=True):
            if before.stations == after.stations:
                continue
            if problem.gamma and len(after.stations) < len(before.stations):
                return found, message("corridors.fewer_stations")
            if not problem.gamma and after.served - before.served > _CLEARLY_BETTER * after.total:
                return found, message("corridors.more_trips")
            # A proven plan is worth the change, or the page would keep saying that a better one may exist.
            if not after.optimal:
                return shown.replace(cut_short=found.cut_short), None
            return found, message("corridors.now_proven")
        return found, None

    def warm_up(self) -> None:
        """Nothing is compiled."""


FLOW = FlowModel()
