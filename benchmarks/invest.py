"""The investment model: on the reference files, beside its whole model in HiGHS, and on other countries."""

import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pyomo.core as pyo

from benchmarks.footprint import measured
from benchmarks.instances import SEEDS, folder, loaded
from hrscore import RankedProgramme, Scenario, SolverOptions, load_tables
from hrscore.core.dataset import Dataset
from hrscore.inputs.reading import Findings
from hrscore.inputs.tables.sizes import read_sizes
from hrscore.models import highs
from hrscore.models.investment.build import build_problem
from hrscore.models.investment.formulation import build_model
from hrscore.models.investment.instance import NONE, Instance
from hrscore.models.investment.problem import InvestmentProblem, Programme
from hrscore.models.investment.service import Service
from hrscore.models.investment.solver import engine
from hrscore.models.runtime.budget import Budget, Meter

BUDGET_USD, LIMIT_S, HIGHS_S = 135e6, 10, 120
#: By year: the kg a day of the best programme that was published with the reference files.
BEST_KNOWN = {2026: 44_264.8, 2030: 228_624.8}
#: Invented for the other countries, and drawn in proportion to their vehicles.
_GARAGES, _STATIONS = 400, 200


def run() -> dict[str, object]:
    files = {name: folder() / "programme" / f"{name}.csv" for name in ("demand", "sites", "sizes")}
    korea = load_tables(files["demand"], files["sites"])
    sizes = read_sizes("sizes.csv", files["sizes"].read_bytes(), Findings())

    def problem(data: Dataset, **settings: object) -> InvestmentProblem:
        asked = Scenario().with_costs(sizes=sizes).with_investment(**{"budget_usd": BUDGET_USD, **settings})
        return build_problem(data, asked)

    figures: dict[str, object] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for year, best in BEST_KNOWN.items():
            figures[f"korea_{year}"] = _command(files, year, best, Path(scratch)) | _first(
                problem(korea, year=year)
            )
        others = {
            "korea_2030_gamma_90": problem(korea, year=2030, gamma=0.9),
            "korea_2030_floors": problem(korea, year=2030, car_floor=0.8, region_floor=0.5),
            "chungbuk_2030": problem(korea, year=2030, region="Chungbuk", budget_usd=20e6),
        }
        for country in ("germany", "france"):
            data = _with_invented_stations(country, Path(scratch))
            others[f"{country}_2027"] = problem(data, year=2027, reach=20)
            others[f"{country}_2032"] = problem(data, year=2032, reach=20, budget_usd=400e6)
    for name, each in others.items():
        figures[name] = _first(each) | _searched(
            engine.solve(each, SolverOptions(time_limit_s=LIMIT_S)), each
        )
    for year in BEST_KNOWN:
        figures[f"highs_{year}"] = _whole_model(problem(korea, year=year))
    return figures


def _first(problem: InvestmentProblem) -> dict[str, object]:
    started = time.perf_counter()
    first = engine.first_programme(problem)
    return {"first_s": round(time.perf_counter() - started, 2), "first": first and _figure(first, problem)}


def _figure(programme: Programme, problem: InvestmentProblem) -> float:
    """The cost for γ, or else the gain."""
    return round(programme.cost_usd if problem.budget_usd is None else programme.gained_kg, 1)


def _searched(programme: Programme, problem: InvestmentProblem) -> dict[str, object]:
    bound = programme.bound - (0 if problem.budget_usd is None else programme.served_before_kg_per_day)
    found = _figure(programme, problem)
    return {
        "found": found,
        "bound": round(bound, 1),
        "gap": round(abs(bound - found) / found, 4),
        "seconds": programme.seconds,
    }


def _command(files: dict[str, Path], year: int, best_kg: float, scratch: Path) -> dict[str, object]:
    """``hrscore invest`` in a fresh process for each seed, and once with no time to search."""
    out, runs = scratch / "programme.json", []
    flags = [f"--{name}={path}" for name, path in files.items()]
    flags = [
        "-m",
        "hrscore",
        "invest",
        *flags,
        f"--budget={BUDGET_USD}",
        f"--year={year}",
        "--no-cache",
        f"--out={out}",
    ]
    for seed in SEEDS:
        cost = measured([*flags, f"--time-limit={LIMIT_S}", f"--seed={seed}"], {})
        found = RankedProgramme.from_json(out.read_bytes())
        gain, before = found.gained_kg, found.served_before_kg_per_day
        runs.append(
            {
                "gain": gain,
                "of_best_known": round(gain / (best_kg - before), 4),
                "bound": round(found.bound - before, 1),
            }
            | {"gap": round((found.bound - before) / gain - 1, 4), "search_s": found.seconds, **cost}
        )
    return {"runs": runs, "without_search": measured([*flags, "--time-limit=0.001"], {})}


def _whole_model(problem: InvestmentProblem) -> dict[str, object]:
    """The same formulation with every option, started from no works. Building it is not counted."""
    instance = Instance.of(problem)
    model, before = build_model(instance), problem.kg(Service(instance, instance.standing).served)
    for y, size in zip(model.y.values(), instance.options.size.tolist(), strict=True):
        y.value = int(size == NONE)
    # HiGHS's own heuristics, which the product turns off because it always has a good start.
    options, meter = dict.fromkeys(highs.HEURISTICS, True) | highs.NO_ELIMINATION, Meter(counted=False)
    outcome = highs.run(model, len(model.x), Budget(meter, HIGHS_S), gap=0, options=options)

    def gain(objective: float | None) -> float | None:
        return None if objective is None else round(problem.kg(-objective * model.units) - before, 1)

    return {
        "gain": gain(pyo.value(model.goal) if outcome.found else None),
        "bound": gain(outcome.bound),
        "seconds": round(meter.seconds),
    }


def _with_invented_stations(country: str, scratch: Path) -> Dataset:
    places, draw = pd.read_csv(folder() / f"{country}.csv", dtype={"id": str}), np.random.default_rng(0)
    years = [column for column in places if column.startswith("demand_")]

    def some(count: int) -> np.ndarray:
        return draw.choice(len(places), count, replace=False, p=places[years[-1]] / places[years[-1]].sum())

    garages = places.iloc[some(_GARAGES)]
    buses = np.ceil(garages[years] / 15).clip(upper=150).astype(int)
    demand = pd.concat(
        [places.assign(vehicle="car"), garages.assign(id="B" + garages["id"], vehicle="bus", **buses)]
    )
    standing = pd.DataFrame(
        {
            "existing": 1,
            "size_kg_per_day": draw.choice([250, 500, 1134], _STATIONS),
            "serves": draw.choice(["car", "both"], _STATIONS),
        },
        index=some(_STATIONS),
    )
    sites = (
        places[["id", "lat", "lon"]]
        .assign(cost_factor=draw.choice([1, 1.15, 1.4], len(places)))
        .join(standing)
    )
    with warnings.catch_warnings(action="ignore"):
        return loaded(scratch, demand=demand, sites=sites)
