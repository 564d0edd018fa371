"""The investment problem, and the programme that answers it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np

from hrscore.core.arrays import Floats, Ints, content_hash
from hrscore.core.frozen import Frozen
from hrscore.core.places import Places
from hrscore.core.travel import TravelModel

#: Whom a station serves, as bits. A site with no station has neither.
CARS, BUSES = 1, 2
KINDS = {"car": CARS, "bus": BUSES}
Serves = Literal["car", "bus", "both"]
SERVES: dict[Serves, int] = {"car": CARS, "bus": BUSES, "both": CARS | BUSES}
#: No amount of hydrogen is more units than this.
MOST_UNITS = 2**31 - 1
#: Prices are added up as floats, so a sum may pass a budget by this share: a cent in ten billion dollars.
ROUNDING = 1e-12


class Work(Frozen):
    """A new station, or an enlargement of the one that stands."""

    site_id: str
    #: 0 for a new station.
    from_kg_per_day: float
    size_kg_per_day: float
    #: Whom the station serves afterwards.
    serves: Serves
    cost_usd: float


class Programme(Frozen):
    """The works to pay for, in the order of their sites."""

    works: tuple[Work, ...]
    cost_usd: float
    served_before_kg_per_day: float
    served_kg_per_day: float
    #: Proven: for a budget, the most kg a day that any programme serves. For γ, the least that one costs.
    bound: float
    #: Whether the bound proves that no programme is better.
    optimal: bool = False
    seconds: float = 0.0
    #: Whether the search was cancelled or starved of CPU, and so did less than its options ask for.
    cut_short: bool = False

    @property
    def gained_kg(self) -> float:
        return round(self.served_kg_per_day - self.served_before_kg_per_day, 6)


@dataclass(frozen=True, eq=False)
class InvestmentProblem:
    """One year's demand, the stations that stand and the prices.

    Hydrogen is counted in whole units a day, so that flows are exact. A unit is a gram unless the total
    would then not fit into 31 bits.
    """

    network: ClassVar[str] = "investment"
    solution_type: ClassVar[type[Programme]] = Programme

    year: int
    unit_kg: float
    points: Places
    #: By point. It is 0 outside the region that plans.
    demand: Ints
    #: By point: ``CARS`` or ``BUSES``.
    kind: Ints
    travel: TravelModel
    reach: float

    sites: Places
    #: By site: the size of what stands there, and whom it serves.
    standing_kg: Floats
    standing_serves: Ints
    #: By site: the units that a neighbouring region's station keeps for that region's vehicles.
    kept: Ints
    #: By site: whether it may get a work, and whether it must.
    allowed: np.ndarray
    required: np.ndarray
    cost_factor: Floats

    #: The catalogue, from the smallest up. The last says whom a new station of each size serves.
    sizes_kg: Floats
    prices_usd: Floats
    sizes_serve: Ints
    #: None where nothing may be enlarged, as under the paper's rule.
    surcharge: float | None
    operation_rate: float

    #: None asks for the cheapest programme that meets the floors.
    budget_usd: float | None
    #: The least shares to serve of all cars and of all buses.
    car_floor: float
    bus_floor: float
    #: By point: the least share to serve of the vehicles of its kind in its region.
    region_floor: Floats

    @cached_property
    def fingerprint(self) -> str:
        return content_hash(self)

    @property
    def size(self) -> int:
        return int(np.count_nonzero(self.demand)) * int(
            np.count_nonzero(self.allowed | (self.standing_kg > 0))
        )

    @property
    def has_conditions(self) -> bool:
        """Whether there is any floor or required site."""
        return bool(self.car_floor or self.bus_floor or self.region_floor.any() or self.required.any())

    def with_budget(self, budget_usd: float) -> "InvestmentProblem":
        """The problem of what this money buys, with no floor and no required site."""
        none, zeros = np.zeros_like(self.required), np.zeros_like(self.region_floor)
        return replace(
            self, budget_usd=budget_usd, required=none, car_floor=0, bus_floor=0, region_floor=zeros
        )

    def kg(self, units: float) -> float:
        return round(units * self.unit_kg, 6)
