import re

import numpy as np
from scipy.ndimage import binary_erosion

from hrscore import load_tables
from hrscore.core.texts import message
from hrscore.inputs.storage.folder import save_folder
from hrscore.output.report.colours import NETWORK_COLOURS
from hrscore.scenario import PAPER_NETWORKS, Scenario
from hrscore.ui.shell.frame import PAGES
from tests.browser.driver import MAP, serve

BUSES = Scenario(networks={"bus": PAPER_NETWORKS["bus"]})
AWKWARD_NAMES = ["=1+1", "<b>x</b>", "[x](y)", "{id}", "@@=1", ":red[x] $x$"]


def test_a_deep_link_to_every_page_on_a_cold_server(cold_app):
    for name in reversed(PAGES):
        cold_app.open(name, BUSES, language="ko", settled=False)
        cold_app.says(message(PAGES[name].question).render("ko"))
        # Corridors is about none of the paper's networks, so there its own answer must show.
        cold_app.says(message("corridors.to_add").render("ko") if name == "corridors" else "버스")
        assert not cold_app.page.get_by_role("dialog").count()
        if name in ("data", "sites"):
            assert all(cold_app.drawn_maps(NETWORK_COLOURS["bus"]))


def test_the_scenario_survives_pages_and_a_reload_and_stays_with_its_visitor(app, new_app):
    other = new_app()
    app.open("assumptions", BUSES, settled=False)
    other.open("assumptions", BUSES, settled=False)
    app.slide("Reach", 2, wait=False)
    other.slide("Reach", -2)
    app.says("reach 17 km")
    other.says("reach 13 km")
    other.page.goto("about:blank")

    app.goto("compare")
    app.fill(message("compare.name").render(), "Mine")
    app.click(message("compare.keep").render())
    app.page.wait_for_url(re.compile("held=1"))
    app.reload(settled=False)
    app.says("reach 17 km")
    app.says("Mine")

    other.page.goto(app.page.url)
    other.says("reach 17 km")
    other.idle()
    assert "Mine" not in other.text()

    app.click("한국어")
    app.says("도달 범위 17 km")


def test_an_upload_survives_a_reload_and_does_not_follow_the_address(app, new_app):
    table = b"id,lat,lon,demand_2031\na,60,10,700"
    app.open("data")
    app.main.locator("input[type=file]").set_input_files(
        {"name": "d.csv", "mimeType": "text/csv", "buffer": table}
    )
    app.click(message("data.use").render())
    app.goto("assumptions")
    app.fill("Vehicles a station in 2031", 100)
    app.says("2031: 7 stations")
    app.reload()
    app.says("2031: 7 stations")
    assert "are not part of an address" not in app.text()

    other = new_app()
    other.page.goto(app.page.url)
    other.says("are not part of an address")
    other.says("General roads")
    assert "2031" not in other.text()


def test_awkward_names_stay_plain_text(new_app, tmp_path):
    """On a deployment's own data far from Korea."""
    rows = [f"p{n},{-33 - n},{151 - n},{name},{name},{10 + n}" for n, name in enumerate(AWKWARD_NAMES)]
    (tmp_path / "demand.csv").write_text("\n".join(["id,lat,lon,name,region,demand_2031", *rows]), "utf-8")
    save_folder(load_tables(tmp_path / "demand.csv"), tmp_path / "data")
    blue = NETWORK_COLOURS["custom"]
    with serve(HRSCORE_DATA=str(tmp_path / "data")) as url:
        app = new_app(url)
        app.open("sites")
        assert all(app.drawn_maps(blue))
        box, tips = app.page.locator(MAP).bounding_box(), []
        solid = np.argwhere(binary_erosion(app.pixels_of(blue), iterations=3))
        for y, x in solid[np.diff(solid[:, 0], prepend=-99) > 20]:
            app.page.mouse.move(box["x"] + x, box["y"] + y)
            tip = app.page.locator(".deck-tooltip").filter(has_text=AWKWARD_NAMES[len(tips)])
            tips.append(tip.inner_text().splitlines()[0].lstrip("\u2060"))
        assert tips == AWKWARD_NAMES

        required = Scenario().with_network("custom", required=[f"p{n}" for n in range(len(rows))])
        app.open("sites", required, data=tmp_path / "data")
        assert all(f"Required {name} · {name}" in app.text() for name in AWKWARD_NAMES)
        app.choose("Region", "<b>x</b>")
        app.goto("places")
        app.says("<b>x</b> · 2031")
