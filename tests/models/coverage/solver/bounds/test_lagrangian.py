from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from hrscore.models.coverage.solver.bounds.lagrangian import DualAscent, LagrangianBound
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS, LagrangianParams, StepParams
from hrscore.models.coverage.solver.search.travel import TravelSearch
from hrscore.models.coverage.solver.state import YearState
from hrscore.models.coverage.solver.state.prices import Prices
from tests.problems import first_year, problem, towns


class SetCover(DualAscent):
    """Three rows that need two of three sites, of which the linear relaxation takes a half each."""

    rows = np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]])

    def _evaluate(self, multipliers):
        reduced = 1 - multipliers @ self.rows
        self.volume.stations[:] = reduced < 0
        self.volume.subgradient[:] = 1 - self.rows @ self.volume.stations
        self.values.append(multipliers.sum() + reduced.clip(max=0).sum())
        return self.values[-1]

    def __init__(self):
        self.values = []
        patient = LagrangianParams(step=StepParams(), weights=(0.3, 0.002), review_steps=100)
        super().__init__([np.array([0.0, 0.2, 0.9])], np.ones(3), 3, patient)


def test_the_volume_algorithm_finds_the_linear_relaxations_value_and_solution():
    ascent = SetCover()
    for _ in range(1500):
        ascent.step(2.0)
    assert 1.49 < max(ascent.values) <= 1.5 + 1e-12
    assert ascent.volume.mean == pytest.approx([0.5] * 3, abs=0.05)


def fewest_fractional_stations(instance):
    pairs, sites = instance.graph.pairs, instance.graph.sites
    at_point, at_site = np.eye(instance.graph.points)[pairs.point].T, np.eye(sites)[pairs.site].T
    rows = [
        [at_point, np.zeros((len(at_point), sites))],
        [at_site, -np.diag(instance.capacity)],
        [np.eye(len(pairs.point)), -at_site.T * instance.demand[pairs.point, None]],
        [-np.ones((1, len(pairs.point))), np.zeros((1, sites))],
    ]
    limits = [*instance.demand, *np.zeros(sites + len(pairs.point)), -instance.target]
    bounds = [(0, None)] * len(pairs.point) + [(0, most) for most in instance.upper]
    return linprog([0] * len(pairs.point) + [1] * sites, np.block(rows), limits, bounds=bounds).fun


def station_bound(instance, params=DEFAULT_PARAMS):
    year, rows = YearState.of(instance, params), instance.open_rows
    bound = LagrangianBound("stations", year, rows, Prices.flat(instance, rows, 1 / instance.max_capacity))
    bound.ascend(10**9, year.best)
    return year, bound


@pytest.mark.parametrize("least_core", [1000, 10])
def test_the_station_bound_comes_close_to_the_linear_programme_from_below(least_core):
    instance = first_year(towns(points=60, gamma=0.7, backstop=None))
    lagrangian = DEFAULT_PARAMS.lagrangian.replace(least_core=least_core, core_per_station=1)
    year, bound = station_bound(instance, DEFAULT_PARAMS.replace(lagrangian=lagrangian))
    assert bound.core.is_narrow == (least_core == 10)
    assert min(0.97 * fewest_fractional_stations(instance), year.best.count - 0.99) < bound.bound
    assert bound.bound <= fewest_fractional_stations(instance)


def test_three_towns_with_a_third_of_a_load_left_over_need_three_stations_and_not_one():
    case = problem([0, 100, 200, 300], [133, 133, 133, 5], 100, gamma=0.98, existing=[1, 1, 1, 0])
    instance = first_year(case)
    year, bound = station_bound(replace(instance, upper=instance.upper + 1))
    assert bound.cuts.sites.toarray().tolist() == (33 * np.eye(3, 4)).tolist()
    assert bound.cuts.limit.tolist() == [133 - 2 * 33] * 3
    assert 5 < bound.bound <= year.best.count == 6


def test_the_station_bound_also_limits_the_vehicles_that_the_count_can_serve():
    case = problem([0, 100, 200, 300], [90, 60, 30, 20], 100, gamma=0.6)
    year, bound = station_bound(first_year(case))
    assert year.proof.served_bound(year.best) == 200
    bound.report_served(year.proof, year.best)
    assert year.best.served == 150 <= year.proof.served_bound(year.best) < 200


def test_the_relaxation_of_a_dive_has_no_way_to_give_a_bound():
    search = TravelSearch(YearState.of(first_year(towns(backstop=None)), DEFAULT_PARAMS), 0)
    for name in ("bound", "report"):
        assert hasattr(search.lagrangian, name) and not hasattr(search.dive.relaxation, name)
    for name in ("fix", "forbid"):
        assert hasattr(search.dive.relaxation, name) and not hasattr(search.lagrangian, name)
