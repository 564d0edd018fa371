from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.policy import POLICY_FLEET, from_today, policy_notes
from hrscore.scenario import Fleet, Scenario


def test_the_papers_fleet_gives_way_to_current_policy_and_other_settings_stay():
    today = from_today(Scenario().with_network("general", reach=10, stations={2022: 5}), bundled_dataset())
    general = today.networks["general"]
    assert today.fleet == POLICY_FLEET
    assert (general.reach, general.stations, general.add) == (10, {}, {2026: 0})


def test_a_planners_own_later_years_and_picks_stay():
    fleet = {2022: Fleet(cars=1), 2035: Fleet(cars=7)}
    today = from_today(Scenario(fleet=fleet).with_network("bus", hand_picked={}), bundled_dataset())
    assert today.fleet == {2026: POLICY_FLEET[2026], 2035: Fleet(cars=7)}
    assert today.networks["bus"].hand_picked == {}


def test_a_source_is_named_only_for_a_year_that_has_its_figures():
    changed = Scenario(fleet=POLICY_FLEET).with_fleet(2026, cars=45_000)
    assert [note.values["year"] for note in policy_notes(changed)] == [2030]
    assert policy_notes(Scenario()) == []
