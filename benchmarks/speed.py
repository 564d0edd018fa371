"""Whole countries beside the last release, in one run: ``hrscore solve``, as medians of three seeds.

Each solve is a new process, so its time limit includes loading the kernels. The two take turns.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.countries import FLAGS, demand_table
from benchmarks.instances import SEEDS, folder, median_figures
from benchmarks.last_release import CHECKOUT, unpacked_release
from hrscore.plan import Plan

#: The solver's parameters were set on the first, and no run on the others had a say in them.
TUNED_ON = ("korea", "korea_calibrated", "germany", "france")
HELD_OUT = ("poland", "romania", "mexico")


class Runner(NamedTuple):
    is_release: bool
    limit_s: int
    cores: int = 2


_AGAINST_60_S = {"release_60_s": Runner(True, 60), "now_12_s": Runner(False, 12)}
_ON_ONE_CORE = {"release_12_s": Runner(True, 12), "now_12_s_one_core": Runner(False, 12, cores=1)}


def run() -> dict[str, object]:
    figures: dict[str, object] = {}
    with unpacked_release() as release, tempfile.TemporaryDirectory() as scratch:
        for name in (*TUNED_ON, *HELD_OUT):
            runners = _AGAINST_60_S | (_ON_ONE_CORE if name in TUNED_ON else {})
            figures |= _race(name, runners, release, Path(scratch))
    return figures


def _race(name: str, runners: dict[str, Runner], release: str, scratch: Path) -> dict[str, Any]:
    runs = defaultdict(list)
    flags = {is_release: _data_flags(name, is_release, scratch) for is_release in (True, False)}
    for seed in SEEDS:
        for label, runner in runners.items():
            home = release if runner.is_release else str(CHECKOUT)
            runs[label].append(
                _solve(home, [*flags[runner.is_release], "--seed", str(seed)], runner, scratch)
            )
    found = {label: median_figures(plans) for label, plans in runs.items()}
    before, now = (found[label] for label in _AGAINST_60_S)
    found["travel_ratio"] = {
        year: round(now[year]["mean_travel"] / before[year]["mean_travel"], 3) for year in now
    }
    return {f"{name}.{label}": value for label, value in found.items()}


def _data_flags(name: str, is_release: bool, scratch: Path) -> list[str]:
    if not name.startswith("korea"):
        return ["--demand", str(demand_table(name, scratch)), *FLAGS]
    demand, calibrated = ["--demand", str(folder() / "korea-general.csv")], ["--travel-model", "calibrated"]
    if name == "korea":
        return demand
    if not is_release:
        return [*demand, *calibrated]
    # The release has no such model, and gets its minutes as a table.
    table = str(scratch / "minutes.csv")
    _hrscore(str(CHECKOUT), ["travel", *demand, *calibrated, "--within", "23", "--out", table], 2)
    return [*demand, "--travel", table, "--reach", "15", "--backstop", "23"]


def _solve(home: str, flags: list[str], runner: Runner, scratch: Path) -> list[Plan]:
    out = scratch / "plan.json"
    _hrscore(
        home,
        ["solve", *flags, "--time-limit", str(runner.limit_s), "--no-cache", "--out", str(out)],
        runner.cores,
    )
    return [Plan.model_validate(plan) for plan in json.loads(out.read_text())["plans"]]


def _hrscore(home: str, arguments: list[str], cores: int) -> None:
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    subprocess.run(
        [sys.executable, "-m", "hrscore", *arguments],
        cwd=home,
        check=True,
        capture_output=True,
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
    )
