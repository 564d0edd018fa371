"""The independent check of a plan against its problem.

It shares no code with the solver or with ``instance``, and reads only the data of a travel model: distances
come from the haversine formula, and sums from plain loops over the plan's own ids.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.core.travel import (
    TRAVEL_TOLERANCE,
    RoadTable,
)
from hrscore.errors import VerificationError
from hrscore.models.coverage.problem import Problem
from hrscore.models.ruler import Ruler
from hrscore.plan import PROOF_TOLERANCE, Plan, Solution


def verify(problem: Problem, plans: Sequence[Plan]) -> None:
    """Raise VerificationError unless these are valid plans for all years of the problem."""
    if [(plan.network, plan.year) for plan in plans] != [(problem.network, year) for year in problem.years]:
        raise VerificationError("the plans are not for this network and these years")
    longest = max(problem.reach, problem.backstop or 0)
    if isinstance(problem.travel, RoadTable) and longest > problem.travel.complete_to * (
        1 + TRAVEL_TOLERANCE
    ):
        raise VerificationError("the reach or the backstop lies beyond the range of the road table")
    ruler = Ruler(problem.points, problem.sites, problem.travel)
    least = _by_id(problem, problem.min_stations)
    for position, plan in enumerate(plans):
        least.update(_planned(problem, position) - _planned(problem, max(position - 1, 0)))
        faults = list(_unknown_ids(problem, plan)) or [
            *_station_faults(problem, position, plan, least),
            *_flow_faults(problem, position, plan, ruler),
            *_target_faults(problem, position, plan, ruler),
            *_bound_faults(plan),
        ]
        if faults:
            raise VerificationError(f"{plan.network} {plan.year}: " + "; ".join(faults[:5]))
        least = Counter(plan.stations)


def verify_solution(problem: Problem, solution: Solution) -> None:
    """As ``verify``, and the look-ahead record, if there is one, must agree with the plans."""
    verify(problem, solution.plans)
    if faults := list(_look_ahead_faults(problem, solution)):
        raise VerificationError(f"{problem.network}: " + "; ".join(faults))


def _by_id(problem: Problem, stations: Ints) -> Counter[str]:
    return Counter({problem.sites.ids[j]: int(stations[j]) for j in np.flatnonzero(stations)})


def _planned(problem: Problem, position: int) -> Counter[str]:
    """The stations that have opened since the first year."""
    return Counter() if problem.planned is None else _by_id(problem, problem.planned[position])


def _unknown_ids(problem: Problem, plan: Plan) -> Iterator[str]:
    for site in {*plan.stations, *(site for _, site, _ in plan.flows)} - problem.sites.index.keys():
        yield f"unknown site {site}"
    for point in {point for point, _, _ in plan.flows} - problem.points.index.keys():
        yield f"unknown demand point {point}"


def _station_faults(problem: Problem, position: int, plan: Plan, least: Mapping[str, int]) -> Iterator[str]:
    """Equations 3 and 11, the sites' limits, and stations that stay or open."""
    planned = _planned(problem, position)
    for site, count in least.items():
        if plan.stations.get(site, 0) < count:
            yield f"site {site} must keep {count} stations"
    for site, count in plan.stations.items():
        j = problem.sites.index[site]
        if not 1 <= count <= max(int(problem.max_stations[j]), int(problem.min_stations[j])) + planned[site]:
            yield f"site {site} may not hold {count} stations"
    if plan.station_count != sum(plan.stations.values()):
        yield "station_count is not the sum of the stations"
    if problem.hand_picked is not None:
        picked = np.maximum(problem.hand_picked[position], problem.min_stations)
        if dict(plan.stations) != dict(_by_id(problem, picked)):
            yield "the stations are not the hand-picked ones"
    elif (given := problem.stations[position]) is not None and plan.station_count > given:
        yield f"more stations than the {given} given"


