"""Walks each carriageway from station to station. That checks a plan, and lists its stretches."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from hrscore.errors import VerificationError
from hrscore.models.corridors.gaps.problem import GapPlan, GapProblem, Road, RoadStop


class Gap(NamedTuple):
    """A stretch with no station, in the direction of travel."""

    #: None is an end of the road, or the first km post of a ring with no station.
    start: RoadStop | None
    end: RoadStop | None
    #: From the beginning of the carriageway.
    from_m: int
    length_m: int
    #: Whether a station at some of the stops within it would shorten it.
    can_shorten: bool


def gaps_along(road: Road, side: int, added: Collection[str]) -> list[Gap]:
    stops = [stop for stop in (road.stops[::-1] if side else road.stops) if side in stop.sides]
    driven = [(road.length_m - stop.at_m if side else stop.at_m, stop) for stop in stops]
    marks: list[tuple[int, RoadStop | None]] = [
        (m, stop) for m, stop in driven if stop.has_station or stop.id in added
    ]
    if road.is_ring and not marks:
        return [Gap(None, None, 0, road.length_m, len({m % road.length_m for m, _ in driven}) > 1)]
    if road.is_ring:
        marks.append((marks[0][0] + road.length_m, marks[0][1]))
        driven += [(m + road.length_m, stop) for m, stop in driven]
    else:
        marks = [(0, None), *marks, (road.length_m, None)]
    return [
        Gap(start, end, from_m, to_m - from_m, any(from_m < m < to_m for m, _ in driven))
        for (from_m, start), (to_m, end) in pairwise(marks)
    ]


def verify(problem: GapProblem, plan: GapPlan) -> None:
    """Raises VerificationError with every rule that the plan breaks."""
    if faults := list(_faults(problem, plan)):
        raise VerificationError(" ".join(faults))


def _faults(problem: GapProblem, plan: GapPlan) -> Iterator[str]:
    if plan.added - {stop.id for road in problem.roads for stop in road.stops if not stop.has_station}:
        yield "A station is added where there is no free stop."
    gaps = [gap for road in problem.roads for side in (0, 1) for gap in gaps_along(road, side, plan.added)]
    if sorted(gap.length_m for gap in gaps) != sorted(plan.gaps_m):
        yield "The stretches are not as long as the plan says."
    if problem.limit_m is None:
        if len(plan.added) > problem.add:
            yield "Too many stations are added."
    elif any(gap.length_m > problem.limit_m and gap.can_shorten for gap in gaps):
        yield "A stretch over the limit could be shortened."
