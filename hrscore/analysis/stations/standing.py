"""The standing network in one year: its stations, who is served, and how far to trust the model."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import ratio
from hrscore.analysis.stations.back_test import BackTest, back_test
from hrscore.analysis.stations.korean_market import korean_market
from hrscore.analysis.stations.market import KINDS, Market
from hrscore.analysis.stations.own_market import own_market
from hrscore.analysis.stations.sales import Estimate, Sales
from hrscore.analysis.stations.waits import if_it_fails, peak_hour
from hrscore.core.arrays import Floats
from hrscore.core.cost_settings import CostSettings
from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.core.travel import Pairs
from hrscore.errors import InputError
from hrscore.inputs.columns.equipment import RATED_HOURS
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.register.stations import register_of, sales_of
from hrscore.models.coverage.demand.example import EXAMPLE_YEAR, example_register, needs_example
from hrscore.models.coverage.demand.fleet import FIRST_YEAR
from hrscore.models.coverage.demand.network import planning_years
from hrscore.models.coverage.demand.policy import TODAY, starts_today
from hrscore.models.flows import FlowNetwork, MaxFlow
from hrscore.scenario import Scenario

_GRAMS = 1000
_LAST_YEAR = 9999


class Served(NamedTuple):
    vehicles: int
    served: int


@dataclass(frozen=True, eq=False)
class StandingNetwork:
    """Each figure is worked out when it is first read. None depends on a price but the ``table``'s losses."""

    year: int
    sales: Sales
    #: Whether the stations are those of the paper's plan, for want of a list.
    is_example: bool

    @property
    def market(self) -> Market:
        return self.sales.market

    @cached_property
    def back_test(self) -> BackTest:
        return back_test(self.sales)

    def table(self, costs: CostSettings) -> pd.DataFrame:
        """A row for each open station, indexed as the register is. docs/stations.md has the columns.

        ``ranked_usd`` is the shortfall where it may be compared with others, and NaN elsewhere.
        """
        table = self.sold.join(self._waits)
        ends = {"shortfall_usd": "kg_per_day", "shortfall_low_usd": "kg_high", "shortfall_high_usd": "kg_low"}
        table = table.assign(
            **{name: costs.shortfall_usd(table["stations"], table[kg]) for name, kg in ends.items()}
        )
        may_rank = (table["basis"] == "observed") | self.back_test.beats_constants
        ranked = table["shortfall_usd"].where(may_rank)
        rank = ranked.where(ranked > 0).rank(method="min", ascending=False)
        return table.assign(ranked_usd=ranked, loss_rank=rank.astype("Int64"))

    @cached_property
    def out_of_reach(self) -> Floats:
        return self.market.out_of_reach(self.year)

    @cached_property
    def sold(self) -> pd.DataFrame:
        """The open stations with their sales, which end where a station can dispense no more."""
        register, asked, sales = self._register, self._asked, self.sales
        # An assumed size must not cut sales that the station could make by staying open all day.
        hours = np.where(register["assumed"].str.contains("size"), 24, RATED_HOURS)
        most = np.maximum(
            register["size_kg_per_day"] * hours / RATED_HOURS, sales.sold.sum(axis=0)
        ).to_numpy()
        total = np.minimum(asked.kg.sum(axis=0), most)
        cars, buses = asked.kg * ratio(total, asked.kg.sum(axis=0))
        table = register.rename(columns={"id": "site_id"}).assign(
            car_kg_per_day=cars,
            bus_kg_per_day=buses,
            kg_per_day=total,
            kg_low=np.minimum(asked.low, most),
            kg_high=np.minimum(asked.high, most),
            basis=np.where(sales.is_observed, "observed", "modelled"),
            sales_year=pd.Series(sales.years, dtype="Int64").where(sales.is_observed),
            observed_kg_per_day=np.where(sales.is_observed, sales.sold.sum(axis=0), np.nan),
            turned_away_kg_per_day=asked.kg.sum(axis=0) - total,
        )
        return table[self.market.is_open(self.year)]

    @cached_property
    def served(self) -> dict[str, Served]:
        """By kind: the most vehicles that the stations' sizes can serve within reach. Buses come first."""
        market, kg = self.market, self.sales.kg_per_vehicle
        room = np.round(self._register["size_kg_per_day"].to_numpy() * _GRAMS).astype(np.int64)
        demand, pairs, found, before = np.zeros(0, np.int64), list[Pairs](), {}, 0
        for kind, grams in zip(KINDS[::-1], kg[::-1] * _GRAMS, strict=True):
            drivers = market.drivers(kind, self.year)
            near = market.within_reach(drivers)
            pairs.append(near._replace(point=near.point + len(demand)))
            demand = np.append(demand, np.round(drivers.vehicles * grams).astype(np.int64))
            # A maximum flow can be grown from any smaller one, so what cars add takes nothing from buses.
            flow = MaxFlow(FlowNetwork(demand, room, Pairs.joined(pairs))).served
            vehicles = round(market.fleet(self.year)[kind])
            found[kind], before = Served(vehicles, min(round((flow - before) / grams), vehicles)), flow
        return {kind: found[kind] for kind in KINDS}

    @cached_property
    def _register(self) -> pd.DataFrame:
        """A station that has sold more than its assumed size is at least as large as that."""
        register = self.market.register
        disproved = register["assumed"].str.contains("size") * np.ceil(self.sales.sold.sum(axis=0))
        return register.assign(size_kg_per_day=np.maximum(register["size_kg_per_day"], disproved))

    @cached_property
    def _asked(self) -> Estimate:
        return self.sales.estimate(self.year)

    @cached_property
    def _waits(self) -> pd.DataFrame:
        kg: Floats = self._asked.kg
        now, then = (peak_hour(self._register, kg, self.market.scenario.refueling, more) for more in (0, 1))
        waits = {
            "peak_wait_min": now.wait_min,
            "peak_use": now.use,
            "saved_min": now.wait_min - then.wait_min,
        }
        return pd.DataFrame(waits).join(if_it_fails(self.market, self._register, kg, self.year))


