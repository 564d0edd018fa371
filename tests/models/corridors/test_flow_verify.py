import random

import pytest

from hrscore.errors import VerificationError
from hrscore.models.corridors.flow.solver.engine import first_plan
from hrscore.models.corridors.flow.verify import Driver, verify
from tests.models.corridors.invented import Case, problem

TABLES = "from,to,km A,B,60 B,C,60 C,D,60", "from,to,trips A,C,10 C,D,1", "id,existing A,0 B,0 D,1"


def test_the_driver_agrees_with_trying_every_path():
    for case in map(Case, range(200)):
        each, draw = case.problem(), random.Random(0)
        driver = Driver(each)
        for stations in draw.choices(case.plans(frozenset()), k=8):
            assert each.trips[0] @ driver.completes(stations) == pytest.approx(case.served(stations))


@pytest.mark.parametrize(
    ("goal", "changes", "fault"),
    [
        ({"stations": 2}, {"served": 10}, "can be made"),
        ({"stations": 2}, {"total": 12}, "can be made"),
        ({"stations": 2}, {"stations": ["A", "D"]}, "can be made"),
        ({"stations": 2}, {"stations": ["B"]}, "stood is missing"),
        ({"stations": 2}, {"stations": ["B", "C", "D"]}, "not at a site"),
        ({"stations": 2}, {"stations": ["B", "D", "D"]}, "listed twice"),
        ({"stations": 2}, {"stations": ["A", "B", "D"]}, "too many"),
        ({"stations": 2}, {"bound": 10}, "bound contradicts"),
        ({"stations": 2}, {"bound": 12, "optimal": True}, "bound contradicts"),
        ({"stations": 2}, {"possible": 3}, "bound contradicts"),
        ({"stations": 2}, {"year": 2030}, "years"),
        ({"gamma": 1}, {"stations": ["D"], "served": 1, "bound": 1}, "Too few"),
        ({"gamma": 1}, {"bound": 3}, "bound contradicts"),
    ],
)
def test_each_broken_rule_is_found(goal, changes, fault):
    found = first_plan(each := problem(*TABLES, range_km=120, **goal))
    assert found.plans[0].stations == ("B", "D")
    with pytest.raises(VerificationError, match=fault):
        verify(each, found.replace(plans=[found.plans[0].replace(**changes)]))


def test_a_later_year_must_keep_the_stations_of_an_earlier_one():
    found = first_plan(each := problem(*TABLES, range_km=120, stations=[2, 2]))
    closed = found.plans[1].replace(stations=["D"], served=1, optimal=False)
    with pytest.raises(VerificationError, match="stood is missing"):
        verify(each, found.replace(plans=[found.plans[0], closed]))
