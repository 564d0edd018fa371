"""What the planner asks for. One canonical form serves the link, the scenario file and the plan file."""

import json
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from hrscore.core.cost_settings import MAX_SIZE_KG, CostSettings
from hrscore.core.frozen import Frozen
from hrscore.core.texts import message
from hrscore.errors import InputError

NetworkName = Literal["general", "expressway", "bus", "custom"]
KOREAN_NETWORKS: tuple[NetworkName, ...] = ("general", "expressway", "bus")
#: "auto" takes the data's own travel table or road times where it has them, and else the straight line.
TravelModelName = Literal["auto", "straight", "calibrated"]
#: What a given number of stations buys first. The paper's is the backstop.
Priority = Literal["backstop", "vehicles"]
#: Where data with a list of candidate sites lets general roads build: at those alone, also at the centres of
#: the areas that have none within the backstop, at both kinds anywhere, or at the area centres alone.
Candidates = Literal["list", "gaps", "both", "centres"]
MAX_YEARS = 40
MAX_CAPACITY = 10**12
MAX_VEHICLES = 100_000_000
MAX_KM = 100_000
#: Assumed: what a driver would go between fills, which is less than a vehicle's rated range.
USUAL_RANGE_KM = {"car": 400.0, "truck": 300.0}
#: Assumed: on a shorter trip, one way, a driver fills up in town.
SHORTEST_KOREAN_TRIP_KM = 50.0
#: The settings that can fix a year's stations in place of gamma. A network has at most one of them.
GIVEN_FIELDS = ("stations", "add", "budget_usd")
#: The settings of the other two models, which have no bearing on the paper's plans.
OTHER_MODELS = ("investment", "corridors")
#: The changes to a network's settings that leave every year to gamma.
NOTHING_GIVEN: Mapping[str, Any] = {**{field: {} for field in GIVEN_FIELDS}, "hand_picked": None}

Year = Annotated[int, Field(ge=1, le=9999)]
Vehicles = Annotated[int, Field(ge=0, le=MAX_VEHICLES)]
Capacity = Annotated[int, Field(ge=1, le=MAX_CAPACITY)]
StationCount = Annotated[int, Field(ge=0, le=100_000)]
Share = Annotated[float, Field(ge=0, le=1)]
Travel = Annotated[float, Field(ge=0, le=1e15)]
Speed = Annotated[float, Field(ge=1, le=300)]
Pace = Annotated[float, Field(ge=0.1, le=60)]
Factor = Annotated[float, Field(ge=0, le=100)]
Dollars = Annotated[float, Field(ge=0, le=1e15)]
#: Sites or regions, each once and in order.
Names = Annotated[tuple[str, ...], AfterValidator(lambda names: tuple(sorted(set(names))))]
#: The stations added in each year, by site.
StationsByYear = Mapping[Year, Mapping[str, StationCount]]

T = TypeVar("T")


def in_year(by_year: Mapping[int, T], year: int) -> T:
    """The value in force in a year: that of the latest year listed up to it, or else of the first."""
    return by_year[max((listed for listed in by_year if listed <= year), default=min(by_year))]


class Fleet(Frozen):
    """Hydrogen vehicles on the road in one year."""

    cars: Vehicles = 0
    taxis: Vehicles = 0
    trucks: Vehicles = 0
    buses: Vehicles = 0

    @property
    def total(self) -> int:
        return self.cars + self.taxis + self.trucks + self.buses


class StationSpec(Frozen):
    """One station, as in the paper's Tables 3-5."""

    capacity_kg_per_day: float = Field(gt=0, le=1e6)
    refueling_kg: float = Field(ge=0.1, le=1e4)
    refueling_period_days: float = Field(gt=0, le=365)
    operation_rate: float = Field(gt=0, le=1)


def _specs(kg_per_day: tuple[int, int, int], refueling_kg: float, days: float) -> dict[int, StationSpec]:
    return {
        year: StationSpec(
            capacity_kg_per_day=kg, refueling_kg=refueling_kg, refueling_period_days=days, operation_rate=rate
        )
        for year, kg, rate in zip((2022, 2030, 2040), kg_per_day, (0.8, 0.9, 0.9), strict=True)
    }


class Baseline(Frozen):
    """A plan to stay close to: a preset's by its name, or else a pinned one by its stations."""

    preset: str | None = Field(None, max_length=60)
    added: StationsByYear = Field({}, max_length=MAX_YEARS)
    #: What keeping its sites may cost, as a share of each year's stations in the free plan. Where their
    #: number is given, it is a share of the vehicles served and of the points beyond the backstop.
    allowance: Share = 0.015


