import pandas as pd
import pytest

from hrscore.models.coverage.demand.estimate import (
    area_demand,
    garage_demand,
    national_total,
    rest_area_demand,
)
from hrscore.scenario import Scenario

YEARS = (2022, 2030, 2040)
AREAS = pd.DataFrame(
    {
        "region": ["North"] * 4 + ["South"],
        "municipality": ["X", "X", "X", "Y", "X"],
        "population": [40_000, 25_000, 35_000, 200_000, 100_000],
    }
)


def test_the_papers_general_road_totals():
    totals = [national_total(Scenario(), "general", year) for year in YEARS]
    assert totals == [65_000, 1_196_667, 4_176_667]
    assert [round(total, -1) for total in totals] == [65_000, 1_196_670, 4_176_670]


@pytest.mark.parametrize(
    ("network", "totals"), [("expressway", [1767, 22_018, 74_753]), ("bus", [2000, 20_000, 40_000])]
)
def test_the_papers_other_totals(network, totals):
    assert [national_total(Scenario(), network, year) for year in YEARS] == totals


def test_equation_17_then_vehicles_then_population():
    # North has 45% of the vehicles and 75% of the people, so 60% of 3,000. Its X has two thirds of that.
    tables = {
        "areas": AREAS,
        "provinces": pd.DataFrame({"region": ["North", "South"], "vehicles": [45, 55]}),
        "municipalities": pd.DataFrame(
            {"region": ["North", "North", "South"], "municipality": list("XYX"), "vehicle_weight": [2, 1, 9]}
        ),
    }
    assert area_demand(tables, [3000]) == [[480, 300, 420, 600, 1200]]


def test_equations_19_and_20_pass_over_a_route_without_rest_areas():
    tables = {
        "routes": pd.DataFrame({"route": ["A", "B", "C"], "vehicles_per_year": [300, 100, 999]}),
        "rest_areas": pd.DataFrame({"route": ["A", "B", "A"], "sales_weight": [1, 50, 2]}),
    }
    assert rest_area_demand(tables, [120]) == [[30, 30, 60]]


def test_buses_go_to_provinces_then_by_population_then_by_fleet():
    # North has 85% of the buses and 75% of the people, so 80% of 300. Its X has a third of its people.
    garages = pd.DataFrame(
        {
            "region": ["North", "North", "North", "South"],
            "municipality": ["X", "X", "Y", "X"],
            "fleet_weight": [10, 30, 45, 15],
        }
    )
    assert garage_demand({"areas": AREAS, "garages": garages}, [300]) == [[20, 60, 160, 60]]
