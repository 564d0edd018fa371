"""Published instances, with counted work so that the plans repeat."""

import pytest

import hrscore
from benchmarks import instances
from hrscore.scenario import PAPER_NETWORKS

pytestmark = pytest.mark.slow


def test_the_national_benchmark_with_the_papers_parameters(shared):
    first, second, third = instances.solve(instances.korea(), work=8).plans
    assert first.station_count <= 182
    assert 175 <= first.bounds.station_count <= first.station_count
    assert second.station_gap == third.station_gap == 0
    assert second.travel_total / second.served < 4.5
    assert third.travel_total / third.served < 2.5


def test_the_first_national_plan(shared):
    assert instances.solve(instances.korea(), work=1e-6).plans[0].station_count <= 205


@pytest.mark.parametrize("name", ["pmed1", "pmed5"])
def test_or_library(shared, tmp_path, name):
    plan = instances.solve(instances.or_library(name, tmp_path), work=6).plans[0]
    assert plan.bounds.travel_total <= instances.or_library_optima()[name] == plan.travel_total


def test_san_francisco(shared, tmp_path):
    cover, median, count = (
        hrscore.optimise(scenario, data, cache=False).plans[0]
        for scenario, data in instances.san_francisco(tmp_path).values()
    )
    assert cover.served == 875_247
    assert median.travel_total == pytest.approx(2_848_268_129.71, abs=0.01)
    assert count.station_count == 8
    assert cover.proven
    assert median.proven
    assert count.proven


def test_the_bundled_expressway_plans_are_proven_in_all_three_models():
    scenario = hrscore.Scenario(networks={"expressway": PAPER_NETWORKS["expressway"]}, solver={"work": 60})
    assert [plan.proven for plan in hrscore.optimise(scenario, cache=False).plans] == [True] * 3
