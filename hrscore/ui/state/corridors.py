"""A visitor's gaps, which are solved on the spot, and the plan for their trips, which the worker solves."""

from hrscore.analysis.corridors.gaps import Gaps
from hrscore.analysis.corridors.trips import Trips
from hrscore.core.dataset import Dataset
from hrscore.errors import InputError
from hrscore.models.corridors.flow.build import build_problem
from hrscore.models.corridors.flow.problem import FlowPlan, FlowProblem
from hrscore.runs.status import Status
from hrscore.scenario import Corridors, Scenario
from hrscore.ui.state.context import Context
from hrscore.ui.state.memo import Memo
from hrscore.ui.state.solving import FIRST_PLAN_WAIT_S

_gaps: Memo[Gaps] = Memo(16)
_problems: Memo[FlowProblem] = Memo(8)
_trips: Memo[Trips] = Memo(8)


def corridor_settings(context: Context) -> Corridors:
    return context.scenario.corridors or Corridors()


def gaps_of(context: Context) -> Gaps:
    settings = corridor_settings(context)
    return _gaps.get((context.dataset.key, settings), lambda: Gaps.of(context.dataset, settings))


def flow_problem(dataset: Dataset, scenario: Scenario) -> FlowProblem:
    return _problems.get((dataset.key, scenario.corridors), lambda: build_problem(dataset, scenario))


def follow_trips(context: Context) -> Status[FlowPlan]:
    """Ask for the settings' plan, and put the answer so far in the visit. With none, the last stays."""
    dataset, scenario = context.dataset, context.scenario
    try:
        problem = flow_problem(dataset, scenario)
    except InputError as error:
        context.solving.any_refused = True
        return Status("refused", faults=error.problems)
    status = context.solving.follow("trips", problem, scenario.solver, FIRST_PLAN_WAIT_S)
    if status.solution:
        plan = status.solution if status.finished else status.solution.replace(cut_short=True)
        key = dataset, scenario.canonical(), plan
        context.visit.trips = _trips.get(key, lambda: Trips(dataset, scenario, problem, plan))
    return status


def flow_plan_to_save(context: Context) -> FlowPlan | None:
    """The plan that was opened or last shown, if it answers the present settings."""
    visit = context.visit
    if not context.scenario.corridors:
        return None
    try:
        fingerprint = flow_problem(context.dataset, context.scenario).fingerprint
    except InputError:
        return None
    if visit.trips and visit.trips.problem.fingerprint == fingerprint:
        return visit.trips.solution
    return visit.belongings.adopted.get((fingerprint, context.scenario.solver))
