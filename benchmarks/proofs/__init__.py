"""Thousands of tiny problems down every path of the solver, each beside its true optimum.

A false claim is listed with its path and seed, from which its function in ``KINDS`` repeats it.
"""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import product, repeat

from benchmarks.proofs.paths import PATHS
from benchmarks.proofs.problems import FEATURES
from benchmarks.proofs.trial import Trial, try_seed, try_with_baseline

SEEDS = range(1000)


def try_today(name: str, seed: int) -> Trial:
    return try_seed(name, seed, *FEATURES)


#: By the ending of a figure's name: how its problems are made and tried.
KINDS = {"": try_seed, "_today": try_today, "_steady": try_with_baseline}


def run() -> dict[str, object]:
    figures: dict[str, object] = {}
    with ProcessPoolExecutor() as pool:
        for (kind, attempt), name in product(KINDS.items(), PATHS):
            trials = list(pool.map(attempt, repeat(name), SEEDS, chunksize=10))
            figures[name + kind] = {
                "false_claims": {
                    seed: trial.false_claims
                    for seed, trial in zip(SEEDS, trials, strict=True)
                    if trial.false_claims
                },
                "endings": Counter(trial.ending for trial in trials),
                "steps": Counter(step for trial in trials for step in trial.steps),
                **{
                    count: sum(getattr(trial, count) for trial in trials)
                    for count in ("years", "optimal", "proven")
                },
            }
    return figures
