"""Does the plan hold still, and does it have one figure on every page?"""

import re

import pandas as pd
from playwright.sync_api import expect

from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.models.coverage.demand.build import build_problem
from hrscore.runs.presets import EFFORTS, staying_close
from hrscore.runs.shipped import read_shipped

GAMMA = "Share of vehicles to serve"
CHART = '[data-testid="stVegaLiteChart"]'
#: The status that is in sight at the moment when the caption first has these words.
_STATUS_AT = """words => {
  window.statusThen = new Promise(resolve => new MutationObserver(() => {
    const status = document.querySelector(".hrs-progress")
    if (!document.querySelector(".hrs-caption")?.textContent.includes(words)) return
    resolve(status && getComputedStyle(status).visibility !== "hidden" ? status.textContent : "")
  }).observe(document.body, { childList: true, subtree: true, characterData: true }))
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
    app.slide(GAMMA, 1)
    app.settled()
    after = app.station_counts()
    assert len(changes(app)) == 3
    assert all(kept >= 0.9 * (kept + dropped) for kept, _, dropped in changes(app))

    app.goto("sensitivity")
    expect(app.main.locator(CHART)).to_have_count(3)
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
    for kind, charts in (("Curve", 3), ("Tornado", 1)):
        app.click(kind)
        expect(app.main.locator(CHART)).to_have_count(charts)
        expect(app.main.get_by_role("button", name="Start")).to_have_count(0)
    app.goto("compare")
    assert re.search(r"Preset: .+ → Preset: ", app.text())
    assert re.search(r"Stations \+\d", app.text())


def test_the_last_searchs_finished_never_stands_beside_the_next_ones_first_figures(app):
    app.open("plan", only("general"))
    app.says("Search finished")
    app.page.evaluate(_STATUS_AT, "4,783")
    app.slide("Vehicles a station in 2040", 1)
    assert "finished" not in app.page.evaluate("window.statusThen")


def test_a_required_and_a_forbidden_site_show_no_gain_and_look_ahead_has_the_plans_counts(app):
    paper = only("general")
    problem = build_problem(bundled_dataset(), paper, "general")
    built = read_shipped(problem).plans[0].stations
    other = next(site for site in problem.sites.ids if site not in built)
    app.open("sites", paper.with_network("general", required=[other], forbidden=[max(built)]))
    prices = re.findall("Against a free choice: (.*)", app.text())
    assert len(prices) == 3
    assert not re.search(r"fewer|\+[\d,]+ served|travel [-−]", " ".join(prices))

    counts = app.station_counts()
    app.goto("robustness")
    app.main.get_by_text("Look ahead", exact=True).click()
    app.settled()
    yearly = app.main.locator(".hrs-card dl div:last-child dd").all_inner_texts()
    assert list(map(int, yearly)) == counts
