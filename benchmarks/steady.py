"""One step of each slider from the paper's preset, with the app's quick effort: staying close, and free.

The free plan is solved apart, from the preset's plan as in the app, so it is no by-product of the other.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from hrscore.analysis.metrics import baseline_changes
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.demand.capacity import capacity_in
from hrscore.models.coverage.instance import Graph
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.engine import solve_networks
from hrscore.plan import Plan
from hrscore.runs.presets import EFFORTS, staying_close
from hrscore.runs.shipped import read_shipped
from hrscore.scenario import NetworkSettings

KEEP, MORE = 0.9, 0.015


def run() -> dict[str, object]:
    scenario, dataset = staying_close("paper"), bundled_dataset()
    figures: dict[str, object] = {}
    missed = []
    for network, settings in scenario.networks.items():
        preset = read_shipped(build_problem(dataset, scenario, network))
        assert preset
        for name, changes in _steps(settings):
            problem = build_problem(dataset, scenario.with_network(network, **changes), network)
            steady, free = (
                solve_networks([each], EFFORTS["quick"], hints=[preset])[network]
                for each in (problem, problem.free)
            )
            years = [_year(problem, *plans) for plans in zip(steady.plans, free.plans, strict=True)]
            step: dict[str, object] = {"years": years, "seconds": steady.seconds}
            if any(year["kept"] < KEEP or year["more"] > MORE for year in years):
                missed.append(f"{network} {name}")
                step["fewest_new_sites_in_first_year"] = _fewest_new_sites(problem)
            figures[f"{network} {name}"] = step
    return {**figures, "missed": missed}


def _steps(settings: NetworkSettings) -> Iterator[tuple[str, dict[str, Any]]]:
    """The years' three sliders of capacity are moved together."""
    assert settings.backstop is not None
    for step in (-1, 1):
        capacity = {year: capacity_in(settings, year) + step for year in settings.specs}
        yield f"gamma {step:+}", {"gamma": round(settings.gamma + step / 100, 2)}
        yield f"reach {step:+}", {"reach": settings.reach + step}
        yield f"backstop {step:+}", {"backstop": settings.backstop + step}
        yield f"capacity {step:+}", {"capacity": capacity}


def _year(problem: Problem, steady: Plan, free: Plan) -> dict[str, float]:
    kept, free_kept = (baseline_changes(problem, plan) for plan in (steady, free))
    assert kept and free_kept
    sites = kept.kept + kept.dropped
    return {
        "stations": steady.station_count,
        "free_stations": free.station_count,
        "more": round(steady.station_count / free.station_count - 1, 4),
        "kept": round(kept.kept / sites, 4),
        "free_kept": round(free_kept.kept / sites, 4),
        "travel_ratio": round(steady.travel_total / steady.served / (free.travel_total / free.served), 3),
    }


def _fewest_new_sites(problem: Problem) -> int:
    """A proven limit: no plan meets the backstop with fewer sites outside the baseline, whatever it keeps."""
    assert problem.baseline is not None
    rows, new = Graph.by_year(problem)[0].backstop, problem.baseline[0] == 0
    unmet = rows[np.flatnonzero(rows @ ~new == 0)]
    if not unmet.shape[0]:
        return 0
    cover = LinearConstraint(unmet, lb=1)
    found = milp(
        new * 1.0, integrality=new, bounds=Bounds(0, 1), constraints=cover, options={"time_limit": 60}
    )
    return int(np.ceil(found.mip_dual_bound - 1e-6))
