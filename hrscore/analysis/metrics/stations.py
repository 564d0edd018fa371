"""Each station's age and load, who drives to it, and how far."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import (
    capacity_in,
    demand_in,
    flows_of,
    ratio,
    site_columns,
    stations_by_site,
    sum_by,
)
from hrscore.core.travel import TRAVEL_TOLERANCE
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan


def station_table(problem: Problem, plans: Sequence[Plan], year: int, kg: float = 0.0) -> pd.DataFrame:
    """One row for each site that has a station in a year, given all the network's plans.

    ``stations`` are ``existing`` (whatever the plan), ``earlier`` or ``new`` (in this year), and
    ``status`` is the newest of these. ``built`` is the first year in which the plan builds at the
    site, or 0. ``capacity`` and ``load`` are vehicles, and ``kg`` is one vehicle's hydrogen a day.
    """
    so_far = [plan for plan in plans if plan.year <= year]
    standing = np.array([stations_by_site(problem, plan) for plan in so_far])
    site = np.flatnonzero(standing[-1])
    given = np.array([problem.existing_in(position) for position in range(len(so_far))])
    built = np.pad((standing - given)[:, site], ((1, 0), (0, 0)))
    existing, stations = given[-1, site], standing[-1, site]
    earlier, new = built[-2], built[-1] - built[-2]
    years = np.array([0, *(plan.year for plan in so_far)])

    flows, length = flows_of(problem, so_far[-1]), len(problem.sites)
    load = sum_by(flows.site, flows.vehicles, length)[site]
    capacity = stations * capacity_in(problem, year)[site]
    return pd.DataFrame(
        {
            "site": site,
            **site_columns(problem, site),
            "stations": stations,
            "existing": existing,
            "earlier": earlier,
            "new": new,
            "status": np.select([new > 0, earlier > 0], ["new", "earlier"], "existing"),
            "built": years[np.argmax(built > 0, axis=0)],
            "capacity": capacity,
            "load": load,
            "utilisation": ratio(load, capacity),
            "mean_travel": ratio(sum_by(flows.site, flows.vehicles * flows.travel, length)[site], load),
            "areas": np.bincount(flows.site, minlength=length)[site],
            "kg_per_day": load * float(kg),
        }
    )


def flow_table(problem: Problem, plan: Plan) -> pd.DataFrame:
    """One row for each point and site between which vehicles drive. ``travel`` is for one vehicle."""
    flows = flows_of(problem, plan)
    return pd.DataFrame(
        {
            "point": flows.point,
            "site": flows.site,
            "point_id": np.array(problem.points.ids, object)[flows.point],
            "site_id": np.array(problem.sites.ids, object)[flows.site],
            "vehicles": flows.vehicles,
            "travel": flows.travel,
            "point_lat": problem.points.lat[flows.point],
            "point_lon": problem.points.lon[flows.point],
            "site_lat": problem.sites.lat[flows.site],
            "site_lon": problem.sites.lon[flows.site],
        }
    )


def travel_curve(problem: Problem, plan: Plan, steps: int = 60) -> pd.DataFrame:
    """The vehicles ``served`` within each ``travel`` from 0 to the reach, and their ``share`` of all."""
    flows = flows_of(problem, plan)
    order = np.argsort(flows.travel)
    limits = np.linspace(0, problem.reach, steps + 1)
    within = np.searchsorted(flows.travel[order], limits * (1 + TRAVEL_TOLERANCE), side="right")
    served = np.concatenate([[0], np.cumsum(flows.vehicles[order])])[within]
    vehicles = demand_in(problem, plan.year).sum()
    return pd.DataFrame({"travel": limits, "served": served, "share": served / vehicles if vehicles else 1.0})
