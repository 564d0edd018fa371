"""Random tiny problems, and their true optima by trying every layout. Nothing here uses the solver."""

import itertools
import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from hrscore.problem import TravelTable
from tests.problems import places, problem


def random_problem(seed, years=1, given=False, **settings):
    random = np.random.default_rng(seed)
    points, sites = 7, 5
    here, there = random.uniform(0, 30, (points, 2)), random.uniform(0, 30, (sites, 2))
    cost = np.linalg.norm(here[:, None] - there, axis=2).round(int(random.integers(0, 3)))
    point, site = np.nonzero(random.random(cost.shape) < 0.92)
    existing = (random.random(sites) < 0.12).astype(int)
    counts = np.sort(random.integers(1, 4, years)) + existing.sum()
    defaults = {
        "gamma": float(random.choice([0.5, 0.7, 0.85, 1.0])),
        "reach": float(random.integers(11, 20)),
        "backstop": [None, 14.0, 20.0, 26.0][random.integers(4)],
        "stations": tuple(counts.tolist()) if given else (None,) * years,
    }
    return problem(
        places([0] * points, regions=random.choice(["North", "South"], points).tolist()),
        np.cumsum(random.integers(0, 25, (years, points)), axis=0),
        np.cumsum(random.integers(12, 45, years)),
        sites=places([0] * sites, "s"),
        existing=existing,
        max_stations=np.maximum(random.choice([0, 1, 2], sites, p=[0.08, 0.32, 0.6]), existing),
        travel=TravelTable(point, site, cost[point, site]),
        **(defaults | settings),
    )


class Score(NamedTuple):
    count: int
    beyond: int
    served: int
    travel: float


class Truth:
    def __init__(self, case):
        self.case = case
        self.allocate = cache(self._allocate)

    def layouts(self, lower):
        return itertools.product(
            *(range(a, b + 1) for a, b in zip(lower, self.case.max_stations, strict=True))
        )

    def beyond(self, layout):
        case, table = self.case, self.case.travel
        if case.backstop is None:
            return 0
        near = (table.cost <= case.backstop) & (np.array(layout)[table.site] > 0)
        return len(case.points) - len(set(table.point[near]))

    def _allocate(self, year, layout):
        """Served and travel, or None where the floors cannot be met."""
        case, table = self.case, self.case.travel
        near = table.cost <= case.reach
        point, site, cost = table.point[near], table.site[near], table.cost[near]
        rows = [point == i for i in range(len(case.points))] + [site == j for j in range(len(case.sites))]
        limits = [*case.demand[year], *(case.capacity[year] * np.array(layout))]
        regions = np.array(case.points.regions)
        for region in set(regions) if case.region_floor else ():
            rows.append(-1.0 * (regions[point] == region))
            limits.append(
                -math.ceil(round(case.region_floor * case.demand[year][regions == region].sum(), 9))
            )
        answer = linprog(cost - 1e4, A_ub=np.array(rows, float), b_ub=limits)
        return (round(answer.x.sum()), float(cost @ answer.x)) if answer.success else None

    def meets_target(self, year, layout):
        case = self.case
        target = round(case.gamma * case.demand[year].sum(), 9)
        if self.beyond(layout) or sum(layout) * case.capacity[year] < target:
            return False
        flow = self.allocate(year, layout)
        return flow is not None and flow[0] >= target

    def scores(self, year, lower, count):
        """Of every valid layout with so many stations."""
        given = self.case.stations[year] is not None
        return [
            Score(count, self.beyond(layout), *self.allocate(year, layout))
            for layout in self.layouts(lower)
            if sum(layout) == count and (given or self.meets_target(year, layout))
        ]

    def best(self, year, lower):
        """The optimum of the three models in turn, or None."""
        given, most = self.case.stations[year], int(self.case.max_stations.sum())
        for count in range(most + 1) if given is None else [min(given, most)]:
            if scores := self.scores(year, lower, count):
                return min(scores, key=lambda score: (score.beyond, -score.served, score.travel))
        return None

    def best_over_all_years(self, weights):
        cheapest = {tuple(self.case.existing): 0.0}
        for year, weight in enumerate(weights):
            cheapest = {
                layout: weight * sum(layout) + min(before)
                for layout in self.layouts(self.case.existing)
                if (before := [v for old, v in cheapest.items() if all(np.greater_equal(layout, old))])
                and self.meets_target(year, layout)
            }
        return min(cheapest.values(), default=None)


def layout_of(case, plan):
    return tuple(plan.stations.get(site, 0) for site in case.sites.ids)
