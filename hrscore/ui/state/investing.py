"""A visitor's programme, with the paper's rule and the curve that it is held against."""

from hrscore.analysis.investment.answer import PAPERS_SHARE, Answer, papers_problem
from hrscore.analysis.investment.appraisal import Appraisal
from hrscore.core.dataset import Dataset
from hrscore.errors import InputError
from hrscore.models.investment.build import build_problem
from hrscore.models.investment.curve import CurveProblem
from hrscore.models.investment.problem import InvestmentProblem, Programme
from hrscore.models.investment.starting_point import StartingPoint, starting_point
from hrscore.runs.status import Status
from hrscore.scenario import OTHER_MODELS, Investment, Scenario
from hrscore.ui.state.context import Context
from hrscore.ui.state.memo import Memo
from hrscore.ui.state.solving import FIRST_PLAN_WAIT_S

PROGRAMME_SLOT = "programme"
_starts: Memo[StartingPoint] = Memo(3)
_problems: Memo[InvestmentProblem] = Memo(8)
_appraisals: Memo[Appraisal] = Memo(6, slow=True)


def start_for(dataset: Dataset, scenario: Scenario) -> StartingPoint:
    """It is shared by all budgets, regions and prices."""
    # The reach can decide the unit of a user's own travel table.
    used = {"year", "travel_model", "planned"} | ({"reach"} if "travel" in dataset.tables else set())
    key = (
        dataset.key,
        scenario.model_dump_json(exclude={"networks", "solver", "costs", "refueling", *OTHER_MODELS}),
        (scenario.investment or Investment()).model_dump_json(include=used),
    )
    return _starts.get(key, lambda: starting_point(dataset, scenario))


def investment_problem(dataset: Dataset, scenario: Scenario) -> InvestmentProblem:
    key = dataset.key, scenario.model_dump_json(exclude={"networks", "solver", "corridors"})
    return _problems.get(key, lambda: build_problem(dataset, scenario, start_for(dataset, scenario)))


def follow_investment(context: Context) -> Status[Programme]:
    """Ask for the settings' programme, and put the answer so far in the visit. With none, the last stays."""
    dataset, scenario, solving = context.dataset, context.scenario, context.solving
    try:
        problem = investment_problem(dataset, scenario)
    except InputError as error:
        solving.any_refused = True
        return Status("refused", faults=error.problems)
    status = solving.follow(PROGRAMME_SLOT, problem, scenario.solver, FIRST_PLAN_WAIT_S)
    if not (programme := status.solution):
        return status
    papers, found = papers_problem(problem, programme), None
    # For γ the money is not known until the search has ended.
    if status.finished or problem.budget_usd is not None:
        found = solving.follow(
            "papers-rule", papers, scenario.solver.share(PAPERS_SHARE), FIRST_PLAN_WAIT_S
        ).solution
    curve = solving.follow("curve", CurveProblem.of(problem), scenario.solver).solution
    appraisal = _appraised(
        context, problem, programme if status.finished else programme.replace(cut_short=True)
    )
    context.visit.answer = Answer(
        appraisal, Appraisal(dataset, scenario, appraisal.start, papers, found) if found else None, curve
    )
    return status


def programme_to_save(context: Context) -> Programme | None:
    """The programme that was opened or last shown, if it answers the present settings."""
    visit = context.visit
    if not (visit.answer or context.scenario.investment):
        return None
    try:
        fingerprint = investment_problem(context.dataset, context.scenario).fingerprint
    except InputError:
        return None
    if visit.answer and visit.answer.appraisal.problem.fingerprint == fingerprint:
        return visit.answer.appraisal.programme
    return visit.belongings.adopted.get((fingerprint, context.scenario.solver))


def _appraised(context: Context, problem: InvestmentProblem, programme: Programme) -> Appraisal:
    """Ranked once for a whole room."""
    dataset, scenario = context.dataset, context.scenario
    start = start_for(dataset, scenario)

    def appraised() -> Appraisal:
        appraisal = Appraisal(dataset, scenario, start, problem, programme)
        _ = appraisal.works
        return appraisal

    return _appraisals.get(
        (dataset, scenario.model_dump_json(exclude={"networks", "corridors"}), programme), appraised
    )
