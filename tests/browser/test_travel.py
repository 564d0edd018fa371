import re

from hrscore.output.report.colours import LOST
from tests.geography.calibration.invented import trips
from tests.geography.roads.invented import ROAD, demand, osm


def test_one_click_plans_for_real_driving_times_and_the_count_changes(app):
    app.open()
    straight = app.station_counts()
    assert "straight-line travel" in app.text()
    shares = [int(share) for share in re.findall(r"At real driving times: (\d+)% served", app.text())]
    assert len(shares) == 3 and max(shares) < 90

    app.click("Plan for real driving times")
    app.says("calibrated driving times (modelled)")
    real = app.station_counts()
    assert all(now > was for now, was in zip(real, straight, strict=True))
    assert "At real driving times" not in app.text()
    app.reload()
    assert app.station_counts() == real

    app.goto("assumptions")
    app.main.get_by_role("tab", name="Real driving").click()
    app.click("Exempt small islands from the backstop")
    app.says("33 island points exempt from the backstop")
    app.click("Exempt small islands from the backstop")
    app.click("Straight line")
    app.says("straight-line travel")
    assert app.station_counts() == straight


def test_own_trips_refit_the_constants(app):
    app.open("assumptions")
    app.main.get_by_role("tab", name="Real driving").click()
    file = {"name": "trips.csv", "mimeType": "text/csv", "buffer": trips().to_csv(index=False).encode()}
    app.main.locator("input[type=file]").set_input_files(file)
    app.says("3 min a trip, and 2.5 min a km in cities or 1.1 elsewhere")
    app.says("rows used")
    app.click("Use these constants")
    app.says("changed calibration")


def test_overloaded_stations_are_on_a_map(app):
    app.open("robustness")
    app.click("If all go to the nearest")
    app.says("Sites over capacity")
    assert app.drawn_maps(LOST)[0] > 200


def test_a_road_file_on_the_data_page_changes_the_plan_up_to_its_range(app, tmp_path):
    """Two towns lie 2 km apart across a river, and 20 km apart by its bridge."""
    nodes = {"a": (0, 0), "b": (0, 2), "c": (9, 0), "d": (9, 2)}
    roads, towns = osm(tmp_path, nodes, ("acdb", ROAD)), demand(tmp_path, {key: nodes[key] for key in "ab"})
    app.open("data")
    app.main.locator("input[type=file]").set_input_files([roads, towns])
    app.says("4 pairs within 30 min by road")
    app.click("Plan on this data")
    app.goto("plan")
    app.says("road network, without traffic")
    assert app.station_counts() == [2]

    app.fill("Reach", 21)
    app.says("reach 21 min")
    app.settled()
    assert app.station_counts() == [1]
    app.fill("Reach", 31)
    app.says("the road times were computed up to 30 min")
