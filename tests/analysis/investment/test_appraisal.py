import math

import numpy as np
import pytest

from hrscore import CostSettings, InputError, Scenario, StationSize, add_roads, load_data
from hrscore.analysis.investment.answer import answer
from hrscore.analysis.investment.appraisal import levelling_off_usd
from hrscore.analysis.investment.ranking import ranked
from hrscore.analysis.stations.standing import standing_network
from hrscore.models.investment.solver.engine import first_programme, trace_curve
from hrscore.models.investment.starting_point import starting_point
from hrscore.models.investment.verify import verify
from tests.doc_files import korean_roads
from tests.inputs.files import imported
from tests.inputs.korea.invented import LPG, STATIONS, applied
from tests.models.investment.invented import EMPTY, at_random, problem, two_towns

SIZES = [StationSize(kg_per_day=250, cost_usd=2), StationSize(kg_per_day=1000, cost_usd=5)]
DEMAND = "id,lat,lon,demand_2030\na,38,127,{}\nb,35,127,100\n"
SITES = "id,lat,lon,existing,size_kg_per_day\nA,38,127,1,250\nB,35,127,0,\nC,38.01,127,0,\n"


def appraised(kg_in_a, **settings):
    scenario = Scenario(costs={"sizes": SIZES}, refueling={"car_kg_per_day": 1}).with_investment(**settings)
    return answer(imported(DEMAND.format(kg_in_a), SITES).dataset, scenario, None).appraisal


def test_a_new_station_that_sells_little_adds_its_shortfall_to_the_subsidy():
    appraisal = appraised(200, budget_usd=2)
    (work,), costs = appraisal.works.to_dict("records"), CostSettings()
    # Sales as modelled, three times as high, which the size caps, and 0.4 times as high.
    expected = [costs.fixed_usd_per_year - 365 * kg * costs.margin_usd_per_kg for kg in (100, 250, 40)]
    assert [work[f"subsidy_change{end}_usd"] for end in ("", "_low", "_high")] == pytest.approx(expected)
    assert appraisal.subsidy_change_usd == pytest.approx(expected)
    assert work["site_id"] == "B" and np.isnan(work["wait_change_min"])


def test_a_new_station_shortens_the_wait_at_its_neighbour():
    (work,) = appraised(480, budget_usd=2).works.to_dict("records")
    assert (work["site_id"], work["wait_site"]) == ("C", 0)
    assert work["wait_change_low_min"] <= work["wait_change_min"] <= work["wait_change_high_min"] < 0


def test_an_enlargement_changes_the_wait_as_the_today_page_would_have_it():
    appraisal = appraised(480, budget_usd=3.6, forbidden=["C"])
    before = "id,lat,lon,existing,size_kg_per_day,serves\nA,38,127,1,250,car\n"
    datasets = [
        imported(DEMAND.format(480), sites).dataset
        for sites in (before, before.replace("250,car", "1000,both"))
    ]
    waits = [
        standing_network(each, appraisal.scenario).table(CostSettings())["peak_wait_min"].item()
        for each in datasets
    ]
    assert appraisal.works["wait_change_min"].item() == pytest.approx(waits[1] - waits[0])


def test_the_verifier_agrees_with_the_service_after_every_rank():
    checked = 0
    for asked in (at_random(seed).with_budget(20) for seed in range(60)):
        programme = first_programme(asked)
        table = ranked(asked, programme)
        for rank, served in enumerate(table["car_kg"] + table["bus_kg"]):
            works = [programme.works[work] for work in table["work"][1 : rank + 1]]
            figures = {"cost_usd": math.fsum(work.cost_usd for work in works), "served_kg_per_day": served}
            verify(asked, programme.replace(works=works, optimal=False, **figures))
            checked += bool(rank)
        assert (table[["car_kg", "bus_kg"]].diff().dropna() >= 0).all(axis=None)
    assert checked > 40


@pytest.mark.parametrize(("bus_floor", "cars", "buses"), [(0, 900, 100), (0.5, 550, 450)])
def test_where_room_is_short_cars_come_first_after_the_floor_for_buses(bus_floor, cars, buses):
    asked = problem([(900, "car", "A"), (900, "bus", "A")], {"A": EMPTY}, 5, bus_floor=bus_floor)
    assert ranked(asked, first_programme(asked)).iloc[-1][["car_kg", "bus_kg"]].tolist() == [cars, buses]


def test_money_stops_helping_where_nearly_all_is_gained():
    curve = trace_curve(two_towns(0).with_budget(1e30))
    assert levelling_off_usd(curve) == pytest.approx(3.6 + 2 * (0.95 * 850 - 650) / 200)
    assert levelling_off_usd(curve.replace(levels_off=False)) is None


def test_korea_has_the_policy_fleet_at_real_times_unless_the_scenario_says_otherwise():
    scenario = Scenario().with_investment(year=2030)
    start = starting_point(load_data(), scenario)
    assert (start.vehicles.sum(), start.travel.name, start.is_example) == (300_000, "calibrated", True)
    own = scenario.replace(fleet={2030: {"cars": 1000, "buses": 10}}).with_investment(travel_model="straight")
    start = starting_point(load_data(), own)
    assert (start.vehicles.sum(), start.travel.name) == (1010, "straight")


def test_korea_builds_on_its_listed_stations_and_at_its_listed_candidates():
    dataset = applied(STATIONS, LPG)[0]
    start, areas = starting_point(dataset, Scenario()), len(dataset.tables["areas"])
    stands = start.standing[start.standing["size_kg_per_day"] > 0]
    assert not start.is_example and len(stands) and (stands["address"] != "").all()
    assert not start.allowed[:areas].any() and start.allowed[areas:].all()
    assert starting_point(dataset, Scenario(candidates="both")).allowed.all()


def test_korea_takes_road_times_where_it_has_them_and_estimates_the_rest(tmp_path):
    korean_roads(tmp_path)
    with pytest.warns(UserWarning):
        routed = add_roads(load_data(), tmp_path / "NODELINKDATA.zip", within_min=20)
    scenario = Scenario(solver={"work": 0.01}).with_investment(region="Daejeon", budget_usd=1e7)
    appraisal = answer(routed, scenario, None).appraisal
    assert appraisal.problem.travel.name == "roads" and appraisal.served["bus"].after > 0
    with pytest.raises(InputError, match="The road times go up to"):
        answer(routed, scenario.with_investment(reach=500), None)
