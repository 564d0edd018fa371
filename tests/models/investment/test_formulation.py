"""Each constraint has a problem whose optimum changes without it."""

import numpy as np
import pyomo.core as pyo
import pytest

from hrscore.models import highs
from hrscore.models.investment import formulation
from hrscore.models.investment.instance import Instance
from hrscore.models.runtime.budget import Budget, Meter
from tests.models.investment.invented import EMPTY, problem, two_towns

APART = [(900, "bus", "A", "x"), (100, "car", "B", "y")], {"A": EMPTY, "B": EMPTY}
#: By constraint: the problem, its optimum, and the optimum without the constraint.
CASES = {
    "one_option_a_site": (problem([(2000, "car", "A")], {"A": EMPTY}, 100), 1000, 1250),
    "required_works": (problem(*APART, 5, required="B"), 100, 900),
    "within_budget": (two_towns(2), 450, 1100),
    "within_demand": (problem([(100, "car", "AB")], {"A": (250, "car"), "B": (250, "car")}, 0), 100, 200),
    "within_size": (problem([(200, "car", "A"), (200, "bus", "A")], {"A": (250, "both")}, 0), 250, 400),
    "serves_its_kind": (
        problem([(120, "bus", "A"), (50, "car", "AB")], {"A": (250, "car"), "B": (250, "car")}, 3),
        50,
        100,
    ),
    "region_floors": (
        problem([(900, "car", "A", "x"), APART[0][1]], APART[1], 5, region_floor=np.array([0, 0.5])),
        350,
        900,
    ),
    "kind_floors": (problem(*APART, 5, car_floor=0.5), 100, 900),
}


def optimum(asked, without=None):
    model = formulation.build_model(Instance.of(asked))
    if without:
        model.del_component(without)
    for y in model.y.values():
        y.value = 0
    assert highs.run(model, len(model.x), Budget(Meter(counted=True), 1), gap=0).finished
    return pyo.value(model.goal) * (model.dollars if asked.budget_usd is None else -model.units)


def test_every_constraint_has_a_case():
    assert CASES.keys() == {constraint.__name__ for constraint in formulation.CONSTRAINTS}


@pytest.mark.parametrize("name", CASES)
def test_the_constraint_changes_the_optimum(name):
    asked, right, wrong = CASES[name]
    assert (optimum(asked), optimum(asked, without=name)) == pytest.approx((right, wrong))


def test_with_no_budget_the_objective_is_the_cost():
    assert optimum(problem(*APART, car_floor=0.9, bus_floor=0.9)) == pytest.approx(7)
