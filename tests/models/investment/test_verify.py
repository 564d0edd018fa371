from dataclasses import replace

import numpy as np
import pytest

from hrscore import SolverOptions
from hrscore.errors import VerificationError
from hrscore.models.investment.solver.engine import solve
from hrscore.models.investment.verify import verify
from tests.models.investment.invented import EMPTY, problem, two_towns

ASKED = two_towns(5.6)


@pytest.fixture(scope="module")
def right():
    return solve(ASKED, SolverOptions(work=1))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"cost_usd": 5}, "not the sum"),
        ({"served_kg_per_day": 1099}, "serves 1100"),
        ({"served_before_kg_per_day": 200}, "that stand serve 250"),
        ({"bound": 1099}, "bound lies beyond"),
        ({"bound": 1200}, "called optimal"),
    ],
)
def test_a_wrong_figure_is_found(right, changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(ASKED, right.replace(**changes))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"cost_usd": 3}, "costs 3.59"),
        ({"from_kg_per_day": 0}, "does not grow"),
        ({"size_kg_per_day": 900}, "no such station"),
        ({"serves": "car"}, "no such station"),
        ({"site_id": "Z"}, "may have no work"),
        ({"site_id": "B"}, "has 2 works"),
    ],
)
def test_a_wrong_work_is_found(right, changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(ASKED, right.replace(works=(right.works[0].replace(**changes), right.works[1])))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"budget_usd": 5.59}, "more than the budget"),
        ({"allowed": np.array([True, False])}, "may have no work"),
        ({"cost_factor": np.array([1, 1.5])}, "costs 3.0"),
        ({"surcharge": None}, "may not be enlarged"),
        ({"operation_rate": 0.8}, "that stand serve 200"),
        ({"reach": -1}, "that stand serve 0"),
        ({"kept": np.array([50, 0])}, "that stand serve 200"),
    ],
)
def test_a_programme_does_not_pass_for_another_problem(right, changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(replace(ASKED, **changes), right)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"car_floor": 0.5}, "least share"),
        ({"region_floor": np.array([0, 0.5])}, "least share"),
        ({"required": np.array([False, True])}, "required site B"),
    ],
)
def test_a_missed_condition_is_found(changes, fault):
    asked = problem([(900, "bus", "A", "x"), (100, "car", "B", "y")], {"A": EMPTY, "B": EMPTY}, 5)
    with pytest.raises(VerificationError, match=fault):
        verify(replace(asked, **changes), solve(asked, SolverOptions(work=1)))
