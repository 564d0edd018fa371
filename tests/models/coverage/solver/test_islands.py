"""Calibrated travel, islands and exempt points, against every siting."""

from itertools import product

import numpy as np
import pytest

from hrscore.core.travel import Calibrated
from tests.problems import places, problem, solved

POINTS = 8


@pytest.mark.parametrize("exact", [False, True], ids=["search", "exact"])
@pytest.mark.parametrize("given", [None, 2])
@pytest.mark.parametrize("seed", range(6))
def test_the_plan_is_the_best_of_all_sitings(seed, given, exact):
    random = np.random.default_rng(seed)
    east, vehicles = random.uniform(0, 45, POINTS), random.integers(1, 50, POINTS)
    pace, island = random.uniform(1, 2, POINTS), random.choice([0, 0, 0, 1, 2], POINTS)
    exempt = island == 1
    minutes = np.where(island[:, None] == island, 5 + abs(east[:, None] - east) * pace[:, None], np.inf)

    ranks = []
    for siting in map(np.array, product([False, True], repeat=POINTS)):
        nearest = minutes[:, siting].min(axis=1, initial=np.inf)
        beyond, reached = ((nearest > 23) & ~exempt).sum(), nearest <= 15
        served = vehicles[reached].sum()
        if siting.sum() == given or (not given and not beyond and 2 * served >= vehicles.sum()):
            ranks.append((siting.sum(), beyond, -served, vehicles[reached] @ nearest[reached]))

    settings = {"gamma": 0.5, "backstop": 23.0, "stations": (given,), "exempt": tuple(np.flatnonzero(exempt))}
    case = problem(places(east), vehicles, 1000, travel=Calibrated(5.0, pace, island, island), **settings)
    (plan,) = solved(case, work=1, exact=exact).plans
    assert (plan.station_count, plan.beyond_backstop, -plan.served, plan.travel_total) == pytest.approx(
        min(ranks)
    )
    assert plan.proven