#: Each dataset's last few networks, so that a change of price or page works nothing out again.
_recent: WeakKeyDictionary[Dataset, dict[tuple[str, int], StandingNetwork]] = WeakKeyDictionary()
_MOST_RECENT = 2


def standing_network(dataset: Dataset, scenario: Scenario, year: int | None = None) -> StandingNetwork:
    """The data's stations in a year, by default today. Korean data with no list gives the example."""
    is_example = needs_example(dataset)
    if is_example:
        if year not in (None, EXAMPLE_YEAR):
            raise InputError(message("stations.example_year", year=EXAMPLE_YEAR))
        dataset, scenario, year = bundled_dataset(), Scenario(refueling=scenario.refueling), EXAMPLE_YEAR
    year = today_in(dataset, scenario) if year is None else year
    if not (first := 1 if dataset.is_own else FIRST_YEAR) <= year <= _LAST_YEAR:
        raise InputError(message("stations.no_such_year", year=year, first=first))
    reaches = {name: {"reach": settings.reach} for name, settings in scenario.networks.items()}
    scenario = scenario.replace(networks=reaches, costs={}, solver={}, investment=None)
    recent, key = _recent.get(dataset, {}), (scenario.canonical(), year)
    network = recent.get(key) or _worked_out(dataset, scenario, year, is_example)
    # A new dictionary, since other visitors' threads may be reading the old one.
    others = [(each, its) for each, its in recent.items() if each != key]
    _recent[dataset] = dict([*others, (key, network)][-_MOST_RECENT:])
    return network


def today_in(dataset: Dataset, scenario: Scenario) -> int:
    """The first planning year, unless a Korean scenario starts in the past or the future."""
    return planning_years(dataset, scenario)[0] if dataset.is_own or starts_today(scenario) else TODAY


def _worked_out(dataset: Dataset, scenario: Scenario, year: int, is_example: bool) -> StandingNetwork:
    register, observed = example_register() if is_example else register_of(dataset), sales_of(dataset)
    # A station that has sold hydrogen was open, whatever year a list gives.
    first_sale = register["id"].map(observed.groupby("id")["year"].min())
    register = register.assign(opened=np.fmin(register["opened"], first_sale.astype(float)).astype("int64"))
    if not (register["opened"] <= year).any():
        raise InputError(
            message("today.none_in_table" if dataset.is_own else "stations.none_open", year=year)
        )
    if dataset.is_own:
        market = own_market(dataset, scenario, register)
    else:
        market = korean_market(dataset, scenario, register, as_planned=is_example)
    return StandingNetwork(year, Sales.of(market, observed, year), is_example)
