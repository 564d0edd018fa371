"""What the maps draw, read from their pixels with the network blocked."""

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import ndimage

from hrscore import load_tables
from hrscore.core.texts import LANGUAGES, message
from hrscore.inputs.storage.folder import save_folder
from hrscore.output.report.colours import COAST, EARLIER, LAND, NETWORK_COLOURS, SEA
from hrscore.output.report.shading import SHADES
from hrscore.scenario import KOREAN_NETWORKS
from tests.browser.driver import MAP, painted, screenshot_pixels, serve
from tests.browser.maps import km_per_pixel, names

#: From the middle of Ulleungdo.
DOKDO_KM = 93


def visit(new_app, page="", url=None, size=(1280, 720), **options):
    app = new_app(url, size)
    app.open(page, **options)
    return app.maps_drawn()


def choose_area(app, name):
    app.choose(message("maps.area").render(app.language), name)
    app.maps_drawn()


def island_by(app, name):
    """The middle of the nearest land to a name, as x and y."""
    boxes, land = names(app), ~painted(app.map_pixels(), SEA, within=25)
    for left, top, right, bottom in np.round(list(boxes.values())).astype(int):
        land[max(top - 3, 0) : bottom + 3, max(left - 3, 0) : right + 3] = False
    pieces, count = ndimage.label(land)
    centres = np.array(ndimage.center_of_mass(land, pieces, range(1, count + 1)))[:, ::-1]
    # The inset's frame is long and thin.
    patches = [land[box] for box in ndimage.find_objects(pieces)]
    centres = centres[[patch.sum() > 0.3 * max(patch.shape) ** 2 for patch in patches]]
    distances = np.hypot(*(centres - np.reshape(boxes[name], (2, 2)).mean(axis=0)).T)
    assert distances.min() < 45
    return centres[distances.argmin()]


def assert_dokdo_is_drawn_to_scale(app):
    ulleungdo, dokdo = ("울릉도", "독도") if app.language == "ko" else ("Ulleungdo", "Dokdo")
    east, south = island_by(app, dokdo) - island_by(app, ulleungdo)
    assert east > south > 0
    assert np.hypot(east, south) * km_per_pixel(app) == pytest.approx(DOKDO_KM, rel=0.1)


def assert_first_screen_is_filled(app):
    """A tall window has the charts in view, and a low one a line that points to them."""
    app.main.evaluate("main => main.scrollTo(0, 0)")
    height, charts = app.page.viewport_size["height"], app.page.locator(".st-key-year-charts")
    pointer = app.maps_drawn().page.locator(".st-key-charts-below")
    assert pointer.is_visible() == (height < 900)
    last = (pointer if height < 900 else charts).bounding_box()
    assert height - 55 < last["y"] + last["height"] <= height
    assert charts.get_by_test_id("stVegaLiteChart").count() == 3
    assert app.page.locator(".st-key-map-tools .hrs-legend").is_visible()
    assert app.page.locator(MAP).last.bounding_box()["height"] > 0.42 * height


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_room_can_read_the_country_cheongju_and_ulleung(new_app, language):
    def local(english, korean):
        return korean if language == "ko" else english

    app = visit(new_app, language=language)
    for width, height in ((390, 800), (1440, 900), (1280, 720)):
        app.page.set_viewport_size({"width": width, "height": height})
        app.page.wait_for_timeout(400)  # The sidebar slides.
        assert local({"Seoul", "Busan", "Jeju"}, {"서울", "부산", "제주"}) <= names(app).keys()
        assert_dokdo_is_drawn_to_scale(app)
        sea = painted(app.map_pixels(), SEA)
        assert sea[8:-8, [2, -3]].all() and sea[[2, -3], 8:-8].all(), "Land reaches the map's edge"
        if width > 1000:
            assert_first_screen_is_filled(app)

    choose_area(app, local("Cheongju-si, Chungbuk", "충북 청주시"))
    assert_first_screen_is_filled(app)
    assert local({"Cheongju", "Sangdang-gu"}, {"청주시", "상당구"}) <= names(app).keys()
    pixels = app.map_pixels()
    assert not ndimage.binary_erosion(painted(pixels, SEA, within=3)).any()
    assert painted(pixels, COAST, within=30).sum() > 500

    # A plan that departs from its baseline has one more line on its cards.
    tall = app.page.locator(MAP).first.bounding_box()["height"]
    app.slide("γ", 1)
    app.settled()
    assert_first_screen_is_filled(app)
    assert app.page.locator(MAP).first.bounding_box()["height"] < tall

    choose_area(app, local("Ulleung-gun, Gyeongbuk", "경북 울릉군"))
    assert km_per_pixel(app) < 0.5
    assert_dokdo_is_drawn_to_scale(app)


