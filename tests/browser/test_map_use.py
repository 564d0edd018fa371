"""Moving the maps and clicking on them, their street tiles, and what stands in for them without WebGL."""

import re
import sys
from contextlib import closing

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.server import HOST, running_app
from hrscore.core.system.paths import HOME
from hrscore.core.texts import message
from hrscore.output.report.colours import INK, LAND, LOST, NETWORK_COLOURS, SEA
from hrscore.output.report.shading import SHADES
from tests.browser.driver import MAP, App, launch_options, painted, screenshot_pixels
from tests.browser.maps import click_at, km_per_pixel, names, spot_of
from tests.browser.tiles import TILE_COLOUR

BLUE, GREEN = NETWORK_COLOURS["general"], NETWORK_COLOURS["expressway"]
PRINTED = '[class*="st-key-printed-"] img'


def point_at(app, across, down):
    box = app.maps_drawn().page.locator(MAP).first.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def test_the_wheel_scrolls_the_page_until_a_map_is_clicked_and_then_all_maps_zoom(new_app):
    app = new_app(size=(1280, 720))
    app.open(network="expressway")
    national, first = km_per_pixel(app), app.page.locator(MAP).first
    app.page.mouse.move(*point_at(app, 0.1, 0.6))
    app.page.mouse.wheel(0, 120)
    app.page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 100")
    assert km_per_pixel(app) == national
    expect(app.page.get_by_test_id("stVegaLiteChart").first).to_be_in_viewport(ratio=0.9)

    app.main.evaluate("main => main.scrollTo(0, 0)")
    app.page.mouse.click(*point_at(app, 0.1, 0.6))
    app.page.mouse.move(*point_at(app, 0.56, 0.37))
    for _ in range(4):
        app.page.mouse.wheel(0, -1000)
    expect(first).to_have_attribute("aria-label", re.compile("-(dong|eup|myeon)"))
    assert km_per_pixel(app) == pytest.approx(national / 16, rel=0.03)
    assert app.main.evaluate("main => main.scrollTop") == 0
    assert names(app, 0).keys() & names(app, 2).keys()

    app.page.keyboard.press("Minus")
    assert km_per_pixel(app) == pytest.approx(national / 8, rel=0.03)
    app.page.mouse.down()
    app.page.mouse.move(*point_at(app, 0.99, 0.37), steps=3)
    app.page.mouse.up()
    seas = [painted(app.map_pixels(index), SEA).mean() for index in range(3)]
    assert max(seas) - min(seas) < 0.02
    first.get_by_role("button", name="Show the whole area").click()
    assert km_per_pixel(app) == national

    # Far out the two islands are a few pixels apart, and Ulleungdo is the northern one.
    for _ in range(3):
        first.get_by_role("button", name="Zoom out").click()
        boxes = names(app)
        assert boxes["Ulleungdo"][3] < boxes["Dokdo"][1]
        assert sum(boxes["Ulleungdo"][::2]) < sum(boxes["Dokdo"][::2])
    assert km_per_pixel(app) == pytest.approx(8 * national, rel=0.03)


def test_a_map_that_is_scrolled_under_the_menu_keeps_its_southern_end(new_app):
    def land_of_jeju(scrolled):
        app.main.evaluate(f"main => main.scrollTo(0, {scrolled})")
        box = app.maps_drawn().page.locator(MAP).first.bounding_box()
        left, bottom = round(box["x"]), round(box["y"] + box["height"])
        # Of the whole window, since a screenshot of a part is composed in another way.
        pixels = screenshot_pixels(app.page)
        return painted(pixels[bottom - 45 : bottom - 5, left + 90 : left + 170], LAND).sum()

    app = new_app(size=(1280, 720))
    app.open(network="bus")
    whole = land_of_jeju(0)
    assert whole > 200
    assert [land_of_jeju(230), land_of_jeju(350)] == pytest.approx([whole, whole], rel=0.03)


def test_a_clicked_station_has_lines_to_those_it_serves_until_it_is_clicked_again(app):
    def ink():
        app.page.mouse.move(0, 0)
        return app.pixels_of(INK)

    app.open()
    app.choose("Region", "Daejeon")
    plain = ink()
    app.page.mouse.move(*spot_of(app, SHADES[0]))
    expect(app.page.locator(".hrs-map-tip")).to_have_text(re.compile(r"\d+ of \d+ served\sMean travel"))
    station = spot_of(app, BLUE)
    click_at(app, station)
    app.says("Whom it serves")
    lined = app.page.locator(".hrs-maps canvas").last.evaluate(
        "({ deck }) => deck.props.layers.find(layer => layer.id === 'map-0/catchment').props.data.length"
    )
    assert lined > 3 and (ink() & ~plain).sum() > 100
    click_at(app, station)
    expect(app.main).not_to_contain_text("Whom it serves")


def test_one_click_counts_though_the_browser_stalls_between_press_and_release(app):
    """By default deck.gl drops a click whose release it handles 250 ms or more after the press.

    It reads the clock in its handlers, so on a busy computer a short click is lost before anything is sent.
    """
    app.open("places", network="expressway")
    station = spot_of(app, GREEN)
    app.page.evaluate(
        "addEventListener('pointerdown', () => { for (const end = Date.now() + 400; Date.now() < end; ); })"
    )
    click_at(app, station)
    app.says("Built for")


