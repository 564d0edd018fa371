"""Each constraint has a case whose optimum is wrong without it."""

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.solvers.highs import Highs

from hrscore.models.coverage.formulation import constraints, stages
from tests.problems import first_year, places, problem


def optimum(model):
    Highs().solve(model, threads=1)
    return pyo.value(model.objective)


def number(*arguments, **settings):
    return stages.station_number_model(first_year(problem(*arguments, **settings)))


def relaxed(model):
    for z in model.z.values():
        z.domain = pyo.NonNegativeReals
    return model


def cover(count, uncovered, *arguments, **settings):
    instance = first_year(problem(*arguments, stations=(count,), **settings))
    return stages.max_cover_model(instance, count, uncovered)


def median(served, *arguments):
    return stages.p_median_model(first_year(problem(*arguments, stations=(1,))), 1, 0, served)


def two_years():
    case = problem([0, 50], [[5, 0], [0, 5]], 10)
    later = problem([0, 50], [0, 5], 10)
    return stages.look_ahead_model([first_year(case), first_year(later)], [1, 1])


def capped():
    model = cover(2, 0, [0, 50], [10, 20], 100)
    model.station_total.deactivate()
    constraints.stations_at_most(model, 1)
    return model


def second_best():
    model = cover(1, 0, [0, 50], [10, 20], 100)
    constraints.exceeds(model, np.array([0, 1]), np.array([0, 1]))
    return model


REMOTE = ([0, 100, 130, 160], [90, 1, 1, 1], 100)
CASES = {
    "equation 2": (lambda: number([0, 50, 100], [100] * 3, 100, gamma=0.5), "serves_at_least", 2, 0),
    "equation 3": (lambda: number([0, 50], [5, 0], 100, existing=[0, 1]), "keeps_standing", 2, 1),
    "equation 4": (lambda: relaxed(number([0, 50], [10, 10], 20, gamma=0.5)), "within_reach", 1, 0.5),
    "equation 5": (lambda: cover(2, 0, [0, 50], [10, 200], 100, sites=[0, 1]), "demand_limit", 10, 20),
    "equation 6": (lambda: number([0], [200], 100), "station_capacity", 2, 1),
    "equation 7": (lambda: number([0, 50], [95, 5], 100, gamma=0.9, backstop=20.0), "backstop", 2, 1),
    "equation 10": (lambda: cover(1, 1, *REMOTE, backstop=30.0), "backstop_or_uncovered", 1, 90),
    "equation 9, second term": (lambda: cover(1, 1, *REMOTE, backstop=30.0), "uncovered_at_most", 1, 90),
    "equation 11": (lambda: cover(1, 0, [0, 50], [10, 20], 100), "station_total", 20, 30),
    "equation 14": (lambda: median(30, [0, 10], [10, 20], 100), "serves_at_least", 100, 0),
    "floor": (
        lambda: number(places([0, 50, 99], regions="ABB"), [90, 5, 5], 100, gamma=0.5, region_floor=0.5),
        "region_floor",
        2,
        1,
    ),
    "rounding cut": (lambda: relaxed(number([0], [150], 100)), "last_station", 2, 1.5),
    "stations stay": (two_years, "stations_stay", 3, 2),
    "cap": (capped, "stations_at_most", 20, 30),
    "ruled out": (second_best, "ruled_out", 10, 20),
}


@pytest.mark.parametrize("case", CASES)
def test_the_optimum_with_and_without(case):
    build, constraint, right, wrong = CASES[case]
    model = build()
    assert optimum(model) == pytest.approx(right)
    model.component(constraint).deactivate()
    assert optimum(model) == pytest.approx(wrong)
