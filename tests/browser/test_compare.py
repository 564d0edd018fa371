"""How does that compare?"""

from playwright.sync_api import expect

from hrscore.output.report.colours import GAINED
from hrscore.scenario import PAPER_NETWORKS, Scenario

YEARS = '.st-key-compare-figures [data-testid="stColumn"]'


def texts(app, selector):
    return [" ".join(text.split()) for text in app.main.locator(selector).all_inner_texts()]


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
    expect(app.main.get_by_text("no change")).to_have_count(3 * 5)
    app.click("Forget")
    assert "Kept scenarios" not in app.text()
