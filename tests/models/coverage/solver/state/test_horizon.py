import numpy as np

from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS
from hrscore.models.coverage.solver.state import Horizon
from tests.problems import problem


def test_later_years_are_discarded_only_by_a_rebuild_after_an_earlier_one_has_changed():
    horizon = Horizon(problem([0, 10], [[50, 10]] * 3, 100), DEFAULT_PARAMS)
    first, second, third = horizon.rebuild_all()
    assert horizon.rebuild_through(1) is second and horizon.years[2] is third

    first.best = Siting(first.instance, np.array([0, 1]))
    assert horizon.years[1] is second
    assert horizon.rebuild_through(1).best.stations.tolist() == [0, 1]
    assert len(horizon.years) == 2
