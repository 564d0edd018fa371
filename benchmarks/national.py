"""Quality against time on the national instance: medians of three seeds, and the plot in the docs."""

import time
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.instances import SEEDS, Study, figures, korea, median_figures, solve, traced

LIMITS_S = (1.5, 3, 6, 12, 30, 60)
PLOT = Path(__file__).parents[1] / "docs" / "images" / "quality-against-time.png"


def run() -> dict[str, object]:
    firsts = [traced(korea(), time_limit_s=0.01)[0] for _ in SEEDS]
    first = {
        "seconds": round(median(seconds for seconds, _ in firsts), 2),
        2022: figures(firsts[0][1].plans[0]),
    }
    curve = {limit: medians(korea(), limit) for limit in LIMITS_S}
    _plot(first, curve)
    return {
        "first_plan": first,
        **{f"{limit}_s": point for limit, point in curve.items()},
        "60_s_gamma_1": medians(korea(gamma=1.0), 60),
    }


def medians(case: Study, limit_s: float) -> dict[Any, Any]:
    seconds, runs = [], []
    for seed in SEEDS:
        started = time.perf_counter()
        runs.append(solve(case, time_limit_s=limit_s, seed=seed).plans)
        seconds.append(time.perf_counter() - started)
    return {"longest_seconds": round(max(seconds), 2), **median_figures(runs)}


def _plot(first: dict[Any, Any], curve: dict[float, dict[Any, Any]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.2), layout="constrained")
    counts, gaps = figure.subplots(1, 2, sharex=True)
    limits = list(curve)
    stations = [first[2022]["stations"], *(curve[limit][2022]["stations"] for limit in limits)]
    counts.plot([first["seconds"], *limits], stations, "o-", color="#0072B2", label="plan")
    counts.plot(
        limits, [curve[limit][2022]["bound"] for limit in limits], "s--", color="#555", label="proven bound"
    )
    counts.set(title="Stations in 2022", xscale="log")
    counts.set_xticks([0.5, *limits], [str(limit) for limit in (0.5, *limits)])
    for year, colour in zip((2022, 2030, 2040), ("#0072B2", "#E69F00", "#009E73"), strict=True):
        values = [max(curve[limit][year]["travel_gap"], 0.01) for limit in limits]
        gaps.plot(limits, values, "o-", color=colour, label=str(year))
    gaps.set(title="P-median gap (%)", yscale="log")
    for axes in (counts, gaps):
        axes.set_xlabel("Time limit for all three years (s)")
        axes.legend(frameon=False)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(PLOT, dpi=110)
