"""How much sooner hrscore holds an answer as good as a peer's best, in one run on the same input."""

import multiprocessing
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from benchmarks import peer_models
from benchmarks.instances import (
    NO_LIMIT,
    Study,
    folder,
    loaded,
    or_library,
    or_library_costs,
    or_library_optima,
    study,
    traced,
)
from hrscore.models.coverage.demand.build import build_problem
from hrscore.plan import Plan

LIMIT_S = 30
#: Less than the peers get, which only shortens the run: a later match would miss every target anyway.
OUR_LIMIT_S = 10
LARGE_GRAPH = 400
MAX_COVER_STATIONS = 100


class Race(NamedTuple):
    case: Study
    objective: Callable[[Plan], float]
    #: By name: a function of peer_models and its arguments.
    peers: dict[str, tuple[Any, ...]]


def run() -> dict[str, object]:
    with tempfile.TemporaryDirectory() as scratch:
        races = _national_races(Path(scratch)) | _graph_races(Path(scratch))
    ours = {name: _our_trace(race) for name, race in races.items()}
    # Each peer uses one core, so two run at a time.
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        jobs = {
            (name, peer): pool.submit(_timed, *call)
            for name, race in races.items()
            for peer, call in race.peers.items()
        }
        return {f"{name}_{peer}": _compared(ours[name], *job.result()) for (name, peer), job in jobs.items()}


def _national_races(scratch: Path) -> dict[str, Race]:
    """The peers' models are for one year, so both sides get the first alone."""
    table = pd.read_csv(folder() / "korea-general.csv", dtype={"id": str})
    data = loaded(scratch, demand=table.drop(columns=["demand_2030", "demand_2040"]))
    problem = build_problem(data, study(data).scenario, "custom")
    sites, demand = np.arange(len(problem.sites)), problem.demand[0]
    costs = np.array([problem.travel_costs(np.full(len(sites), point), sites) for point in sites])
    paper = problem.capacity[0], problem.gamma, problem.reach, problem.backstop
    uncapacitated = study(data, stations={2022: MAX_COVER_STATIONS}, capacity={2022: NO_LIMIT}, backstop=None)
    return {
        "national_station_number": Race(
            study(data),
            lambda plan: plan.station_count,
            {"printed": (peer_models.printed_station_number, costs, demand, *paper)},
        ),
        "national_max_cover": Race(
            uncapacitated,
            lambda plan: -plan.served,
            {"spopt": (peer_models.spopt_max_cover, costs, demand, MAX_COVER_STATIONS, problem.reach)},
        ),
    }


def _graph_races(scratch: Path) -> dict[str, Race]:
    races = {}
    for name in or_library_optima():
        graph = or_library_costs(name)
        if len(graph[0]) >= LARGE_GRAPH:
            peers = {
                "printed": (peer_models.printed_p_median, *graph),
                "spopt": (peer_models.spopt_p_median, *graph),
            }
            races[name] = Race(or_library(name, scratch), lambda plan: plan.travel_total, peers)
    return races


def _our_trace(race: Race) -> peer_models.Trace:
    return [
        (seconds, race.objective(found.plans[0]))
        for seconds, found in traced(race.case, time_limit_s=OUR_LIMIT_S)
    ]


def _timed(peer: Callable[..., peer_models.Trace], *arguments: Any) -> tuple[peer_models.Trace, float]:
    started = time.perf_counter()
    return peer(*arguments, LIMIT_S), time.perf_counter() - started


def _compared(ours: peer_models.Trace, theirs: peer_models.Trace, ended_s: float) -> dict[str, object]:
    """A peer that found nothing is matched by our first plan, against all the time that it took."""
    their_s, best = min(theirs, key=lambda entry: (round(entry[1], 3), entry[0]), default=(ended_s, np.inf))
    our_s = next((seconds for seconds, value in ours if value <= best + 1e-3), None)
    return {
        "peer_best": round(best, 1) if theirs else None,
        "peer_found_s": round(their_s, 1),
        "peer_ended_s": round(ended_s, 1),
        "our_best": ours[-1][1],
        "our_s": our_s and round(our_s, 2),
        "times_sooner": our_s and round(their_s / our_s, 1),
    }
