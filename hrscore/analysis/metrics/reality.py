"""A reality check: whom a straight-line plan's stations could serve at calibrated travel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hrscore.analysis.metrics.arrays import capacity_in, demand_in, ratio, stations_by_site
from hrscore.core.dataset import Dataset
from hrscore.core.travel import Calibrated, StraightLine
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
    """None unless the plans rest on a straight line that the calibrated model can replace."""
    real = real_problem(dataset, scenario, problem)
    return RealityCheck(real, {plan.year: best_service(real, plan) for plan in plans}) if real else None


def real_problem(dataset: Dataset, scenario: Scenario, problem: Problem) -> Problem | None:
    """The problem with calibrated travel, where it has the straight line and the calibration covers it."""
    if not isinstance(problem.travel, StraightLine):
        return None
    calibrated = scenario.replace(travel_model="calibrated")
    travel = travel_model(dataset, calibrated, problem.network, problem.points, problem.sites)
    return replace(problem, travel=travel) if isinstance(travel, Calibrated) else None


def best_service(problem: Problem, plan: Plan) -> Service:
    """The most vehicles that the plan's stations can serve in this problem, whichever it was made for."""
    demand, stations = demand_in(problem, plan.year), stations_by_site(problem, plan)
    room = stations * np.minimum(capacity_in(problem, plan.year), demand.sum())
    served = MaxFlow(
        FlowNetwork(demand, room, problem.pairs_within(problem.reach, np.flatnonzero(stations)))
    ).served
    return Service(served, float(ratio(served, demand.sum(), of_nothing=1.0)))
