"""Where the cars and buses are in any year, and how far they are from the stations of the register."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from hrscore.analysis.stations.choice import Contracted, Drivers
from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.core.places import Places
from hrscore.core.travel import TRAVEL_TOLERANCE, Pairs
from hrscore.models.coverage.demand.network import Network, network_data
from hrscore.models.coverage.demand.travel import has_own_travel
from hrscore.scenario import NetworkName, NetworkSettings, Scenario

KINDS = ("car", "bus")
#: A station that is this many minutes farther away is e times less attractive.
DECAY_MIN = 5.0
#: Nobody drives more than this many decays to refuel: an hour.
LONGEST_TRIP = 12
#: Longer opening hours than these bring no more drivers.
_WAKING_HOURS = 16


class Travel(NamedTuple):
    unit: str
    decay: float
    #: A vehicle counts as served only within this of its station.
    reach: float


@dataclass(frozen=True, eq=False)
class Market:
    """What Korean data and own tables share. ``korean_market`` and ``own_market`` make one."""

    scenario: Scenario
    register: pd.DataFrame
    #: The demand points. Korea's buses have none of them, but stand at the stations.
    points: Places
    travel: Travel
    #: By kind of vehicle: from its points to the stations that serve it.
    pairs: dict[str, Pairs]

    def is_open(self, year: int) -> np.ndarray:
        return self.register["opened"].to_numpy() <= year

    def drivers(self, kind: str, year: int) -> Drivers:
        pairs = self.pairs[kind].where(self.is_open(year)[self.pairs[kind].site])
        return Drivers(
            self._vehicles(kind, year, pairs), pairs, attraction_of(self.register), self.travel.decay
        )

    def within_reach(self, drivers: Drivers) -> Pairs:
        return drivers.pairs.where(drivers.pairs.cost <= self.travel.reach * (1 + TRAVEL_TOLERANCE))

    def out_of_reach(self, year: int) -> Floats:
        """By demand point: the vehicles that have no station within reach."""
        vehicles = np.zeros(len(self.points))
        for drivers in (self.drivers(kind, year) for kind in KINDS):
            if not isinstance(drivers, Contracted):
                vehicles += drivers.vehicles * ~np.isin(
                    np.arange(len(vehicles)), self.within_reach(drivers).point
                )
        return vehicles

    def customers(self, kind: str, year: int) -> Floats:
        """By station: the vehicles whose hydrogen it sells."""
        return self.drivers(kind, year).customers

    def growth(self, kind: str, since: int, year: int) -> float:
        """The factor by which a station's sales have grown with the fleet."""
        before = self.fleet(since)[kind]
        return self.fleet(year)[kind] / before if before else 1.0

    @abstractmethod
    def fleet(self, year: int) -> dict[str, float]:
        """All vehicles by kind, with those that are out of every station's way."""

    @abstractmethod
    def _vehicles(self, kind: str, year: int, pairs: Pairs) -> Floats:
        """By demand point. ``pairs`` lead to the stations that are open."""


def attraction_of(stations: pd.DataFrame) -> Floats:
    """Dispensers x hours. Each kind has half of a shared station's dispensers."""
    dispensers = stations["dispensers"].to_numpy(float)
    return np.where(stations["serves"] == "both", np.maximum(dispensers / 2, 1), dispensers) * busy_hours(
        stations
    )


def decay_for(unit: str, reach: float) -> float:
    """In any unit but minutes, the decay is to the reach as it is in the paper's minutes."""
    decay = DECAY_MIN if unit == "min" else DECAY_MIN * (reach or 1) / NetworkSettings().reach
    return max(decay, reach / LONGEST_TRIP)


def busy_hours(stations: pd.DataFrame) -> Floats:
    """The opening hours in which drivers come."""
    return np.minimum(stations["hours"].to_numpy(), _WAKING_HOURS)


def pairs_serving(pairs: Pairs, register: pd.DataFrame, kind: str) -> Pairs:
    return pairs.where(register["serves"].isin([kind, "both"]).to_numpy()[pairs.site])


def at_real_times(dataset: Dataset, scenario: Scenario, network: NetworkName) -> tuple[Network, float]:
    """A network's data and its reach. Travel is the data's own table or roads, or else calibrated."""
    is_routed = scenario.travel_model == "auto" and has_own_travel(dataset, network)
    asked = scenario.replace(travel_model="auto" if is_routed else "calibrated")
    return network_data(dataset, asked, network), scenario.networks.get(network, NetworkSettings()).reach
