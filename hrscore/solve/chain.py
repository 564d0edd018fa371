"""The years of one network, each built on the stations of the one before."""

from collections.abc import Sequence

import numpy as np

from hrscore.errors import InputError
from hrscore.instance import Graph, Instance
from hrscore.plan import Bounds, LookAhead, Plan, Solution
from hrscore.problem import Ints, Problem
from hrscore.solve.allocate import Layout
from hrscore.solve.greedy import first_layout
from hrscore.solve.refusals import refuse_impossible
from hrscore.solve.year import Year
from hrscore.texts import message
from hrscore.verify import verify


class Chain:
    """Always able to give a complete, verified solution: years not yet searched get a first layout."""

    def __init__(self, problem: Problem, hints: Sequence[Solution] = ()) -> None:
        if problem.region_floor and not any(problem.points.regions):
            raise InputError(message("solve.no_regions"))
        self.problem = problem
        self.graph = Graph.of(problem)
        self.hints = [hint for hint in hints if hint.plans and hint.plans[0].network == problem.network]
        self.years: list[Year] = []

    def instance(self, position: int, standing: Ints) -> Instance:
        return Instance.of(self.problem, self.graph, position, standing)

    def year(self, position: int) -> Year:
        """The year at this position, started afresh if the stations before it have changed."""
        for at in range(position + 1):
            standing = self.years[at - 1].best.stations if at else self.problem.min_stations
            if at < len(self.years) and np.array_equal(self.years[at].instance.lower, standing):
                continue
            self.years[at:] = [self.start(at, standing)]
        return self.years[position]

    def start(self, position: int, standing: Ints) -> Year:
        instance = self.instance(position, standing)
        if self.problem.hand_picked is not None:
            picked = np.maximum(self.problem.hand_picked[position], instance.lower)
            self._refuse_crowded(picked)
            instance = instance.without_targets()
            return Year.of(Layout(instance, picked))
        refuse_impossible(self.problem, instance, position)
        year = Year.of(first_layout(instance))
        for stations in self._hinted(position):
            stations = np.clip(stations, instance.lower, instance.upper)
            if instance.count is None or stations.sum() <= instance.count:
                year.offer(first_layout(instance, stations).stations)
        return year

    def _hinted(self, position: int) -> list[Ints]:
        index, found = self.problem.sites.index, []
        for hint in self.hints:
            for plan in hint.plans:
                if plan.year == self.problem.years[position]:
                    stations = np.zeros(len(index), np.int64)
                    for site in plan.stations.keys() & index.keys():
                        stations[index[site]] = plan.stations[site]
                    found.append(stations)
        return found

    def _refuse_crowded(self, picked: Ints) -> None:
        allowed = np.maximum(self.problem.max_stations, self.problem.min_stations)
        crowded = np.flatnonzero(picked > allowed).tolist()
        if crowded:
            label = self.problem.sites.label
            raise InputError(
                *(message("solve.crowded", site=label(j), most=int(allowed[j])) for j in crowded)
            )

    def complete(self) -> list[Year]:
        self.year(len(self.problem.years) - 1)
        return self.years

    def solution(
        self, look_ahead: LookAhead | None = None, bounds: Sequence[Bounds] | None = None
    ) -> Solution:
        years = self.complete()
        if self.problem.hand_picked is not None:
            bounds = [Bounds()] * len(years)
        bounds = bounds or [year.proof.bounds(year.best) for year in years]
        plans = tuple(self._plan(at, year.best, bounds[at]) for at, year in enumerate(years))
        verify(self.problem, plans)
        return Solution(plans=plans, look_ahead=look_ahead)

    def _plan(self, position: int, layout: Layout, bounds: Bounds) -> Plan:
        points, sites = self.problem.points.ids, self.problem.sites.ids
        pairs, vehicles = layout.flows
        flows = sorted(zip(pairs.point.tolist(), pairs.site.tolist(), vehicles.tolist(), strict=True))
        return Plan(
            network=self.problem.network,
            year=self.problem.years[position],
            stations={sites[j]: int(layout.stations[j]) for j in np.flatnonzero(layout.stations)},
            flows=tuple((points[i], sites[j], amount) for i, j, amount in flows),
            station_count=layout.count,
            served=layout.served,
            travel_total=layout.travel,
            bounds=bounds,
            beyond_backstop=layout.beyond,
        )
