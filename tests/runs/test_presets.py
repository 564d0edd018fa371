import pytest

from hrscore.analysis.investment.answer import example_problems
from hrscore.analysis.studies.shipped import shipped_points
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.baseline import preset_baselines
from hrscore.models.coverage.demand.build import build_problems
from hrscore.runs import shipped
from hrscore.runs.presets import EFFORTS, PRESETS, shipped_problems
from hrscore.runs.service import Service
from hrscore.runs.store import Store
from scripts.solve_presets import baselines

STALE = "data/presets is stale: run python scripts/solve_presets.py"


@pytest.fixture(scope="module")
def problems():
    return {name: build_problems(bundled_dataset(), scenario) for name, scenario in PRESETS.items()}


def test_the_shipped_files_are_those_of_todays_data_scenarios_and_solver():
    wanted = {
        shipped.shipped_path(problem) for problem in (*shipped_problems().values(), *example_problems())
    }
    assert set(shipped.FOLDER.glob("*.json.gz")) == wanted, STALE
    assert preset_baselines() == baselines().by_name, STALE


@pytest.mark.slow
def test_every_point_of_the_first_sweeps_ships_verified_and_answers_its_slider():
    points = shipped_points()
    wanted = {shipped.shipped_path(problem, shipped.SWEEP_FOLDER) for problem in points}
    assert set(shipped.SWEEP_FOLDER.iterdir()) == wanted, STALE
    store = Store()
    assert all(store.get(problem, EFFORTS["quick"]) for problem in points), STALE
    assert store.get(points[0], EFFORTS["thorough"]) is None


def test_every_preset_answers_every_effort_with_no_cache_and_no_worker(problems):
    service = Service(command=("no-such-python",))
    states = {
        service.request("visitor", network, problem, effort).state
        for networks in problems.values()
        for network, problem in networks.items()
        for effort in EFFORTS.values()
    }
    service.close()
    assert states == {"done"}, STALE


def test_the_tight_budget_binds_in_every_year_of_every_network(problems):
    for network, problem in problems["tight_budget"].items():
        tight, free = shipped.read_shipped(problem), shipped.read_shipped(problems["paper"][network])
        assert tight and free, STALE
        for poor, rich, demand in zip(tight.plans, free.plans, problem.demand, strict=True):
            assert poor.station_count < rich.station_count, (network, poor.year)
            assert poor.served < problem.gamma * demand.sum() or poor.beyond_backstop, (network, poor.year)
