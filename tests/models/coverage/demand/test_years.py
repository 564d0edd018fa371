from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.capacity import capacity_in
from hrscore.models.coverage.demand.policy import POLICY_FLEET, from_today
from hrscore.models.coverage.demand.years import with_year
from hrscore.scenario import Fleet, Scenario


def capacities(scenario):
    return {year: capacity_in(scenario.networks["general"], year) for year in scenario.fleet}


def test_a_year_between_two_others_has_a_size_between_theirs_and_changes_neither():
    # Half way from 250 to 1,620 kg a day, and from an operation rate of 80% to 90%.
    today = with_year(Scenario(fleet=POLICY_FLEET), 2028, Fleet(cars=1))
    assert capacities(today) == {2026: 492, 2028: round(935 / 5 * 12.3 * 0.85), 2030: 3587}


def test_vehicles_a_station_that_were_set_by_hand_are_interpolated_too():
    scenario = Scenario().with_network("general", capacity={2022: 1000, 2030: 2000, 2040: None})
    assert capacities(with_year(scenario, 2026, Fleet())) == {2022: 1000, 2026: 1500, 2030: 2000, 2040: 4782}


def test_a_year_beyond_the_others_takes_the_nearest_ones_size():
    assert capacities(with_year(Scenario(), 2045, Fleet()))[2045] == 4782


def test_todays_stations_do_not_take_the_size_of_a_year_that_today_replaces():
    assert capacities(from_today(with_year(Scenario(), 2025, Fleet()), bundled_dataset()))[2026] == 492
