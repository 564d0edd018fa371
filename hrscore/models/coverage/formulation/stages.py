"""The three models. Their terms are optimised in turn, where the paper weighs them with a big M."""

from collections.abc import Sequence

import pyomo.core as pyo

from hrscore.models.coverage.formulation import constraints as c
from hrscore.models.coverage.instance import Instance


def station_number_model(instance: Instance) -> pyo.ConcreteModel:
    """Equations 1-8: the fewest stations that serve the target."""
    model = pyo.ConcreteModel("station number")
    _meets_target(model, instance)
    model.objective = pyo.Objective(expr=c.stations(model))
    return model


def backstop_model(instance: Instance, count: int) -> pyo.ConcreteModel:
    """The second term of equation 9: the fewest points that so many stations leave beyond the backstop."""
    model = pyo.ConcreteModel("backstop")
    c.add_variables(model, instance)
    c.keeps_standing(model, instance)
    c.backstop_or_uncovered(model, instance)
    c.station_total(model, count)
    model.objective = pyo.Objective(expr=pyo.quicksum(model.w.values()))
    return model


def backstop_second_model(instance: Instance, count: int, served: int) -> pyo.ConcreteModel:
    """With vehicles first: the fewest points beyond the backstop where so many stations serve so many."""
    model = pyo.ConcreteModel("backstop second")
    _places(model, instance, count, None)
    c.serves_at_least(model, served)
    c.backstop_or_uncovered(model, instance)
    model.objective = pyo.Objective(expr=pyo.quicksum(model.w.values()))
    return model


def max_cover_model(instance: Instance, count: int, uncovered: int | None) -> pyo.ConcreteModel:
    """Equations 9-12: the most vehicles that so many stations serve. None leaves the backstop out."""
    model = pyo.ConcreteModel("max cover")
    _places(model, instance, count, uncovered)
    model.objective = pyo.Objective(expr=c.served(model), sense=pyo.maximize)
    return model


def p_median_model(instance: Instance, count: int, uncovered: int, served: int) -> pyo.ConcreteModel:
    """Equations 13-14: the least travel with which so many stations serve so many vehicles."""
    model = pyo.ConcreteModel("p-median")
    _places(model, instance, count, uncovered)
    c.serves_at_least(model, served)
    model.objective = pyo.Objective(expr=c.travel(model))
    return model


def look_ahead_model(years: Sequence[Instance], weights: Sequence[float]) -> pyo.ConcreteModel:
    """The station number model of every year at once. Stations stay, and the weighted counts are least.

    Nothing is built before any of these years, so what stands in one and not in the one before is planned.
    """
    model = pyo.ConcreteModel("look-ahead")
    model.year = pyo.Block(range(len(years)))
    for position, instance in enumerate(years):
        _meets_target(model.year[position], instance)
    model.stations_stay = pyo.Constraint(
        [(t, j) for t in range(1, len(years)) for j in model.year[t - 1].z],
        rule=lambda _, t, j: (
            model.year[t].z[j] >= model.year[t - 1].z[j] + int(years[t].lower[j] - years[t - 1].lower[j])
        ),
    )
    model.objective = pyo.Objective(
        expr=sum(weight * c.stations(model.year[t]) for t, weight in enumerate(weights))
    )
    return model


def _allocates(block: pyo.Block, instance: Instance) -> None:
    c.add_variables(block, instance)
    c.keeps_standing(block, instance)
    c.within_reach(block, instance)
    c.demand_limit(block, instance)
    c.station_capacity(block, instance)
    c.region_floor(block, instance)
    c.last_station(block, instance)


def _meets_target(block: pyo.Block, instance: Instance) -> None:
    _allocates(block, instance)
    c.serves_at_least(block, instance.target)
    c.backstop(block, instance)


def _places(block: pyo.Block, instance: Instance, count: int, uncovered: int | None) -> None:
    _allocates(block, instance)
    c.station_total(block, count)
    if uncovered:
        c.backstop_or_uncovered(block, instance)
        c.uncovered_at_most(block, uncovered)
    elif uncovered is not None:
        c.backstop(block, instance)
