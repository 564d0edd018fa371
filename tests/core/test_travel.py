from dataclasses import dataclass, replace

import numpy as np
import pytest

from hrscore.core import travel
from hrscore.core.travel import Pairs, StraightLine
from hrscore.errors import InputError, VerificationError
from hrscore.models.coverage.problem import share_of
from tests.problems import first_year, places, problem, solved, towns


def listed(case):
    return sorted(zip(*(column.tolist() for column in case.pairs_within(case.reach)[:2]), strict=True))


def test_the_sparse_search_finds_what_all_pairs_would():
    case = towns(points=150)
    case = replace(case, travel=StraightLine(np.random.default_rng(0).uniform(20, 90, 150)))
    point, site = np.divmod(np.arange(150**2), 150)
    near = case.travel_costs(point, site) <= case.reach
    assert listed(case) == list(zip(point[near], site[near], strict=True))


def test_travel_is_minutes_at_the_demand_points_speed():
    case = problem([0, 10], [1, 1], 1, travel=StraightLine(np.array([60.0, 24.0])))
    assert case.travel_costs(np.array([0, 1]), np.array([1, 0])) == pytest.approx([10, 25])
    assert listed(case) == [(0, 0), (0, 1), (1, 1)]


def test_reach_is_inclusive_and_routes_keep_apart():
    assert (0, 1) in listed(problem([0, 15], [1, 1], 1))
    assert (0, 1) not in listed(problem([0, 15.001], [1, 1], 1))
    assert listed(problem(places([0, 1], routes="ab"), [1, 1], 1, reach=1e9)) == [(0, 0), (1, 1)]


def test_too_many_pairs_are_refused(monkeypatch):
    monkeypatch.setattr(travel, "MAX_PAIRS", 1000)
    with pytest.raises(InputError, match="More than 1,000 pairs"):
        towns().pairs_within(towns().reach)


def test_a_share_is_the_decimal_that_was_typed():
    assert [share_of(0.07, 100), share_of(0.1 + 0.2, 10), share_of(0.9, 11)] == [7, 3, 10]


@dataclass(frozen=True, eq=False)
class OtherModel:
    unit = "min"

    def within(self, points, sites, among, limit):
        return Pairs(among, among, np.full(len(among), 5.0))

    def costs(self, points, sites, point, site):
        return np.where(point == site, 5.0, np.inf)


def test_another_model_reaches_the_solver_and_its_plans_pass_only_once_the_verifier_knows_it():
    case = problem([0, 1], [1, 1], 100, travel=OtherModel())
    assert (listed(case), case.unit) == ([(0, 0), (1, 1)], "min")
    assert first_year(case).graph.pairs.cost.tolist() == [5, 5]
    with pytest.raises(VerificationError, match="no independent check of OtherModel"):
        solved(case)


def test_models_with_the_same_values_hash_apart():
    @dataclass(frozen=True)
    class Alike:
        speed_kmh: None = None

    assert len({problem([0], [1], 1, travel=model).fingerprint for model in (StraightLine(), Alike())}) == 2
