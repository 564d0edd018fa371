"""The Corridors page without a browser."""

import pytest

from hrscore.output.share.link import encode_link
from hrscore.ui.state.visit import Visit, default_dataset, default_scenario
from tests.geography.expressways.invented import road
from tests.inputs.files import imported
from tests.models.corridors.invented import network
from tests.ui.pages import drop, html, labelled, pick, run_link, run_visit

pytestmark = pytest.mark.slow


def visit_with(dataset=None, language="en", **settings):
    visit = Visit(default_scenario(dataset or default_dataset()).with_corridors(**settings), language)
    visit.store(dataset=dataset)
    return visit


def stations(visit):
    return [plan.stations for plan in visit.trips.solution.plans]


def test_it_opens_solved_and_labelled_and_leaves_the_scenario_as_it_is(service):
    page = run_visit("corridors", visit := Visit(default_scenario(default_dataset())))
    assert "No plan can do it with fewer" in html(page) and "rest areas are modelled" in page.info[0].value
    assert visit.scenario.corridors is None and not visit.shown and not page.error


def test_the_limit_decides_and_a_stretch_that_cannot_be_closed_is_named(service):
    page = run_visit("corridors", visit_with(road([("<b>가</b>", "양방향", 80)]), max_gap_km=200))
    assert "With 0 more" in html(page) and not page.warning
    page.sidebar.slider[0].set_value(100).run()
    assert (
        "With 1 more" in html(page) and "&lt;b&gt;가" in html(page) and "the 120 km" in page.warning[0].value
    )


@pytest.mark.parametrize("language", ["en", "ko"])
def test_every_route_can_be_picked(service, language):
    page = run_visit("corridors", visit_with(language=language, add_rest_areas=40))
    for option in (box := page.main.selectbox[0]).options:
        assert not pick(page, box.label, option).error, option


def test_a_link_carries_the_settings_and_a_bad_one_is_named_in_words(service):
    scenario = default_scenario(default_dataset()).with_corridors(
        question="trips", years=[2030, 2040], add=[1, 2]
    )
    visit = run_link("corridors", **encode_link(scenario, default_dataset())).session_state["visit"]
    assert visit.scenario == scenario
    broken = scenario.model_copy(
        update={"corridors": scenario.corridors.model_copy(update={"range_km": -5.0})}
    )
    visit = run_link("corridors", **encode_link(broken, default_dataset())).session_state["visit"]
    assert visit.scenario == scenario and "Range on one fill" in visit.warnings[0].render()


def test_a_years_slider_carries_the_others_along_and_years_keep_their_goals(service):
    page = run_visit("corridors", visit := visit_with(question="trips", years=[2030, 2040], add=[1, 2]))
    labelled(page.sidebar.slider, "Stations to add, 2030").set_value(3).run()
    assert list(map(len, stations(visit))) == [3, 3]
    labelled(page.sidebar.slider, "Stations to add, 2040").set_value(4).run()
    page.sidebar.multiselect[0].select("2035").run()
    assert (visit.scenario.corridors.years, visit.scenario.corridors.add) == ((2030, 2035, 2040), (3, 3, 4))


def test_a_refusal_names_the_stretch_and_leaves_the_last_plan_marked(service):
    page = run_visit("corridors", visit := visit_with(network(), question="trips", gamma=1, range_km=120))
    labelled(page.text_input, "Range").set_value("59").run()
    assert "From A to B is 60 km" in page.error[0].value and stations(visit) == [("B",)]
    assert "earlier settings" in page.warning[0].value


def test_an_own_network_is_checked_taken_into_use_and_removed(service):
    page = run_visit("corridors", visit := visit_with(question="trips", years=[2030, 2040], add=[1, 2]))
    drop(page, "links.csv", "from,to,km\nA,B,60\nB,C,60\n")
    assert "has no trips" in page.error[0].value and visit.dataset is default_dataset()
    drop(page, "trips.csv", "from,to,trips_2031\nA,C,5\n")
    page.button("network-use").click().run()
    assert (visit.trips.problem.years, visit.trips.solution.plans[0].served) == ((2031,), 5)
    page.button("network-remove").click().run()
    assert visit.dataset is default_dataset() and visit.trips.road and not page.error


def test_own_demand_asks_for_a_network(service):
    page = run_visit("corridors", visit_with(imported("id,lat,lon,demand_2030\na,37,127,5\n").dataset))
    assert "road network of your own" in page.info[0].value and page.file_uploader and not page.error
