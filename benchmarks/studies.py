"""A ten-point national curve of gamma from an empty cache, and the outage ranking of 2040."""

import os
import tempfile
import time
from contextlib import closing
from pathlib import Path

from hrscore import load_tables
from hrscore.analysis.studies.executors import local_processes
from hrscore.analysis.studies.outage import outage_table
from hrscore.analysis.studies.parameters import spaced
from hrscore.analysis.studies.run import Executor, Run
from hrscore.analysis.studies.shared import CASE_EFFORT, SharedWorker
from hrscore.analysis.studies.sweep import Subject, Sweep
from hrscore.cli.studies import CASE_WORK
from hrscore.models.coverage.solver.engine import solve_networks
from hrscore.runs.service import Service
from hrscore.runs.store import Store
from hrscore.scenario import NetworkSettings, Scenario, SolverOptions

GAMMAS = spaced(0.55, 1, 10)


def run() -> dict[str, object]:
    dataset = load_tables(Path(os.environ["HRSCORE_SHARED"]) / "benchmarks" / "korea-general.csv")
    subject = Subject(dataset, Scenario(networks={"custom": NetworkSettings()}), "custom")
    counted = SolverOptions(work=CASE_WORK)
    # These solves come first, so that no curve is charged for compiling the kernels.
    figures: dict[str, object] = {
        f"outage_2040_gamma_{gamma:g}": _outage(subject, gamma, counted) for gamma in (0.9, 1.0)
    }
    with tempfile.TemporaryDirectory() as folder:
        with local_processes() as executor:
            store = Store(Path(folder, "command"))
            figures["curve_command_line"] = _curve(subject, counted, executor, store)
        with closing(Service(Store(Path(folder, "app")))) as service:
            figures["curve_app_worker"] = _curve(subject, CASE_EFFORT, SharedWorker(service, "visitor"))
    return figures


def _curve(
    subject: Subject, options: SolverOptions, executor: Executor, store: Store | None = None
) -> dict[str, object]:
    started = time.perf_counter()
    sweep = Sweep.grid(subject, {"gamma": GAMMAS})
    table = sweep.table(Run(sweep.cases, options, executor, store).complete())
    seconds = time.perf_counter() - started
    first = table[table["year"] == sweep.years[0]]
    return {
        "seconds": round(seconds, 1),
        "processes": executor.slots,
        "gamma": list(GAMMAS),
        "first_year_stations": first["stations"].astype(int).tolist(),
        "first_year_bounds": first["station_bound"].astype(int).tolist(),
    }


def _outage(subject: Subject, gamma: float, options: SolverOptions) -> dict[str, object]:
    problem = subject.problem({"gamma": gamma})
    plan = solve_networks([problem], options)[problem.network].plans[problem.years.index(2040)]
    started = time.perf_counter()
    table = outage_table(problem, plan)
    return {
        "seconds": round(time.perf_counter() - started, 2),
        "stations": plan.station_count,
        "sites": len(table),
        "sites_with_a_loss": int((table["vehicles_lost"] > 0).sum()),
        "most_vehicles_lost": int(table["vehicles_lost"].max()),
    }
