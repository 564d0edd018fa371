"""Memory, compile time and growth, each in a fresh process."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median

import pandas as pd

from benchmarks.countries import FLAGS
from benchmarks.instances import folder
from benchmarks.last_release import CHECKOUT, unpacked_release

COPIES = 10
#: The country is about this wide, so that the copies lie coast to coast.
_SHIFT_DEGREES = 3.4
_ON_ONE_CORE = """import os
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
import runpy
runpy.run_module("{module}", run_name="__main__", alter_sys=True)"""


def run() -> dict[str, object]:
    national = folder() / "korea-general.csv"
    with unpacked_release() as release, tempfile.TemporaryDirectory() as scratch:
        large = Path(scratch, "large.csv")
        _tiled(national).to_csv(large, index=False)
        firsts = {
            name: [_solve(table, 0.01, scratch) for _ in range(3)]
            for name, table in (("national", national), ("large", large))
        }
        seconds = {name: median(run["solve_seconds"] for run in runs) for name, runs in firsts.items()}
        cold = {"HRSCORE_KERNELS": str(Path(scratch, "kernels"))}
        return {
            "first_plan_seconds": seconds,
            "growth_ratio": round(seconds["large"] / seconds["national"], 1),
            "large_first_plan": firsts["large"][0],
            "20_000_points": {
                f"{limit_s}_s": _solve(_neighbours(Path(scratch)), limit_s, scratch, flags=FLAGS)
                for limit_s in (0.01, 12, 60)
            },
            "national_60_s": _solve(national, 60, scratch),
            "first_plan_without_kernels": _solve(national, 0.01, scratch, cold),
            "compile": _compile("hrscore.models.coverage.solver.precompile", CHECKOUT),
            "release_compile": _compile("hrscore.solve.warmup", Path(release)),
        }


def _compile(module: str, home: Path) -> dict[str, dict[str, float]]:
    costs = {}
    for label, arguments in (
        ("two_cores", ["-m", module]),
        ("one_core", ["-c", _ON_ONE_CORE.format(module=module)]),
    ):
        with tempfile.TemporaryDirectory() as kernels:
            costs[label] = measured(arguments, {"HRSCORE_KERNELS": kernels}, home)
    return costs


def _tiled(national: Path) -> pd.DataFrame:
    table = pd.read_csv(national, dtype={"id": str})
    return pd.concat(
        table.assign(id=table["id"] + f"-{copy}", lon=table["lon"] + _SHIFT_DEGREES * copy)
        for copy in range(COPIES)
    )


def _neighbours(scratch: Path) -> Path:
    """France, and as much of Germany from the west as makes 20,000 points."""
    france, germany = (pd.read_csv(folder() / f"{name}.csv") for name in ("france", "germany"))
    both = pd.concat([france, germany.nsmallest(20_000 - len(france), "lon")])
    both.to_csv(path := scratch / "neighbours.csv", index=False)
    return path


def _solve(
    table: Path,
    limit_s: float,
    scratch: str,
    environment: dict[str, str] | None = None,
    flags: Sequence[str] = (),
) -> dict[str, float]:
    out = Path(scratch, "plan.json")
    flags = [*flags, "--demand", str(table), "--time-limit", str(limit_s), "--no-cache", "--out", str(out)]
    cost = measured(["-m", "hrscore", "solve", *flags], environment or {})
    return cost | {"solve_seconds": json.loads(out.read_text())["timings"]["custom"]}


def measured(arguments: list[str], environment: dict[str, str], home: Path = CHECKOUT) -> dict[str, float]:
    started = time.perf_counter()
    quiet = subprocess.DEVNULL
    child = subprocess.Popen(
        [sys.executable, *arguments], cwd=home, env=os.environ | environment, stdout=quiet, stderr=quiet
    )
    peak = 0
    # A child's ru_maxrss starts from its parent's, so read its own high-water mark.
    while child.poll() is None:
        status = Path(f"/proc/{child.pid}/status").read_text().partition("VmHWM:")[2]
        peak = int(status.split()[0]) if status else peak
        time.sleep(0.02)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, arguments)
    return {"process_seconds": round(time.perf_counter() - started, 2), "peak_mb": round(peak / 1024)}
