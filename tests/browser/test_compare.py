"""How does that compare?"""

from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from hrscore.colours import GAINED
from hrscore.demand.build import build_problem
from hrscore.plan import Solution
from hrscore.scenario import PAPER_NETWORKS, Scenario
from hrscore.share.scenario_file import dump_scenario_file
from hrscore.solve.engine import first_solution
from hrscore.solved import Solved
from tests.browser.scenario_files import upload
from tests.solved import awkward_towns

YEARS = '.st-key-compare-figures [data-testid="stColumn"]'


def texts(app, selector):
    return [" ".join(text.split()) for text in app.main.locator(selector).all_inner_texts()]


@pytest.mark.pixels
def test_a_kept_scenario_is_compared_with_the_next_and_opens_again(app):
    app.open("compare", Scenario(networks={"expressway": PAPER_NETWORKS["expressway"]}))
    app.fill("Keep the scenario on screen as", "[x](y) <b>x</b>")
    assert "[x](y) <b>x</b> → On screen now" in app.text()
    assert "The settings are the same" in app.text()

    app.sidebar.get_by_role("slider", name="Share of vehicles to serve").press("End")
    expect(app.main.locator(".st-key-compare-settings")).to_contain_text("100%")
    app.idle()
    assert texts(app, ".st-key-compare-settings tbody tr") == [
        "Expressways: Share of vehicles to serve (γ) 90% 100%"
    ]
    assert ["→ 100.0%" in year for year in texts(app, YEARS)] == [True] * 3
    assert app.drawn_maps(GAINED)[0] > 0

    app.click("Kept scenarios (1)")
    app.main.get_by_test_id("stExpander").get_by_role("button", name="Open").click()
    expect(app.main.get_by_text("no change")).to_have_count(3 * 4)
    app.click("Forget")
    assert "Kept scenarios" not in app.text()


def test_only_a_difference_within_the_gap_is_flagged(app, tmp_path):
    towns = awkward_towns(tmp_path)

    def open_with_second_station(bound):
        """One more station than the kept plan's 8, and a claim of how few would do."""
        scenario = towns.scenario.with_network("custom", reach=bound)
        problem = build_problem(towns.dataset, scenario, "custom")
        first, last = first_solution(replace(problem, min_stations=np.array([2] + [1] * 7))).plans
        first = first.replace(bounds=first.bounds.replace(station_count=bound))
        solved = Solved.of(towns.dataset, scenario, {"custom": Solution(plans=(first, last))})
        app.goto("share")
        upload(app, dump_scenario_file(solved))
        app.goto("compare")

    app.open("share")
    upload(app, dump_scenario_file(towns))
    app.goto("compare")
    app.click("Keep")
    open_with_second_station(bound=8)
    assert texts(app, YEARS)[0].startswith("2025 Stations +1 8 → 9 within the solver's gap")
    open_with_second_station(bound=9)
    assert texts(app, YEARS)[0].startswith("2025 Stations +1 8 → 9 Share served")
