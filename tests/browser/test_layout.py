"""The frame on a small projector and on a phone."""

from playwright.sync_api import expect

from hrscore.core.texts import message
from hrscore.ui.shell.frame import PAGES

_SIDEWAYS = "(main) => main.scrollWidth - main.clientWidth"


def test_a_small_projector_shows_six_choices_and_leaves_most_room_to_the_maps(new_app):
    app = new_app(size=(1280, 720))
    app.open()
    menu = app.page.get_by_test_id("stTopNavLink").or_(app.page.get_by_test_id("stTopNavSection"))
    expect(menu.and_(app.page.locator(":not([inert] *)")).filter(visible=True)).to_have_count(7)
    for language in ("English", "한국어"):
        app.click(language)
        cards = app.page.locator(".st-key-years").bounding_box()
        assert cards["y"] + cards["height"] < 0.4 * 720, language


def test_a_phone_opens_on_the_answer_and_reaches_every_page_by_the_menu(new_app):
    app = new_app(size=(390, 844))
    app.open(language="ko")
    button = app.page.get_by_test_id("stExpandSidebarButton")
    label = button.evaluate("(button) => getComputedStyle(button, '::after').content")
    assert message("frame.menu_and_settings").render("ko") in label
    app.open_sidebar()
    expect(app.sidebar.get_by_role("combobox").first).to_be_in_viewport()

    app.reload()
    expect(app.sidebar).not_to_be_in_viewport()
    expect(app.page.locator(".st-key-years .hrs-card").first).to_be_in_viewport(ratio=1)
    for name in reversed(PAGES):
        app.goto(name, settled=False)
        assert app.main.evaluate(_SIDEWAYS) == 0, name
