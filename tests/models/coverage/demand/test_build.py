import hashlib

import numpy as np
import pandas as pd
import pytest

from hrscore.core.dataset import Dataset
from hrscore.core.places import UNLIMITED
from hrscore.errors import InputError
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.provinces import PROVINCES
from hrscore.models.coverage.demand.build import build_problem, build_problems, fit_scenario, planning_years
from hrscore.models.coverage.demand.estimate import national_total
from hrscore.scenario import Fleet, NetworkSettings, Scenario

DEMAND = pd.DataFrame(
    {
        "id": ["a", "b", "c"],
        "lat": [50.0, 50.1, 51.0],
        "lon": [8.0, 8.0, 8.0],
        "region": ["South", "South", "North"],
        "demand_2035": [20, 60, 120],
        "demand_2025": [10, 30, 60],
    }
)
SITES = pd.DataFrame(
    {
        "id": ["old", "free", "barred"],
        "lat": [50.0, 50.9, 50.2],
        "lon": [8.0, 8.0, 8.0],
        "existing": [2, 0, 0],
        "max_stations": [UNLIMITED, 3, 0],
    }
)


def custom(tables=None, scenario=None, **settings):
    scenario = Scenario(networks={"custom": NetworkSettings(**settings)}, **(scenario or {}))
    return build_problem(Dataset(tables or {"demand": DEMAND, "sites": SITES}, {}), scenario, "custom")


def general(**changes):
    return build_problem(bundled_dataset(), Scenario(**changes), "general")


def vehicles_in(problem, region):
    return int(problem.demand[0][np.array(problem.points.regions) == region].sum())


def test_korean_demand_adds_up_in_any_years():
    scenario = Scenario(
        fleet={2033: Fleet(cars=77_777, trucks=3, buses=11), 2027: Fleet()}, demand_factor=1.3
    )
    for network, problem in build_problems(bundled_dataset(), scenario).items():
        assert problem.years == (2027, 2033)
        assert problem.demand.sum(axis=1).tolist() == [0, national_total(scenario, network, 2033)]
    assert national_total(scenario, "general", 2033) == 101_240


def test_bundled_demand_is_the_same_on_every_platform():
    digest = hashlib.sha256(general().demand.astype("<i8").tobytes()).hexdigest()
    assert digest[:16] == "80655fa629c3f507"


def test_bundled_provinces_get_the_vehicles_of_the_national_benchmark(shared):
    benchmark, problem = (
        pd.read_csv(shared / "benchmarks" / "korea-general.csv", dtype={"id": str}),
        general(),
    )
    for region, province in PROVINCES.items():
        vehicles = benchmark["demand_2022"][benchmark["id"].str.startswith(province.census_code)].sum()
        assert vehicles_in(problem, region) == pytest.approx(vehicles, rel=0.01)


def test_only_general_roads_have_speeds_and_only_expressways_routes():
    problems = build_problems(bundled_dataset(), Scenario(speed_factor=0.5, default_speed_kmh=80))
    assert [(problem.unit, problem.has_routes) for problem in problems.values()] == [
        ("min", False),
        ("km", True),
        ("km", False),
    ]
    speeds = dict(zip(problems["general"].points.regions, problems["general"].travel.speed_kmh, strict=True))
    assert (speeds["Seoul"], speeds["Jeju"]) == (12, 40)


def test_a_bus_setting_leaves_the_general_road_problem_as_it_is():
    changed = build_problems(bundled_dataset(), Scenario().with_network("bus", gamma=0.5))
    assert changed["general"].fingerprint == general().fingerprint


def test_uptake_shifts_demand_and_keeps_its_total():
    before, after = general(), general(uptake={"Jeju": 2, "Seoul": 0})
    assert after.demand.sum(axis=1).tolist() == before.demand.sum(axis=1).tolist()
    assert vehicles_in(after, "Seoul") == 0
    growth = [vehicles_in(after, region) / vehicles_in(before, region) for region in ("Jeju", "Busan")]
    assert growth[0] / growth[1] == pytest.approx(2, rel=0.002)


