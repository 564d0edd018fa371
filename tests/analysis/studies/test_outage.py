import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from hrscore.analysis.studies.outage import outage_table
from tests.plans import plan_of
from tests.problems import places, problem


def standing(case, stations):
    named = {case.sites.ids[site]: int(count) for site, count in enumerate(stations) if count}
    return plan_of(case, case.years[0], named, ())


def served_afresh(case, stations):
    points, sites = len(case.points), len(case.sites)
    limits = np.zeros((points + sites + 2,) * 2, np.int32)
    pairs = case.pairs_within(case.reach)
    limits[-2, :points] = case.demand[0]
    limits[pairs.point, points + pairs.site] = 10**6
    limits[points:-2, -1] = stations * case.capacity[0]
    return maximum_flow(csr_array(limits), points + sites, points + sites + 1).flow_value


def test_displaced_vehicles_move_along_a_chain_to_spare_room():
    # Both of the first two stations are full. Only the third has room, and only the second point reaches it.
    case = problem([10, 30, 100], [100, 100, 40], 100, sites=[0, 20, 40, 100])
    table = outage_table(case, standing(case, [1, 1, 1, 1]))
    assert table["site_id"].tolist() == ["s3", "s0", "s1", "s2"]
    assert table["vehicles_lost"].tolist() == [40, 0, 0, 0]
    assert table["vehicles_cut_off"].tolist() == [40, 0, 0, 0]
    assert table["share_of_served"][0] == pytest.approx(40 / 240)
    assert table["rank"].tolist() == [1, 2, 3, 4]


def test_one_station_of_a_site_fails_and_not_the_site():
    case = problem([0], [150], 100)
    row = outage_table(case, standing(case, [2])).iloc[0]
    assert (row["vehicles_lost"], row["vehicles_cut_off"]) == (50, 0)


def test_of_equal_losses_the_one_that_cuts_vehicles_off_ranks_first():
    case = problem([0, 100], [500, 500], 100)
    table = outage_table(case, standing(case, [2, 1]))
    assert table[["site_id", "vehicles_lost", "vehicles_cut_off"]].to_numpy().tolist() == [
        ["p1", 100, 500],
        ["p0", 100, 0],
    ]


@pytest.mark.parametrize(("demand", "stations", "lost"), [([5], [0], []), ([0], [1], [0])])
def test_no_stations_or_no_vehicles(demand, stations, lost):
    case = problem([0], demand, 10**12)
    assert outage_table(case, standing(case, stations))["vehicles_lost"].tolist() == lost


def test_every_loss_equals_that_of_solving_afresh():
    partly_saved = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        points = places(rng.uniform(0, 70, 25), north_km=rng.uniform(0, 30, 25))
        case = problem(points, rng.integers(0, 60, 25), int(rng.integers(20, 90)))
        stations = rng.choice([0, 0, 0, 1, 1, 2], 25)
        before = served_afresh(case, stations)
        for row in outage_table(case, standing(case, stations)).itertuples():
            failed = np.arange(25) == case.sites.index[row.site_id]
            assert row.vehicles_lost == before - served_afresh(case, stations - failed)
            partly_saved += 0 < row.vehicles_lost < case.capacity[0]
    assert partly_saved > 30
