"""A room of visitors on one small host. Every part is bounded in count and time, and stays on loopback."""

import statistics
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import cycle

import psutil

from benchmarks.server import Server, running_app
from benchmarks.visitor import PATIENCE_S, Visitor, visit
from hrscore.core.texts import message
from hrscore.inputs.storage.folder import load_data
from hrscore.models.coverage.demand.build import build_problem
from hrscore.runs.presets import EFFORTS, PRESETS, staying_close
from hrscore.runs.shipped import read_shipped
from hrscore.scenario import Scenario

GAMMA_SLIDER = "general-gamma"
#: A reader asks for a page this often, and a slider rests this long after its plan has come.
READING_S = 5.0
SLIDING_S = 2.0
#: Percentages that do not ship solved.
_NEW_GAMMAS = [percent for percent in range(40, 90) if percent % 5]
_TWO_FAR_TOWNS = "id,lat,lon,demand_2030\na,48,2,100\nb,44,5,100\n"


@dataclass
class _Log:
    """What the room has seen. Appending to a list is safe from any thread."""

    opening_s: list[float] = field(default_factory=list)
    cached_page_s: list[float] = field(default_factory=list)
    first_plan_s: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    wrong_plans: list[str] = field(default_factory=list)


def run() -> dict[str, object]:
    return {"small_host": small_host(), "room": room(), "slider_moves": slider_moves()}


def room(visitors: int = 30, sliding: int = 5, duration_s: float = 60) -> dict[str, object]:
    """Everyone opens a preset and loads deck.gl at once; then most ask for the page again and some move γ.

    The last visitor uploads a table, whose plan nobody else may see.
    """
    log = _Log()
    presets = cycle([(scenario, _shipped_counts(scenario)) for scenario in map(_quick, PRESETS.values())])
    paper = _quick(staying_close("paper"))
    together = threading.Barrier(visitors, timeout=PATIENCE_S)

    def attend(number: int, scenario: Scenario, counts: list[int]) -> None:
        try:
            together.wait()
            started = time.monotonic()
            with visit(server, scenario) as visitor:
                visitor.wait_until(visitor.station_counts)
                visitor.load_maps()
                log.opening_s.append(time.monotonic() - started)
                end = time.monotonic() + duration_s
                if number < sliding:
                    _keep_sliding(visitor, _NEW_GAMMAS[number::sliding], end, log)
                else:
                    if number == visitors - 1:
                        counts = _bring_own_data(visitor)
                    time.sleep(min(READING_S, duration_s) * number / visitors)
                    _keep_reading(visitor, counts, end, log)
                log.errors.extend(visitor.errors)
        except Exception as error:
            log.errors.append(repr(error))

    with running_app() as server, server.sampling_memory() as memory, ThreadPoolExecutor(visitors) as pool:
        for number in range(visitors):
            pool.submit(attend, number, *((paper, []) if number < sliding else next(presets)))
    return {
        "visitors": visitors,
        "sliding": sliding,
        "duration_s": duration_s,
        "errors": log.errors,
        "wrong_plans": log.wrong_plans,
        "opening_s": _spread(log.opening_s),
        "cached_page_s": _spread(log.cached_page_s),
        "first_plan_s": _spread(log.first_plan_s),
        "peak_mb": max(memory),
    }


def small_host() -> dict[str, object]:
    """A host that has just woken up: one core, no cached result and no compiled kernel."""
    with tempfile.TemporaryDirectory() as kernels, _on_one_core(kernels) as server:
        started = time.monotonic()
        with server.sampling_memory() as memory, visit(server) as visitor:
            visitor.wait_until(visitor.station_counts)
            first_page_s = time.monotonic() - started
            first_plan_s = _move(visitor, 86)
            visitor.wait_until(visitor.is_settled)
            with server.sampling_memory() as warm_memory:
                _move(visitor, 94)
                visitor.wait_until(visitor.is_settled)
    return {
        "first_page_s": round(first_page_s, 2),
        "first_plan_while_compiling_s": round(first_plan_s, 2),
        "peak_mb": max(memory),
        "peak_once_compiled_mb": max(warm_memory),
        "errors": visitor.errors,
    }


