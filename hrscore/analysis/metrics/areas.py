"""How well each demand point, municipality and region is served."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from hrscore.analysis.metrics.arrays import (
    Flows,
    demand_in,
    flows_of,
    place_columns,
    ratio,
    stations_by_site,
    sum_by,
)
from hrscore.core.places import Places
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan

_KEYS = {"region": ["region"], "municipality": ["region", "municipality", "municipality_en"]}


def service_by_point(problem: Problem, plan: Plan, flows: Flows) -> dict[str, Any]:
    """Each demand point's vehicles, served and unserved, and their total travel.

    Unserved vehicles are ``out_of_reach`` if no station is within reach, and otherwise ``station_full``.
    """
    length = len(problem.points)
    vehicles = demand_in(problem, plan.year)
    served = sum_by(flows.point, flows.vehicles, length)
    unserved = vehicles - served
    in_reach = served > 0
    if plan.stations and unserved[~in_reach].any():
        open_sites = np.flatnonzero(stations_by_site(problem, plan))
        in_reach[problem.pairs_within(problem.reach, sites=open_sites).point] = True
    return {
        "vehicles": vehicles,
        "served": served,
        "unserved": unserved,
        "out_of_reach": unserved * ~in_reach,
        "station_full": unserved * in_reach,
        "travel_total": sum_by(flows.point, flows.vehicles * flows.travel, length),
    }


def out_of_reach(problem: Problem, plan: Plan) -> int:
    return int(service_by_point(problem, plan, flows_of(problem, plan))["out_of_reach"].sum())


def point_table(problem: Problem, plan: Plan) -> pd.DataFrame:
    """One row for each demand point, in the problem's order."""
    point = np.arange(len(problem.points))
    columns = {"point": point, "point_id": problem.points.ids, **place_columns(problem.points, point)}
    return _with_means(pd.DataFrame(columns | service_by_point(problem, plan, flows_of(problem, plan))))


def area_table(
    problem: Problem, plan: Plan, by: Literal["region", "municipality"] = "region", kg: float = 0.0
) -> pd.DataFrame:
    """One row for each region or municipality that has a demand point or a station.

    ``kg`` is one vehicle's hydrogen a day. ``kg_per_day`` is what the area's served vehicles use,
    wherever they refuel, and ``kg_dispensed_per_day`` what the area's stations sell.
    """
    flows, keys = flows_of(problem, plan), _KEYS[by]
    stations = stations_by_site(problem, plan)
    site = np.flatnonzero(stations)
    load = sum_by(flows.site, flows.vehicles, len(stations))
    demand = service_by_point(problem, plan, flows)
    supply = {"stations": stations[site], "load": load[site]}

    point_areas = _areas(problem.points, np.arange(len(problem.points)), keys)
    site_areas = _areas(problem.sites, site, keys)
    row_of = {area: row for row, area in enumerate(dict.fromkeys(point_areas + site_areas))}
    totals: dict[str, Any] = {}
    for areas, figures in ((site_areas, supply), (point_areas, demand)):
        rows = np.array([row_of[area] for area in areas], np.int64)
        totals |= {name: sum_by(rows, values, len(row_of)) for name, values in figures.items()}
    totals["kg_per_day"] = totals["served"] * float(kg)
    totals["kg_dispensed_per_day"] = totals.pop("load") * float(kg)
    names = dict(zip(keys, zip(*row_of, strict=True), strict=True))
    return _with_means(pd.DataFrame(names | totals))


def _areas(places: Places, positions: Any, keys: list[str]) -> list[tuple[str, ...]]:
    columns = place_columns(places, positions)
    return list(zip(*(columns[key] for key in keys), strict=True))


def _with_means(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        share_served=ratio(table["served"], table["vehicles"], of_nothing=1.0),
        mean_travel=ratio(table["travel_total"], table["served"]),
    )
