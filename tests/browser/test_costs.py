"""The Costs page, on the expressway network, which solves at once."""

from hrscore.output.report.colours import LOST
from hrscore.scenario import PAPER_NETWORKS, Scenario

EXPRESSWAYS = Scenario(networks={"expressway": PAPER_NETWORKS["expressway"]})


def figures(app):
    return app.page.locator(".hrs-card").first.locator("dd").all_inner_texts()


def millions(app):
    return float(figures(app)[0].removeprefix("USD ").removesuffix(" million"))


def test_editing_a_size_changes_the_total_and_the_address_keeps_it(app):
    app.open("costs", EXPRESSWAYS)
    before, stations = millions(app), figures(app)[1]
    app.fill("Price of 500 kg a day", 4.5)
    dearer = millions(app)
    assert dearer > before + 10
    assert figures(app)[1] == stations
    app.says("Search finished")

    app.fill("Size in row 1", 100)
    assert millions(app) > dearer
    edited = figures(app)
    app.reload()
    assert figures(app) == edited

    app.click("Won")
    assert figures(app)[0].startswith("KRW ")
    app.click("Running and subsidy")
    app.drawn_maps(LOST)
    app.fill("Yearly fixed cost", 0)
    assert figures(app)[3] == "KRW 0"