def _flow_faults(problem: Problem, position: int, plan: Plan, ruler: Ruler) -> Iterator[str]:
    """Equations 4, 5, 6 and 8, and the stated totals."""
    sent: Counter[str] = Counter()
    load: Counter[str] = Counter()
    for point, site, vehicles in plan.flows:
        sent[point] += vehicles
        load[site] += vehicles
        if not 0 < vehicles < 2**62:
            yield f"a flow of {vehicles} from {point}"
            return
    demand = problem.demand[position].tolist()
    own = Counter[str]() if problem.own_capacity is None else _by_id(problem, problem.own_capacity)
    for point, vehicles in sent.items():
        if vehicles > demand[problem.points.index[point]]:
            yield f"point {point} sends more vehicles than it has"
    for site, vehicles in load.items():
        if vehicles > (own[site] or problem.capacity[position]) * plan.stations.get(site, 0):
            yield f"site {site} serves more than its capacity"
    if plan.served != sent.total():
        yield "served is not the sum of the flows"
    cost = ruler.between(*_positions(problem, plan))
    for row in np.flatnonzero(~(cost <= problem.reach * (1 + TRAVEL_TOLERANCE) + ruler.margin)):
        yield f"point {plan.flows[row][0]} is out of reach of site {plan.flows[row][1]}"
    travel = math.fsum(each * flow[2] for each, flow in zip(cost.tolist(), plan.flows, strict=True))
    if not math.isclose(plan.travel_total, travel, rel_tol=1e-7, abs_tol=ruler.margin * sent.total()):
        yield "travel_total is not the sum of the flows' travel"


def _target_faults(problem: Problem, position: int, plan: Plan, ruler: Ruler) -> Iterator[str]:
    """Equations 2, 7 and 10, and the regional floor."""
    fewest = most = 0
    if problem.backstop is not None:
        limit = problem.backstop * (1 + TRAVEL_TOLERANCE)
        sites = np.array([problem.sites.index[site] for site in plan.stations], np.int64)
        point, site = _positions(problem, plan)
        covered = [*point[ruler.between(point, site) <= limit - ruler.margin], *problem.exempt]
        most = ruler.count_beyond(max(limit - ruler.margin, 0), sites, covered)
        fewest = ruler.count_beyond(limit + ruler.margin, sites, covered) if most else 0
    if not fewest <= plan.beyond_backstop <= most:
        yield f"{fewest} points lie beyond the backstop, not {plan.beyond_backstop}"
    if problem.hand_picked is not None or problem.stations[position] is not None:
        return
    if plan.beyond_backstop:
        yield "points lie beyond the backstop"
    demand = problem.demand[position].tolist()
    if _falls_short(plan.served, problem.gamma, sum(demand)):
        yield "the share served is below gamma"
    if problem.region_floor:
        wanted: Counter[str] = Counter()
        served: Counter[str] = Counter()
        for region, vehicles in zip(problem.points.regions, demand, strict=True):
            wanted[region] += vehicles
        for point_id, _, vehicles in plan.flows:
            served[problem.points.regions[problem.points.index[point_id]]] += vehicles
        for region, vehicles in wanted.items():
            if region and _falls_short(served[region], problem.region_floor, vehicles):
                yield f"region {region} is below the floor"


def _bound_faults(plan: Plan) -> Iterator[str]:
    """No bound can lie beyond a plan that exists."""
    bounds = plan.bounds
    if bounds.station_count is not None and bounds.station_count > plan.station_count:
        yield "the station bound is above the plan's own count"
    if bounds.beyond_backstop > plan.beyond_backstop:
        yield "the backstop bound is above the plan's own figure"
    if bounds.served is not None and bounds.served < plan.served:
        yield "the served bound is below the plan's own figure"
    if bounds.travel_total is not None and bounds.travel_total > plan.travel_total:
        yield "the travel bound is above the plan's own travel"


def _look_ahead_faults(problem: Problem, solution: Solution) -> Iterator[str]:
    record, counts = solution.look_ahead, [plan.station_count for plan in solution.plans]
    if record is None:
        return
    value: float = sum(counts)
    if problem.discount_rate is not None:
        own = [count - _planned(problem, position).total() for position, count in enumerate(counts)]
        built = np.diff(own, prepend=problem.existing.sum())
        value = float(built @ (1.0 + problem.discount_rate) ** (problem.years[0] - np.array(problem.years)))
    if abs(record.value - value) > PROOF_TOLERANCE * max(value, 1):
        yield "the look-ahead value is not that of the plans"
    if record.bound > record.value:
        yield "the look-ahead bound is above the plans' own value"
    if len(record.sequential_counts) != len(counts):
        yield "the year-by-year counts are not for these years"


def _positions(problem: Problem, plan: Plan) -> tuple[Ints, Ints]:
    return (
        np.array([problem.points.index[point] for point, _, _ in plan.flows], np.int64),
        np.array([problem.sites.index[site] for _, site, _ in plan.flows], np.int64),
    )


def _falls_short(served: int, share: float, vehicles: int) -> bool:
    return served < Decimal(format(share, ".12g")) * vehicles
