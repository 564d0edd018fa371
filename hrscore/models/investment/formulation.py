"""The investment model in Pyomo, with one function for each family of constraints.

``y[o]`` is 1 if its site ends up with option o: the station that stands, or the one after a work.
``x[i, j]`` is the hydrogen that site j sells to point i, and exists only within reach. Points of one group
that the same options reach are one point here. Amounts are scaled, because HiGHS works to tolerances.
"""

import math
from collections import defaultdict

import numpy as np
import pyomo.core as pyo

from hrscore.models.investment.instance import NONE, Instance

#: The largest amount of hydrogen, and the dearest work, become this.
_SCALE = 1000


def build_model(instance: Instance) -> pyo.ConcreteModel:
    model = pyo.ConcreteModel()
    add_variables(model, instance)
    for constraint in CONSTRAINTS:
        constraint(model, instance)
    # Both are minimised, so that a bound is always a lower one.
    goal = cost(model, instance) if math.isinf(instance.budget) else -pyo.quicksum(model.x.values())
    model.goal = pyo.Objective(expr=goal)
    return model


def add_variables(model: pyo.ConcreteModel, instance: Instance) -> None:
    options, reached_by, floors = instance.options, instance.reached_by, instance.floors
    merged: dict[tuple[int, tuple[int, ...]], int] = defaultdict(int)
    for point, (group, units) in enumerate(zip(floors.group.tolist(), instance.demand.tolist(), strict=True)):
        if rows := reached_by.indices[reached_by.indptr[point] : reached_by.indptr[point + 1]].tolist():
            merged[group, tuple(rows)] += units
    model.units = max(min(max(merged.values(), default=1), options.room.max(initial=1)), 1) / _SCALE
    model.dollars = (options.cost.max(initial=0) or 1) / _SCALE
    model.demand = [units / model.units for units in merged.values()]
    model.group = [group for group, _ in merged]

    in_row = defaultdict(list)
    for option, row in enumerate(options.row.tolist()):
        in_row[row].append(option)
    # By point and site: the site's options that serve the point's kind of vehicle.
    model.serving = defaultdict(list)
    for point, (_, own_rows) in enumerate(merged):
        for row in own_rows:
            model.serving[point, int(options.site[in_row[row][0]])] += in_row[row]
    model.y = pyo.Var(range(len(options.site)), domain=pyo.Binary)
    model.x = pyo.Var(list(model.serving), domain=pyo.NonNegativeReals)


def cost(model: pyo.ConcreteModel, instance: Instance) -> pyo.Expression:
    prices = (instance.options.cost / model.dollars).tolist()
    return pyo.quicksum(price * model.y[option] for option, price in enumerate(prices))


def one_option_a_site(model: pyo.ConcreteModel, instance: Instance) -> None:
    """Sum of y[o] at a site <= 1, and = 1 where a station stands: one work at most, and nothing is closed."""

    def rule(_: object, site: int) -> pyo.Expression:
        chosen = pyo.quicksum(model.y[option] for option in instance.options_at(site))
        return chosen <= 1 if instance.standing[site] == NONE else chosen == 1

    model.one_option_a_site = pyo.Constraint(np.unique(instance.options.site).tolist(), rule=rule)


def required_works(model: pyo.ConcreteModel, instance: Instance) -> None:
    """Sum of y[o] over the works of a required site >= 1."""

    def rule(_: object, site: int) -> pyo.Expression:
        works = [option for option in instance.options_at(site) if option != instance.standing[site]]
        return pyo.quicksum(model.y[option] for option in works) >= 1

    model.required_works = pyo.Constraint(np.flatnonzero(instance.problem.required).tolist(), rule=rule)


def within_budget(model: pyo.ConcreteModel, instance: Instance) -> None:
    """Sum of cost[o] * y[o] <= the budget."""
    if instance.options.cost.sum() > instance.budget:
        model.within_budget = pyo.Constraint(expr=cost(model, instance) <= instance.budget / model.dollars)


def within_demand(model: pyo.ConcreteModel, instance: Instance) -> None:
    """Sum over j of x[i, j] <= demand[i]."""
    sold = _sales_by(model, 0)
    model.within_demand = pyo.Constraint(
        list(sold), rule=lambda _, i: pyo.quicksum(sold[i]) <= model.demand[i]
    )


def within_size(model: pyo.ConcreteModel, instance: Instance) -> None:
    """Sum over i of x[i, j] <= sum of room[o] * y[o] at site j: cars and buses share a station's kg.

    Room beyond the demand within reach is left out, which tightens the relaxation.
    """
    sold, room = (
        _sales_by(model, 1),
        (np.minimum(instance.options.room, instance.in_reach) / model.units).tolist(),
    )

    def rule(_: object, site: int) -> pyo.Expression:
        return pyo.quicksum(sold[site]) <= pyo.quicksum(
            room[o] * model.y[o] for o in instance.options_at(site)
        )

    model.within_size = pyo.Constraint(list(sold), rule=rule)


def serves_its_kind(model: pyo.ConcreteModel, instance: Instance) -> None:
    """x[i, j] <= demand[i] * sum of y[o] over the options at j that serve the vehicles of i.

    It is left out where the station that stands serves them, since no work takes that away.
    """
    pairs = [pair for pair, options in model.serving.items() if instance.standing[pair[1]] not in options]

    def rule(_: object, i: int, j: int) -> pyo.Expression:
        return model.x[i, j] <= model.demand[i] * pyo.quicksum(model.y[o] for o in model.serving[i, j])

    model.serves_its_kind = pyo.Constraint(pairs, rule=rule)


def region_floors(model: pyo.ConcreteModel, instance: Instance) -> None:
    """Sum of x[i, j] over one kind of vehicle in one region >= its floor."""
    floors = instance.floors
    model.region_floors = _at_least(model, np.arange(len(floors.by_group)), floors.by_group)


def kind_floors(model: pyo.ConcreteModel, instance: Instance) -> None:
    """Sum of x[i, j] over all cars, and over all buses >= that kind's floor. γ sets both."""
    model.kind_floors = _at_least(model, instance.floors.kind, instance.floors.by_kind)


CONSTRAINTS = (
    one_option_a_site,
    required_works,
    within_budget,
    within_demand,
    within_size,
    serves_its_kind,
    region_floors,
    kind_floors,
)


def _sales_by(model: pyo.ConcreteModel, end: int) -> dict[int, list[pyo.Var]]:
    """The x by point (0) or by site (1)."""
    sold = defaultdict(list)
    for pair, x in model.x.items():
        sold[pair[end]].append(x)
    return sold


def _at_least(model: pyo.ConcreteModel, part_of_group: np.ndarray, least: np.ndarray) -> pyo.Constraint:
    sold, parts = defaultdict(list), part_of_group.tolist()
    for (point, _), x in model.x.items():
        sold[parts[model.group[point]]].append(x)
    return pyo.Constraint(
        np.flatnonzero(least).tolist(),
        rule=lambda _, part: pyo.quicksum(sold[part]) >= float(least[part] / model.units),
    )