def test_the_framed_islands_keep_their_names_on_the_full_screen(new_app):
    app = visit(new_app, size=(1920, 1080), network="bus")
    small = km_per_pixel(app)
    app.page.get_by_role("button", name="Full screen").first.click()
    app.page.wait_for_function("document.fullscreenElement")
    assert km_per_pixel(app) < 0.9 * small
    expect(app.page.locator(".hrs-map-inset").first).to_be_visible()
    assert_dokdo_is_drawn_to_scale(app)


def test_ink_follows_the_vehicles(new_app):
    """By whole municipalities, three fifths of the land of the 2040 plan would be under 75% served."""

    def unserved_share_of_ink():
        pixels = app.map_pixels(2)
        short = painted(pixels, *SHADES[1:], within=30).sum()
        stations = painted(pixels, NETWORK_COLOURS["general"], within=30) | painted(pixels, EARLIER, within=6)
        return short / (short + (stations | painted(pixels, SHADES[0], within=15)).sum())

    app = visit(new_app, size=(1440, 900))
    at_ninety = unserved_share_of_ink()
    assert 0.05 < at_ninety < 0.25
    app.click("Mean travel")
    expect(app.page.locator(".hrs-legend")).to_contain_text("5–10 min")
    in_2022, in_2040 = (painted(app.map_pixels(year), SHADES[1], within=20).sum() for year in (0, 2))
    assert in_2022 > 2 * in_2040


def test_germany_has_land_a_coast_and_its_largest_cities(new_app, shared, tmp_path):
    rows = (shared / "benchmarks" / "germany.csv").read_text(encoding="utf-8").splitlines()
    # Every tenth place, which solves at once.
    (tmp_path / "demand.csv").write_text("\n".join(rows[::10]), encoding="utf-8")
    save_folder(load_tables(tmp_path / "demand.csv"), tmp_path / "data")
    with serve(HRSCORE_DATA=str(tmp_path / "data"), HRSCORE_MAX_SOLVE_S="0.3") as url:
        app = visit(new_app, url=url, settled=False)
        assert {"Berlin", "Hamburg", "Munich"} <= names(app).keys()
        pixels = app.map_pixels()
        north, south = np.array_split(painted(pixels, SEA, within=3), [len(pixels) // 3])
        assert north.mean() > 0.1 and south[: len(south) * 3 // 4].mean() < 0.01
        assert painted(pixels, LAND).mean() > 0.3
        assert painted(pixels, COAST, within=40).sum() > 200


def test_all_networks_come_as_one_figure_that_fits_and_can_be_downloaded(new_app):
    app = visit(new_app)
    app.click("All networks")
    app.click("2040")
    figure = app.page.locator(".st-key-networks-figure img")
    expect(figure).to_have_js_property("complete", True)
    tools = app.page.locator(".st-key-map-tools").bounding_box()
    assert figure.bounding_box()["height"] > 500 and tools["y"] + tools["height"] <= 720
    pixels = screenshot_pixels(figure)
    assert all(
        painted(pixels, NETWORK_COLOURS[network], within=40).sum() > 100 for network in KOREAN_NETWORKS
    )
    with app.page.expect_download() as download:
        app.page.get_by_role("button", name="Download (SVG)").click()
    svg = download.value.path().read_text(encoding="utf-8")
    assert all(words in svg for words in ("2040", "Dokdo", "Seoul", "Busan", "Jeju"))
