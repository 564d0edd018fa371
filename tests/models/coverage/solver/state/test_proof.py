"""A bound allows for rounding, and one that is wrong all the same reaches the verifier unchanged."""

from dataclasses import replace

import numpy as np
import pytest

from hrscore.core.travel import TravelTable
from hrscore.errors import VerificationError
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.mip import joint
from hrscore.models.coverage.solver.params import AllocationParams
from hrscore.models.coverage.solver.state.proof import Proof
from tests.models.coverage.solver.tuning import SEARCH_ONLY
from tests.problems import first_year, problem, solved, towns


def with_costs(costs, demand, capacity, **settings):
    costs = np.array(costs, float)
    point, site = np.nonzero(np.isfinite(costs))
    table = TravelTable(point, site, costs[point, site])
    return problem(
        [0] * len(costs), demand, capacity, [0] * len(costs[0]), travel=table, reach=1e12, **settings
    )


@pytest.mark.parametrize("unit", [1e-8, 1e-3, 1, 1e9])
def test_the_unit_of_travel_changes_neither_the_plan_nor_its_proof(unit):
    costs = np.array([[1.3, 2.1, 9], [7, 2.2, 1.1], [4, 4.3, 4.1]])
    (plan,) = solved(with_costs(unit * costs, [10, 11, 12], 100, stations=(1,))).plans
    assert (plan.stations, plan.proven) == ({"s1": 1}, True)
    assert plan.travel_total == pytest.approx(96.8 * unit)


def test_what_rounding_leaves_in_doubt_comes_off_the_bound():
    coarse = AllocationParams(cost_steps=2, price_limit=1)
    # Both tables round to the same costs and so get the same flow, which is the worse one for one of them.
    tables = [[3.4, 3.1], [3.1, 3.4]], [[3.1, 3.4], [3.4, 3.1]]
    instances = [first_year(with_costs(costs, [100, 100], 100, existing=[1, 1])) for costs in tables]
    found = [(Siting(instance, instance.lower, coarse), Proof(instance)) for instance in instances]
    verdicts = sorted((round(siting.travel), proof.travel_proven(siting)) for siting, proof in found)
    assert verdicts == [(620, True), (680, False)]
    assert [proof.bounds(siting).travel_total for siting, proof in found] == pytest.approx([620, 620])


def test_the_search_sees_past_a_placeholder_cost():
    case = towns(years=1, points=150, stations=(12,), backstop=None)
    graph = first_year(replace(case, reach=1e3)).graph.pairs
    table = TravelTable(graph.point, graph.site, np.where(graph.cost < 90, graph.cost, 999_999_999))
    plain, placeholder = (
        solved(replace(case, travel=table, reach=reach, capacity=(10**6,)), SEARCH_ONLY, work=3).plans[0]
        for reach in (90, 1e9)
    )
    assert placeholder.served == plain.served
    assert placeholder.travel_total < 1.01 * plain.travel_total


def test_a_travel_bound_a_hair_above_the_plan_is_not_lowered_to_it():
    siting = Siting(first_year(problem([0, 1.5], [10, 10], 100)), np.array([1, 0]))
    proof = Proof(siting.instance)
    proof.record_travel(siting, siting.travel * (1 + 1e-9))
    assert proof.bounds(siting).travel_total > siting.travel


@pytest.mark.parametrize("rate", [None, 0.05])
def test_a_look_ahead_bound_above_the_plan_fails_the_verifier(monkeypatch, rate):
    solve_jointly = joint.solve_jointly

    def overstating(*arguments):
        found = solve_jointly(*arguments)
        return found._replace(bound=found.bound + 0.01)

    monkeypatch.setattr(joint, "solve_jointly", overstating)
    case = problem([0, 14, 28], [[50, 0, 0], [50, 0, 50]], 100, look_ahead=True, discount_rate=rate)
    with pytest.raises(VerificationError, match="look-ahead bound"):
        solved(case, work=5)
