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
    """The service after each step, until no affordable work gains anything. A step may also enlarge a work.

    All gains are estimated at once, between what is unserved within reach and what is waiting there. Only
    the best by each estimate are evaluated exactly. A gain seldom grows, so that also caps later estimates.
    """
    instance, options = state.instance, state.instance.options
    service, cap = state.service(choice, of_floors), np.where(options.size == NONE, 0, np.inf)
    wanted = instance.floors.total if of_floors else int(instance.demand.sum())
    while service.served < wanted and not state.meter.cancelled():
        now = service.choice[options.site]
        extra_cost = options.cost - np.where(now == NONE, 0, options.cost[now])
        affordable = extra_cost <= budget - instance.cost(service.choice)
        per_dollar = affordable / np.maximum(extra_cost, 1e-9)
        least, most = (np.minimum(gain, wanted - service.served) for gain in _gains(service))
        state.meter.charge(_ESTIMATE_WORK * instance.reach.nnz)
        best, best_rate = None, 0.0
        for estimate in _estimates(least, most):
            rates = np.minimum(estimate, cap) * per_dollar
            if rates[option := int(rates.argmax())] > _WORTH_A_TRY * best_rate:
                tried = instance.with_options(service.choice, [option])
                after = state.service(tried, of_floors)
                cap[option] = (after.served - service.served) * (instance.cost(tried) <= budget)
                if (rate := cap[option] * per_dollar[option]) > best_rate:
                    best, best_rate = after, rate
            elif best is None and estimate is most:
                return
        if best:
            yield (service := best)


def _estimates(least: Floats, most: Floats) -> tuple[Floats, ...]:
    """From cautious to hopeful."""
    return least, np.minimum(most, 1.5 * least), most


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
    for work in works[
        np.argsort(instance.in_reach[works] / (options.cost[works] + 1e-9), kind="stable")
    ].tolist():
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
