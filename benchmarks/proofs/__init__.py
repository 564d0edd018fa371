"""Thousands of tiny problems down every path of the solver, each beside its true optimum.

A false claim is listed with its path and seed, from which its function in ``KINDS`` repeats it.
"""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import product, repeat

from benchmarks.proofs.paths import PATHS
from benchmarks.proofs.problems import FEATURES
from benchmarks.proofs.trial import Trial, try_seed, try_with_baseline


def try_today(name: str, seed: int) -> Trial:
    return try_seed(name, seed, *FEATURES)


#: By the ending of a figure's name: how its problems are made and tried, and their number.
KINDS = {"": (try_seed, 1000), "_today": (try_today, 1000), "_steady": (try_with_baseline, 250)}


def run() -> dict[str, object]:
    figures: dict[str, object] = {}
    with ProcessPoolExecutor() as pool:
        for (kind, (attempt, count)), name in product(KINDS.items(), PATHS):
            trials = list(pool.map(attempt, repeat(name), range(count), chunksize=10))
            figures[name + kind] = {
                "false_claims": {
                    seed: trial.false_claims for seed, trial in enumerate(trials) if trial.false_claims
                },
                "endings": Counter(trial.ending for trial in trials),
                "steps": Counter(step for trial in trials for step in trial.steps),
                **{
                    figure: sum(getattr(trial, figure) for trial in trials)
                    for figure in ("years", "optimal", "proven")
                },
            }
    return figures
