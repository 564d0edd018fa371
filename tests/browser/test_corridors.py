import csv
import json

from hrscore import Scenario
from hrscore.output.report.colours import CLOSED, LOST, NEW


def listed(app):
    return app.page.locator(".hrs-list").first.locator("tbody tr").all_inner_texts()


def test_the_gaps_open_solved_on_the_map_and_a_preset_changes_the_limit(app):
    app.open("corridors")
    app.says("No plan can do it with fewer")
    assert app.drawn_maps(CLOSED, 50)[0] >= 50
    few = len(listed(app))
    app.click("75 km")
    app.says("Rest areas to add for 75 km")
    rows = list(csv.DictReader(app.downloaded("CSV").read_text(encoding="utf-8-sig").splitlines()))
    assert max(float(row["km"]) for row in rows) <= 75
    assert len({row["to_name"] for row in rows if row["to_kind"] == "added"}) == len(listed(app)) > few
    app.click("Before")
    assert app.drawn_maps(LOST, 200)[0] >= 200


def test_the_plan_for_trips_travels_in_the_address_and_in_a_scenario_file(new_app):
    app, other = new_app(), new_app()
    app.open("corridors", Scenario().with_corridors(question="trips", add=4, range_km=250))
    app.reload()
    app.says("With a range of 250 km")
    stations = listed(app)
    assert len(stations) == len(json.loads(app.downloaded("JSON").read_bytes())["stations"]) == 4
    assert app.drawn_maps(NEW, 20)[0] >= 20
    app.send_scenario_file(other)
    other.goto("corridors")
    assert listed(other) == stations


def test_the_papers_expressway_plan_says_that_it_ignores_direction_and_leads_here(app):
    app.open("", network="expressway")
    app.says("Ignores direction")
    app.click("Plan each side of the road")
    app.says("Can a vehicle make the trip?")
    assert "/corridors?" in app.page.url
