"""Each station's sales: observed ones grown with the fleet, and for the rest the model, corrected by those.

Arrays of kg a day have a row for each of ``KINDS`` and a column for each station of the register.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import ratio
from hrscore.analysis.stations.market import KINDS, Market
from hrscore.core.arrays import Floats, Ints

#: The mean kg of a car's fill and of a heavy vehicle's, in the Korea Gas Technology Corporation's sales.
FILL_KG = np.array([3.9, 16.0])
#: A station's latest year stands alone if it has this many days. With fewer, earlier years are added.
_ENOUGH_DAYS = 60
#: By kind: the factors on modelled sales that give the two ends of an 80% range.
LOW_SALES, HIGH_SALES = np.array([[0.4], [0.15]]), np.array([[3.0], [2.5]])
#: The same for observed sales that were grown for one year, in both directions.
_DRIFT_A_YEAR = 1.4


@dataclass(frozen=True, eq=False)
class Estimate:
    kg: Floats
    #: By station: the ends of the 80% range of all its sales.
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Sales:
    """The market with the sales that were observed up to a year."""

    market: Market
    #: By station: the year of its latest sales, or 0 if it has none.
    years: Ints
    #: What each sold in that year, and what the uncorrected model gives for it. Both are 0 with no sales.
    sold: Floats
    expected: Floats

    @classmethod
    def of(cls, market: Market, observed: pd.DataFrame, year: int) -> "Sales":
        """``observed`` is by station and year, as ``sales_of`` gives it."""
        latest = _latest(observed[observed["year"] <= year]).reindex(market.register["id"])
        years = latest["year"].fillna(0).to_numpy(np.int64)
        expected = np.zeros((len(KINDS), len(years)))
        for each in np.unique(years[years > 0]).tolist():
            expected[:, years == each] = _uncorrected(market, each)[:, years == each]
        # The fills tell cars from buses. Without them the model does, or else what the station serves.
        fills = latest[["car_fills", "heavy_fills"]].to_numpy(float).T * FILL_KG[:, None]
        serves = np.array([market.register["serves"] != other for other in KINDS[::-1]], float)
        parts = np.where(fills.sum(axis=0) > 0, fills, np.where(expected.any(axis=0), expected, serves))
        kg = (latest["kg"] / latest["days"]).fillna(0).to_numpy(float)
        return cls(market, years, kg * parts / parts.sum(axis=0), expected)

    @property
    def is_observed(self) -> np.ndarray:
        return self.years > 0

    @property
    def kg_per_vehicle(self) -> Floats:
        """By kind: the kg a day of one vehicle, as the observed sales correct it."""
        return _assumed_kg(self.market) * self._level(leave_out=False)[:, 0]

    def estimate(self, year: int) -> Estimate:
        modelled, grown = self.modelled(year), self.sold.copy()
        for since in np.unique(self.years[self.is_observed]).tolist():
            grown[:, self.years == since] *= [[self.market.growth(kind, since, year)] for kind in KINDS]
        drift, total = _DRIFT_A_YEAR ** np.sqrt(year - self.years), grown.sum(axis=0)
        return Estimate(
            np.where(self.is_observed, grown, modelled.kg),
            np.where(self.is_observed, total / drift, modelled.low),
            np.where(self.is_observed, total * drift, modelled.high),
        )

    def modelled(self, year: int, *, leave_out: bool = False) -> Estimate:
        """The model, corrected by the observed sales. With ``leave_out``, each station ignores its own.

        A station's correction is the ratio of observed to modelled sales at its neighbours: those to which
        its drivers would go otherwise. One mean station that sells at the common level is added to them.
        """
        kg, level = _uncorrected(self.market, year), self._level(leave_out=leave_out)
        for row, kind in enumerate(KINDS if self.is_observed.any() else ()):
            drivers, usual = self.market.drivers(kind, year), self._mean_station[row]
            sold, expected = (ratio(drivers.moves @ each[row], drivers.customers) for each in self._evidence)
            kg[row] *= ratio(sold + usual * level[row], expected + usual, of_nothing=1.0)
        return Estimate(kg, (kg * LOW_SALES).sum(axis=0), (kg * HIGH_SALES).sum(axis=0))

    def _level(self, *, leave_out: bool) -> Floats:
        """By kind: the factor on a vehicle's kg. The assumption weighs as much as all stations would."""
        sold, expected = (each.sum(axis=1, keepdims=True) - leave_out * each for each in self._evidence)
        whole = self._latest_year.sum(axis=1, keepdims=True)
        return ratio(sold + whole, expected + whole, of_nothing=1.0)

    @property
    def _evidence(self) -> tuple[Floats, Floats]:
        """Sales to a kind that the list says is not served there correct nothing."""
        return self.sold * (self.expected > 0), self.expected

    @property
    def _mean_station(self) -> Floats:
        return ratio(self._latest_year.sum(axis=1), (self._latest_year > 0).sum(axis=1))

    @cached_property
    def _latest_year(self) -> Floats:
        return _uncorrected(self.market, int(self.years.max())) if self.is_observed.any() else self.expected


def _assumed_kg(market: Market) -> Floats:
    settings = market.scenario.refueling
    return np.array([settings.car_kg_per_day, settings.bus_kg_per_day])


def _uncorrected(market: Market, year: int) -> Floats:
    return np.array([market.customers(kind, year) for kind in KINDS]) * _assumed_kg(market)[:, None]


def _latest(observed: pd.DataFrame) -> pd.DataFrame:
    """By station: its latest year, with the sums of as many years as give enough days."""
    rows = observed.sort_values("year", ascending=False)
    by_station = rows[rows.groupby("id")["days"].cumsum() - rows["days"] < _ENOUGH_DAYS].groupby("id")
    return by_station.sum().assign(year=by_station["year"].max())