def slider_moves(moves: int = 200) -> dict[str, object]:
    """Every move asks for a new national plan. Memory is the median over each quarter of the moves."""
    memory = []
    with running_app() as server, visit(server) as visitor:
        for move in range(moves):
            sweep, step = divmod(move, len(_NEW_GAMMAS))
            if step == 0:
                visitor.slide("general-reach", 13 + sweep)
            _move(visitor, _NEW_GAMMAS[step])
            memory.append(server.memory_mb())
    quarters = [memory[part * moves // 4 : (part + 1) * moves // 4] for part in range(4)]
    return {
        "moves": moves,
        "mb_by_quarter": [round(statistics.median(quarter), 1) for quarter in quarters],
        "errors": visitor.errors,
    }


@contextmanager
def _on_one_core(kernels: str) -> Iterator[Server]:
    """The server inherits this process's cores when it starts. The visitor then gets them all back."""
    this = psutil.Process()
    cores = this.cpu_affinity()
    this.cpu_affinity(cores[-1:])
    try:
        with running_app(HRSCORE_KERNELS=kernels) as server:
            this.cpu_affinity(cores)
            yield server
    finally:
        this.cpu_affinity(cores)


def _bring_own_data(visitor: Visitor) -> list[int]:
    visitor.open("data")
    visitor.upload("demand.csv", _TWO_FAR_TOWNS, str(message("data.use")))
    visitor.open()
    visitor.wait_until(visitor.station_counts)
    return [2]


def _keep_reading(visitor: Visitor, counts: list[int], end: float, log: _Log) -> None:
    while True:
        started = time.monotonic()
        visitor.redraw()
        log.cached_page_s.append(time.monotonic() - started)
        if visitor.station_counts() != counts:
            log.wrong_plans.append(f"{visitor.station_counts()} in place of {counts}")
        if time.monotonic() + READING_S > end:
            return
        time.sleep(READING_S)


def _keep_sliding(visitor: Visitor, gammas: Sequence[int], end: float, log: _Log) -> None:
    """No two visitors have a γ in common, so a plan for another's would show."""
    for gamma in cycle(gammas):
        log.first_plan_s.append(_move(visitor, gamma))
        _rest(visitor)
        if not _shows(visitor, gamma):
            log.wrong_plans.append(f"{visitor.text('hrs-caption')} in place of {gamma}%")
        if time.monotonic() > end:
            return


def _rest(visitor: Visitor) -> None:
    rested = time.monotonic() + SLIDING_S
    visitor.wait_until(lambda: time.monotonic() > rested or visitor.is_settled())
    time.sleep(max(rested - time.monotonic(), 0))


def _move(visitor: Visitor, gamma: int) -> float:
    """Seconds from moving γ to a page with a plan for it."""
    started = time.monotonic()
    visitor.slide(GAMMA_SLIDER, gamma)
    visitor.wait_until(lambda: _shows(visitor, gamma))
    return time.monotonic() - started


def _shows(visitor: Visitor, gamma: int) -> bool:
    return f"{gamma}%" in visitor.text("hrs-caption") and bool(visitor.station_counts())


def _quick(scenario: Scenario) -> Scenario:
    return scenario.replace(solver=EFFORTS["quick"])


def _shipped_counts(scenario: Scenario) -> list[int]:
    solution = read_shipped(build_problem(load_data(), scenario, "general"))
    if solution is None:
        raise RuntimeError("The presets are stale: run scripts/solve_presets.py.")
    return [plan.station_count for plan in solution.plans]


def _spread(seconds: list[float]) -> dict[str, float]:
    ranked = sorted(seconds)
    shares = {"median": 0.5, "p95": 0.95, "worst": 1.0} if ranked else {}
    marks = {name: round(ranked[round(share * (len(ranked) - 1))], 2) for name, share in shares.items()}
    return {"count": len(ranked), **marks}
