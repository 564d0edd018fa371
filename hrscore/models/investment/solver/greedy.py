"""Quick programmes: add the work that gains most for its cost, then take out whatever is not needed."""

import math
from collections.abc import Iterator

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.models.investment.instance import NONE, Choice, Instance
from hrscore.models.investment.service import Service
from hrscore.models.investment.solver.state import State

#: Units of counted work to estimate all gains, for each pair within reach.
_ESTIMATE_WORK = 1e-9
#: A work whose gain needs other vehicles to change station is tried if it may be this much better.
_WORTH_A_TRY = 1.05


def completed(state: State, choice: Choice) -> Choice:
    """The choice with the required works, then with those that the floors need, then up to the budget."""
    choice = with_required(state.instance, choice)
    if state.instance.floors.total:
        for service in additions(state, choice, math.inf, of_floors=True):
            choice = service.choice
        choice = trimmed(state, choice, keep_served=False)
    # What is trimmed frees money for a second round.
    for _ in range(0 if state.for_gamma else 2):
        for service in additions(state, choice, state.instance.budget):
            choice = service.choice
        choice = trimmed(state, choice)
    return choice


def with_required(instance: Instance, choice: Choice) -> Choice:
    """The choice with the cheapest work at each required site that has none."""
    lacking = np.flatnonzero(instance.problem.required & (choice == instance.standing)).tolist()
    works = (
        [each for each in instance.options_at(site) if each != instance.standing[site]] for site in lacking
    )
    return instance.with_options(choice, [min(own, key=instance.options.cost.__getitem__) for own in works])


def additions(state: State, choice: Choice, budget: float, of_floors: bool = False) -> Iterator[Service]:
    """The service after each step, until no affordable work gains anything. A step may enlarge a work too."""
    instance = state.instance
    service = state.service(choice, of_floors)
    wanted = instance.floors.total if of_floors else int(instance.demand.sum())
    if not len(instance.options.site):
        return
    unknown = np.where(instance.options.size == NONE, 0, np.inf)
    caps = unknown.copy()
    while service.served < wanted:
        step = _best_step(state, service, budget, wanted, caps)
        if step is None:  # A gain can grow when a station opens to buses, so look once more without caps.
            step = _best_step(state, service, budget, wanted, caps := unknown.copy())
        if step is None:
            return
        yield (service := step)


def _best_step(state: State, service: Service, budget: float, wanted: int, caps: Floats) -> Service | None:
    """The service with about the best work added, or None if none gains.

    All gains are estimated at once, from cautious to hopeful, and only the leader by each estimate is
    evaluated exactly. A gain seldom grows, so it is noted in ``caps``, which limit later estimates.
    """
    instance, options = state.instance, state.instance.options
    now = service.choice[options.site]
    extra_cost = options.cost - np.where(now == NONE, 0, options.cost[now])
    per_dollar = (extra_cost <= budget - instance.cost(service.choice)) / np.maximum(extra_cost, 1e-9)
    least, most = (np.minimum(gain, wanted - service.served) for gain in _gains(service))
    state.meter.charge(_ESTIMATE_WORK * instance.reach.nnz)
    best, best_rate = None, 0.0
    while best is None and (np.minimum(most, caps) * per_dollar).any() and not state.meter.cancelled():
        for estimate in (least, np.minimum(most, 1.5 * least), most):
            rates = np.minimum(estimate, caps) * per_dollar
            if rates[option := int(rates.argmax())] > _WORTH_A_TRY * best_rate:
                tried = instance.with_options(service.choice, [option])
                after = state.service(tried, service.floors is not None)
                caps[option] = max(after.served - service.served, 0) * (instance.cost(tried) <= budget)
                if (rate := caps[option] * per_dollar[option]) > best_rate:
                    best, best_rate = after, rate
    return best


def _gains(service: Service) -> tuple[Floats, Floats]:
    """By option: about the least and the most that it would add in place of what its site has now."""
    instance, options = service.instance, service.instance.options
    now = service.choice[options.site]
    room_now, serves_now = (
        np.where(now == NONE, 0, column[now]) for column in (options.room, options.serves)
    )
    more_room = np.maximum(options.room - room_now, 0) * (options.serves & serves_now == serves_now)
    # A station that opens to buses can give them the room that it has spare, too.
    usable = np.where(options.serves > serves_now, options.room, more_room)
    unserved, waiting = (
        (instance.reach @ (each * service.waiting))[options.row]
        for each in (service.unserved, instance.demand)
    )
    return np.minimum(more_room, unserved).astype(float), np.minimum(usable, waiting).astype(float)


def trimmed(state: State, choice: Choice, keep_served: bool = True) -> Choice:
    """The choice with each work dropped or made smaller, if the floors, and what is served, lose nothing."""
    instance, options = state.instance, state.instance.options
    short, served = state.short(choice), state.service(choice).served if keep_served else 0
    works = instance.works(choice)
    least_useful_first = np.argsort(instance.in_reach[works] / (options.cost[works] + 1e-9), kind="stable")
    for work in works[least_useful_first].tolist():
        site = options.site[work]
        cheaper = [each for each in instance.options_at(site) if options.cost[each] < options.cost[work]]
        cheaper = sorted(set(cheaper) - {instance.standing[site]}, key=lambda each: -options.room[each])
        for option in cheaper + [instance.standing[site]] * (not instance.problem.required[site]):
            tried = choice.copy()
            tried[site] = option
            if state.meter.cancelled():
                return choice
            if state.short(tried) > short or (keep_served and state.service(tried).served < served):
                break
            choice = tried
    return choice
