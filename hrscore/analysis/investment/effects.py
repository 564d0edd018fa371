"""What each work does to the yearly subsidy and to peak waits, by the model of the stations that stand.

Drivers choose among the stations as on the Today page. Each figure is worked out three times: with sales as
modelled, and with those of every station as low and as high as the ends of one station's range.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hrscore.analysis.stations.choice import Drivers
from hrscore.analysis.stations.market import LONGEST_TRIP, attraction_of, decay_for, pairs_serving
from hrscore.analysis.stations.sales import HIGH_SALES, LOW_SALES
from hrscore.analysis.stations.waits import peak_hour
from hrscore.core.arrays import Floats
from hrscore.inputs.register.stations import completed
from hrscore.models.investment.build import in_region
from hrscore.models.investment.problem import KINDS, InvestmentProblem, Work
from hrscore.models.investment.starting_point import StartingPoint
from hrscore.scenario import Investment, Scenario

#: By case and kind: the factor on sales.
_CASES = np.array([np.ones_like(LOW_SALES), LOW_SALES, HIGH_SALES])
_EQUIPMENT = ["size_kg_per_day", "serves", "dispensers", "hours", "stations"]


def effects(
    start: StartingPoint, problem: InvestmentProblem, scenario: Scenario, works: Sequence[Work]
) -> tuple[pd.DataFrame, Floats]:
    """A row for each work, on top of those before it; and by case, the change in subsidy from them all.

    The wait is that at the work's own station or, for a new one, at the station that it relieves most.
    """
    built = np.array([problem.sites.index[work.site_id] for work in works], np.int64)
    sites = np.union1d(np.flatnonzero(problem.standing_kg), built)
    rows = np.searchsorted(sites, built)
    before, after = _stations(start.standing.iloc[sites].reset_index(drop=True), rows, works)
    is_own = in_region(problem.sites, (scenario.investment or Investment()).region)[sites]
    decay = decay_for(problem.travel.unit, problem.reach)
    pairs = problem.travel.within(problem.points, problem.sites, sites, LONGEST_TRIP * decay)
    pairs = pairs._replace(site=np.searchsorted(sites, pairs.site)).where(problem.demand[pairs.point] > 0)
    by_kind = {name: pairs.where(problem.kind[pairs.point] == kind) for name, kind in KINDS.items()}

    def asked_of(stations: pd.DataFrame) -> Floats:
        """By case, kind and station: kg a day."""
        kg, attraction = problem.demand.astype(float) * problem.unit_kg, attraction_of(stations)
        choosing = (
            Drivers(kg, pairs_serving(own, stations, name), attraction, decay)
            for name, own in by_kind.items()
        )
        return _CASES * np.array([drivers.customers for drivers in choosing])

    def subsidy_of(stations: pd.DataFrame, asked: Floats) -> Floats:
        sold = np.minimum(asked.sum(axis=1), stations["size_kg_per_day"].to_numpy() * problem.operation_rate)
        return (scenario.costs.shortfall_usd(stations["stations"].to_numpy(), sold) * is_own).sum(axis=1)

    stations, asked = before, asked_of(before)
    subsidies, watched, loads = [subsidy_of(stations, asked)], list[int](), []
    for rank, row in enumerate(rows.tolist(), 1):
        was = stations, asked
        stations = after.where(pd.Series(np.isin(np.arange(len(sites)), rows[:rank])), before, axis=0)
        asked = asked_of(stations)
        subsidies.append(subsidy_of(stations, asked))
        relief = (was[1] - asked)[0].sum(axis=0) * is_own
        watched.append(row if works[rank - 1].from_kg_per_day or relief.max() < 1 else int(relief.argmax()))
        loads += [(table.iloc[watched[-1]], kg[:, :, watched[-1]]) for table, kg in (was, (stations, asked))]
    waits = _waits(loads, scenario)
    table = pd.DataFrame(
        {
            **_with_range("subsidy_change", "usd", np.diff(subsidies, axis=0)),
            "wait_site": sites[watched],
            **_with_range("wait_change", "min", waits[1::2] - waits[::2]),
        }
    )
    return table, subsidies[-1] - subsidies[0]


def _stations(
    standing: pd.DataFrame, rows: np.ndarray, works: Sequence[Work]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The sites' equipment before and after the works. Dispensers that are not known follow from the size."""
    grown = standing.copy()
    grown.loc[rows, "size_kg_per_day"] = np.array([work.size_kg_per_day for work in works])
    grown.loc[rows, "serves"] = pd.array([work.serves for work in works], "str")
    grown.loc[rows, "dispensers"] = np.nan
    before, after = (
        completed(each.assign(existing=each["stations"].fillna(1)))[_EQUIPMENT] for each in (standing, grown)
    )
    stands = standing["size_kg_per_day"] > 0
    before = before.assign(serves=before["serves"].where(stands, ""), stations=before["stations"] * stands)
    return before, after.assign(dispensers=np.maximum(after["dispensers"], before["dispensers"]))


def _waits(loads: list[tuple[pd.Series, Floats]], scenario: Scenario) -> Floats:
    """By load and case. A load is a station with its kg by case and kind. It is NaN where none stands."""
    if not loads:
        return np.zeros((0, len(_CASES)))
    stations, kg = pd.DataFrame([station for station, _ in loads]), np.array([kg for _, kg in loads])
    stations["size_kg_per_day"] = stations["size_kg_per_day"].where(stations["stations"] > 0)
    waits = [peak_hour(stations, kg[:, case].T, scenario.refueling).wait_min for case in range(len(_CASES))]
    return np.transpose(waits)


def _with_range(name: str, unit: str, by_case: Floats) -> dict[str, Floats]:
    ends = {"": by_case[:, 0], "_low": by_case.min(axis=1), "_high": by_case.max(axis=1)}
    return {f"{name}{end}_{unit}": values for end, values in ends.items()}
