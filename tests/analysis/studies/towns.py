"""A small invented country, and an executor that solves in this process in an order of the test's choice."""

import random

import numpy as np
import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.scenario import NetworkSettings, Scenario, SolverOptions
from tests.problems import KM

QUICK = SolverOptions(work=0.05)


def towns(count=40, seed=0, years=(2030, 2040), **more_tables):
    rng = np.random.default_rng(seed)
    east, vehicles = rng.uniform(0, 90, count), rng.integers(5, 90, count)
    demand = pd.DataFrame(
        {
            "id": [f"t{n}" for n in range(count)],
            "lat": rng.uniform(0, 50, count) * KM,
            "lon": east * KM,
            "region": np.where(east < 45, "West", "East"),
            "speed_kmh": 60.0,
            **{f"demand_{year}": vehicles * (1 + 2 * n) for n, year in enumerate(years)},
        }
    )
    return Dataset({"demand": demand, **more_tables}, {})


def scenario(**settings):
    own = {"capacity": {2030: 200, 2040: 300}, "backstop": None} | settings
    return Scenario(networks={"custom": NetworkSettings(**own)}, solver=QUICK)


class Shuffled:
    """Its jobs finish in a seeded random order."""

    def __init__(self, seed=0, slots=4, solve=first_solution):
        self.slots, self.solve, self.random = slots, solve, random.Random(seed)
        self.submitted, self.cancelled = [], 0

    def submit(self, problem, options, hints):
        self.submitted.append((problem, hints))
        return _Job(self, problem, hints)


class _Job:
    def __init__(self, executor, problem, hints):
        self.executor, self.problem, self.hints = executor, problem, hints

    def done(self):
        return self.executor.random.random() < 0.6

    def result(self):
        return self.executor.solve(self.problem, self.hints)

    def cancel(self):
        self.executor.cancelled += 1
