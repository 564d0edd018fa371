"""A programme's works in the order to fund them, with what each adds to those before it."""

import heapq

import numpy as np
import pandas as pd

from hrscore.models.investment.instance import NONE, Choice, Instance
from hrscore.models.investment.problem import InvestmentProblem, Programme
from hrscore.models.investment.service import Service

#: With a long reach, all sites' pairs at once would not fit into the app's server.
_SITES_AT_A_TIME = 400


def ranked(problem: InvestmentProblem, programme: Programme) -> pd.DataFrame:
    """A first row for no works, and then one for each: its ``work``, and the kg a day served by then.

    The next work is the one that gains most for its cost. A gain seldom grows as other works are added, so
    only that of the leader is worked out again.
    """
    instance = Instance.of(
        problem, only=np.isin(problem.sites.ids, [work.site_id for work in programme.works])
    )
    options = [instance.option_of(work) or 0 for work in programme.works]
    choice, rows = instance.standing, list[tuple[int, int, int]]()
    rows.append((NONE, Service(instance, choice).served, _served_to_cars(instance, choice)))
    # The rate negated, the work, the rank for which the rate was found, and the units served with it.
    queue = [(-np.inf, work, 0, 0) for work in range(len(options))]
    while queue:
        _, work, rank, served = heapq.heappop(queue)
        tried = instance.with_options(choice, [options[work]])
        if rank == len(rows):
            choice = tried
            rows.append((work, served, _served_to_cars(instance, choice)))
        else:
            served = Service(instance, tried).served
            rate = (served - rows[-1][1]) / (programme.works[work].cost_usd or 1e-9)
            heapq.heappush(queue, (-rate, work, len(rows), served))
    work, served, to_cars = np.array(rows).T
    return pd.DataFrame(
        {"work": work, "car_kg": to_cars * problem.unit_kg, "bus_kg": (served - to_cars) * problem.unit_kg}
    )


def _served_to_cars(instance: Instance, choice: Choice) -> int:
    """Where room is short, the buses' floors come first and then the cars, which serves the most vehicles."""
    floors = instance.floors
    of_buses = floors._replace(by_group=floors.by_group * floors.kind, by_kind=floors.by_kind * (0, 1))
    all_cars = instance.demand[floors.kind[floors.group] == 0].sum()
    with_cars = of_buses._replace(by_kind=of_buses.by_kind + np.array([all_cars, 0]))
    return Service(instance, choice, with_cars).served - (
        of_buses.total and Service(instance, choice, of_buses).served
    )


def cheapest_useful_usd(problem: InvestmentProblem) -> float | None:
    """The cost of the cheapest work that would serve any more by itself, or None if none would."""
    costs, batch = list[float](), np.arange(len(problem.sites)) // _SITES_AT_A_TIME
    for number in np.unique(batch[problem.allowed]):
        instance = Instance.of(problem, only=batch == number)
        options, waiting = instance.options, Service(instance, instance.standing).waiting
        reaches_waiting = (instance.reach @ waiting.astype(np.int64))[options.row] > 0
        costs += options.cost[reaches_waiting & (options.size != NONE)].tolist()
    return min(costs, default=None)
