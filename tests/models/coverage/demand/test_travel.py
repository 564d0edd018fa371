"""The choice of a travel model, the calibrated model and the islands, mostly through the command line."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from hrscore import InputError, Scenario
from hrscore.cli import main
from hrscore.errors import VerificationError
from hrscore.geography.islands import MAINLAND, island_numbers, islands
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problem, build_problems
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.models.coverage.verify import verify
from hrscore.output.share.link import decode_link, encode_link
from tests.command import Solver
from tests.problems import KM
from tests.verified import without_coordinates

CALIBRATED = Scenario(travel_model="calibrated")
#: Udo lies 5 km from Seongsan on Jeju, across the sea.
UDO = "id,lat,lon,demand_2030 Udo,33.505,126.955,1 Seongsan,33.47,126.92,99"


@pytest.fixture(params=["", "--exact"], ids=["search", "exact"])
def solve(request, tmp_path, capsys):
    solver = Solver(tmp_path, capsys)
    return lambda flags, **tables: solver(f"{request.param} {flags}", **tables)


@pytest.mark.parametrize(
    ("region", "pace"),
    [
        ("Busan", 2),
        ("부산", 2),
        ("서울특별시", 2),
        ("Busan_Metropolitan_City", 2),
        ("Ｓｅｏｕｌ.", 2),
        ("Gwangju-si", 1),
        ("Gyeonggi", 1),
        ("Bayern", 1),
        ("", 1),
    ],
)
def test_a_trip_takes_the_fixed_time_and_the_pace_of_its_region(solve, region, pace):
    tables = {
        "demand": f"id,lat,lon,region,demand_2030 a,36,127,{region},10",
        "sites": f"id,lat,lon s,{36 + 4 * KM},127",
    }
    outcome = solve("--travel-model calibrated --calibration 3,2,1", **tables)
    assert outcome.plans[0]["travel_total"] == pytest.approx(10 * (3 + 4 * pace))
    assert "Calibrated driving times (modelled)" in outcome.out and "reach 15 min" in outcome.out


def test_a_trip_inside_one_area_is_not_free(solve):
    town = "id,lat,lon,demand_2030 a,36,127,10"
    assert solve("--travel-model calibrated", demand=town).plans[0]["travel_total"] == pytest.approx(49.9)
    assert "at most 0" in solve("--travel-model calibrated --reach 4", demand=town).refusal


@pytest.mark.parametrize(
    ("flags", "stations", "served"),
    [
        ("", 1, 100),
        ("--travel-model calibrated", 2, 100),
        ("--travel-model calibrated --exempt-islands", 1, 99),
        ("--travel-model calibrated --exempt-islands --gamma 1", 2, 100),
        ("--travel-model calibrated --exempt-islands --stations 1", 1, 99),
        ("--travel-model calibrated --bridged Udo Jeju", 1, 100),
    ],
)
def test_an_island_is_reached_only_from_itself_and_may_be_exempt(solve, flags, stations, served):
    (plan,) = solve(flags, demand=UDO).plans
    assert (plan["station_count"], plan["served"], plan["beyond_backstop"]) == (stations, served, 0)


def test_a_refusal_names_the_point_that_is_not_exempt(solve):
    tables = {"demand": f"{UDO} Mokpo,34.8,126.4,1", "sites": "id,lat,lon s,33.47,126.92"}
    said = solve("--travel-model calibrated --exempt-islands", **tables).refusal
    assert "Mokpo" in said and "Udo" not in said


def test_flags_that_cannot_be_followed_are_refused(solve):
    unplaced = {"demand": "id,demand_2030 a,1", "travel": "demand_id,site_id,cost a,a,1"}
    assert (
        "would leave the table of --travel unused" in solve("--travel-model calibrated", **unplaced).refusal
    )
    assert "“Atlantis” is not in the list" in solve("--bridged Atlantis", demand=UDO).refusal
    assert "not three numbers" in solve("--calibration 5,2", demand=UDO).refusal
    assert "city_min_per_km" in solve("--calibration 5,0,1", demand=UDO).refusal


def test_a_table_without_coordinates_has_no_other_model(tmp_path):
    with pytest.raises(InputError, match="no latitude and longitude"):
        build_problem(without_coordinates(tmp_path).dataset, CALIBRATED.with_network("custom"), "custom")


def test_an_own_table_that_ends_before_the_reach_says_so(solve):
    tables = {"demand": "id,demand_2030 a,1 b,1 c,1", "travel": "demand_id,site_id,cost c,c,0 a,b,20 b,a,20"}
    assert "the travel table ends at 20" in solve("--reach 25", **tables).out
    assert "table ends" not in solve("--reach 20 --backstop none", **tables).out


def test_each_korean_network_keeps_the_unit_of_its_limits():
    straight, real = (build_problems(bundled_dataset(), scenario) for scenario in (Scenario(), CALIBRATED))
    assert [(each.travel.name, each.unit) for each in real.values()] == [
        ("calibrated", "min"),
        ("straight", "km"),
        ("calibrated", "km"),
    ]
    pair = np.array([0]), np.array([1])
    assert real["bus"].travel_costs(*pair) == pytest.approx(1.4 * straight["bus"].travel_costs(*pair))
    faster = build_problem(bundled_dataset(), CALIBRATED.replace(speed_factor=2), "general")
    assert faster.travel_costs(*pair) == pytest.approx(real["general"].travel_costs(*pair) / 2)


def test_every_listed_island_holds_its_own_areas_and_no_others():
    areas = bundled_dataset().tables["areas"].set_index("name")
    on = pd.Series(island_numbers(areas["lat"].to_numpy(), areas["lon"].to_numpy()), areas.index)
    assert set(on) == {MAINLAND, *(island.number for island in islands().values())}
    assert (on[areas["region"] == "Jeju"] != MAINLAND).all() and (on != MAINLAND).sum() == 74
    assert on["완도군 노화읍"] == on["완도군 보길면"] != on["완도군 소안면"]
    assert set(
        on[["강화군 교동면", "신안군 임자면", "완도군 완도읍", "옹진군 영흥면", "서귀포시 성산읍"]]
    ) == {MAINLAND, islands()["Jeju"].number}
    exempt = build_problem(bundled_dataset(), Scenario(exempt_islands=True), "general").exempt
    assert set(on.iloc[list(exempt)]) == set(on) - {MAINLAND, islands()["Jeju"].number}


def test_the_verifier_has_its_own_measure_of_calibrated_travel():
    problem = build_problem(bundled_dataset(), CALIBRATED.replace(exempt_islands=True), "general")
    plans, model = first_solution(problem).plans, problem.travel
    verify(problem, plans)
    spoilt = {
        "out of reach": replace(problem, travel=replace(model, site_island=model.site_island + 1)),
        "travel_total": replace(problem, travel=replace(model, fixed=model.fixed - 0.01)),
        "beyond the backstop": replace(problem, exempt=()),
    }
    for fault, other in spoilt.items():
        with pytest.raises(VerificationError, match=fault):
            verify(other, plans)


def test_the_travel_settings_survive_a_link():
    scenario = CALIBRATED.replace(
        calibration={"fixed_min": 3, "cities": ["Jeju"]}, exempt_islands=True, bridged_islands=["Wido"]
    )
    link = decode_link(encode_link(scenario, bundled_dataset()), bundled_dataset())
    assert (link.scenario, link.faults) == (scenario, ())
    odd = decode_link(
        encode_link(scenario.replace(bridged_islands=["Wido", "Mu"]), bundled_dataset()), bundled_dataset()
    )
    assert (odd.scenario, [fault.key for fault in odd.faults]) == (scenario, ["link.unknown_island"])


def test_the_written_table_gives_the_same_plan_as_the_model(tmp_path, capsys):
    solve, table = Solver(tmp_path, capsys), tmp_path / "minutes.csv"
    towns = "id,lat,lon,region,demand_2030 " + " ".join(
        f"00{n},{36 + 4 * n * KM},127,Busan,{n + 1}" for n in range(6)
    )
    (direct,) = solve("--travel-model calibrated", demand=towns).plans
    command = ["travel", "--demand", str(tmp_path / "demand.csv"), "--out", str(table)]
    assert (main(command), table.exists()) == (2, False)
    assert main([*command, "--travel-model", "calibrated", "--within", "4"]) == 2
    assert main([*command, "--travel-model", "calibrated", "--within", "23"]) == 0
    costs = pd.read_csv(table)["cost"]
    assert (len(costs), costs.min(), costs.max()) == (6 + 2 * 5 + 2 * 4, 4.99, pytest.approx(4.99 + 8 * 1.91))
    (again,) = solve("--travel", table, demand=towns).plans
    assert (again["stations"], again["travel_total"]) == (
        direct["stations"],
        pytest.approx(direct["travel_total"]),
    )
