"""The tables of results that Excel, CSV and GeoJSON exports share."""

from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from hrscore.analysis import metrics
from hrscore.core.dataset import Dataset
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.verified import VerifiedResult
from hrscore.plan import Plan
from hrscore.scenario import NetworkName

_SERVICE = ["vehicles", "served", "share_served", "out_of_reach", "station_full", "mean_travel"]
_PLACE = ["name", "name_en", "region", "municipality", "municipality_en", "route", "lat", "lon"]
_SUPPLY = ["stations", *_SERVICE, "kg_per_day", "kg_dispensed_per_day"]


def result_tables(verified: VerifiedResult) -> dict[str, pd.DataFrame]:
    """The tables by name. Regions, municipalities and the build order are left out where there are none."""
    places = [problem.points for problem in verified.problems.values()]
    absent = {
        "regions": not any(any(points.regions) for points in places),
        "municipalities": not any(any(points.municipalities) for points in places),
        "build_order": not verified.has_build_order,
    }
    return {name: result_table(verified, name) for name in _TABLES if not absent.get(name)}


def result_table(verified: VerifiedResult, name: str) -> pd.DataFrame:
    """One table for all networks and years. Each row names its travel model, and any modelled places."""
    parts = []
    for problem, plan in verified.each_plan():
        if name == "build_order" and not verified.adds_in(plan):
            continue
        part = _TABLES[name](verified, problem, plan)
        part.insert(0, "network", plan.network)
        part.insert(1, "year", plan.year)
        parts.append(part.assign(**_labels(verified, problem)))
    return pd.concat(parts, ignore_index=True)


def _labels(verified: VerifiedResult, problem: Problem) -> dict[str, Any]:
    """The columns that every table has: the unit, whether the places are modelled, and the travel model.

    They come last, except that the summary and the stations put the reality checks' columns after them,
    which keeps the positions stable for programs that read columns by position.
    """
    modelled = verified.dataset.is_modelled(problem.network)
    return {"travel_unit": problem.unit, "modelled": modelled, "travel_model": problem.travel.name}


def _summary(verified: VerifiedResult, problem: Problem, plan: Plan) -> pd.DataFrame:
    summary, position = verified.summary(plan), problem.years.index(plan.year)
    figures = ["stations", "new_stations", *_SERVICE, "travel_total", "utilisation"]
    money = verified.investment(plan.network).iloc[position]
    real, nearest = summary.real_service, summary.nearest
    return pd.DataFrame([{name: getattr(summary, name) for name in figures}]).assign(
        **money[["investment_usd", "cumulative_usd", "cost_per_vehicle_usd"]],
        kg_per_day=plan.served * verified.kg_per_vehicle_day(plan),
        vehicles_per_station=problem.capacity[position],
        beyond_backstop=plan.beyond_backstop,
        stations_bound=pd.array([plan.bounds.station_count], "Int64"),
        served_bound=pd.array([plan.bounds.served], "Int64"),
        travel_total_bound=pd.array([plan.bounds.travel_total], "Float64"),
        proven=plan.proven,
        **_labels(verified, problem),
        served_real=pd.array([real and real.served], "Int64"),
        share_served_real=pd.array([real and real.share_served], "Float64"),
        served_nearest=nearest.served,
        share_served_nearest=nearest.share_served,
        overloaded_sites=nearest.overloaded,
    )


def _stations(verified: VerifiedResult, problem: Problem, plan: Plan) -> pd.DataFrame:
    plans = verified.solutions[plan.network].plans
    table = metrics.station_table(problem, plans, plan.year, verified.kg_per_vehicle_day(plan))
    table["built"] = table["built"].astype("Int64").replace(0, pd.NA)
    counts = ["stations", "existing", "earlier", "new", "built"]
    use = ["capacity", "load", "utilisation", "mean_travel", "kg_per_day"]
    nearest = metrics.nearest_choice(problem, plan).sites.drop(columns="site")
    return table[["site_id", *_PLACE, *counts, *use]].assign(**_labels(verified, problem), **nearest)


def _regions(verified: VerifiedResult, problem: Problem, plan: Plan) -> pd.DataFrame:
    table = metrics.area_table(problem, plan, "region", verified.kg_per_vehicle_day(plan))
    return table[["region", *_SUPPLY]]


def _municipalities(verified: VerifiedResult, problem: Problem, plan: Plan) -> pd.DataFrame:
    table = metrics.area_table(problem, plan, "municipality", verified.kg_per_vehicle_day(plan))
    return table[["region", "municipality", "municipality_en", *_SUPPLY]]


def _points(verified: VerifiedResult, problem: Problem, plan: Plan) -> pd.DataFrame:
    return metrics.point_table(problem, plan)[["point_id", *_PLACE, *_SERVICE]]


def _flows(verified: VerifiedResult, problem: Problem, plan: Plan) -> pd.DataFrame:
    return metrics.flow_table(problem, plan)[["point_id", "site_id", "vehicles", "travel"]]


def _build_order(verified: VerifiedResult, problem: Problem, plan: Plan) -> pd.DataFrame:
    return metrics.build_order(problem, verified.solutions[plan.network].plans, plan.year).drop(
        columns="site"
    )


_TABLES: dict[str, Callable[[VerifiedResult, Problem, Plan], pd.DataFrame]] = {
    "summary": _summary,
    "stations": _stations,
    "regions": _regions,
    "municipalities": _municipalities,
    "points": _points,
    "flows": _flows,
    "build_order": _build_order,
}


def labelled(dataset: Dataset, tables: Iterable[tuple[NetworkName, pd.DataFrame]]) -> pd.DataFrame:
    """The networks' tables as one, whose rows name their network first and say if the places are modelled.

    ``modelled`` comes last, unless the tables already have that column.
    """
    parts = (
        table.assign(network=network, modelled=dataset.is_modelled(network)) for network, table in tables
    )
    whole = pd.concat(parts, ignore_index=True)
    return whole[["network", *whole.columns.drop("network")]]
