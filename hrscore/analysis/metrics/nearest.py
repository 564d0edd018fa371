"""What happens if every vehicle goes to its nearest station, and not to the one that the plan gives it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import capacity_in, demand_in, ratio, stations_by_site, sum_by
from hrscore.core.travel import TRAVEL_TOLERANCE
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan


@dataclass(frozen=True, eq=False)
class NearestChoice:
    """A vehicle that finds its nearest station full tries no other."""

    served: int
    share_served: float
    #: A row for each ``site`` with a station, as in ``station_table``: the vehicles that come
    #: (``nearest_load``), their share of its capacity (``nearest_utilisation``), and those ``turned_away``.
    sites: pd.DataFrame

    @property
    def overloaded(self) -> int:
        return int((self.sites["turned_away"] > 0).sum())


def nearest_choice(problem: Problem, plan: Plan) -> NearestChoice:
    """Only stations within reach count. Sites that are equally near share the vehicles by their stations."""
    demand, stations = demand_in(problem, plan.year), stations_by_site(problem, plan)
    site = np.flatnonzero(stations)
    pairs = problem.pairs_within(problem.reach, site)
    least = np.full(len(demand), np.inf)
    np.minimum.at(least, pairs.point, pairs.cost)
    pairs = pairs.where(pairs.cost <= least[pairs.point] * (1 + TRAVEL_TOLERANCE))
    pairs = pairs.where(np.lexsort((pairs.site, pairs.point)))

    # Rounding the running total keeps the vehicles whole, and loses none.
    weight, vehicles = stations[pairs.site], demand[pairs.point]
    so_far = pd.Series(weight).groupby(pairs.point).cumsum().to_numpy()
    whole = sum_by(pairs.point, weight, len(demand))[pairs.point]
    sent = vehicles * so_far // whole - vehicles * (so_far - weight) // whole

    load = sum_by(pairs.site, sent, len(stations))[site]
    capacity = (stations * capacity_in(problem, plan.year))[site]
    served = int(np.minimum(load, capacity).sum())
    table = {
        "site": site,
        "nearest_load": load,
        "nearest_utilisation": ratio(load, capacity),
        "turned_away": np.maximum(load - capacity, 0),
    }
    return NearestChoice(served, float(ratio(served, demand.sum(), of_nothing=1.0)), pd.DataFrame(table))
