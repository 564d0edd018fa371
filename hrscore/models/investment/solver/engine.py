"""The way into the solver: a first programme at once, and better ones with a bound within a budget."""

from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np

from hrscore.core.texts import message
from hrscore.errors import NoPlanFoundError
from hrscore.models.investment.curve import Curve
from hrscore.models.investment.instance import Choice, Instance
from hrscore.models.investment.problem import InvestmentProblem, Programme
from hrscore.models.investment.solver import greedy, refusals
from hrscore.models.investment.solver.params import DEFAULT_PARAMS, Params
from hrscore.models.investment.solver.search import Search
from hrscore.models.investment.solver.state import Score, State
from hrscore.models.investment.verify import verify
from hrscore.models.protocol import OnProgress
from hrscore.models.runtime.budget import Budget, Meter
from hrscore.models.runtime.interrupts import watching_for_ctrl_c
from hrscore.models.runtime.rounds import cpu_seconds, is_starved
from hrscore.scenario import SolverOptions

#: A curve has up to so many programmes and steps. It ends where a dollar gains this share of the mean.
_CURVE_POINTS, _CURVE_STEPS, _LEAST_RATE = 24, 500, 0.05
#: The part of the limit that is kept for finishing and verifying.
_RESERVE = 0.03


def first_programme(problem: InvestmentProblem) -> Programme | None:
    """None if the floors leave no affordable programme that is quick to find."""
    state = _started(Instance.of(problem), Meter(counted=False))
    return None if state.best is None else state.verified()


def solve(
    problem: InvestmentProblem,
    options: SolverOptions,
    hints: Sequence[Programme] = (),
    progress: OnProgress | None = None,
    cancelled: Callable[[], bool] | None = None,
    params: Params = DEFAULT_PARAMS,
) -> Programme:
    meter, cpu = Meter(options.work is not None, cancelled), cpu_seconds()
    budget = Budget(meter, (1 - _RESERVE) * (options.work or options.time_limit_s))
    state = _started(Instance.of(problem), meter)
    if meter.cancelled():  # Half of a first programme must not replace the whole one that is on screen.
        raise NoPlanFoundError(message("invest.none_found"))
    for hint in hints:
        state.offer(_choice_of(state.instance, hint))
    with watching_for_ctrl_c():
        Search(state, budget, options, params, progress).run()
    starved = not meter.counted and is_starved(cpu_seconds() - cpu, meter.seconds)
    return state.verified().replace(cut_short=not state.is_proven and (starved or meter.cancelled()))


def trace_curve(unlimited: InvestmentProblem) -> Curve:
    """Add works greedily with no end to the money, and keep some of the programmes on the way."""
    state = State(instance := Instance.of(unlimited), Meter(counted=False))
    state.offer(instance.standing)
    steps = [(instance.works(instance.standing), state.score)]
    for service in islice(greedy.additions(state, instance.standing, instance.budget), _CURVE_STEPS):
        last, score = steps[-1][1], Score(0, service.served, instance.cost(service.choice))
        steps.append((instance.works(service.choice), score))
        gain, cost = score.served - last.served, score.cost - last.cost
        if gain * score.cost < _LEAST_RATE * (score.served - state.before) * cost:
            break
    programmes = []
    # Closer together at small budgets, where most of the gain is.
    for step in np.unique(np.ceil(np.linspace(0, 1, _CURVE_POINTS) ** 1.5 * (len(steps) - 1))).astype(int):
        state.offer(instance.with_options(instance.standing, steps[step][0]), steps[step][1])
        programmes.append(state.programme())
    verify(unlimited, *programmes)
    return Curve(
        programmes=tuple(programmes), levels_off=len(steps) <= _CURVE_STEPS, seconds=state.meter.seconds
    )


def _started(instance: Instance, meter: Meter) -> State:
    refusals.check_required(instance)
    refusals.check_floors(instance)
    state = State(instance, meter)
    state.offer(greedy.completed(state, instance.standing))
    state.prove_simply()
    return state


def _choice_of(instance: Instance, programme: Programme) -> Choice:
    options = [option for work in programme.works if (option := instance.option_of(work)) is not None]
    return instance.with_options(instance.standing, options)
