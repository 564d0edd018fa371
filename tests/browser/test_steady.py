"""Does the plan hold still, and does it have one figure on every page?"""

import re

import pandas as pd
from playwright.sync_api import expect

from hrscore.presets import EFFORTS, staying_close

GAMMA = "Share of vehicles to serve"
CHART = '[data-testid="stVegaLiteChart"]'
#: Notes each count of the first year that is ever in sight beside "Search finished".
_WATCH = """() => {
  window.calledFinished = []
  const look = () => {
    const status = document.querySelector(".hrs-progress")
    const count = document.querySelector(".st-key-years .hrs-card dd")?.textContent
    const inSight = status && getComputedStyle(status).visibility !== "hidden"
    if (inSight && status.textContent.includes("finished") && count) window.calledFinished.push(count)
    requestAnimationFrame(look)
  }
  look()
}"""


def only(network):
    paper = staying_close("paper")
    return paper.replace(networks={network: paper.networks[network]}, solver=EFFORTS["quick"])


def changes(app):
    """By year: the sites kept, added and dropped."""
    found = re.findall(r"(\d+) kept, (\d+) added, (\d+) dropped", app.text())
    return [tuple(map(int, year)) for year in found]


def test_one_point_of_gamma_keeps_the_presets_sites_and_the_sweep_shows_that_very_plan(app):
    app.open("plan", only("general"))
    before = app.station_counts()
    assert changes(app) == []
    app.page.evaluate(_WATCH)
    app.slide(GAMMA, 1)
    app.settled()
    after = app.station_counts()
    assert len(changes(app)) == 3
    assert all(kept >= 0.9 * (kept + dropped) for kept, _, dropped in changes(app))
    assert set(app.page.evaluate("window.calledFinished")) <= {str(before[0]), str(after[0])}

    app.goto("sensitivity")
    expect(app.main.locator(CHART)).to_have_count(2)
    with app.page.expect_download() as download:
        app.main.get_by_role("button", name="Download the table").click()
    curve = pd.read_csv(download.value.path()).groupby("gamma")["stations"].apply(list)
    assert (curve[0.9], curve[0.91]) == (before, after)

    app.goto("plan")
    app.sidebar.get_by_role("slider", name=GAMMA).press("End")
    app.says("serve 100% of vehicles")
    app.settled()
    assert app.station_counts() == curve[1.0]


def test_a_pinned_plan_becomes_the_baseline_and_travels_in_the_link(new_app):
    app, guest = new_app(), new_app()
    app.open("plan", only("expressway").with_network("expressway", gamma=0.7))
    counts = app.station_counts()
    assert any(dropped for *_, dropped in changes(app))
    app.click("Pin this plan")
    app.settled()
    assert app.station_counts() == counts
    assert [year[1:] for year in changes(app)] == [(0, 0)] * 3

    guest.page.goto(app.page.url)
    guest.settled()
    expect(guest.sidebar).to_contain_text(f"pinned plan ({' / '.join(map(str, counts))} stations)")
    assert changes(guest) == changes(app)
    guest.click("Stay close to a baseline")
    assert changes(guest) == []


def test_sensitivity_and_compare_answer_a_fresh_visit_with_no_search(app):
    app.open("sensitivity")
    for kind, charts in (("Curve", 2), ("Tornado", 1)):
        app.click(kind)
        expect(app.main.locator(CHART)).to_have_count(charts)
        expect(app.main.get_by_role("button", name="Start")).to_have_count(0)
    app.goto("compare")
    assert re.search(r"Preset: .+ → Preset: ", app.text())
    assert "no change" not in app.text()
