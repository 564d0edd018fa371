import numpy as np
import pytest

from hrscore.models.coverage.ordering import order_by, order_by_cost

RANDOM = np.random.default_rng(0)
COSTS = {
    "ties": RANDOM.integers(0, 5, 500) * 1.0,
    "equal in 32 bits only": 1 + RANDOM.integers(0, 50, 500) * 1e-12,
    "from tiny to huge": 10.0 ** RANDOM.uniform(-60, 12, 500),
    "both zeros": RANDOM.choice([0.0, -0.0, 1.0], 500),
    "rows": RANDOM.integers(0, 9, (20, 30)) / 7,
    "none": np.zeros(0),
}


@pytest.mark.parametrize("width", [np.float32, np.float64])
@pytest.mark.parametrize("name", COSTS)
def test_costs_are_ordered_as_by_a_stable_sort(name, width):
    cost = COSTS[name].astype(width)
    assert order_by_cost(cost).tolist() == np.argsort(cost, kind="stable").tolist()


@pytest.mark.parametrize("largest_key", [3, 2**16 + 3])
def test_keys_come_before_costs(largest_key):
    cost = COSTS["ties"]
    keys = np.random.default_rng(1).choice([0, 4, largest_key], len(cost))
    assert order_by(keys, cost).tolist() == np.lexsort((cost, keys)).tolist()
