"""The maps' pages without a browser: what is listed, and what is sent."""

import json

import pytest

from hrscore.inputs.storage.folder import load_data
from hrscore.output.share.link import encode_link
from hrscore.runs.presets import PRESETS
from hrscore.runs.status import Status
from hrscore.ui.maps.area import Area
from hrscore.ui.state import Memo
from hrscore.ui.views import plan as plan_page
from tests.ui.pages import html, labelled, run_link

CHEONGJU = {"en": "Cheongju-si, Chungbuk", "ko": "충북 청주시"}
SVG = '<svg xmlns="http://www.w3.org/2000/svg"></svg>'
pytestmark = pytest.mark.usefixtures("service")


def scenes(page):
    sent = [element.proto for element in page.get("bidi_component")]
    return [json.loads(each.bytes) for each in sent if each.component_name == "hrscore_map"]


def area_picker(page):
    return next(box for box in page.selectbox if box.key.startswith("region:"))


def choose_area(page, name):
    picker = area_picker(page)
    return picker.select_index(picker.options.index(name)).run()


def test_a_city_holds_its_districts_and_no_namesake():
    regions = ["Gyeongbuk", "Gyeongbuk", "Gyeongbuk", "Busan"]
    towns = ["포항시 남구", "포항시 북구", "경주시", "남구"]
    assert Area("Gyeongbuk", "포항시").holds(regions, towns).tolist() == [True, True, False, False]
    assert Area("Gyeongbuk", "포항시 남구").holds(regions, towns).tolist() == [True, False, False, False]
    assert Area("Busan", "남구").holds(regions, towns).tolist() == [False, False, False, True]


@pytest.mark.parametrize("language", CHEONGJU)
def test_the_lists_of_places_follow_a_whole_city(language):
    page = run_link("places", lang=language)
    options = area_picker(page).options
    # Everywhere, the provinces, the municipalities, and the cities that have districts.
    assert len(set(options)) == len(options) == 1 + 17 + 250 + 11
    choose_area(page, CHEONGJU[language])
    city = "Cheongju-si" if language == "en" else "청주시"
    districts, stations = (table.value for table in page.dataframe)
    assert len(districts) == 4
    assert districts["town"].str.contains(city).all()
    assert f"<dd>{districts['stations'].sum()}</dd>" in html(page)
    assert stations["stations"].sum() == districts["stations"].sum() > 0
    assert page.main.selectbox[-1].options[1:] == sorted(stations["place"])


def test_the_sites_on_offer_follow_a_whole_city():
    page = choose_area(run_link("sites", lang="en"), CHEONGJU["en"])
    offered = labelled(page.selectbox, "Site").options[1:]
    assert len(offered) == 43
    assert all(name.endswith("Cheongju-si") for name in offered)


def test_the_ground_is_sent_once_and_a_town_adds_only_its_own_sheet():
    page = run_link("places", lang="en")
    (first,) = scenes(page)
    assert sorted(name.split(":")[0] for name in first["parts"]) == ["points", "sheet"]
    assert [scene["parts"] for scene in scenes(page.run())] == [{}]
    (zoomed,) = scenes(choose_area(page, CHEONGJU["en"]))
    parts = {name.split(":")[0]: part["tables"] for name, part in zoomed["parts"].items()}
    assert len(zoomed["parts"]) == 2
    assert "Cheongju" in parts["sheet"]["names"]["text"]
    assert "Busan" not in parts["sheet"]["names"]["text"]
    assert parts["outline"]["outline"]["path"]


def test_the_line_about_the_paper_goes_with_the_papers_fleets():
    assert "This is the scenario of a 2020 paper" in html(run_link("plan", lang="en"))
    link = encode_link(PRESETS["current_policy"], load_data())
    assert "2020 paper" not in html(run_link("plan", lang="en", **link))


def test_the_figure_of_all_networks_is_drawn_only_when_chosen_and_names_a_missing_plan(service, monkeypatch):
    drawn, answer = [], service.request
    monkeypatch.setattr(plan_page, "_figures", Memo(1))
    monkeypatch.setattr(
        plan_page, "network_map", lambda _, problems, *rest: drawn.append(list(problems)) or SVG
    )
    service.request = lambda visitor, slot, problem, *rest, **more: (
        Status("queued") if problem.network == "bus" else answer(visitor, slot, problem, *rest, **more)
    )
    page = run_link("plan", lang="en")
    assert ([scene["titles"] for scene in scenes(page)], drawn) == ([["2022", "2030", "2040"]], [])
    page.session_state["choice:shading"] = "all_networks"
    page.run()
    assert (scenes(page), drawn) == ([], [["general", "expressway"]])
    assert [note.value.split(" for ")[0] for note in page.info] == ["Buses: no plan yet"]
