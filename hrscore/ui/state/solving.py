"""Asking the run service for a visitor's plans, without ever waiting long for it."""

import time
from dataclasses import dataclass, replace
from typing import Any, Generic

from hrscore.core.cost_settings import CostSettings
from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message
from hrscore.errors import InputError
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.problem import Problem
from hrscore.models.protocol import ModelProblem, S
from hrscore.plan import Solution
from hrscore.runs.entry import is_settled
from hrscore.runs.service import service
from hrscore.runs.status import Status
from hrscore.scenario import OTHER_MODELS, NetworkName, Scenario, SolverOptions
from hrscore.ui.state.memo import Memo
from hrscore.ui.state.visit import Shown, Visit

#: A first plan usually comes within this time, and drawing the old one meanwhile would only delay it.
FIRST_PLAN_WAIT_S = 1.5
_ANY_PRICES = CostSettings()
_problems: Memo[Problem] = Memo(32)


@dataclass(frozen=True)
class Request(Generic[S]):
    """A solve that a visitor asks for, of any model."""

    visitor: str
    slot: str
    problem: ModelProblem[S]
    options: SolverOptions
    hints: tuple[S, ...] = ()
    background: bool = False

    def status(self) -> Status[S]:
        # A solve limited by work must be repeatable, so it ignores the plan that was on screen.
        hints = () if self.options.work else self.hints
        return service().request(
            self.visitor, self.slot, self.problem, self.options, hints=hints, background=self.background
        )


@dataclass(frozen=True)
class Pending:
    """A request that has not ended, and its status when the page was drawn."""

    request: Request[Any]
    drawn: Status[Any]


@dataclass(frozen=True)
class Aside:
    """The state of an extra solve that a page asked for, such as a variant to compare with."""

    problem: Problem | None = None
    solution: Solution | None = None
    final: bool = True
    faults: tuple[Message, ...] = ()


def problem_for(dataset: Dataset, scenario: Scenario, network: NetworkName) -> Problem:
    own = {name: settings for name, settings in scenario.networks.items() if name == network}
    alone = scenario.model_copy(
        update={"networks": own, "solver": SolverOptions(), "costs": _ANY_PRICES}
        | dict.fromkeys(OTHER_MODELS)
    )
    key = dataset.key, network, alone.canonical()
    return _problems.get(key, lambda: build_problem(dataset, scenario, network))


def hints_for(visit: Visit, dataset: Dataset, problem: Problem) -> tuple[Solution, ...]:
    """The plan on screen as a warm start, if it has the same data and years and there is no baseline."""
    held = visit.shown.get(problem.network)
    if problem.baseline is not None or not held or held.dataset is not dataset:
        return ()
    return (held.solution,) if held.problem.years == problem.years else ()


def is_cut_short(problem: Problem, solution: Solution | None) -> bool:
    return solution is not None and solution.cut_short and not is_settled(problem, solution)


