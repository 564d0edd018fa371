"""The verifier refuses each way in which a plan can be wrong."""

from dataclasses import replace

import numpy as np
import pytest

from hrscore.core.travel import StraightLine, TravelTable
from hrscore.errors import VerificationError
from hrscore.models.coverage.verify import verify
from hrscore.plan import Bounds, Plan
from tests.problems import places, problem

POINTS = places([0, 10, 30, 45], regions="AABB", routes="rrrr")
CASE = problem(POINTS, [60, 50, 20, 10], 100, gamma=0.8, backstop=20.0, max_stations=[2, 0, 2, 2])
FLOWS = (("p0", "p0", 60), ("p1", "p0", 40), ("p2", "p2", 20))
PLAN = Plan(
    network="custom",
    year=2022,
    stations={"p0": 1, "p2": 1},
    flows=FLOWS,
    station_count=2,
    served=120,
    travel_total=400.0,
    bounds=Bounds(station_count=2, served=130, travel_total=0.0),
)


def test_a_valid_plan_passes():
    assert verify(CASE, [PLAN]) is None


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"year": 2030}, "these years"),
        ({"stations": {"p0": 1, "x": 1}}, "unknown site x"),
        ({"flows": (("x", "p0", 1),)}, "unknown demand point x"),
        ({"stations": {"p0": 3, "p2": 1}}, "may not hold 3"),
        ({"stations": {"p0": 1, "p1": 1, "p2": 1}}, "p1 may not hold"),
        ({"station_count": 3}, "not the sum of the stations"),
        ({"flows": (*FLOWS, ("p2", "p2", 1))}, "more vehicles than it has"),
        ({"flows": (*FLOWS, ("p1", "p0", 1))}, "more than its capacity"),
        ({"flows": (*FLOWS, ("p3", "p3", 1))}, "p3 serves more than"),
        ({"flows": (*FLOWS, ("p1", "p2", 1))}, "p1 is out of reach"),
        ({"flows": (*FLOWS, ("p3", "p2", -1))}, "a flow of -1"),
        ({"served": 121}, "not the sum of the flows"),
        ({"travel_total": 399.9}, "travel_total"),
        ({"flows": FLOWS[:2], "served": 100}, "below gamma"),
        ({"beyond_backstop": 1}, "0 points lie beyond"),
        ({"bounds": Bounds(station_count=3)}, "station bound"),
        ({"bounds": Bounds(served=119)}, "served bound"),
        ({"bounds": Bounds(travel_total=401)}, "travel bound"),
        ({"bounds": Bounds(beyond_backstop=1)}, "backstop bound"),
    ],
)
def test_a_wrong_plan_fails(changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(CASE, [PLAN.replace(**changes)])


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"backstop": 14.9}, "1 points lie beyond"),
        ({"region_floor": 0.7}, "region B is below"),
        ({"stations": (1,)}, "more stations than the 1 given"),
        ({"min_stations": np.array([0, 0, 0, 1])}, "p3 must keep"),
        ({"hand_picked": np.array([[1, 0, 0, 1]])}, "hand-picked"),
        ({"travel": StraightLine(np.full(4, 30.0))}, "p1 is out of reach"),
        ({"points": replace(POINTS, routes=tuple("rqrr"))}, "p1 is out of reach"),
        ({"travel": TravelTable(np.array([0, 2]), np.array([0, 2]), np.zeros(2))}, "p1 is out of reach"),
    ],
)
def test_a_plan_for_another_problem_fails(changes, fault):
    with pytest.raises(VerificationError, match=fault):
        verify(replace(CASE, **changes), [PLAN])


def test_a_station_may_not_be_taken_down():
    case = replace(
        CASE, years=(2022, 2030), demand=CASE.demand[[0, 0]], capacity=(100, 100), stations=(None, None)
    )
    more = PLAN.replace(stations={"p0": 2, "p2": 1}, station_count=3)
    with pytest.raises(VerificationError, match="2030: site p0 must keep 2"):
        verify(case, [more, PLAN.replace(year=2030)])
