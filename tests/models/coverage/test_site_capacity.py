"""The solver, the verifier, the figures and the studies follow each site's own capacity."""

from dataclasses import replace

import numpy as np
import pytest

from hrscore.analysis import metrics
from hrscore.analysis.studies.outage import outage_table
from hrscore.errors import VerificationError
from hrscore.models.coverage.verify import verify
from tests.problems import problem, solved, towns


def test_plans_checks_and_figures_take_each_sites_own_capacity():
    alike = problem([0, 100, 200], [500, 500, 500], 300)
    case = replace(alike, own_capacity=np.array([100, 0, 600]))
    (plan,) = solved(case).plans
    assert (plan.stations, plan.proven) == ({"p0": 5, "p1": 2, "p2": 1}, True)
    assert metrics.station_table(case, [plan], plan.year)["capacity"].tolist() == [500, 600, 600]
    assert metrics.key_figures(case, plan).utilisation == pytest.approx(1500 / 1700)
    assert outage_table(case, plan)["vehicles_lost"].tolist() == [500, 200, 100]
    with pytest.raises(VerificationError, match="p0 serves more than its capacity"):
        verify(case, solved(alike).plans)


def test_the_bound_is_close_where_only_small_sites_reach_most_vehicles():
    case = towns(years=1, backstop=None)
    large = np.array(case.points.regions) == "West"
    (plan,) = solved(replace(case, own_capacity=np.where(large, 400, 20)), work=1).plans
    # The largest capacity alone would prove far less.
    assert 0.9 * case.demand.sum() / 400 < 0.5 * plan.station_count
    assert plan.station_gap < 0.06
