"""One network over all its years: the data and the settings together, as the solver takes them."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from hrscore.core.arrays import Floats, Ints, content_hash
from hrscore.core.places import Places
from hrscore.core.travel import TRAVEL_TOLERANCE, Pairs, TravelModel, have_routes
from hrscore.plan import Solution
from hrscore.scenario import NetworkName


@dataclass(frozen=True, eq=False)
class Problem:
    """What the solver is asked. Arrays are indexed by the positions of the years, points and sites.

    If both points and sites have routes, as on expressways, a point can only use a site on its own route.
    """

    network: NetworkName
    years: tuple[int, ...]
    points: Places
    sites: Places
    #: Vehicles, by year and point.
    demand: Ints
    travel: TravelModel
    #: By site: stations that stand in the first year, whatever the plan.
    existing: Ints
    #: By site: the existing stations, or one where the site is required. Both limits leave out ``planned``.
    min_stations: Ints
    max_stations: Ints
    #: By year: vehicles a station, as specified. To compute with it, ask ``site_capacity``.
    capacity: tuple[int, ...]
    #: By year: a given total, or None to find the fewest that serve gamma.
    stations: tuple[int | None, ...]
    gamma: float
    reach: float
    backstop: float | None
    #: Applies, like gamma, in the years that have no given total.
    region_floor: float | None = None
    look_ahead: bool = False
    discount_rate: float | None = None
    #: By year and site: stations standing in a hand-picked plan, existing ones included.
    hand_picked: Ints | None = None
    #: Positions of the points that the backstop does not apply to.
    exempt: tuple[int, ...] = ()
    #: By year and site: the existing stations that open after the first year, and by that one.
    #: They come on top of whatever a plan builds at their site.
    planned: Ints | None = None
    #: By site: vehicles a station in every year, or 0 to follow ``capacity``.
    own_capacity: Ints | None = None
    #: Whether a given total serves the most vehicles first, and only then minds the backstop.
    vehicles_first: bool = False
    #: By year and site: the stations of a plan to stay close to, and the share that doing so may cost.
    baseline: Ints | None = None
    allowance: float = 0.0

    solution_type = Solution

    @property
    def size(self) -> int:
        return len(self.points) * len(self.sites)

    @property
    def unit(self) -> str:
        return self.travel.unit

    @cached_property
    def has_routes(self) -> bool:
        return have_routes(self.points, self.sites)

    @property
    def backstop_points(self) -> Ints:
        """Positions of the points that need a station within the backstop, if there is one."""
        return np.delete(np.arange(len(self.points)), list(self.exempt))

    @property
    def years_for_share(self) -> list[int]:
        """The years with no given total, in which gamma and the regional floor apply."""
        return [year for year, given in zip(self.years, self.stations, strict=True) if given is None]

    @property
    def has_priority(self) -> bool:
        """Whether some year's given total has to choose between the backstop and the vehicles."""
        return self.hand_picked is None and self.backstop is not None and set(self.stations) != {None}

    @property
    def sites_with_own_capacity(self) -> int:
        return 0 if self.own_capacity is None else int(np.count_nonzero(self.own_capacity))

    def site_capacity(self, position: int) -> Ints:
        """By site: the vehicles that each station there can serve, in the year at this position."""
        specified = np.full(len(self.sites), self.capacity[position], np.int64)
        return (
            specified
            if self.own_capacity is None
            else np.where(self.own_capacity, self.own_capacity, specified)
        )

    def with_planned(self, stations: Ints, position: int, since: int = 0) -> Ints:
        """One year's stations as they stand in another: with those that open in between, or without them."""
        return stations if self.planned is None else stations + self.planned[position] - self.planned[since]

    def existing_in(self, position: int) -> Ints:
        return self.with_planned(self.existing, position)

    @property
    def existing_counts(self) -> Ints:
        """By year: the stations that stand whatever the plan, and that cost it nothing."""
        return np.array([self.existing_in(position).sum() for position in range(len(self.years))])

    def limits(self, position: int) -> tuple[Ints, Ints]:
        """By site: the fewest and the most stations in a year, whatever was built before it."""
        most = np.maximum(self.max_stations, self.min_stations)
        return self.with_planned(self.min_stations, position), self.with_planned(most, position)

    @property
    def free(self) -> "Problem":
        """The same problem with no baseline. Both have the same valid plans and the same bounds."""
        return self if self.baseline is None else replace(self, baseline=None, allowance=0.0)

    def year_alone(self, position: int) -> "Problem":
        """One year for the share gamma, as if it were the only one."""
        fewest, most = self.limits(position)
        return replace(
            self.free,
            years=(self.years[position],),
            demand=self.demand[position : position + 1],
            existing=self.existing_in(position),
            min_stations=fewest,
            max_stations=most,
            capacity=(self.capacity[position],),
            stations=(None,),
            look_ahead=False,
            discount_rate=None,
            hand_picked=None,
            planned=None,
            vehicles_first=False,
        )

    def pairs_within(self, limit: float, sites: Ints | None = None) -> Pairs:
        """The usable pairs that cost at most the limit, to all sites or to some, in no set order."""
        among = np.arange(len(self.sites)) if sites is None else np.asarray(sites, np.int64)
        return self.travel.within(self.points, self.sites, among, limit * (1 + TRAVEL_TOLERANCE))

    def travel_costs(self, point: Ints, site: Ints) -> Floats:
        return self.travel.costs(self.points, self.sites, point, site)

    @cached_property
    def fingerprint(self) -> str:
        return content_hash(self)


def share_of(share: float, vehicles: int) -> int:
    """The fewest whole vehicles that make up a share, read as the decimal that was typed."""
    return math.ceil(Fraction(f"{share:.12g}") * int(vehicles))
