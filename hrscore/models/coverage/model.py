"""The paper's model behind the common protocol. ``models.protocol.Model`` says what each method does."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from hrscore.core.texts import Message
from hrscore.models.coverage import further_search
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver import SOLVER_VERSION, engine
from hrscore.models.coverage.solver.precompile.compiler import COMPILER
from hrscore.models.coverage.verify import verify_solution
from hrscore.models.protocol import Model, OnProgress, Summary
from hrscore.plan import PROOF_TOLERANCE, Solution
from hrscore.scenario import NetworkName, Scenario, SolverOptions

if TYPE_CHECKING:
    from hrscore.core.dataset import Dataset


class Coverage(Model[Problem, Solution]):
    problem_type = Problem
    version = SOLVER_VERSION

    def build(self, dataset: "Dataset", scenario: Scenario) -> dict[NetworkName, Problem]:
        from hrscore.models.coverage.demand.build import build_problems  # It loads pandas.

        return build_problems(dataset, scenario)

    def first_answer(self, problem: Problem, hints: Sequence[Solution]) -> Solution | None:
        return engine.first_solution(problem, hints)

    def solve(
        self,
        problems: Sequence[Problem],
        options: SolverOptions,
        *,
        hints: Sequence[Solution] = (),
        progress: OnProgress | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> list[Solution]:
        solved = engine.solve_networks(problems, options, hints=hints, progress=progress, cancelled=cancelled)
        return [solved[problem.network] for problem in problems]

    def verify(self, problem: Problem, solution: Solution) -> None:
        verify_solution(problem, solution)

    def summarise(self, problem: Problem, solution: Solution) -> Summary:
        plans = solution.plans
        figures = tuple(
            (*plan.stations.items(), plan.served, plan.travel_total, plan.bounds) for plan in plans
        )
        return Summary(figures, _is_settled(problem, solution), sum(len(plan.flows) for plan in plans))

    def choose(self, problem: Problem, shown: Solution, found: Solution) -> tuple[Solution, Message | None]:
        gain = further_search.clear_gain(problem, shown, found)
        return found if gain else further_search.unchanged(shown, found), gain

    def warm_up(self) -> None:
        COMPILER.start()


COVERAGE = Coverage()


def _is_settled(problem: Problem, solution: Solution) -> bool:
    if problem.hand_picked is not None:
        return True
    if problem.baseline is not None:
        return False  # No bound says how many of its sites can be kept.
    ahead = solution.look_ahead
    if problem.look_ahead and (ahead is None or ahead.value > ahead.bound * (1 + PROOF_TOLERANCE)):
        return False
    return all(plan.proven for plan in solution.plans)
