"""The cheapest sizes for the stations of one site, period by period, by dynamic programming.

With sizes k of capacity q_k and price p_k, a surcharge s and a discount factor d_t, it minimises

    sum over t of  d_t x (sum of p_k over new stations
                          + (1 + s) x sum of (p_k - p_j) over enlargements from j to k)

such that in every period the sum of q_k over the site's stations is at least its need. No station shrinks.
A state is the sizes that stand at the site, so the result is exact.
"""

import heapq
import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, Self

from hrscore.core.cost_settings import CostSettings

#: The limit on a site's stations times its states. Beyond it, the stations are sized in groups.
MAX_WORK = 4_000
#: A relative tolerance: far below any real difference, and far above the rounding of a sum.
TOLERANCE = 1e-10

#: Positions in the catalogue, one for each station, in rising order.
State = tuple[int, ...]


@dataclass(frozen=True)
class Catalogue:
    """The sizes worth building: both capacity and price rise from each to the next."""

    kg_per_day: tuple[float, ...]
    price_usd: tuple[float, ...]
    surcharge: float

    @classmethod
    def of(cls, settings: CostSettings) -> Self:
        """The settings' sizes, without those that cost at least as much as a larger one."""
        sizes = settings.sizes
        useful = [
            size
            for position, size in enumerate(sizes)
            if all(larger.cost_usd > size.cost_usd for larger in sizes[position + 1 :])
        ]
        kg_per_day, prices = zip(*((size.kg_per_day, size.cost_usd) for size in useful), strict=True)
        return cls(kg_per_day, prices, settings.surcharge)

    def smallest_for(self, kg_per_day: float) -> int:
        return min(bisect_left(self.kg_per_day, kg_per_day * (1 - TOLERANCE)), len(self.kg_per_day) - 1)

    def capacity(self, state: State) -> float:
        return sum(self.kg_per_day[size] for size in state)

    def cost(self, before: int | None, after: int) -> float:
        """The cost of enlarging a station between two sizes or, if ``before`` is None, of a new one."""
        if before is None:
            return self.price_usd[after]
        return (self.price_usd[after] - self.price_usd[before]) * (1 + self.surcharge)

    @cached_property
    def largest_group(self) -> int:
        """The most stations that are sized together."""
        stations = 1
        while (stations + 1) * math.comb(stations + len(self.kg_per_day), stations + 1) <= MAX_WORK:
            stations += 1
        return stations


class Period(NamedTuple):
    """What one site must have by one planning year."""

    need_kg_per_day: float
    #: Stations that arrive in the period: those that cost nothing, and those that the plan builds.
    existing: int
    new: int
    discount_factor: float


class Step(NamedTuple):
    """A station's size before a period and after it. A new one had none."""

    before: int | None
    after: int


class _Path(NamedTuple):
    cost: float
    #: Three states a period: at its start, after its enlargements, and with its new stations.
    trail: tuple[State, ...]


def size_site(periods: Sequence[Period], catalogue: Catalogue) -> list[Counter[Step]]:
    """For each period, how many stations take each step. The largest size must suffice for every need.

    Above ``largest_group`` stations, they are dealt into groups that share the need by their number of
    stations. That plan of sizes is valid, but may not be the cheapest.
    """
    steps: list[Counter[Step]] = [Counter() for _ in periods]
    for group, times in _groups(periods, catalogue.largest_group).items():
        for total, found in zip(steps, _cheapest(group, catalogue), strict=True):
            total.update({step: count * times for step, count in found.items()})
    return steps


def _groups(periods: Sequence[Period], largest: int) -> Counter[tuple[Period, ...]]:
    """Split a site's stations into groups of at most ``largest``, round-robin in the order they open."""
    standing = list(accumulate(period.existing + period.new for period in periods))
    count = max(-(-standing[-1] // largest), 1)

    def dealt(group: int, stations: int) -> int:
        return (stations - group + count - 1) // count

    def part(group: int, period: Period, stations: int) -> Period:
        without_new = stations - period.new
        return period._replace(
            need_kg_per_day=period.need_kg_per_day * (dealt(group, stations) / max(stations, 1)),
            existing=dealt(group, without_new) - dealt(group, without_new - period.existing),
            new=dealt(group, stations) - dealt(group, without_new),
        )

    return Counter(
        tuple(part(group, *each) for each in zip(periods, standing, strict=True)) for group in range(count)
    )


def _cheapest(periods: Sequence[Period], catalogue: Catalogue) -> list[Counter[Step]]:
    paths, stations = {State(): _Path(0.0, ())}, 0
    for period in periods:
        stations += period.existing + period.new
        need = period.need_kg_per_day * (1 - TOLERANCE)
        # Nothing says how large an existing station is, so it is taken to be just large enough as it opens.
        given = (catalogue.smallest_for(period.need_kg_per_day / max(stations, 1)),) * period.existing
        paths = _marked({_state(*state, *given): path for state, path in paths.items()})
        need_of_old = need - period.new * catalogue.kg_per_day[0]
        paths = _marked(_enlarged(paths, need_of_old, period.discount_factor, catalogue))
        for _ in range(period.new):
            paths = _with_one_more(paths, period.discount_factor, catalogue)
        paths = _marked({state: path for state, path in paths.items() if catalogue.capacity(state) >= need})
    trail = min(paths.values()).trail
    return [_steps(*trail[start : start + 3]) for start in range(0, len(trail), 3)]


def _enlarged(
    paths: dict[State, _Path], enough: float, discount_factor: float, catalogue: Catalogue
) -> dict[State, _Path]:
    """The cheapest path to each state that enlargements can reach.

    It grows one station by one size at a time, since the price of an enlargement is the sum of such steps.
    A state with ``enough`` capacity is not enlarged: the same step costs no more in a later period.
    """
    reached, queue = dict(paths), sorted(paths)
    while queue:
        state = heapq.heappop(queue)  # A step leads to a later state, so each is final when its turn comes.
        if catalogue.capacity(state) >= enough:
            continue
        for position, size in enumerate(state):
            if size + 1 < len(catalogue.kg_per_day):
                larger = _state(*state[:position], size + 1, *state[position + 1 :])
                if larger not in reached:
                    heapq.heappush(queue, larger)
                _offer(reached, larger, reached[state], discount_factor * catalogue.cost(size, size + 1))
    return reached


def _with_one_more(
    paths: dict[State, _Path], discount_factor: float, catalogue: Catalogue
) -> dict[State, _Path]:
    reached: dict[State, _Path] = {}
    for state, path in paths.items():
        for size, price in enumerate(catalogue.price_usd):
            _offer(reached, _state(*state, size), path, discount_factor * price)
    return reached


def _offer(reached: dict[State, _Path], state: State, path: _Path, more: float) -> None:
    if state not in reached or path.cost + more < reached[state].cost * (1 - TOLERANCE):
        reached[state] = _Path(path.cost + more, path.trail)


def _marked(paths: dict[State, _Path]) -> dict[State, _Path]:
    return {state: _Path(path.cost, (*path.trail, state)) for state, path in paths.items()}


def _state(*sizes: int) -> State:
    return tuple(sorted(sizes))


def _steps(start: State, enlarged: State, end: State) -> Counter[Step]:
    """One period's steps. All ways between two states cost the same, and this enlarges fewest stations."""
    before, after = Counter(start), Counter(enlarged)
    kept = [Step(size, size) for size in (before & after).elements()]
    grown = map(Step, (before - after).elements(), (after - before).elements())
    return Counter([*kept, *grown, *(Step(None, size) for size in (Counter(end) - after).elements())])
