"""The independent check of a flow-refueling plan. It drives every trip, and knows nothing of cover sets."""

from collections.abc import Collection, Iterator
from math import inf, isclose
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hrscore.core.arrays import Floats
from hrscore.errors import VerificationError
from hrscore.models.corridors.flow.problem import TOLERANCE, FlowPlan, FlowProblem, YearPlan

#: Distances that are held at a time while the trips' lengths are measured.
_CELLS = 1_000_000
#: A station that is passed: the millimetres since the trip began, the station, and 1 on the way back.
_Pass = tuple[float, int, int]
#: Each trip's length out and back. On a large network they take longer than all the driving.
_lengths: WeakKeyDictionary[FlowProblem, tuple[Floats, Floats]] = WeakKeyDictionary()


def verify(problem: FlowProblem, solution: FlowPlan) -> None:
    """Raises VerificationError with every rule that the plan breaks."""
    if faults := list(_faults(problem, solution)):
        raise VerificationError(" ".join(faults))


def _faults(problem: FlowProblem, solution: FlowPlan) -> Iterator[str]:
    if tuple(plan.year for plan in solution.plans) != problem.years:
        yield "The years are not the problem's."
        return
    sites = {node for node, is_site in zip(problem.nodes, problem.is_site, strict=True) if is_site}
    standing = {node for node, exists in zip(problem.nodes, problem.existing, strict=True) if exists}
    driver = Driver(problem)
    for at, plan in enumerate(solution.plans):
        stations = set(plan.stations)
        if len(stations) < len(plan.stations) or stations - sites:
            yield "A station is listed twice, or is not at a site."
            return
        if standing - stations:
            yield "A station that stood is missing."
        standing = stations
        served, total = problem.trips[at] @ driver.completes(stations), problem.trips[at].sum()
        if not (isclose(served, plan.served, rel_tol=TOLERANCE) and isclose(total, plan.total)):
            yield f"{served} of {total} trips can be made, not {plan.served} of {plan.total}."
        yield from _goal_faults(problem, at, plan)


def _goal_faults(problem: FlowProblem, at: int, plan: YearPlan) -> Iterator[str]:
    count, slack = len(plan.stations), TOLERANCE * plan.total
    if problem.gamma:
        if plan.served < problem.gamma[at] * plan.total - slack:
            yield "Too few trips are served."
        room = count - plan.bound
    else:
        if count > problem.stations[at]:
            yield "There are too many stations."
        room = plan.bound - plan.served
    if room < 0 or plan.possible < plan.served - slack or (plan.optimal and room > 0):
        yield "The bound contradicts the plan."


class Driver:
    """Drives the trips of one problem past any set of stations."""

    def __init__(self, problem: FlowProblem) -> None:
        self._problem = problem
        if problem not in _lengths:
            out = self._shortest(problem.graph)
            _lengths[problem] = out, out if problem.is_two_way else self._shortest(problem.graph.T.tocsr())
        self._out, self._back = _lengths[problem]

    def completes(self, stations: Collection[str]) -> np.ndarray:
        """By pair: whether a vehicle can make its round trip."""
        problem = self._problem
        nodes = [at for at, node in enumerate(problem.nodes) if node in stations]
        passes: list[list[_Pass]] = [[] for _ in problem.origin]
        between = []
        legs = [(problem.origin, problem.destination, self._out, np.zeros(len(passes)))]
        if not problem.is_two_way:
            legs.append((problem.destination, problem.origin, self._back, self._out))
        reverse = problem.graph.T.tocsr()
        for station, node in enumerate(nodes):
            away = dijkstra(problem.graph, indices=node)
            towards = away if problem.is_two_way else dijkstra(reverse, indices=node)
            between.append(away[nodes].tolist())
            for leg, (start, end, length, before) in enumerate(legs):
                on_way = np.flatnonzero(towards[start] + away[end] == length)
                driven = before[on_way] + towards[start[on_way]]
                for trip, mm in zip(on_way.tolist(), driven.tolist(), strict=True):
                    passes[trip].append((mm, station, leg))
        trips = zip(passes, self._out.tolist(), self._back.tolist(), strict=True)
        return np.array([self._drive(sorted(each), out, back, between) for each, out, back in trips], bool)

    def _drive(self, passes: list[_Pass], out: float, back: float, between: list[list[float]]) -> bool:
        """Go from station to station, and note for each how early the first fill on a way to it can be."""
        full, first_fills = self._problem.range_mm, list[float]()
        for mm, station, leg in passes:
            first_fill = mm
            for at in reversed(range(len(first_fills))):
                last_mm, last, last_leg = passes[at]
                if mm - last_mm > full:
                    break
                # Two stations on one leg may lie on different paths of the same length.
                if last_leg != leg or between[last][station] == mm - last_mm:
                    first_fill = min(first_fill, first_fills[at])
            first_fills.append(first_fill)
            if self._problem.is_two_way:
                # The way back passes the same stations, so only the two ends are left to check.
                last_stretch = 2 * max(first_fill, out - mm)
            else:
                last_stretch = out + back - mm + first_fill
            if last_stretch <= full:
                return True
        return False

    def _shortest(self, graph: csr_array) -> Floats:
        """By pair: the shortest way from its origin to its destination on this graph."""
        problem = self._problem
        origins, lengths = np.unique(problem.origin), np.full(len(problem.origin), inf)
        step = max(_CELLS // len(problem.nodes), 1)
        for some in (origins[start : start + step] for start in range(0, len(origins), step)):
            own = np.isin(problem.origin, some)
            rows = np.searchsorted(some, problem.origin[own])
            lengths[own] = dijkstra(graph, indices=some)[rows, problem.destination[own]]
        return lengths
