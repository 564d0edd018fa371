from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from hrscore.analysis import metrics
from hrscore.core.travel import TravelTable
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.output.report.summary import YearSummary
from tests.plans import plan_of
from tests.problems import places, problem


def every_table(study, plans):
    plan = plans[-1]
    return [
        pd.DataFrame([vars(metrics.key_figures(study, each)) for each in plans]),
        metrics.station_table(study, plans, plan.year, 0.4),
        metrics.point_table(study, plan),
        metrics.flow_table(study, plan),
        metrics.area_table(study, plan, "region", 0.4),
        metrics.area_table(study, plan, "municipality", 0.4),
        metrics.travel_curve(study, plan),
        metrics.investment(study, plans, 2e6),
    ]


@pytest.fixture
def towns():
    """North has p0 and p1, South has p2 and the remote p3. A station stands at p2 from the start."""
    points = places([0, 10, 20, 100], regions=["North", "North", "South", "South"])
    points = replace(points, municipalities=("Mid", "Edge", "Mid", "Far"))
    study = problem(points, [[50, 20, 10, 5], [150, 130, 90, 5]], 100, existing=[0, 0, 1, 0])
    first = plan_of(study, 2022, {"p0": 1, "p2": 1}, [("p0", "p0", 50), ("p1", "p0", 20), ("p2", "p2", 10)])
    flows = [("p0", "p0", 150), ("p1", "p0", 50), ("p1", "p2", 10), ("p2", "p2", 90)]
    return study, (first, plan_of(study, 2030, {"p0": 2, "p2": 1}, flows))


def test_an_existing_station_far_from_demand_has_no_load_and_no_nan():
    study = problem([0], [[10], [20]], 100, sites=[0, 500], existing=[0, 1])
    plans = first_solution(study).plans
    for year in study.years:
        idle = metrics.station_table(study, plans, year).set_index("site_id").loc["s1"]
        assert (idle["status"], idle["load"], idle["utilisation"], idle["mean_travel"]) == (
            "existing",
            0,
            0,
            0,
        )
    assert not any(table.isna().any().any() for table in every_table(study, plans))


def test_those_a_full_station_turns_away_are_counted_apart_from_those_out_of_reach():
    study = problem([0], [600], 492, stations=(1,))
    year = YearSummary.of(study, first_solution(study).plans, 2022)
    assert (year.utilisation, year.share_served) == (1, 0.82)
    assert (year.station_full, year.out_of_reach) == (108, 0)


def test_a_point_that_a_full_station_turns_away_entirely_is_not_out_of_reach():
    study = problem([0, 15, 16], [100, 7, 3], 100)
    table = metrics.point_table(study, plan_of(study, 2022, {"p0": 1}, [("p0", "p0", 100)]))
    assert table["station_full"].tolist() == [0, 7, 0]
    assert table["out_of_reach"].tolist() == [0, 0, 3]


def test_a_station_on_another_route_is_out_of_reach():
    study = problem(places([0, 1], routes=["A", "B"]), [10, 4], 100)
    table = metrics.point_table(study, plan_of(study, 2022, {"p0": 1}, [("p0", "p0", 10)]))
    assert table["out_of_reach"].tolist() == [0, 4]


def test_travel_comes_from_the_travel_table():
    travel = TravelTable(np.array([0, 1]), np.array([0, 0]), np.array([2.0, 8.0]))
    study = problem([0, 900], [10, 30], 100, travel=travel)
    plan = plan_of(study, 2022, {"p0": 1}, [("p0", "p0", 10), ("p1", "p0", 30)])
    assert metrics.flow_table(study, plan)["travel"].tolist() == [2, 8]
    assert metrics.station_table(study, [plan], 2022)["mean_travel"].tolist() == [6.5]


@pytest.mark.parametrize("vehicles", [0, 10])
def test_a_plan_without_stations_has_no_nan(vehicles):
    study = problem([0], [vehicles], 100, stations=(0,))
    plan = plan_of(study, 2022, {}, [])
    assert not any(table.isna().any().any() for table in every_table(study, [plan]))
    assert metrics.key_figures(study, plan).share_served == (vehicles == 0)
    assert metrics.out_of_reach(study, plan) == vehicles


def test_stations_are_existing_earlier_or_new(towns):
    table = metrics.station_table(*towns, 2030, kg=0.5)
    columns = ["site_id", "existing", "earlier", "new", "status", "built", "load", "areas", "kg_per_day"]
    assert table[columns].to_numpy().tolist() == [
        ["p0", 0, 1, 1, "new", 2022, 200, 2, 100],
        ["p2", 1, 0, 0, "existing", 0, 100, 2, 50],
    ]
    assert metrics.station_table(*towns, 2022)["utilisation"].tolist() == [0.7, 0.1]


def test_regions_count_vehicles_where_they_live_and_hydrogen_both_ways(towns):
    study, plans = towns
    table = metrics.area_table(study, plans[1], kg=0.5).set_index("region")
    columns = ["stations", "served", "station_full", "out_of_reach", "kg_per_day", "kg_dispensed_per_day"]
    assert table[columns].to_numpy().tolist() == [[2, 210, 70, 0, 105, 100], [1, 90, 0, 5, 45, 50]]
    assert table.loc["North", "share_served"] == 0.75
    assert table.loc["North", "mean_travel"] == pytest.approx(600 / 210)


def test_municipalities_of_one_name_stay_apart(towns):
    study, plans = towns
    table = metrics.area_table(study, plans[0], "municipality")
    assert table[table["municipality"] == "Mid"]["vehicles"].tolist() == [50, 10]


def test_the_travel_curve_is_inclusive_and_ends_at_the_share_served(towns):
    study, plans = towns
    curve = metrics.travel_curve(study, plans[0], steps=3)
    assert curve["served"].tolist() == [60, 60, 80, 80]
    assert curve["share"].iloc[-1] == metrics.key_figures(study, plans[0]).share_served


def test_existing_stations_cost_nothing(towns):
    table = metrics.investment(*towns, 3e6)
    assert table["investment_usd"].tolist() == [3e6, 3e6]
    assert table["cost_per_vehicle_usd"].tolist() == [3e6 / 80, 6e6 / 300]
