"""A whole network's figures and costs, year by year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import capacity_in, demand_in, ratio, stations_by_site
from hrscore.core.arrays import Ints
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan


@dataclass(frozen=True)
class KeyFigures:
    year: int
    stations: int
    #: Sites that have a station, and demand points.
    sites: int
    points: int
    vehicles: int
    served: int
    unserved: int
    share_served: float
    travel_total: float
    mean_travel: float
    #: Vehicles served, as a share of what all stations could serve.
    utilisation: float


def key_figures(problem: Problem, plan: Plan) -> KeyFigures:
    vehicles = int(demand_in(problem, plan.year).sum())
    room = stations_by_site(problem, plan) @ capacity_in(problem, plan.year).astype(float)
    return KeyFigures(
        year=plan.year,
        stations=plan.station_count,
        sites=sum(count > 0 for count in plan.stations.values()),
        points=len(problem.points),
        vehicles=vehicles,
        served=plan.served,
        unserved=vehicles - plan.served,
        share_served=float(ratio(plan.served, vehicles, of_nothing=1.0)),
        travel_total=plan.travel_total,
        mean_travel=float(ratio(plan.travel_total, plan.served)),
        utilisation=float(ratio(plan.served, room)),
    )


def new_stations(problem: Problem, plans: Sequence[Plan]) -> Ints:
    """By year: the stations that the plan builds in the period up to it."""
    return np.diff([plan.station_count for plan in plans] - problem.existing_counts, prepend=0)


def investment(problem: Problem, plans: Sequence[Plan], station_cost_usd: float) -> pd.DataFrame:
    """The money spent in the period up to each year. Existing and planned stations cost nothing.

    ``cost_per_vehicle_usd`` is all the money spent so far over the vehicles served in that year.
    """
    stations = np.array([plan.station_count for plan in plans], np.int64)
    served = np.array([plan.served for plan in plans], np.int64)
    new = new_stations(problem, plans)
    spent = new * float(station_cost_usd)
    return pd.DataFrame(
        {
            "year": [plan.year for plan in plans],
            "stations": stations,
            "new_stations": new,
            "investment_usd": spent,
            "cumulative_usd": spent.cumsum(),
            "served": served,
            "cost_per_vehicle_usd": ratio(spent.cumsum(), served),
        }
    )
