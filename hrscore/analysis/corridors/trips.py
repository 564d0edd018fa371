"""A flow-refueling plan with its data: the stations by year, and the trips that cannot be made."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hrscore.core.dataset import Dataset
from hrscore.geography.expressways.stops import Stop
from hrscore.geography.expressways.towns import Name
from hrscore.geography.expressways.trips import RoadTrips, road_trips
from hrscore.inputs.tables.network import TRIPS
from hrscore.models.corridors.flow.build import build_problem, has_own_network
from hrscore.models.corridors.flow.problem import FlowPlan, FlowProblem
from hrscore.models.corridors.flow.verify import Driver
from hrscore.models.protocol import OnProgress
from hrscore.runs.batch import solve_all
from hrscore.runs.store import Store
from hrscore.scenario import Corridors, Scenario

#: The search's share of the time limit. The rest is for reading large tables and for the report.
_SEARCH_SHARE = 0.8


class Sited(NamedTuple):
    """A station of the plan."""

    node: str
    name: Name
    #: The position of the year in which it is added, or None if it exists.
    added_in: int | None
    #: None on a user's own network.
    stop: Stop | None


@dataclass(frozen=True, eq=False)
class Trips:
    dataset: Dataset
    scenario: Scenario
    problem: FlowProblem
    solution: FlowPlan

    @property
    def settings(self) -> Corridors:
        return self.scenario.corridors or Corridors()

    @property
    def road(self) -> RoadTrips | None:
        """None on a user's own network."""
        return None if has_own_network(self.dataset) else road_trips(self.dataset, self.settings.vehicle)

    @property
    def is_modelled(self) -> bool:
        """Whether the trips come from the gravity model."""
        return self.road.is_modelled if self.road else TRIPS in self.dataset.sources

    @cached_property
    def names(self) -> dict[str, Name]:
        names = {
            node: Name(name, name) for node, name in zip(self.problem.nodes, self.problem.names, strict=True)
        }
        return names | (
            self.road.names | {stop.id: stop.name for stop in self.road.stops} if self.road else {}
        )

    @cached_property
    def stations(self) -> list[Sited]:
        """Those that exist, and then the new ones by year."""
        stops = {stop.id: stop for stop in self.road.stops} if self.road else {}
        added_in: dict[str, int | None] = {
            self.problem.nodes[at]: None for at in np.flatnonzero(self.problem.existing)
        }
        for at, plan in enumerate(self.solution.plans):
            added_in |= {node: at for node in plan.stations if node not in added_in}
        return [Sited(node, self.names[node], at, stops.get(node)) for node, at in added_in.items()]

    @cached_property
    def share_before(self) -> float:
        """Of the first year's trips: what the existing stations serve alone."""
        existing, trips = (
            [each.node for each in self.stations if each.added_in is None],
            self.problem.trips[0],
        )
        return float(trips @ Driver(self.problem).completes(set(existing)) / trips.sum()) if existing else 0.0

    @cached_property
    def unserved(self) -> list[tuple[Name, Name, float]]:
        """The ends and the share of each trip that the last year does not serve, the largest first."""
        problem, stations = self.problem, set(self.solution.plans[-1].stations)
        shares = problem.trips[-1] * ~Driver(self.problem).completes(stations) / problem.trips[-1].sum()
        ends = [
            [self.names[problem.nodes[node]] for node in each]
            for each in (problem.origin, problem.destination)
        ]
        return [(ends[0][at], ends[1][at], float(shares[at])) for at in np.argsort(-shares) if shares[at]]


def solve_trips(
    dataset: Dataset, scenario: Scenario, store: Store | None, progress: OnProgress | None = None
) -> Trips:
    """In the calling process, through the cache."""
    problem = build_problem(dataset, scenario)
    solved = solve_all(
        {problem.network: problem}, scenario.solver.share(_SEARCH_SHARE), store, progress=progress
    )
    return Trips(dataset, scenario, problem, solved[problem.network])