class NetworkSettings(Frozen):
    """The targets and limits of one network. The defaults are the paper's general roads.

    A mapping by year need not list every year: see ``in_year``.
    """

    gamma: Share = 0.9
    #: In the network's unit of travel, as is the backstop.
    reach: Travel = 15.0
    backstop: Travel | None = 23.0
    specs: Mapping[Year, StationSpec] = Field(_specs((250, 1620, 2160), 5, 12.3), min_length=1)
    #: Vehicles a station. None, or no entry at all, follows the specification.
    capacity: Mapping[Year, Capacity | None] = {}
    #: Stations standing, existing ones included, in place of gamma. None leaves a year to gamma.
    stations: Mapping[Year, StationCount | None] = {}
    #: Money for new stations up to that year, in place of gamma.
    budget_usd: Mapping[Year, Dollars | None] = {}
    #: The paper's flat price, whatever a station's size. A budget buys stations at it.
    station_cost_usd: float = Field(2_250_000.0, ge=1, le=1e12)
    required: Names = ()
    forbidden: Names = ()
    #: When set, this plan is scored and nothing is optimised.
    hand_picked: StationsByYear | None = None
    region_floor: Share | None = None
    look_ahead: bool = False
    #: A year. With look-ahead, minimise discounted investment and not the sum of the years' counts.
    discount_rate: Share | None = None
    #: New stations up to that year, beside the existing and planned ones, in place of gamma.
    add: Mapping[Year, StationCount | None] = {}
    priority: Priority = "backstop"
    stay_close_to: Baseline | None = None

    @property
    def given(self) -> Mapping[int, float | None]:
        """By year: the count, the stations to add or the budget, whichever is set."""
        return self.stations or self.add or self.budget_usd

    def adds_in(self, year: int) -> bool:
        """Whether the year's new stations were asked for by number, and so get a build order."""
        return bool(self.add) and self.hand_picked is None and in_year(self.add, year) is not None

    def budget_in(self, year: int) -> float | None:
        """The dollars for new stations up to the year, if a budget decides their number."""
        return in_year(self.budget_usd, year) if self.budget_usd and self.hand_picked is None else None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        both = sorted(set(self.required) & set(self.forbidden))
        faults = [message("settings.required_and_forbidden", site=site) for site in both]
        if self.stations and self.budget_usd:
            faults.append(message("settings.count_and_budget"))
        if self.add and (self.stations or self.budget_usd):
            faults.append(message("settings.add_and_other"))
        if faults:
            raise InputError(*faults)
        return self


PAPER_NETWORKS: Mapping[NetworkName, NetworkSettings] = {
    "general": NetworkSettings(),
    "expressway": NetworkSettings(reach=50, backstop=66, specs=_specs((250, 500, 500), 5, 12.3)),
    "bus": NetworkSettings(reach=15, backstop=42, specs=_specs((1134, 2646, 3780), 21, 0.78)),
}


class Calibration(Frozen):
    """The constants of the calibrated travel model: minutes = fixed time + pace x straight km.

    The defaults are fitted to Korean navigation services' estimates by ``scripts/fit_travel.py``.
    """

    fixed_min: float = Field(4.99, ge=0, le=120)
    #: For trips that start in one of ``cities``, and anywhere else.
    city_min_per_km: Pace = 1.91
    other_min_per_km: Pace = 1.29
    #: Road km over straight km, for buses, whose limits are in km.
    detour: float = Field(1.4, ge=1, le=10)
    #: Regions. A Korean province may go by any of its names.
    cities: Names = ("Busan", "Daegu", "Daejeon", "Gwangju", "Incheon", "Seoul", "Ulsan")


class Refueling(Frozen):
    """How vehicles use the stations that stand. It changes no plan. docs/stations.md has the sources."""

    #: What one vehicle buys, before any observed sales correct it.
    car_kg_per_day: float = Field(0.4, gt=0, le=1000)
    bus_kg_per_day: float = Field(12.0, gt=0, le=1000)
    #: The minutes that a vehicle is at the dispenser.
    car_fill_min: float = Field(5.0, gt=0, le=240)
    bus_fill_min: float = Field(15.0, gt=0, le=240)
    #: The minutes after that until a dispenser of 25 kg an hour is ready again. A faster one needs fewer.
    car_recovery_min: float = Field(7.0, ge=0, le=240)
    bus_recovery_min: float = Field(35.0, ge=0, le=240)
    #: The standard deviation of those times over their mean: 0 if all are equal, 1 if they are exponential.
    fill_spread: float = Field(0.25, ge=0, le=1)