def test_a_click_on_places_offers_to_forbid_a_station_or_to_require_another_site(app):
    app.open("places")
    app.choose("Region", "Daejeon")
    expect(app.page.get_by_role("button", name="Never here")).to_have_count(0)
    click_at(app, spot_of(app, BLUE))
    app.says("Built for 2022")
    app.click("Never here")
    app.settled()
    for words in ("This site is forbidden.", "The plan has no station here in 2022.", "forbidden sites: 1"):
        app.says(words)
    assert painted(app.map_pixels(), LOST, within=12).sum() > 30
    app.click("Release")
    app.settled()

    click_at(app, spot_of(app, SHADES[0]))
    app.says("The plan has no station here in 2022.")
    app.click("Put one here")
    app.settled()
    app.says("Built for 2022")
    app.goto("sites")
    app.click("Undo")
    expect(app.page.locator(".hrs-caption")).not_to_contain_text("required")


def test_street_tiles_lie_under_the_stations_and_are_asked_for_with_a_referrer(app, tiles):
    app.open("places", network="expressway")
    # As a host may demand of its pages.
    app.page.evaluate(
        "document.head.append(Object.assign(document.createElement('meta'), "
        "{ name: 'referrer', content: 'no-referrer' }))"
    )
    assert not app.pixels_of(TILE_COLOUR).any()
    app.click(message("sidebar.basemap").render())
    assert app.drawn_maps(TILE_COLOUR, least=100_000)[0] > 100_000
    assert app.drawn_maps(GREEN)[0] > 100
    # Seoul's tile at one of the two zooms that hold the country.
    assert {"/6/54/24.png", "/7/109/49.png"} & tiles.referrers.keys()
    assert set(tiles.referrers.values()) == {f"{app.url}/"}
    expect(app.page.get_by_role("link", name="OpenStreetMap")).to_be_visible()

    tiles.is_down = True
    for _ in range(2):
        app.page.get_by_role("button", name="Zoom out").click()
    assert app.drawn_maps(LAND, least=500)[0] > 500


def test_the_maps_come_back_after_the_browser_has_taken_webgl_away(app):
    app.open(network="bus")
    before = app.drawn_maps(NETWORK_COLOURS["bus"])
    canvas = app.page.locator(".hrs-maps canvas").last.element_handle()
    canvas.evaluate("canvas => canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()")
    canvas.wait_for_element_state("hidden")
    assert app.drawn_maps(NETWORK_COLOURS["bus"]) == before


def printed_pixels(app, index=0):
    picture = app.page.locator(PRINTED).nth(index)
    expect(picture).to_have_js_property("complete", True)
    return screenshot_pixels(picture)


def test_without_webgl_the_printed_maps_follow_the_plan_and_the_page_says_why(browser, server):
    with closing(browser.browser.browser_type.launch(**launch_options("--disable-3d-apis"))) as plain:
        app = App(plain, server)
        scripts = []
        app.page.on("request", lambda request: scripts.append(request.url))
        app.open()
        app.page.evaluate("drawMaps()")
        app.says("This browser has no WebGL 2")
        app.idle()
        stations = [painted(printed_pixels(app, index), BLUE, within=30).sum() for index in range(3)]
        assert min(stations) > 300
        assert painted(printed_pixels(app), LAND).mean() > 0.05
        expect(app.page.get_by_test_id("stVegaLiteChart").nth(2)).to_be_in_viewport(ratio=1)
        assert not [address for address in scripts if "deck-" in address]

        app.click("Buses")
        assert painted(printed_pixels(app), NETWORK_COLOURS["bus"], within=30).sum() > 100
        app.choose("Region", "Daejeon")
        assert painted(printed_pixels(app), SEA).mean() < 0.01
        for page in ("places", "sites", "data"):
            app.goto(page)
            assert painted(printed_pixels(app), LAND).mean() > 0.05
        app.click("한국어")
        app.says("WebGL 2를 지원하지 않아")
        assert not app.faults()


@pytest.mark.parametrize("script", ["index.js", "map.js"])
def test_the_printed_map_stands_in_when_a_script_cannot_be_fetched(app, script):
    app.page.route(f"**/component/*/{script}", lambda route: route.abort())
    app.open(network="expressway")
    app.page.evaluate("drawMaps()")
    app.says("The map's program did not load")
    app.idle()
    assert painted(printed_pixels(app), GREEN, within=30).sum() > 100


def test_a_map_that_leaves_the_page_while_its_script_loads_does_no_harm(app):
    held = []
    app.page.route("**/component/*/map.js", lambda route: held.append(route))
    with app.page.expect_request("**/component/*/map.js"):
        app.page.goto(f"{app.url}/data")
    app.goto("share", settled=False)
    held[0].continue_()
    app.page.wait_for_timeout(1000)
    assert not app.faults()


def test_the_manuals_plain_pydeck_layer_is_drawn_and_has_its_tip(new_app):
    (example,) = re.findall(r"```python\n(.*?)```", (HOME / "docs/maps.md").read_text(encoding="utf-8"), re.S)
    launcher = f"""{example}
from hrscore.cli import main
from hrscore.ui.maps import plan_map
usual = plan_map.plan_layers
plan_map.plan_layers = lambda *given, **named: [*usual(*given, **named), depots]
main()
"""
    with running_app(command=[sys.executable, "-c", launcher], PYTHONPATH=str(HOME)) as server:
        app = new_app(f"http://{HOST}:{server.port}")
        app.open("places", network="bus")
        # A circle with a radius of 15 km.
        assert app.pixels_of("#6432c8").sum() == pytest.approx(
            np.pi * (15 / km_per_pixel(app)) ** 2, rel=0.25
        )
        app.page.mouse.move(*spot_of(app, "#6432c8"))
        expect(app.page.locator(".hrs-map-tip")).to_have_text("An example depot")
