"""The way into the solver: a first plan at once, and better ones with a bound within a budget."""

import math
from collections.abc import Callable

import numpy as np

from hrscore.core.formatting import percent
from hrscore.core.texts import message
from hrscore.errors import InfeasibleError
from hrscore.models.corridors.flow.instance import Instance
from hrscore.models.corridors.flow.problem import TOLERANCE, FlowPlan, FlowProblem, stretch_in_words
from hrscore.models.corridors.flow.solver.heuristics import Siting, build_greedily, search_locally, thin_out
from hrscore.models.corridors.flow.solver.relaxation import Relaxation
from hrscore.models.corridors.flow.solver.state import State
from hrscore.models.corridors.flow.verify import verify
from hrscore.models.protocol import OnProgress, Progress, Stage
from hrscore.models.runtime.budget import Budget, Meter
from hrscore.models.runtime.interrupts import watching_for_ctrl_c
from hrscore.models.runtime.rounds import cpu_seconds, is_starved
from hrscore.scenario import SolverOptions

#: The part of the limit that is kept for scoring and verifying, and besides it a part of the time that the
#: first plan took, which grows with the network as they do.
_RESERVE, _FINISHING = 0.05, 0.6
#: The terms of a model that Pyomo and HiGHS get through in about a second, and that fit in a small host.
_TERMS_A_SECOND, _MOST_TERMS = 20_000, 150_000
#: Rounding the fractional plan starts from up to so many sites too many.
_MOST_SPARE = 100
_FIRST_ROUNDS, _FIRST_TRIES, _MANY = 25, 20, 10**6


def first_plan(problem: FlowProblem) -> FlowPlan:
    return _plan_years(_routed(problem), Meter(counted=False), lambda state, siting: None)


def solve(
    problem: FlowProblem,
    options: SolverOptions,
    progress: OnProgress | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> FlowPlan:
    meter, cpu = Meter(options.work is not None, cancelled), cpu_seconds()
    effort, rng = options.work or options.time_limit_s, np.random.default_rng(options.seed)
    budget: Budget | None = None

    def report(year: int | None, stage: Stage) -> None:
        if progress:
            progress(Progress(problem.network, year, stage, min(meter.spent / effort, 1)))

    def search(state: State, siting: Siting) -> None:
        nonlocal budget
        budget = budget or Budget(meter, (1 - _RESERVE) * effort - _FINISHING * meter.spent)
        own = budget.share(1 / (len(problem.years) - state.at))
        _search(state, siting, own, rng, options.exact, lambda stage: report(problem.years[state.at], stage))

    with watching_for_ctrl_c():
        found = _plan_years(_routed(problem), meter, search)
    starved = not meter.counted and is_starved(cpu_seconds() - cpu, meter.seconds)
    is_open = not all(plan.optimal for plan in found.plans)
    return found.replace(cut_short=is_open and (starved or meter.cancelled()))


def _routed(problem: FlowProblem) -> Instance:
    """Raises InfeasibleError if a station at every site would serve less than some year's γ."""
    instance = Instance(problem)
    for trips, gamma in zip(problem.trips, problem.gamma, strict=False):
        if (possible := trips @ instance.is_possible) < (gamma - TOLERANCE / 2) * trips.sum():
            shares = {"gamma": percent(gamma), "most": percent(possible / trips.sum())}
            stretches = (stretch_in_words(problem, each) for each in instance.stretches(trips))
            raise InfeasibleError(message("corridors.share_impossible", **shares), *stretches)
    return instance


def _plan_years(instance: Instance, meter: Meter, search: Callable[[State, Siting], None]) -> FlowPlan:
    """Each year builds on the stations of the one before."""
    problem, plans = instance.problem, []
    standing = problem.existing
    for at in range(len(problem.years)):
        state = State(instance, at, standing)
        if not state.is_proven:
            build_greedily(state, siting := Siting(state))
            search(state, siting)
            _drop_idle_stations(state, siting)
        plans.append(state.plan())
        standing = state.best
    found = FlowPlan(plans=plans, stretches=instance.stretches(problem.trips[-1]))
    verify(problem, found)
    return found.replace(seconds=meter.seconds)


def _drop_idle_stations(state: State, siting: Siting) -> None:
    """HiGHS may fill the count with stations that serve no trip."""
    siting.move_to(state.best & state.free)
    for site in np.flatnonzero(siting.losses() == 0):
        state.offer(state.best & (np.arange(len(state.best)) != site))


def _search(
    state: State,
    siting: Siting,
    budget: Budget,
    rng: np.random.Generator,
    whole_model: bool,
    report: Callable[[Stage], None],
) -> None:
    """Bound and round. Then solve exactly on the sites that the bound leaves, or on the likeliest of them."""
    if state.is_proven or not budget.left:
        return
    from hrscore.models.corridors.flow.solver import exact  # A first plan does without Pyomo.

    def is_open() -> bool:
        return not state.is_proven and budget.left > 0

    def solve_among(sites: np.ndarray, share: float, proves: bool) -> bool:
        return exact.solve_exactly(state, sites, budget.share(share), _affordable_terms(budget), proves)

    thin_out(state, siting, budget.share(0.5))
    relaxation = Relaxation(state)
    for rounds, share in ((_FIRST_ROUNDS, 0.3), (_MANY, 0.4)):
        report("bound")
        relaxation.improve(budget.share(share), rounds)
        report("trips")
        if is_open():
            build_greedily(
                state, siting, relaxation.likeliest(state.new_count + min(state.new_count, _MOST_SPARE))
            )
            search_locally(state, siting, budget.share(0.1), rng, _FIRST_TRIES)
        if whole_model:
            exact.solve_exactly(state, state.free, budget, math.inf, proves=True)
        if not is_open() or solve_among(relaxation.promising(), 0.85, proves=True):
            break
    else:
        count = state.new_count + 1
        while (
            is_open()
            and count < len(state.free)
            and solve_among(relaxation.likeliest(count), 0.7, proves=False)
        ):
            count += count // 2 + 1
            if is_open() and solve_among(relaxation.promising(), 0.85, proves=True):
                break  # A better plan left few enough sites.
    if is_open():
        search_locally(state, siting, budget, rng, _MANY)


def _affordable_terms(budget: Budget) -> float:
    return min(_TERMS_A_SECOND * budget.left, _MOST_TERMS)
