"""The whole answer to a budget, solved in the calling process: the programme and what it is held against."""

from typing import Any, NamedTuple

from hrscore.analysis.investment.appraisal import Appraisal
from hrscore.core.dataset import Dataset
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.investment.build import build_problem, under_the_papers_rule
from hrscore.models.investment.curve import Curve, CurveProblem
from hrscore.models.investment.problem import InvestmentProblem, Programme
from hrscore.models.investment.starting_point import starting_point
from hrscore.models.protocol import ModelProblem, OnProgress, S
from hrscore.runs.batch import solve_all
from hrscore.runs.store import Store
from hrscore.scenario import Investment, Scenario

#: The shares of the effort for the programme, and for the paper's rule, which has few choices to make. At
#: the command's ten seconds, the rest is about what the curve, the ranking and reading the data take.
_OWN_SHARE, PAPERS_SHARE = 0.7, 0.1


class Answer(NamedTuple):
    """In the app, the last two are None until they have been solved."""

    appraisal: Appraisal
    papers_rule: Appraisal | None
    curve: Curve | None


def papers_problem(problem: InvestmentProblem, programme: Programme) -> InvestmentProblem:
    """The same money under the paper's rule: the budget or, for γ, what the programme costs."""
    return under_the_papers_rule(
        problem, programme.cost_usd if problem.budget_usd is None else problem.budget_usd
    )


def answer(
    dataset: Dataset, scenario: Scenario, store: Store | None, progress: OnProgress | None = None
) -> Answer:
    """The two searches share the scenario's effort."""

    def solved(problem: ModelProblem[S], share: float, progress: OnProgress | None = None) -> S:
        options = scenario.solver.share(share)
        return solve_all({problem.network: problem}, options, store, progress=progress)[problem.network]

    start = starting_point(dataset, scenario)
    problem = build_problem(dataset, scenario, start)
    programme = solved(problem, _OWN_SHARE, progress)
    papers = papers_problem(problem, programme)
    return Answer(
        Appraisal(dataset, scenario, start, problem, programme),
        Appraisal(dataset, scenario, start, papers, solved(papers, PAPERS_SHARE)),
        solved(CurveProblem.of(problem), 1),
    )


def example_problems() -> list[ModelProblem[Any]]:
    """Those of the default answer, which ship solved. After a change, run scripts/solve_presets.py."""
    problem = build_problem(bundled_dataset(), Scenario())
    return [problem, under_the_papers_rule(problem, Investment().budget_usd), CurveProblem.of(problem)]
