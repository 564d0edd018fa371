"""The bound by districts, beside optima that HiGHS has proven."""

import numpy as np

from hrscore.models.coverage.solver.bounds.districts import decomposition
from hrscore.models.coverage.solver.mip import exact
from hrscore.models.coverage.solver.params import DistrictParams, SolverParams
from hrscore.models.coverage.solver.search.travel import TravelSearch
from hrscore.models.coverage.solver.state.horizon import YearState
from hrscore.models.runtime.budget import Budget, Meter
from tests.problems import first_year, places, problem


def random_case(seed, points):
    """By turns with full stations, a backstop, floors, standing stations and limits on the sites."""
    random = np.random.default_rng(seed)
    east, north = random.uniform(0, 5 * points**0.5, (2, points))
    given = random.random() < 0.5
    return problem(
        places(east, north_km=north, regions=["West" if km < east.mean() else "East" for km in east]),
        random.integers(0, 40, points),
        random.choice([25, 70, 150, 10_000]),
        existing=random.random(points) < random.choice([0, 0.1]),
        max_stations=random.choice([1, 3], points),
        gamma=random.choice([0.6, 0.9, 1.0]),
        reach=random.choice([6.0, 12.0]),
        backstop=random.choice([None, 14.0]),
        stations=(points // 4 + 1 if given else None,),
        region_floor=None if given else random.choice([None, 0.5]),
    )


def bounds_and_optimum(seed, points=30):
    """The relaxation's bound, the districts' and the least travel, or None if there is nothing to bound."""
    params = SolverParams(districts=DistrictParams(sizes=(3, 8)))
    year = YearState.of(first_year(random_case(seed, points)), params)
    for model in (exact.solve_count, exact.solve_cover):
        model(year, Budget(Meter(counted=True), 20))
    start = year.best
    if not year.proof.cover_proven(start) or start.uncovered or year.proof.travel_proven(start):
        return None
    lagrangian = TravelSearch(year, 0).lagrangian
    lagrangian.ascend(10**9, start)
    districts = decomposition.DistrictBound(lagrangian, start, params)
    districts.advance(300_000_000)
    exact.solve_travel(year, Budget(Meter(counted=True), 20))
    return lagrangian.bound, districts.bound, year.best.travel


def test_districts_close_much_of_the_relaxations_gap_and_never_pass_the_optimum():
    relaxed, bound, optimum = np.array([found for seed in range(12) if (found := bounds_and_optimum(seed))]).T
    assert (bound <= optimum * (1 + 1e-9)).all()
    assert (np.maximum(bound, relaxed) - relaxed).sum() > 0.5 * (optimum - relaxed).sum()
