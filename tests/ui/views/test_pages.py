"""The planning pages on awkward data and through faults, without a browser."""

import pytest

from hrscore import load_tables
from hrscore.core.texts import message
from hrscore.ui.shell import frame
from hrscore.ui.state.vault import VAULT, Belongings
from hrscore.ui.state.visit import Visit, default_scenario
from tests.problems import KM
from tests.ui.pages import html, labelled, run_visit

pytestmark = pytest.mark.slow

PAGES = ["plan", "places", "costs", "assumptions", "sites"]
TABLES = {
    "no coordinates": {
        "demand": "id,demand_2030\na,10\nb,20",
        "sites": "id\nx\ny",
        "travel": "demand_id,site_id,miles\na,x,3\nb,y,4",
    },
    "six years, the first empty": {
        "demand": "id,lat,lon,region,"
        + ",".join(f"demand_{year}" for year in range(2030, 2036))
        + "\na,48.1,2,North,0,1,2,3,4,900\nb,44,5,,0,1,2,3,4,5",
        "sites": "id,lat,lon,existing\nx,48.1,2,0\ny,44,5,0\nidle,46,0,1",
    },
}


@pytest.fixture
def open_page(service, tmp_path):
    def run(name, tables, language="en"):
        for role, text in tables.items():
            (tmp_path / role).write_text(text)
        dataset = load_tables(**{role: tmp_path / role for role in tables})
        visit = Visit(default_scenario(dataset), language)
        visit.store(dataset=dataset)
        return run_visit(name, visit)

    return run


@pytest.mark.parametrize("name", PAGES)
@pytest.mark.parametrize(("data", "language"), list(zip(TABLES, ["en", "ko"], strict=True)))
def test_a_page_draws_on_any_data(open_page, name, data, language):
    page = open_page(name, TABLES[data], language)
    assert not page.exception
    assert not page.error
    assert page.title[0].value == message(frame.PAGES[name].question).render(language)
    assert 'class="hrs-card"' in html(page)


@pytest.mark.parametrize("name", [name for name in frame.PAGES if name not in PAGES])
def test_the_other_page_files_stand_alone_too(open_page, name):
    page = open_page(name, TABLES["no coordinates"])
    assert not page.exception
    assert not page.error
    assert page.title[0].value == message(frame.PAGES[name].question).render()


@pytest.mark.parametrize("data", TABLES)
def test_each_section_of_the_costs_draws_on_any_data(open_page, data):
    page = open_page("costs", TABLES[data])
    for section in (1, 2):
        labelled(page.get("button_group"), "Show").set_value(section).run()
        assert not page.exception and not page.error


def test_data_without_coordinates_says_so_once(open_page):
    page = open_page("plan", TABLES["no coordinates"])
    assert ["no coordinates" in notice.value for notice in page.info] == [True]


def test_a_waiting_visitor_sees_a_first_plan_and_their_place(open_page, service):
    service.outcome = {"state": "queued", "place": 3}
    page = open_page("costs", TABLES["no coordinates"])
    assert "number 3 in the queue" in html(page)
    assert "2 stations" in html(page)


def test_a_failed_search_keeps_its_best_plan_and_can_be_tried_again(open_page, service):
    service.outcome = {"state": "failed", "faults": (message("runs.queue_full"),)}
    page = open_page("costs", TABLES["no coordinates"])
    assert "best plan so far" in page.warning[0].value
    assert "2 stations" in html(page)

    service.outcome = {"state": "done"}
    assert page.run().warning
    page.button(key="retry-custom").click().run()
    assert not page.warning
    assert "Search finished" in html(page)


def test_a_visitor_is_told_when_the_server_lets_an_upload_go(open_page):
    page = open_page("costs", TABLES["no coordinates"])
    VAULT.put(page.session_state["visit"].token, Belongings())
    page.run()
    assert "had to release" in page.warning[0].value
    assert "General roads" in html(page)


def test_shared_charts_are_the_same_when_drawn_again(open_page):
    page = open_page("plan", TABLES["six years, the first empty"])
    first = [chart.proto for chart in page.get("vega_lite_chart")]
    assert len(first) == 5
    assert [chart.proto for chart in page.run().get("vega_lite_chart")] == first


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_calibration_is_edited_on_own_data_and_moves_the_reality_check(open_page, language):
    towns = (
        f"id,lat,lon,region,speed_kmh,demand_2030\na,48,11,München,60,60\nb,{48 + 6 * KM},11,München,60,40"
    )
    page = open_page("assumptions", {"demand": towns}, language)

    def says(share):
        travel = message("travel.at_real_times")
        return message("travel.real_service", travel=travel, share=share).render(language) in html(page)

    assert says("100%")
    page.multiselect[0].select("München").run()
    assert says("60%") and "München" in page.session_state["visit"].scenario.calibration.cities
    page.number_input(key="fixed_min").set_value(2.0).run()
    assert says("100%") and message("frame.own_calibration").render(language) in html(page)
