"""The reference instances in $HRSCORE_SHARED/benchmarks, as the public interface takes them."""

import os
import time
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import shortest_path

import hrscore
from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.plan import Plan, Result, Solution
from hrscore.scenario import NetworkSettings, Scenario, SolverOptions

NO_LIMIT = 10**9
SEEDS = (0, 1, 2)


class Study(NamedTuple):
    scenario: Scenario
    data: Dataset


def folder() -> Path:
    return Path(os.environ["HRSCORE_SHARED"]) / "benchmarks"


def study(data: Dataset, **settings: Any) -> Study:
    return Study(Scenario(networks={"custom": NetworkSettings(**settings)}), data)


@cache
def _korea_data() -> Dataset:
    return hrscore.load_tables(folder() / "korea-general.csv")


def korea(**settings: Any) -> Study:
    """The national instance; the default settings are the paper's."""
    return study(_korea_data(), **settings)


def or_library_optima() -> dict[str, int]:
    rows = (line.split() for line in (folder() / "orlib" / "pmedopt.txt").read_text().splitlines()[1:])
    return {row[0]: int(row[1]) for row in rows if row and (folder() / "orlib" / f"{row[0]}.txt").exists()}


def or_library_costs(name: str) -> tuple[Floats, int]:
    """All shortest paths, and the number of medians."""
    (nodes, _, medians), *edges = np.loadtxt(folder() / "orlib" / f"{name}.txt", dtype=int).tolist()
    lengths = np.zeros((nodes, nodes))
    for a, b, length in edges:
        lengths[a - 1, b - 1] = lengths[b - 1, a - 1] = length
    return shortest_path(lengths), medians


def or_library(name: str, scratch: Path) -> Study:
    costs, medians = or_library_costs(name)
    point, site = np.divmod(np.arange(costs.size), len(costs))
    data = loaded(
        scratch,
        demand=pd.DataFrame({"id": range(len(costs)), "demand_2022": 1}),
        travel=pd.DataFrame({"demand_id": point, "site_id": site, "cost": costs.ravel().astype(int)}),
    )
    return study(data, capacity={2022: NO_LIMIT}, stations={2022: medians}, reach=NO_LIMIT, backstop=None)


def san_francisco(scratch: Path) -> dict[str, Study]:
    tracts, stores, distances = (
        pd.read_csv(folder() / "san-francisco" / f"{name}.csv", dtype=str)
        for name in ("tracts", "stores", "distances")
    )
    data = loaded(
        scratch,
        demand=pd.DataFrame({"id": tracts["NAME"], "demand_2022": tracts["POP2000"]}),
        sites=pd.DataFrame({"id": stores["NAME"]}),
        travel=distances.set_axis(["cost", "site_id", "demand_id", "people"], axis=1).drop(columns="people"),
    )
    common: dict[str, Any] = {"capacity": {2022: NO_LIMIT}, "backstop": None}
    return {
        "max_cover": study(data, stations={2022: 4}, reach=5000, **common),
        "p_median": study(data, stations={2022: 4}, reach=NO_LIMIT, **common),
        "set_cover": study(data, gamma=1, reach=5000, **common),
    }


def loaded(scratch: Path, **tables: pd.DataFrame) -> Dataset:
    for name, table in tables.items():
        table.to_csv(scratch / f"{name}.csv", index=False)
    return hrscore.load_tables(**{name: scratch / f"{name}.csv" for name in tables})


def solve(case: Study, **options: Any) -> Result:
    return hrscore.optimise(case.scenario.replace(solver=SolverOptions(**options)), case.data, cache=False)


def traced(case: Study, **options: Any) -> list[tuple[float, Solution]]:
    """Every solution shown on the way, with the seconds since the call."""
    trace, started = [], time.perf_counter()

    def note(event: Any) -> None:
        if event.solution:
            trace.append((time.perf_counter() - started, event.solution))

    hrscore.optimise(
        case.scenario.replace(solver=SolverOptions(**options)), case.data, cache=False, progress=note
    )
    return trace


def figures(plan: Plan) -> dict[str, Any]:
    """A plan's figures; gaps are in per cent."""
    gaps = {"station_gap": plan.station_gap, "served_gap": plan.served_gap, "travel_gap": plan.travel_gap}
    return {
        "stations": plan.station_count,
        "bound": plan.bounds.station_count,
        "mean_travel": round(plan.travel_total / max(plan.served, 1), 3),
        **{name: round(100 * gap, 3) for name, gap in gaps.items() if gap is not None},
    }


def median_figures(runs: Sequence[Sequence[Plan]]) -> dict[Any, Any]:
    """By year: the median of each figure over these runs."""
    by_year = {}
    for plans in zip(*runs, strict=True):
        rows = [figures(plan) for plan in plans]
        by_year[plans[0].year] = {name: median(row[name] for row in rows) for name in rows[0]}
    return by_year
