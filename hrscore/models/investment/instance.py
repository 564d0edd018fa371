"""A problem as the solver sees it: every option of every site, and the points within reach of each."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.apportion import exact
from hrscore.core.arrays import Floats, Ints
from hrscore.core.travel import TRAVEL_TOLERANCE
from hrscore.models.investment.problem import (
    BUSES,
    CARS,
    MOST_UNITS,
    ROUNDING,
    SERVES,
    InvestmentProblem,
    Work,
)

#: In a ``Choice``, a site with no station. In ``Options.size``, the station that stands.
NONE = -1
#: By site: the option that it has, or ``NONE``.
Choice = Ints
_NAMES = {bits: name for name, bits in SERVES.items()}


class Options(NamedTuple):
    """What a site can end up with: the station that stands, or one after a work. They are in site order."""

    site: Ints
    #: A row of the catalogue.
    size: Ints
    #: The units a day that it can sell.
    room: Ints
    serves: Ints
    cost: Floats
    #: Its row of ``Instance.reach``. A site's options that serve the same kinds share one.
    row: Ints

    def where(self, keep: np.ndarray) -> "Options":
        return Options(*(column[keep] for column in self))


class Floors(NamedTuple):
    """The least units to serve. A group is one kind of vehicle in one region, and lies within its kind."""

    #: By point.
    group: Ints
    by_group: Ints
    #: By group: 0 for cars and 1 for buses.
    kind: Ints
    #: At least the sum of its groups' floors.
    by_kind: Ints

    @property
    def total(self) -> int:
        return int(self.by_kind.sum())

    @property
    def beyond_groups(self) -> Ints:
        """By kind: what its floor asks for on top of its groups' floors."""
        return self.by_kind - np.bincount(self.kind, self.by_group, 2).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Instance:
    problem: InvestmentProblem
    #: Of the points that have any. All arrays by point follow these.
    demand: Ints
    floors: Floors
    options: Options
    #: A row for each site and the kinds that it may serve, with the points in reach as its columns.
    reach: csr_array

    @classmethod
    def of(cls, problem: InvestmentProblem, only: np.ndarray | None = None) -> Self:
        """With ``only``, no other sites can get a work. That saves finding the points in reach of them."""
        points = np.flatnonzero(problem.demand)
        options = _options(problem, problem.allowed if only is None else problem.allowed & only)
        rows, row = np.unique(options.site * 4 + options.serves, return_inverse=True)
        reach = _reach(problem, points, rows // 4, rows % 4)
        return cls(
            problem, problem.demand[points], _floors(problem, points), options._replace(row=row), reach
        )

    @cached_property
    def standing(self) -> Choice:
        choice, rows = np.full(len(self.problem.sites), NONE), np.flatnonzero(self.options.size == NONE)
        choice[self.options.site[rows]] = rows
        return choice

    @cached_property
    def in_reach(self) -> Ints:
        """By option: the units within its reach."""
        return (self.reach @ self.demand)[self.options.row]

    @cached_property
    def reached_by(self) -> csr_array:
        """``reach`` with a row for each point."""
        return self.reach.T.tocsr()

    @cached_property
    def first_option(self) -> Ints:
        """By site, and one more: where its options begin."""
        return np.searchsorted(self.options.site, np.arange(len(self.problem.sites) + 1))

    @property
    def budget(self) -> float:
        """Infinite for γ."""
        return math.inf if self.problem.budget_usd is None else self.problem.budget_usd * (1 + ROUNDING)

    def points_of(self, option: int) -> Ints:
        row = self.options.row[option]
        return self.reach.indices[self.reach.indptr[row] : self.reach.indptr[row + 1]]

    def options_at(self, site: int) -> range:
        return range(self.first_option[site], self.first_option[site + 1])

    def works(self, choice: Choice) -> Ints:
        """The choice's options that are works."""
        return choice[choice != self.standing]

    def cost(self, choice: Choice) -> float:
        return math.fsum(self.options.cost[self.works(choice)].tolist())

    def with_options(self, choice: Choice, options: Ints | list[int]) -> Choice:
        changed = choice.copy()
        changed[self.options.site[options]] = options
        return changed

    def restricted(self, keep: np.ndarray) -> "Instance":
        """The instance with only these options, in order, and only their rows of ``reach``."""
        options = self.options.where(keep)
        rows, row = np.unique(options.row, return_inverse=True)
        return replace(self, options=options._replace(row=row), reach=self.reach[rows])

    def as_work(self, option: int) -> Work:
        problem, site = self.problem, self.options.site[option]
        return Work(
            site_id=problem.sites.ids[site],
            from_kg_per_day=problem.standing_kg[site],
            size_kg_per_day=problem.sizes_kg[self.options.size[option]],
            serves=_NAMES[self.options.serves[option]],
            cost_usd=self.options.cost[option],
        )

    def option_of(self, work: Work) -> int | None:
        """None if the work is not possible here, as one from another problem may not be."""
        site, options = self.problem.sites.index.get(work.site_id), self.options
        for option in () if site is None else self.options_at(site):
            size = options.size[option]
            is_same = self.problem.sizes_kg[size] == work.size_kg_per_day
            if size != NONE and is_same and options.serves[option] == SERVES[work.serves]:
                return option
        return None


def _options(problem: InvestmentProblem, allowed: np.ndarray) -> Options:
    """A new station costs its price. An enlargement costs the difference in price, plus the surcharge.

    A standing size that is not in the catalogue has the price on the straight line between its neighbours.
    """
    stands, sizes = problem.standing_kg > 0, len(problem.sizes_kg)
    site, size = np.divmod(np.arange(len(stands) * (sizes + 1)), sizes + 1)
    size -= 1
    before_kg, before, is_work = problem.standing_kg[site], problem.standing_serves[site], size != NONE
    kg = np.where(is_work, problem.sizes_kg[size], before_kg)
    may_enlarge = problem.surcharge is not None
    possible = np.where(
        is_work, allowed[site] & (kg > before_kg) & (may_enlarge | ~stands[site]), stands[site]
    )

    paid = np.interp(before_kg, [0, *problem.sizes_kg], [0, *problem.prices_usd])
    cost = np.maximum(problem.prices_usd[size] - paid, 0) * np.where(
        stands[site], 1 + (problem.surcharge or 0), 1
    )
    serves = np.where(is_work & (before != BUSES), before | problem.sizes_serve[size], before)
    units = np.minimum(kg * problem.operation_rate / problem.unit_kg, MOST_UNITS)
    room = np.rint(units).astype(np.int64) - problem.kept[site]
    cost = cost * problem.cost_factor[site] * is_work
    return Options(site, size, room, serves, cost, site).where(possible)


def _reach(problem: InvestmentProblem, points: Ints, site: Ints, serves: Ints) -> csr_array:
    """The rows for these sites and kinds."""
    shape = len(site), len(points)
    if not all(shape):
        return csr_array(shape, dtype=np.int8)
    limit = problem.reach * (1 + TRAVEL_TOLERANCE)
    pairs = problem.travel.within(problem.points, problem.sites, np.unique(site), limit)
    marks, by_site = np.ones(len(pairs.point), np.int8), (len(problem.sites), len(problem.points))
    ends = pairs.site.astype(np.int32), pairs.point.astype(np.int32)
    reach = csr_array((marks, ends), shape=by_site)[:, points][site]
    reach.data = (np.repeat(serves, np.diff(reach.indptr)) & problem.kind[points][reach.indices] > 0).astype(
        np.int8
    )
    reach.eliminate_zeros()
    reach.sort_indices()
    return reach


def _floors(problem: InvestmentProblem, points: Ints) -> Floors:
    demand, is_bus, shares = (
        problem.demand[points],
        problem.kind[points] != CARS,
        problem.region_floor[points],
    )
    # The regions with no floor are one group for each kind.
    regions = np.unique(
        np.where(shares > 0, np.array(problem.points.regions)[points], ""), return_inverse=True
    )[1]
    keys, first, group = np.unique(2 * regions + is_bus, return_index=True, return_inverse=True)
    by_group = np.array(
        [_least(shares[at], demand[group == each]) for each, at in enumerate(first)], np.int64
    )
    by_kind = [_least(problem.car_floor, demand[~is_bus]), _least(problem.bus_floor, demand[is_bus])]
    of_groups = np.bincount(keys % 2, by_group, 2).astype(np.int64)
    return Floors(group, by_group, keys % 2, np.maximum(by_kind, of_groups))


def _least(share: float, demand: Ints) -> int:
    return math.ceil(exact(share) * int(demand.sum()))