def test_own_demand_is_scaled_and_shifted():
    assert custom().demand.tolist() == [[10, 30, 60], [20, 60, 120]]
    assert custom(scenario={"demand_factor": 0.5}).demand[0].tolist() == [5, 15, 30]
    assert custom(scenario={"uptake": {"South": 6}}).demand[0].tolist() == [20, 60, 20]


def test_own_demand_points_are_the_default_sites():
    problem = custom({"demand": DEMAND})
    assert (problem.years, problem.sites.ids, problem.unit) == ((2025, 2035), ("a", "b", "c"), "km")
    assert problem.max_stations.tolist() == [UNLIMITED] * 3


def test_sites_lie_in_the_region_of_their_nearest_point():
    assert custom().sites.regions == ("South", "North", "South")
    travel = pd.DataFrame(
        {"demand_id": ["a", "c", "b"], "site_id": ["old", "old", "free"], "cost": [9.0, 2, 4]}
    )
    problem = custom({"demand": DEMAND, "sites": SITES, "travel": travel}, {"speed_factor": 2})
    assert problem.sites.regions == ("North", "South", "")
    assert (problem.travel.point.tolist(), problem.travel.site.tolist()) == ([0, 2, 1], [0, 0, 1])
    assert problem.travel.cost.tolist() == [4.5, 1, 2]


def test_an_existing_station_on_a_forbidden_site_stays_but_gets_no_more():
    problem = custom(forbidden=("old",), required=("free",))
    assert (problem.min_stations.tolist(), problem.max_stations.tolist()) == ([2, 1, 0], [2, 3, 0])


def test_a_budget_buys_whole_stations_beside_the_existing_ones():
    assert custom(budget_usd={2025: 3.3, 2030: 5.4}, station_cost_usd=1.1).stations == (5, 6)
    assert custom(stations={2025: None, 2035: 7}).stations == (None, 7)


def test_hand_picked_stations_add_up_over_the_years():
    problem = custom(hand_picked={2020: {"old": 1}, 2030: {"free": 2}, 2050: {"free": 9}})
    assert problem.hand_picked.tolist() == [[3, 0, 0], [3, 2, 0]]
    assert problem.stations == (3, 5)


def test_targets_reach_the_problem():
    targets = {"gamma": 0.5, "reach": 9, "backstop": None, "region_floor": 0.3, "look_ahead": True}
    problem = custom(**targets, discount_rate=0.05, capacity={2025: 7})
    assert {name: getattr(problem, name) for name in targets} == targets
    assert (problem.discount_rate, problem.capacity) == (0.05, (7, 7))


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"required": ("free",), "forbidden": ("free",)}, "free is both required and forbidden"),
        ({"required": ("barred",)}, "barred is both required and forbidden"),
        ({"required": ("here",), "forbidden": ("there",)}, r"(?s)Site here is not.*Site there is not"),
        ({"hand_picked": {2025: {"nowhere": 1}}}, "nowhere"),
        ({"hand_picked": {2025: {"free": 2}, 2035: {"free": 2}}}, "on free than the 3"),
        ({"budget_usd": {2025: 1e15}}, "budget for 2025"),
        ({"scenario": {"uptake": {"West": 2}}}, "West"),
        ({"scenario": {"uptake": {"South": 0, "North": 0}}}, "Uptake is 0"),
    ],
)
def test_settings_that_cannot_apply_are_refused_with_their_cause(settings, said):
    with pytest.raises(InputError, match=said):
        custom(**settings)


def test_a_misspelt_province_is_refused():
    with pytest.raises(InputError, match="Seol"):
        general(speeds_kmh={"Seol": 20})


def test_a_scenario_is_fitted_to_the_networks_of_its_data():
    own = Dataset({"demand": DEMAND}, {})
    with pytest.raises(InputError, match="no network “general”"):
        build_problems(own, Scenario())
    fitted = fit_scenario(Scenario(demand_factor=2), own)
    assert (list(fitted.networks), planning_years(own, fitted)) == (["custom"], (2025, 2035))
    assert fit_scenario(fitted, bundled_dataset()) == Scenario(demand_factor=2)
