"""The workshop's questions, on the expressway network, which solves at once."""

import re

import pytest

from hrscore.output.report.colours import INK, NETWORK_COLOURS
from hrscore.scenario import PAPER_NETWORKS, Scenario
from tests.browser.maps import click_at, spot_of

EXPRESSWAYS = Scenario(networks={"expressway": PAPER_NETWORKS["expressway"]})
GREEN = NETWORK_COLOURS["expressway"]


@pytest.fixture
def ask(app):
    def open_page(name, **options):
        app.open(name, EXPRESSWAYS, **options)
        return app

    return open_page


def test_what_does_it_mean_for_us(ask):
    app = ask("places")
    app.says("Modelled sites")
    app.drawn_maps(GREEN)
    plain = app.pixels_of(INK)
    click_at(app, spot_of(app, GREEN))
    app.says("Built for 2022")
    app.page.mouse.move(0, 0)
    app.idle()
    assert (app.pixels_of(INK) & ~plain).sum() > 50

    app.click("2040")
    app.choose("Region", "Gyeonggi")
    app.says("Gyeonggi · 2040")
    card = app.page.locator(".hrs-card").first
    assert all(words in card.inner_text() for words in ("hydrogen a day", "out of reach", "station full"))
    app.says(re.compile(rf"stations: {card.locator('dd').first.inner_text()}\b"))
    app.fill("Search by place", "no such place")
    app.says("Sites: 0")


def test_what_does_it_cost(ask):
    app = ask("costs")
    stations = int(app.page.locator(".hrs-card dd").nth(1).inner_text())
    app.fill("Cost a station", 2)
    app.says(f"USD {2 * stations} million")
    app.says("a vehicle served in 2040")


def test_what_if_the_fleet_or_the_stations_differ(ask):
    app = ask("assumptions")
    before = app.station_counts()
    app.fill("Cars, 2040", "5,500,000")
    app.says("changed demand")
    app.settled()
    doubled = app.station_counts()[2]
    assert doubled > 1.5 * before[2]

    app.fill("Cars, 2030", "many")
    app.page.get_by_text("is not a number").wait_for()
    assert app.page.get_by_role("textbox", name="Cars, 2030").input_value() == "810,000"

    app.click("Add year")
    assert app.page.get_by_role("textbox", name="Cars, 2035").input_value() == "3,155,000"
    app.click("Remove 2030")
    app.click("Station specification")
    app.fill("Hydrogen, kg a day", 500)
    app.says("2022: one station serves 984 vehicles")
    app.settled()
    assert app.page.locator(".hrs-card b").all_inner_texts() == ["2022", "2035", "2040"]


def test_we_have_so_many_stations_and_no_more(ask):
    app = ask("costs")
    app.click("A count")
    app.fill("Stations in 2022", 12)
    app.says("2022: 12 stations; the count was given")

    app.fill("Stations in 2030", 5)
    app.says("The last good plan stays on screen")
    app.says("Earlier settings")
    assert "Try again" not in app.text()
    app.click("Go back")
    assert "Earlier settings" not in app.text()

    app.click("A budget")
    app.fill("Budget up to 2022", 45)
    app.says("2022: 20 stations")


def test_put_one_here_never_there(ask):
    app = ask("sites")
    free = app.station_counts()
    app.choose("Site", "Gyeongbu")
    app.click("Put one here")
    app.says("required sites: 1")
    app.says("Against a free choice")
    app.click("Undo")
    assert "required sites" not in app.text()

    app.choose("Site", "None chosen")
    click_at(app, spot_of(app, GREEN))
    app.click("Never here")
    app.says("forbidden sites: 1")
    app.click("Release")

    app.click("Score my own plan")
    app.click("Add one in 2022")
    app.settled()
    assert app.station_counts() == [1, 1, 1]
    app.says("Scored as picked")
    app.click("Start from the optimised plan")
    app.settled()
    assert app.station_counts() == free
