"""Instances with published optima, 10 s each."""

import tempfile
from pathlib import Path

from benchmarks.instances import or_library, or_library_optima, san_francisco, solve


def run() -> dict[str, object]:
    found: dict[str, object] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for name, optimum in or_library_optima().items():
            result = solve(or_library(name, Path(scratch)), time_limit_s=10)
            plan = result.plans[0]
            found[name] = {
                "optimum": optimum,
                "travel": plan.travel_total,
                "bound": plan.bounds.travel_total,
                "seconds": result.timings["custom"],
            }
        for name, case in san_francisco(Path(scratch)).items():
            plan = solve(case, time_limit_s=10).plans[0]
            shown = plan.model_dump(include={"station_count", "served", "travel_total"})
            found[f"san_francisco_{name}"] = {**shown, "proven": plan.proven}
    return found
