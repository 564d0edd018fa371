import numpy as np
import pytest

from hrscore.analysis.metrics.arrays import stations_by_site
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS
from hrscore.models.coverage.solver.state import Horizon
from hrscore.models.coverage.solver.steady.allowance import Allowance, kept
from hrscore.models.coverage.solver.steady.search import keep_most
from hrscore.models.coverage.solver.strategy import Strategy
from hrscore.models.runtime.budget import Budget, Meter
from hrscore.scenario import SolverOptions
from tests.problems import solved, towns


@pytest.mark.parametrize(("cancelled", "found"), [(False, True), (True, False)])
def test_it_gets_within_the_allowance_though_setting_up_took_its_time_unless_cancelled(cancelled, found):
    case = towns(years=1)
    free = stations_by_site(case, solved(case, work=1).plans[0])
    instance = Horizon(case, DEFAULT_PARAMS, ()).rebuild_through(0).instance
    baseline = free.copy()
    baseline[np.flatnonzero(free == 0)[:5]] = 1
    allowance = Allowance.over(Siting(instance, free), 0.05, None)
    start = Siting(instance, baseline)
    assert not allowance.admits(start)

    spent = Budget(Meter(counted=False, cancelled=lambda: cancelled), end=0)
    strategy = Strategy(SolverOptions(), lambda _: None)
    (siting,) = keep_most([start], baseline, allowance, DEFAULT_PARAMS, strategy, spent)

    assert allowance.admits(siting) == found
    assert kept(siting.stations, baseline)[0] >= np.count_nonzero(free)