class PlannedStation(Frozen):
    """A work of an adopted programme: a new station, or the one that stands there at a larger size."""

    site_id: str
    year: Year
    size_kg_per_day: float = Field(gt=0, le=MAX_SIZE_KG)
    serves: Literal["car", "bus", "both"] = "car"


class Investment(Frozen):
    """What a budget should buy on top of the stations that stand. docs/invest.md describes the model."""

    #: The default is 190 billion won (1,900억 원).
    budget_usd: Dollars = 135_714_285.72
    #: When set, the budget is ignored, and the cheapest programme serves this share of each kind of vehicle.
    gamma: Share | None = None
    #: Of the fleet. None is next year in Korea, or an own table's first, or else that after the last adopted.
    year: Year | None = None
    #: The one province or city that plans, or "" for the nation.
    region: str = Field("", max_length=200)
    reach: Travel = 15.0
    #: "auto" is real driving times in Korea. A user's own tables keep the scenario's travel model.
    travel_model: TravelModelName = "auto"
    #: The share of its size that a station can sell.
    operation_rate: float = Field(1.0, gt=0, le=1)
    #: The least shares to serve: of all cars, of all buses, and of each kind in every region.
    car_floor: Share = 0.0
    bus_floor: Share = 0.0
    region_floor: Share = 0.0
    #: By region, in place of ``region_floor``.
    region_floors: Mapping[str, Share] = {}
    #: Sites that must get a work, and sites that must not.
    required: Names = ()
    forbidden: Names = ()
    #: Adopted works. They stand from their year on, and cost nothing more.
    planned: tuple[PlannedStation, ...] = ()

    @property
    def named_regions(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (self.region, *self.region_floors))))

    @property
    def named_sites(self) -> list[str]:
        return list(
            dict.fromkeys((*self.required, *self.forbidden, *(each.site_id for each in self.planned)))
        )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if both := sorted(set(self.required) & set(self.forbidden)):
            raise InputError(*(message("settings.required_and_forbidden", site=site) for site in both))
        return self


def _as_list(value: object) -> object:
    return [value] if isinstance(value, int | float) else () if value is None else value


class Corridors(Frozen):
    """Whether a vehicle can make a trip. docs/corridors.md describes the two models."""

    #: What the Corridors page shows.
    question: Literal["gaps", "trips"] = "gaps"
    #: On Korea's expressways. Trucks have their own trips, and use only stations for heavy vehicles.
    vehicle: Literal["car", "truck"] = "car"

    #: The longest stretch between stations that the fewest added rest areas should leave.
    max_gap_km: float = Field(150.0, ge=0.001, le=MAX_KM)
    #: When set, the limit is ignored, and so many rest areas make the longest stretches as short as they can.
    add_rest_areas: StationCount | None = None

    #: None is ``USUAL_RANGE_KM`` of the vehicle.
    range_km: float | None = Field(None, ge=0.001, le=MAX_KM)
    #: Shorter trips are left out. None is ``SHORTEST_KOREAN_TRIP_KM`` in Korea, and 0 on an own network.
    shortest_trip_km: float | None = Field(None, ge=0, le=MAX_KM)
    #: The goal for the trips is the first of these three that is set. Each has a value for every year, or one
    #: for all: the share to serve, the stations with the existing ones, or the new stations up to that year.
    gamma: Annotated[tuple[Share, ...], BeforeValidator(_as_list)] = Field((), max_length=MAX_YEARS)
    stations: Annotated[tuple[StationCount, ...], BeforeValidator(_as_list)] = Field((), max_length=MAX_YEARS)
    add: Annotated[tuple[StationCount, ...], BeforeValidator(_as_list)] = Field(
        (10,), min_length=1, max_length=MAX_YEARS
    )
    #: Those of the goal's values, where the trips are not by year.
    years: Annotated[tuple[Year, ...], BeforeValidator(_as_list)] = Field((), max_length=MAX_YEARS)

    @property
    def range_in_use_km(self) -> float:
        return self.range_km or USUAL_RANGE_KM[self.vehicle]


