"""One year's goal, with the best plan and the best bound so far."""

import math

import numpy as np

from hrscore.models.corridors.flow.instance import Instance
from hrscore.models.corridors.flow.problem import TOLERANCE, YearPlan

#: A bound within this share of all trips of a plan proves it best. HiGHS can tell no less apart.
PROVEN_WITHIN = 1e-7


class State:
    """Plans are masks of the nodes that have a station. Counts are of new stations, beside ``standing``."""

    def __init__(self, instance: Instance, at: int, standing: np.ndarray) -> None:
        problem = instance.problem
        self.instance, self.at, self.standing = instance, at, standing
        self.free = problem.is_site & ~standing
        self.trips = problem.trips[at]
        self.total = float(self.trips.sum())
        self.possible = float(self.trips @ instance.is_possible)
        #: The most new stations. It is None where the fewest are wanted that serve ``target`` trips.
        self.count = None
        if problem.stations:
            self.count = int(min(problem.stations[at] - standing.sum(), self.free.sum()))
        self.target = (problem.gamma[at] - TOLERANCE / 2) * self.total if problem.gamma else math.inf
        self.best, self.served = standing, self.score(standing)
        #: On the trips for a count, or else on the new stations.
        self.bound = self.possible if self.count else self.served
        if self.count is None:
            self.bound = int(self.served < self.target)
            if self.bound:
                self.best, self.served = problem.is_site, self.possible

    @property
    def new_count(self) -> int:
        return int((self.best & self.free).sum())

    @property
    def is_proven(self) -> bool:
        if self.count is None:
            return self.bound >= self.new_count
        return self.bound <= self.served + PROVEN_WITHIN * self.total

    def score(self, stations: np.ndarray) -> float:
        return float(self.trips @ self.instance.served(stations))

    def offer(self, stations: np.ndarray, served: float | None = None) -> None:
        served, new = self.score(stations) if served is None else served, int((stations & self.free).sum())
        if self.count is None:
            is_better = served >= self.target and (-new, served) > (-self.new_count, self.served)
        else:
            is_better = new <= self.count and (served, -new) > (self.served, -self.new_count)
        if is_better:
            self.best, self.served = stations.copy(), served

    def prove(self, bound: float) -> None:
        if self.count is None:
            self.bound = max(self.bound, math.ceil(bound - 1e-6))
        else:
            self.bound = min(self.bound, float(bound))

    def plan(self) -> YearPlan:
        problem = self.instance.problem
        if self.count is None:
            bound = float(self.standing.sum() + min(self.bound, self.new_count))
        else:
            bound = self.served if self.is_proven else self.bound
        return YearPlan(
            year=problem.years[self.at],
            stations=[problem.nodes[node] for node in np.flatnonzero(self.best)],
            served=self.served,
            total=self.total,
            possible=self.possible,
            bound=bound,
            optimal=self.is_proven,
        )
