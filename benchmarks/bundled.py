"""The bundled data, as medians of three seeds: all nine plans in 10 s, and two networks by themselves."""

import time

import hrscore
from benchmarks.instances import SEEDS, Study, median_figures, solve
from benchmarks.national import medians
from hrscore.scenario import PAPER_NETWORKS


def run() -> dict[str, object]:
    data, seconds, results = hrscore.load_data(), [], []
    for seed in SEEDS:
        started = time.perf_counter()
        results.append(solve(Study(hrscore.Scenario(), data), time_limit_s=10, seed=seed))
        seconds.append(time.perf_counter() - started)
    plans = [plan for result in results for plan in result.plans]
    alone = {
        name: Study(hrscore.Scenario(networks={name: each}), data) for name, each in PAPER_NETWORKS.items()
    }
    return {
        "longest_seconds": round(max(seconds), 2),
        "plans_without_a_travel_bound": sum(not plan.bounds.travel_total for plan in plans),
        **{name: median_figures([result.solution(name).plans for result in results]) for name in alone},
        "general_3_s": medians(alone["general"], 3),
        "bus_12_s": medians(alone["bus"], 12),
    }
