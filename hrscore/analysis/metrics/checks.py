"""A plan's stations under other assumptions than those that they were planned with.

The reality check asks whom a straight-line plan's stations could serve at calibrated travel. The nearest
choice asks what happens if every vehicle goes to its nearest station, whichever the plan gives it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import capacity_in, demand_in, ratio, stations_by_site, sum_by
from hrscore.core.dataset import Dataset
from hrscore.core.travel import TRAVEL_TOLERANCE, Calibrated, StraightLine
from hrscore.models.coverage.demand.travel import travel_model
from hrscore.models.coverage.problem import Problem
from hrscore.models.flows import FlowNetwork, MaxFlow
from hrscore.plan import Plan
from hrscore.scenario import Scenario


@dataclass(frozen=True)
class Service:
    served: int
    share_served: float


@dataclass(frozen=True)
class RealityCheck:
    """The problem at calibrated travel, and by year what the plans' stations would serve in it."""

    problem: Problem
    service: Mapping[int, Service]


def reality_check(
    dataset: Dataset, scenario: Scenario, problem: Problem, plans: Sequence[Plan]
) -> RealityCheck | None:
    """What the plans would serve at calibrated travel, or None where there is no ``_real_problem``."""
    real = _real_problem(dataset, scenario, problem)
    return RealityCheck(real, {plan.year: best_service(real, plan) for plan in plans}) if real else None


def _real_problem(dataset: Dataset, scenario: Scenario, problem: Problem) -> Problem | None:
    """The problem with calibrated travel in place of straight lines, or None where that does not apply."""
    if not isinstance(problem.travel, StraightLine):
        return None
    calibrated = scenario.replace(travel_model="calibrated")
    travel = travel_model(dataset, calibrated, problem.network, problem.points, problem.sites)
    return replace(problem, travel=travel) if isinstance(travel, Calibrated) else None


def best_service(problem: Problem, plan: Plan) -> Service:
    """The most vehicles that the plan's stations can serve in this problem, even if made for another."""
    demand, stations = demand_in(problem, plan.year), stations_by_site(problem, plan)
    room = stations * np.minimum(capacity_in(problem, plan.year), demand.sum())
    served = MaxFlow(
        FlowNetwork(demand, room, problem.pairs_within(problem.reach, np.flatnonzero(stations)))
    ).served
    return Service(served, float(ratio(served, demand.sum(), of_nothing=1.0)))


@dataclass(frozen=True, eq=False)
class NearestChoice:
    """The result if every vehicle goes to its nearest station, and tries no other when that is full."""

    served: int
    share_served: float
    #: A row for each ``site`` with a station, as in ``station_table``: the vehicles that come
    #: (``nearest_load``), their share of its capacity (``nearest_utilisation``), and those ``turned_away``.
    sites: pd.DataFrame

    @property
    def overloaded(self) -> int:
        return int((self.sites["turned_away"] > 0).sum())


def nearest_choice(problem: Problem, plan: Plan) -> NearestChoice:
    """Send every vehicle to its nearest station within reach.

    Sites that are equally near share a point's vehicles in proportion to their stations.
    """
    demand, stations = demand_in(problem, plan.year), stations_by_site(problem, plan)
    site = np.flatnonzero(stations)
    pairs = problem.pairs_within(problem.reach, site)
    least = np.full(len(demand), np.inf)
    np.minimum.at(least, pairs.point, pairs.cost)
    pairs = pairs.where(pairs.cost <= least[pairs.point] * (1 + TRAVEL_TOLERANCE))
    pairs = pairs.where(np.lexsort((pairs.site, pairs.point)))

    # Rounding the running total keeps the vehicles whole, and loses none.
    weight, vehicles = stations[pairs.site], demand[pairs.point]
    so_far = pd.Series(weight).groupby(pairs.point).cumsum().to_numpy()
    whole = sum_by(pairs.point, weight, len(demand))[pairs.point]
    sent = vehicles * so_far // whole - vehicles * (so_far - weight) // whole

    load = sum_by(pairs.site, sent, len(stations))[site]
    capacity = (stations * capacity_in(problem, plan.year))[site]
    served = int(np.minimum(load, capacity).sum())
    table = {
        "site": site,
        "nearest_load": load,
        "nearest_utilisation": ratio(load, capacity),
        "turned_away": np.maximum(load - capacity, 0),
    }
    return NearestChoice(served, float(ratio(served, demand.sum(), of_nothing=1.0)), pd.DataFrame(table))
