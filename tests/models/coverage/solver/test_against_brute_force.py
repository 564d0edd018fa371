"""Every path of the solver beside the true optimum. ``python -m benchmarks proofs`` runs thousands more."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.proofs.oracle import Oracle
from benchmarks.proofs.paths import PATHS
from benchmarks.proofs.problems import FEATURES, Shape, random_problem
from benchmarks.proofs.trial import try_problem, try_seed, try_with_baseline
from hrscore.errors import InfeasibleError
from hrscore.models.coverage.solver.multi_period.objective import year_weights
from hrscore.models.coverage.solver.state.proof import Proof
from tests.problems import solved

#: Beside the first dozen: seeds that reach a path's rarer steps.
RARE_SEEDS = {"caps_whole": [231]}


@pytest.mark.parametrize(
    "name", [n if n == "whole" else pytest.param(n, marks=pytest.mark.slow) for n in PATHS]
)
def test_no_bound_proof_or_refusal_is_false_and_the_path_really_runs(name):
    trials = {seed: try_seed(name, seed) for seed in (*range(12), *RARE_SEEDS.get(name, ()))}
    assert {seed: trial.false_claims for seed, trial in trials.items() if trial.false_claims} == {}
    assert set(PATHS[name].steps) <= {step for trial in trials.values() for step in trial.steps}
    assert "missed" not in {trial.ending for trial in trials.values()}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["whole", "components", "search_then_highs", "districts"])
def test_with_ordinary_numbers_every_path_finds_the_optimum_and_highs_proves_it(name):
    path = PATHS[name]
    trials = [
        try_problem(random_problem(seed, replace(path.shape, ordinary=True)), path) for seed in range(15)
    ]
    years = sum(trial.years for trial in trials)
    assert [trial.false_claims for trial in trials] == [[]] * 15
    assert sum(trial.optimal for trial in trials) == years > 15
    assert name == "districts" or sum(trial.proven for trial in trials) == years


@pytest.mark.slow
@pytest.mark.parametrize("feature", FEATURES)
@pytest.mark.parametrize("name", ["whole", "search_then_highs"])
def test_capacities_openings_and_vehicles_first_each_reach_the_optimum_and_prove_it(name, feature):
    path = PATHS[name]
    shape = replace(path.shape, ordinary=True, features=(feature,))
    trials = [try_problem(random_problem(seed, shape), path) for seed in range(12)]
    assert [trial.false_claims for trial in trials] == [[]] * 12
    years = sum(trial.years for trial in trials)
    assert sum(trial.optimal for trial in trials) == sum(trial.proven for trial in trials) == years > 12
    second = any("HiGHS on the backstop second" in trial.steps for trial in trials)
    assert second == (feature == "vehicles_first")


@pytest.mark.slow
@pytest.mark.parametrize("name", PATHS)
def test_a_plan_that_stays_close_to_a_baseline_has_the_bounds_of_the_free_problem(name):
    trials = [try_with_baseline(name, seed) for seed in range(4)]
    assert [trial.false_claims for trial in trials] == [[]] * 4
    assert sum(trial.years for trial in trials)


@pytest.mark.slow
@pytest.mark.parametrize("name", PATHS)
def test_no_claim_is_false_on_any_path_with_all_three_together(name):
    # On the path "districts", seed 15's search for travel chances on a better cover.
    trials = [try_seed(name, seed, *FEATURES) for seed in range(8, 16)]
    assert [trial.false_claims for trial in trials] == [[]] * 8
    assert sum(trial.years for trial in trials)
    assert "missed" not in {trial.ending for trial in trials}


@pytest.mark.parametrize("feature", FEATURES)
def test_each_of_the_three_changes_the_optimum_of_the_drawn_problems(feature):
    def optima(case):
        oracle = Oracle(case)
        return [oracle.best(year, oracle.required) for year in range(min(len(case.years), 2))]

    cases = [random_problem(seed, Shape(ordinary=True, features=(feature,))) for seed in range(2, 45, 3)]
    without = [replace(case, own_capacity=None, planned=None, vehicles_first=False) for case in cases]
    assert any(optima(case) != optima(plain) for case, plain in zip(cases, without, strict=True))


@pytest.mark.slow
@pytest.mark.parametrize("rate", [None, 0.05])
@pytest.mark.parametrize("seed", range(9))
def test_look_ahead_finds_and_proves_the_optimum_over_all_years(seed, rate):
    case = replace(random_problem(seed, Shape(7, 5, look_ahead=True, ordinary=True)), discount_rate=rate)
    optimum = Oracle(case).least_over_all_years(year_weights(case))
    if optimum == np.inf:
        with pytest.raises(InfeasibleError):
            solved(case)
        return
    record = solved(case).look_ahead
    assert record.value == pytest.approx(optimum - (case.existing.sum() if rate else 0))
    assert record.bound == record.value <= record.sequential_value


def test_the_problems_have_every_feature_and_magnitude():
    cases = [random_problem(seed, Shape()) for seed in range(2, 300, 3)]
    costs = np.concatenate([case.travel.cost for case in cases])
    assert costs[costs > 0].min() < 1e-7 and costs.max() == 1e12
    assert max(max(case.capacity) for case in cases) == 10**12
    assert max(case.demand.sum(axis=1).max() for case in cases) > 10**8
    assert any((case.min_stations > case.existing).any() for case in cases)
    assert any(case.region_floor for case in cases)
    assert any(case.stations[0] is None and case.stations[-1] is not None for case in cases)


@pytest.mark.parametrize(
    ("bound", "figure", "claim"),
    [("travel_bound", "travel", "travel can be"), ("served_bound", "served", "can be served")],
)
def test_the_oracle_catches_a_solver_that_calls_its_first_plan_proven(monkeypatch, bound, figure, claim):
    cases = [random_problem(seed, Shape()) for seed in range(1, 30, 3)]
    monkeypatch.setattr(Proof, bound, lambda proof, incumbent: getattr(incumbent, figure))
    monkeypatch.setattr(
        "hrscore.models.coverage.solver.strategy.Strategy.improve", lambda *arguments, **named: None
    )
    assert any(claim in found for case in cases for found in try_problem(case, PATHS["whole"]).false_claims)