class SolverOptions(Frozen):
    """How hard to search."""

    #: For the whole solve, all years and networks.
    time_limit_s: float = Field(30.0, gt=0, le=1e6)
    #: Counted effort in place of the clock, so that a plan repeats. A unit takes a few seconds.
    work: float | None = Field(None, gt=0, le=1e6)
    seed: int = Field(0, ge=0, lt=2**31)
    exact: bool = False

    def share(self, part: float) -> Self:
        """The options with a part of the effort."""
        return self.replace(time_limit_s=part * self.time_limit_s, work=self.work and part * self.work)


class Scenario(Frozen):
    """Every parameter of a study. The default is the paper's."""

    #: The planning years of the Korean networks. A user's own demand table brings its own.
    fleet: Mapping[Year, Fleet] = Field(
        {
            2022: Fleet(cars=65_000, buses=2_000),
            2030: Fleet(cars=810_000, taxis=10_000, trucks=10_000, buses=20_000),
            2040: Fleet(cars=2_750_000, taxis=80_000, trucks=30_000, buses=40_000),
        },
        min_length=1,
        max_length=MAX_YEARS,
    )
    #: Vehicles by year, shared among a user's own points by their weights, in place of the table's own.
    own_fleet: Mapping[Year, Vehicles] = Field({}, max_length=MAX_YEARS)
    #: The networks to plan.
    networks: Mapping[NetworkName, NetworkSettings] = Field(PAPER_NETWORKS, min_length=1)
    #: The share of passenger cars that refuel on expressways: the ratio of equation 18.
    expressway_share: Share = 0.027183
    default_speed_kmh: Speed = 60.0
    #: By province, on Korea's general roads.
    speeds_kmh: Mapping[str, Speed] = {
        "Seoul": 24.0,
        "Ulsan": 35.0,
        **dict.fromkeys(("Busan", "Daegu", "Incheon", "Gwangju", "Daejeon"), 30.0),
    }
    #: Multiplies all demand, on any data.
    demand_factor: Factor = 1.0
    #: Multiplies all speeds, on any data.
    speed_factor: float = Field(1.0, ge=0.1, le=10)
    #: Weights by region that shift demand between regions and leave its total as it is.
    uptake: Mapping[str, Factor] = {}
    travel_model: TravelModelName = "auto"
    calibration: Calibration = Calibration()
    #: Whether Korea's small islands with no bridge may go without a station within the backstop.
    exempt_islands: bool = False
    #: Islands of the bundled list to treat as mainland, by name.
    bridged_islands: tuple[str, ...] = ()
    candidates: Candidates = "list"
    solver: SolverOptions = SolverOptions()
    costs: CostSettings = CostSettings()
    refueling: Refueling = Refueling()
    #: Each is None until it is asked about, which keeps it out of links and files about the paper's plan.
    investment: Investment | None = Field(None, exclude_if=lambda investment: investment is None)
    corridors: Corridors | None = Field(None, exclude_if=lambda corridors: corridors is None)

    def with_network(self, network: NetworkName, **changes: Any) -> Self:
        """A copy with some settings of one network changed."""
        settings = self.networks.get(network) or PAPER_NETWORKS.get(network, NetworkSettings())
        return self.replace(networks={**self.networks, network: settings.replace(**changes)})

    def with_networks(self, **changes: Any) -> Self:
        """A copy with some settings of every network changed."""
        return self.replace(networks={name: each.replace(**changes) for name, each in self.networks.items()})

    def with_costs(self, **changes: Any) -> Self:
        """A copy with some prices changed. It has the same plans."""
        return self.replace(costs=self.costs.replace(**changes))

    def with_investment(self, **changes: Any) -> Self:
        """A copy with some settings of the investment changed. It has the same plans."""
        return self.replace(investment=(self.investment or Investment()).replace(**changes))

    def with_corridors(self, **changes: Any) -> Self:
        """A copy with some settings of the corridors changed. It has the same plans."""
        return self.replace(corridors=(self.corridors or Corridors()).replace(**changes))

    def with_fleet(self, year: int, **vehicles: Any) -> Self:
        """A copy with some kinds of vehicle changed in one of its years."""
        return self.replace(fleet={**self.fleet, year: self.fleet[year].replace(**vehicles)})

    def canonical(self) -> str:
        """Every value, defaults included, as JSON that is the same for equal scenarios."""
        return json.dumps(self.model_dump(mode="json"), sort_keys=True, separators=(",", ":"))
