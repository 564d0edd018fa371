"""Closing gaps exactly, by dynamic programming along each road.

Plans are compared by their longest stretch, then by their next longest, and so on. That order is a sum: each
length is one digit of a very long number, and a plan's cost counts its stretches of each length. The number
of added stations is a digit too: just below the lengths over the limit, or with no limit last of all.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.corridors.gaps.problem import GapPlan, GapProblem, Road
from hrscore.models.corridors.gaps.verify import verify

#: Korea's busiest route has 34 rest areas. Far more would take too much time and memory.
MOST_CANDIDATES = 60
#: A cost, with the stops that are added for it.
_Option = tuple[int, tuple[str, ...]]
#: On one side of a road: the metres of the first station and of the last so far. None on an empty ring.
_Side = tuple[int, int] | None


class _Costs:
    def __init__(self, problem: GapProblem) -> None:
        lengths = {length for road in problem.roads for length in _possible_gaps(road)}
        self._bits = sum(2 * len(road.stops) + 2 for road in problem.roads).bit_length()
        self._station_digit = -0.5 if problem.limit_m is None else problem.limit_m + 0.5
        self._digits = sorted({*lengths, self._station_digit})
        self._shift = {length: self._bits * digit for digit, length in enumerate(self._digits)}
        self.station = 1 << self._shift[self._station_digit]

    def gap(self, length_m: int) -> int:
        return 1 << self._shift[length_m]

    def gaps_in(self, cost: int) -> tuple[int, ...]:
        counts = Counter(
            {
                int(each): cost >> self._shift[each] & ~(-1 << self._bits)
                for each in self._digits
                if each != self._station_digit
            }
        )
        return tuple(sorted(counts.elements(), reverse=True))


def close_gaps(problem: GapProblem) -> GapPlan:
    """The best plan, verified. Every choice is compared, so it is proven."""
    if problem.limit_m is not None or problem.add:
        most = max(sum(not stop.has_station for stop in road.stops) for road in problem.roads)
        if most > MOST_CANDIDATES:
            raise InputError(message("corridors.too_many_rest_areas", count=most, limit=MOST_CANDIDATES))
    costs, best = _Costs(problem), {0: (0, tuple[str, ...]())}
    for road in problem.roads:
        own = _best_by_count(road, problem, costs)
        best = _cheapest(
            (count + more, (cost + its_cost, added + its_stops))
            for count, (cost, added) in best.items()
            for more, (its_cost, its_stops) in own.items()
            if count + more <= problem.add
        )
    cost, added = min(best.values())
    verify(problem, plan := GapPlan(frozenset(added), costs.gaps_in(cost)))
    return plan


def _best_by_count(road: Road, problem: GapProblem, costs: _Costs) -> dict[int, _Option]:
    """By the number of stops added. Under a limit their cost takes care of that, and all count as none."""
    start: _Side = None if road.is_ring else (0, 0)
    states: dict[tuple[_Side, _Side, int], _Option] = {(start, start, 0): (0, ())}
    for stop in road.stops:
        after = dict(states) if not stop.has_station else {}
        for (*sides, count), (cost, added) in states.items():
            if not stop.has_station:
                count, cost, added = (
                    count + (problem.limit_m is None),
                    cost + costs.station,
                    (*added, stop.id),
                )
            if count > problem.add:
                continue
            for side in stop.sides:
                so_far = sides[side]
                cost += costs.gap(stop.at_m - so_far[1]) if so_far else 0
                sides[side] = so_far[0] if so_far else stop.at_m, stop.at_m
            key = sides[0], sides[1], count
            if key not in after or cost < after[key][0]:
                after[key] = cost, added
        states = after

    def last_gap(side: _Side) -> int:
        first, last = side or (0, 0)
        return costs.gap(road.length_m - last + first)

    return _cheapest(
        (count, (cost + last_gap(one) + last_gap(other), added))
        for (one, other, count), (cost, added) in states.items()
    )


def _cheapest(options: Iterable[tuple[int, _Option]]) -> dict[int, _Option]:
    best: dict[int, _Option] = {}
    for count, option in options:
        if count not in best or option[0] < best[count][0]:
            best[count] = option
    return best


def _possible_gaps(road: Road) -> set[int]:
    lengths = {road.length_m}
    for side in (0, 1):
        posts = [0, *(stop.at_m for stop in road.stops if side in stop.sides), road.length_m]
        spans = {end - start for start, end in combinations(posts, 2)}
        lengths |= spans | ({road.length_m - span for span in spans} if road.is_ring else set())
    return lengths
