"""The market of a user's own tables, which say where the cars and the buses are."""

from dataclasses import dataclass

import pandas as pd

from hrscore.analysis.stations.market import (
    KINDS,
    LONGEST_TRIP,
    Market,
    Travel,
    at_real_times,
    decay_for,
    pairs_serving,
)
from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.core.travel import Pairs
from hrscore.models.coverage.demand.network import demand_between, planning_years
from hrscore.scenario import Scenario


@dataclass(frozen=True, eq=False)
class _OwnMarket(Market):
    """A user's own points. Between two of its years, a point's vehicles are interpolated."""

    years: tuple[int, ...]
    #: By kind, year and point.
    demand: dict[str, Floats]

    def fleet(self, year: int) -> dict[str, float]:
        return {kind: float(self._in_year(kind, year).sum()) for kind in KINDS}

    def _vehicles(self, kind: str, year: int, pairs: Pairs) -> Floats:
        return self._in_year(kind, year)

    def _in_year(self, kind: str, year: int) -> Floats:
        return demand_between(self.demand[kind], self.years, year)


def own_market(dataset: Dataset, scenario: Scenario, register: pd.DataFrame) -> Market:
    data, reach = at_real_times(dataset, scenario, "custom")
    decay = decay_for(data.travel.unit, reach)
    sites = pd.Index(data.sites.ids).get_indexer(register["id"])
    pairs = data.travel.within(data.points, data.sites, sites, LONGEST_TRIP * decay)
    pairs = pairs._replace(site=pd.Index(sites).get_indexer(pairs.site))
    kinds = dataset.tables["demand"].get("vehicle", pd.Series("car", range(len(data.points)))).to_numpy()
    return _OwnMarket(
        scenario,
        register,
        data.points,
        Travel(data.travel.unit, decay, reach),
        {kind: pairs_serving(pairs.where(kinds[pairs.point] == kind), register, kind) for kind in KINDS},
        planning_years(dataset, scenario),
        {kind: data.demand * (kinds == kind) for kind in KINDS},
    )