class Solving:
    """The requests of one run of a page."""

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._dataset, self._scenario = visit.dataset, visit.scenario
        self._slots: set[str] = set()
        self.followed: list[NetworkName] = []
        self.pending: list[Pending] = []
        #: Whether the search for the plan on screen, or for an ``Aside``, did less than was asked for.
        self.any_cut_short = False
        #: Whether a request that a page explains by itself was refused or failed.
        self.any_refused = False
        self.refusals: dict[NetworkName, tuple[Message, ...]] = {}

    def follow_scenario(self, one_network: bool = False) -> None:
        """Bring the visit's plans up to date, the network on screen first."""
        visit = self._visit
        networks = sorted(self._scenario.networks, key=lambda network: network != visit.network)
        self.followed = networks[:1] if one_network else networks
        plans = {
            network: (network in self.followed and self._follow(network)) or self._last_good(network)
            for network in networks
        }
        if on_screen := plans.get(visit.network):
            self.any_cut_short |= is_cut_short(on_screen.problem, on_screen.solution)
        if visit.scenario is self._scenario:
            visit.shown = {name: shown for name in self._dataset.networks if (shown := plans.get(name))}

    def aside(self, slot: str, dataset: Dataset, scenario: Scenario, network: NetworkName) -> Aside:
        try:
            problem = problem_for(dataset, scenario, network)
        except InputError as error:
            return Aside(faults=error.problems)
        if known := self._on_screen(problem, scenario.solver):
            return Aside(problem, known.solution)
        hints = hints_for(self._visit, dataset, problem)
        slot = f"aside:{slot}"
        request = Request(self._visit.visitor, slot, problem, scenario.solver, hints, background=True)
        status = self._ask(request)
        self.any_cut_short |= status.state == "failed" or is_cut_short(problem, status.solution)
        return Aside(problem, status.solution, status.finished, status.faults)

    def follow(
        self, slot: str, problem: ModelProblem[S], options: SolverOptions, wait_s: float = 0
    ) -> Status[S]:
        """Ask for another model's solution. One that was opened from a file, or shown as final, stays."""
        key = problem.fingerprint, options
        asked, status = self._visit.endings.get(slot, (None, None))
        if adopted := self._visit.belongings.adopted.get(key):
            status = Status("done", adopted)
        elif status is None or asked != key:
            status = self._ask(Request(self._visit.visitor, slot, problem, options), wait_s)
        if status.finished:
            self._visit.endings[slot] = key, status
        self.any_refused |= bool(status.faults)
        self.any_cut_short |= bool(status.solution and status.solution.cut_short)
        return status

    def cancel_unasked(self) -> None:
        """Cancel the requests that the last run of the page made and this one did not."""
        for slot in self._visit.slots - self._slots:
            service().cancel(self._visit.visitor, slot)
        self._visit.slots = self._slots

    def may_retry(self, network: NetworkName) -> bool:
        """Whether to offer a retry: after a fault or a full queue, but not for an impossible target."""
        _, ending = self._visit.failures.get(network, (None, None))
        return ending is not None and (ending.state == "failed" or ending.retry)

    def retry(self) -> None:
        for network in self._visit.failures:
            service().cancel(self._visit.visitor, network)
            if held := self._visit.shown.get(network):
                self._visit.shown[network] = replace(held, final=False)
        self._visit.failures = {}
        for slot, (_, ending) in list(self._visit.endings.items()):
            if ending.faults:
                service().cancel(self._visit.visitor, slot)
                del self._visit.endings[slot]

    def _follow(self, network: NetworkName) -> Shown | None:
        visit, dataset, scenario = self._visit, self._dataset, self._scenario
        try:
            problem = problem_for(dataset, scenario, network)
        except InputError as error:
            visit.failures.pop(network, None)
            self.refusals[network] = error.problems
            return None
        key = problem.fingerprint, scenario.solver
        failed, ending = visit.failures.pop(network, (None, None))
        if ending and failed == key:
            visit.failures[network], self.refusals[network] = (key, ending), ending.faults
        if adopted := visit.belongings.adopted.get(key):
            return Shown(dataset, scenario, problem, adopted, final=True)
        if known := self._on_screen(problem, scenario.solver):
            return Shown(dataset, scenario, problem, known.solution, final=True, gain=known.gain)
        if failed == key:
            return None
        request = Request(
            visit.visitor, network, problem, scenario.solver, hints_for(visit, dataset, problem)
        )
        status = self._ask(request, FIRST_PLAN_WAIT_S if network == visit.network else 0)
        if status.finished and status.state != "done":
            visit.failures[network], self.refusals[network] = (key, status), status.faults
        if status.solution is None:
            return None
        return Shown(dataset, scenario, problem, status.solution, status.finished, gain=status.gain)

    def _on_screen(self, problem: Problem, options: SolverOptions) -> Shown | None:
        """The finished plan on screen, if it is for this problem and these options.

        It is reused so that the visitor sees one plan for one problem, even if a file or another visitor's
        longer search has a different one.
        """
        held = self._visit.shown.get(problem.network)
        if held and held.final and held.scenario.solver == options:
            return held if held.problem.fingerprint == problem.fingerprint else None
        return None

    def _last_good(self, network: NetworkName) -> Shown | None:
        held = self._visit.shown.get(network)
        return held and replace(held, current=False)

    def _ask(self, request: Request[S], wait_s: float = 0) -> Status[S]:
        self._slots.add(request.slot)
        self._visit.slots.add(request.slot)
        deadline = time.monotonic() + wait_s
        status = request.status()
        while status.solution is None and not status.finished and time.monotonic() < deadline:
            time.sleep(0.02)
            if self._visit.scenario is not self._scenario:
                break  # A newer run has begun, and asking again would supersede its request.
            status = request.status()
        if not status.finished:
            self.pending.append(Pending(request, status))
        return status
