import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.proofs.paths import PATHS
from benchmarks.proofs.problems import random_problem
from benchmarks.proofs.trial import try_problem
from hrscore.core.frozen import Frozen
from hrscore.errors import InputError
from hrscore.models.coverage.solver.params import CoverParams
from tests.models.coverage.solver.tuning import SEARCH_ONLY
from tests.problems import solved, towns


@pytest.mark.parametrize(
    "values", [{"jump_share": math.nan}, {"jump_share": 1.5}, {"path_length": 0}, {"no_such_value": 1}]
)
def test_a_value_that_cannot_be_used_is_refused_by_name(values):
    with pytest.raises(InputError, match=next(iter(values))):
        CoverParams(**values)


def test_the_search_follows_the_parameters_that_it_is_given():
    hotter = SEARCH_ONLY.replace(travel=SEARCH_ONLY.travel.replace(temperatures=(2.0, 1.0)))
    usual, changed = (solved(towns(years=1), params, work=2).plans[0] for params in (SEARCH_ONLY, hotter))
    assert (changed.station_count, changed.served) == (usual.station_count, usual.served)
    assert changed.travel_total > usual.travel_total


def shaken(value, random):
    """Every number between half and twice as large, but a share still a share."""
    if isinstance(value, Frozen):
        return type(value)(**{name: shaken(each, random) for name, each in value})
    if isinstance(value, tuple):
        return tuple(shaken(each, random) for each in value)
    changed = value * 2 ** random.uniform(-1, 1)
    if isinstance(value, int):
        return math.ceil(changed) if value > 0 else value
    return min(changed, 1.0) if value <= 1 else changed


@pytest.mark.slow
@pytest.mark.parametrize("name", ["districts", "look_ahead_search"])
def test_no_tuning_makes_a_claim_false(name):
    path = PATHS[name]
    for seed in range(6):
        params = shaken(path.params, np.random.default_rng(seed))
        assert try_problem(random_problem(seed, path.shape), replace(path, params=params)).false_claims == []
