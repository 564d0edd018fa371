"""The market of Korean data, with what is assumed of where its cars and buses are."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import ratio
from hrscore.analysis.stations.choice import Contracted, Drivers
from hrscore.analysis.stations.market import (
    DECAY_MIN,
    LONGEST_TRIP,
    Market,
    Travel,
    at_real_times,
    pairs_serving,
)
from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.core.places import Places
from hrscore.core.travel import Pairs, RoadTable, TravelModel
from hrscore.geography.places import as_places
from hrscore.inputs.columns.equipment import RATED_HOURS
from hrscore.inputs.register.stations import CAR_KG_PER_HOUR
from hrscore.models.coverage.demand.fleet import korean_fleet
from hrscore.models.coverage.demand.network import Network
from hrscore.models.coverage.demand.travel import calibrated_minutes
from hrscore.scenario import MAX_VEHICLES, Fleet, Scenario

#: Owners are taken to be e times rarer this many minutes farther from the nearest station.
_THINNING_MIN = 15.0
#: This share of cars' hydrogen is taken to be bought away from home, equally at all stations.
_AWAY_FROM_HOME = 0.3
#: A list is taken for the whole country's if this share of the cars can drive to one of its stations.
_NATIONAL = 0.9


@dataclass(frozen=True, eq=False)
class _KoreanMarket(Market):
    """Cars are in Korea's areas. Buses are at the stations that serve them, as no public file has depots."""

    #: By area: its share of the cars, and the number of its province or of its counted municipality.
    car_shares: Floats
    groups: np.ndarray
    #: The share of the nation's buses that the list's stations fill. A province's list has only its own.
    bus_share: float
    as_planned: bool

    def drivers(self, kind: str, year: int) -> Drivers:
        free = super().drivers(kind, year)
        return free if kind == "car" else Contracted(free.vehicles, free.pairs, free.attraction, free.decay)

    def customers(self, kind: str, year: int) -> Floats:
        local = super().customers(kind, year)
        serving = self.is_open(year) & (self.register["serves"] != "bus").to_numpy()
        if kind == "bus" or not serving.any():
            return local
        return (1 - _AWAY_FROM_HOME) * local + _AWAY_FROM_HOME * serving * local.sum() / serving.sum()

    def growth(self, kind: str, since: int, year: int) -> float:
        """New buses go to the stations that are built for them, so their growth is net of those."""
        before, after = (self._room_for_buses(each).sum() for each in (since, year))
        return super().growth(kind, since, year) * (before / after if kind == "bus" and before else 1)

    def fleet(self, year: int) -> dict[str, float]:
        return korean_fleet(self.scenario, year, as_planned=self.as_planned)

    def _vehicles(self, kind: str, year: int, pairs: Pairs) -> Floats:
        if kind == "car":
            return self.fleet(year)[kind] * self._cars(pairs)
        room = self._room_for_buses(year)
        return self.fleet(year)[kind] * self.bus_share * room / (room.sum() or 1)

    def _cars(self, pairs: Pairs) -> Floats:
        """People buy a hydrogen car where they can refuel it, so a group's cars lean towards its stations."""
        nearest = np.full(len(self.car_shares), np.inf)
        np.minimum.at(nearest, pairs.point, pairs.cost)
        can_refuel, thinned = np.isfinite(nearest), self.car_shares * np.exp(-nearest / _THINNING_MIN)
        before, after = (
            np.bincount(self.groups, each)[self.groups] for each in (self.car_shares * can_refuel, thinned)
        )
        return np.divide(thinned * before, after, out=self.car_shares.copy(), where=thinned > 0)

    def _room_for_buses(self, year: int) -> Floats:
        """By station: its size, less one dispenser for cars where it is shared, but at least a tenth."""
        serves, size = self.register["serves"].to_numpy(), self.register["size_kg_per_day"].to_numpy()
        room = np.maximum(size - (serves == "both") * CAR_KG_PER_HOUR * RATED_HOURS, size / 10)
        return room * (serves != "car") * self.is_open(year)


def korean_market(
    dataset: Dataset, scenario: Scenario, register: pd.DataFrame, *, as_planned: bool
) -> Market:
    """``as_planned`` takes a past year's fleet from the scenario, and not from what was reported."""
    # So many cars that rounding them to whole ones leaves the shares as they are.
    many = scenario.replace(fleet={1: Fleet(cars=MAX_VEHICLES)}, demand_factor=1)
    data, reach = at_real_times(dataset, many, "general")
    stations, limit = as_places(register), LONGEST_TRIP * DECAY_MIN

    def to_stations(points: Places) -> Pairs:
        model: TravelModel = calibrated_minutes(scenario, points, stations)
        return model.within(points, stations, np.arange(len(stations)), limit)

    from_areas = _on_roads(to_stations(data.points), data, register)
    pairs = {
        "car": pairs_serving(from_areas, register, "car"),
        "bus": pairs_serving(to_stations(stations), register, "bus"),
    }
    counted = dataset.tables.get("hydrogen", pd.DataFrame(columns=["region", "municipality"]))
    by_town = set(counted["region"][counted["municipality"] != ""])
    homes = zip(data.points.regions, data.points.municipalities, strict=True)
    groups = pd.factorize(np.array([region + town * (region in by_town) for region, town in homes]))[0]
    shares = data.demand[0] / data.demand[0].sum()
    bus_share = min(shares[np.unique(from_areas.point)].sum() / _NATIONAL, 1)
    if bus_share == 1 and not (as_planned or scenario.uptake or len(counted)):
        shares = _towards_stations(shares, data.points, register)
    travel = Travel("min", DECAY_MIN, reach)
    return _KoreanMarket(
        scenario, register, data.points, travel, pairs, shares, groups, bus_share, as_planned
    )


def _towards_stations(shares: Floats, areas: Places, register: pd.DataFrame) -> Floats:
    """The areas' shares of the cars, where no table counts them and the list is the whole country's.

    The provinces that paid for hydrogen cars built stations too. So a province gets the mean of its share by
    the paper's equation 17 and its share of the stations for cars.
    """
    regions, stations = pd.Series(areas.regions), register.query("serves != 'bus'")
    estimated = pd.Series(shares).groupby(regions).transform("sum")
    by_stations = regions.map(stations["region"].value_counts(normalize=True)).fillna(0)
    leaning = shares * (1 + ratio(by_stations, estimated))
    return leaning / leaning.sum()


def _on_roads(estimated: Pairs, data: Network, register: pd.DataFrame) -> Pairs:
    """The pairs with routed times where the data has them: to the stations of general roads."""
    if not isinstance(roads := data.travel, RoadTable):
        return estimated
    site = pd.Index(data.sites.ids).get_indexer(register["id"])[estimated.site]
    routed = roads.costs(data.points, data.sites, estimated.point, site.clip(0))
    routed = np.where(np.isfinite(routed), routed, np.maximum(estimated.cost, roads.complete_to))
    return estimated._replace(cost=np.where(site >= 0, routed, estimated.cost))
