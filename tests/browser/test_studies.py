import re

import pandas as pd
from playwright.sync_api import expect

from hrscore.output.report.colours import LOST, NETWORK_COLOURS
from hrscore.scenario import PAPER_NETWORKS, Scenario

CHART = '[data-testid="stVegaLiteChart"]'


def expressways(**changes):
    settings = PAPER_NETWORKS["expressway"].replace(**changes)
    return Scenario(networks={"expressway": settings})


def start(app):
    app.click("Start")
    app.settled()


def section(app, name):
    """The sidebar has switches of the same names."""
    app.main.get_by_text(name, exact=True).first.click()
    app.settled()


def downloaded(app, label="Download the table (CSV)"):
    with app.page.expect_download() as download:
        app.main.get_by_role("button", name=label).click()
    return pd.read_csv(download.value.path())


def card_figures(app):
    cards = app.main.locator(".hrs-card").all()
    return [[int(text.replace(",", "")) for text in card.locator("dd").all_inner_texts()] for card in cards]


def test_a_curve_a_heat_map_and_a_tornado(app):
    app.open("sensitivity", expressways())
    app.fill("Points", 3)
    start(app)
    table = downloaded(app)
    first = table[table["year"] == 2022]
    assert first["gamma"].tolist() == [0.55, 0.775, 0.9, 1]
    assert first["stations"].is_monotonic_increasing
    assert table["modelled"].all()
    expect(app.main.locator(CHART)).to_have_count(3)
    expect(app.main.locator(CHART).first).to_contain_text(str(first["stations"].max()))

    app.click("2040")
    app.click("On its own")
    expect(app.main.locator(CHART)).to_have_count(0)
    app.click("Heat map")
    app.fill("Steps each way", 2)
    start(app)
    cells = downloaded(app)
    assert cells["year"].tolist() == [2040] * 4
    for count in cells["stations"]:
        expect(app.main.locator(CHART)).to_contain_text(str(count))

    app.click("Tornado")
    start(app)
    expect(app.main.locator(CHART)).to_contain_text(re.compile(r"80%: \+\d"))
    expect(app.main.locator(CHART)).to_contain_text("Station capacity")


def test_a_curve_shows_points_as_they_finish_and_can_be_cancelled(app):
    app.open("sensitivity", expressways().replace(networks={"general": PAPER_NETWORKS["general"]}))
    app.main.get_by_role("button", name="Start").click()
    expect(app.main.locator(CHART)).to_have_count(3)
    app.click("Cancel")
    app.settled()
    done = int(re.search(r"Cancelled after (\d+) of 10", app.text())[1])
    points = set(downloaded(app)["gamma"])
    # The point at the present setting is the plan on screen, whether or not the study had come to it.
    assert 0.9 in points
    assert 0 < done < 10
    assert done - 1 <= len(points - {0.9}) <= done


def test_a_floor_shows_its_cost_and_who_gains_and_can_be_adopted(app):
    app.open("robustness", expressways(gamma=0.5, backstop=None))
    assert "What a floor of 70% costs" in app.text()
    for more, with_floor, without in card_figures(app):
        assert more == with_floor - without > 0
    assert re.search(r"from \d+\.\d% to ([7-9]\d|100)\.\d% \(\+", app.text())
    app.click("Plan with this floor")
    app.settled()
    expect(app.sidebar.get_by_label("Leave no region behind").first).to_be_checked()
    expect(app.main.get_by_role("button", name="Plan with this floor")).to_have_count(0)
    assert "What a floor of 70% costs" in app.text()


def test_look_ahead_stands_beside_the_year_by_year_plan(app):
    app.open("robustness", expressways())
    section(app, "Look ahead")
    ahead, yearly = map(sum, zip(*card_figures(app), strict=True))
    assert 0 < ahead <= yearly
    assert f"add up to {ahead} when all years are planned together, and to {yearly} year" in app.text()
    assert "plan for all the years together" in app.text()


def test_no_regret_places_and_the_current_plan_in_each_future(app):
    app.open("robustness", expressways())
    section(app, "No-regret places")
    app.fill("Futures", 3)
    start(app)
    places, futures = downloaded(app, "Download the places"), downloaded(app, "Download the futures")
    holds = futures.loc[futures["year"] == 2022, "current_meets_gamma"].sum()
    assert f"No-regret places by 2022: {places['no_regret'].sum()}" in app.text()
    assert f"holds in {holds} of 3 futures" in app.text()
    assert app.drawn_maps(NETWORK_COLOURS["expressway"])[0] > 50


def test_critical_stations_are_ranked_and_mapped_in_korean(app):
    app.open("robustness", expressways(), language="ko")
    section(app, "충전소 고장 영향")
    worst = downloaded(app, "표 다운로드").iloc[0]
    assert f"가장 큰 부지: {worst['name']}. 충전 가능 차량이 {worst['vehicles_lost']:,}대" in app.text()
    assert app.drawn_maps(LOST)[0] > 50
