from dataclasses import replace

import numpy as np
import pytest

from benchmarks.proofs.oracle import Oracle
from benchmarks.proofs.problems import FEATURES, Shape, random_problem
from hrscore.analysis import metrics
from hrscore.errors import InfeasibleError, VerificationError
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.models.coverage.verify import verify
from tests.problems import problem, solved


def checked_ranks(case, plans):
    """Each rank must gain what the oracle says, and no later station may have gained more in its place."""
    oracle, checked = Oracle(replace(case, region_floor=None)), 0
    for year, plan in enumerate(plans):
        order = metrics.build_order(case, plans, plan.year)
        standing = np.array([plan.stations.get(site, 0) for site in case.sites.ids])
        standing -= np.bincount(order["site"], minlength=len(standing))
        assert len(order) == metrics.new_stations(case, plans)[year]

        def served(stations, year=year):
            return oracle.allocate(year, tuple(stations.tolist()))[0]

        one_at = np.eye(len(standing), dtype=int)
        for position, row in enumerate(order.itertuples()):
            gains = [served(standing + one_at[site]) - served(standing) for site in order["site"][position:]]
            standing += one_at[row.site]
            assert (row.vehicles_gained, row.served) == (gains[0], served(standing))
            assert gains[0] == max(gains)
            assert row.beyond_backstop == oracle.beyond(tuple(standing))
            checked += 1
    return checked


def test_every_rank_of_a_build_order_matches_brute_force():
    checked = 0
    for seed in range(2, 120, 3):
        case = random_problem(seed, Shape(features=tuple(FEATURES)))
        try:
            solution = first_solution(case)
        except InfeasibleError:
            continue
        checked += checked_ranks(case, solution.plans) if solution else 0
    assert checked > 80


def test_a_gain_counts_the_vehicles_that_others_make_room_for():
    # The new site reaches only the first town, whose vehicles free the old station for the second.
    case = problem([10, 30], [100, 100], 100, sites=[0, 20], existing=[0, 1], reach=11.0)
    order = metrics.build_order(case, solved(case).plans, 2022)
    assert order[["site_id", "vehicles_gained", "share_served"]].to_numpy().tolist() == [["s0", 100, 1.0]]


@pytest.fixture
def with_planned():
    """One station stands at the first town, and one opens at the second in the second year."""
    demand, planned = [[150, 0, 0], [150, 80, 70]], np.array([[0, 0, 0], [0, 1, 0]])
    return problem([0, 100, 200], demand, 100, existing=[1, 0, 0], planned=planned)


def test_the_network_as_it_stands_has_no_new_required_or_planned_station(with_planned):
    alone, solution = metrics.existing_network(replace(with_planned, min_stations=np.array([1, 0, 1])))
    (plan,) = solution.plans
    assert (alone.years, plan.stations, plan.served) == ((2022,), {"p0": 1}, 100)


def test_a_planned_station_is_existing_and_costs_nothing(with_planned):
    plans = solved(with_planned).plans
    assert metrics.investment(with_planned, plans, 10)["investment_usd"].tolist() == [10, 10]
    table = metrics.station_table(with_planned, plans, 2030)
    assert table[["existing", "earlier", "new", "built"]].to_numpy().tolist() == [
        [1, 1, 0, 2022],
        [1, 0, 0, 0],
        [0, 0, 1, 2030],
    ]


def test_the_verifier_misses_no_planned_station(with_planned):
    idle = replace(with_planned, demand=np.array([[150, 0, 0]] * 2))
    with pytest.raises(VerificationError, match="2030: site p1 must keep 1"):
        verify(idle, solved(replace(idle, planned=None)).plans)


def test_the_verifier_lets_no_planned_station_open_early(with_planned):
    closed = replace(with_planned, max_stations=np.array([9, 0, 9]))
    early = replace(
        with_planned, planned=None, existing=np.array([1, 1, 0]), min_stations=np.array([1, 1, 0])
    )
    with pytest.raises(VerificationError, match="2022: site p1 may not hold 1"):
        verify(closed, solved(early).plans)
