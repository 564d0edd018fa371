import numpy as np

from hrscore.analysis.costs import SiteLoads, network_costs
from hrscore.analysis.costs.network import backstop_sites
from tests import verified
from tests.plans import plan_of
from tests.problems import problem

#: A full town, a quiet station within the town's backstop, and two hamlets 20 km apart with one station.
STATIONS = {"p0": 1, "p1": 1, "p2": 1}
FLOWS = [("p0", "p0", 100), ("p1", "p1", 5), ("p2", "p2", 3)]


def found(**settings):
    case = problem([0, 10, 100, 120], [100, 5, 3, 2], 100, **{"backstop": 23.0} | settings)
    return backstop_sites(None, case, SiteLoads.of(case, [plan_of(case, 2022, STATIONS, FLOWS)]), 0)


def test_only_a_quiet_station_that_some_point_depends_on_is_the_backstops():
    hamlets = found()
    assert (hamlets.site.tolist(), hamlets.points, hamlets.vehicles, hamlets.residents) == ([2], 2, 5, None)


def test_a_station_that_would_stand_anyway_is_not():
    assert not found(existing=[0, 0, 1, 0]).site.size
    assert not found(min_stations=np.array([0, 0, 1, 0])).site.size
    assert not found(exempt=(2, 3)).site.size


def test_with_no_backstop_there_is_no_figure():
    assert found(backstop=None) is None


def test_koreas_areas_count_their_residents():
    korea = verified.little_korea()
    scenario = korea.scenario.with_network("general", capacity={2022: 5000})
    solved = verified.solve(korea.dataset, scenario)
    costs = network_costs(
        korea.dataset, scenario, solved.problems["general"], solved.solutions["general"].plans
    )
    first = costs.years.iloc[0]
    assert (first["backstop_stations"], first["backstop_residents"]) == (2, 10_000)
    assert first["backstop_cumulative_usd"] == first["cumulative_usd"] > 0
