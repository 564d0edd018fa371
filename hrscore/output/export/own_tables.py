"""A network in the layout of a user's own tables, so that it can be edited and loaded again."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from hrscore.analysis import metrics
from hrscore.core.arrays import Ints
from hrscore.core.places import UNLIMITED, Places
from hrscore.core.travel import Pairs, StraightLine, TravelTable
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan


def own_tables(
    problem: Problem, plans: Sequence[Plan], cost_factors: Mapping[str, float]
) -> dict[str, pd.DataFrame]:
    """``demand``, ``sites`` and any ``travel``, and ``stations``: the sites that the plans use."""
    demand, travel = _places(problem.points), problem.travel
    if isinstance(travel, StraightLine) and travel.speed_kmh is not None:
        demand["speed_kmh"] = travel.speed_kmh
    for year, vehicles in zip(problem.years, problem.demand, strict=True):
        demand[f"demand_{year}"] = vehicles
    sites = _sites(problem)
    if not cost_factors.keys().isdisjoint(problem.sites.ids):
        sites["cost_factor"] = sites["id"].map(cost_factors)
    tables = {"demand": demand, "sites": sites, "stations": _stations(sites, problem, plans)}
    if isinstance(travel, TravelTable):
        tables["travel"] = travel_table(
            problem.points, problem.sites, Pairs(travel.point, travel.site, travel.cost)
        )
    elif not isinstance(travel, StraightLine):
        pairs = problem.pairs_within(max(problem.reach, problem.backstop or 0))
        tables["travel"] = travel_table(problem.points, problem.sites, pairs)
    return tables


def travel_table(points: Places, sites: Places, pairs: Pairs) -> pd.DataFrame:
    pairs = pairs.where(np.lexsort((pairs.site, pairs.point)))
    point, site = np.array(points.ids, object), np.array(sites.ids, object)
    return pd.DataFrame({"demand_id": point[pairs.point], "site_id": site[pairs.site], "cost": pairs.cost})


def _places(places: Places) -> pd.DataFrame:
    texts = {"name": places.names, "region": places.regions, "route": places.routes}
    table = pd.DataFrame({"id": places.ids} | {name: column for name, column in texts.items() if any(column)})
    return table if np.isnan(places.lat).all() else table.assign(lat=places.lat, lon=places.lon)


def _sites(problem: Problem) -> pd.DataFrame:
    """The ``sites`` table. It has one opening year a site, so stations opening apart get the last one."""
    most, existing = problem.limits(-1)[1], problem.existing_in(-1)
    sites = _places(problem.sites).assign(existing=existing, max_stations=_unless(most >= UNLIMITED, most))
    if problem.own_capacity is not None:
        sites["capacity"] = _unless(problem.own_capacity == 0, problem.own_capacity)
    if problem.planned is not None:
        complete = (problem.planned == problem.planned[-1]).argmax(axis=0)
        sites["opened"] = _unless(complete == 0, np.array(problem.years)[complete])
    return sites


def _unless(blank: np.ndarray, values: Ints) -> pd.Series:
    return pd.Series(values, dtype="Int64").mask(blank)


def _stations(sites: pd.DataFrame, problem: Problem, plans: Sequence[Plan]) -> pd.DataFrame:
    table = sites[sites["id"].isin(plans[-1].stations)]
    for plan in plans:
        standing = metrics.station_table(problem, plans, plan.year).set_index("site")
        for figure in ("stations", "load"):
            table[f"{figure}_{plan.year}"] = standing[figure].reindex(table.index, fill_value=0)
    return table
