"""All nine plans on the bundled data in 10 s."""

import time

import hrscore
from benchmarks.instances import Study, figures, solve


def run() -> dict[str, object]:
    case = Study(hrscore.Scenario(), hrscore.load_data())
    started = time.perf_counter()
    plans = solve(case, time_limit_s=10).plans
    seconds = round(time.perf_counter() - started, 2)
    return {
        "seconds": seconds,
        **{f"{p.network}_{p.year}": {**figures(p), "proven": p.proven} for p in plans},
    }
