"""The data's warnings are at hand on every page, and take no room from the answer."""

from playwright.sync_api import expect

from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.storage.folder import save_folder
from tests.browser.driver import serve
from tests.warned import NUMBERED, with_warnings


def test_warnings_are_counted_in_the_heading_and_open_as_plain_text(new_app, tmp_path):
    save_folder(with_warnings(bundled_dataset()), tmp_path / "data")
    with serve(HRSCORE_DATA=str(tmp_path / "data"), HRSCORE_MAX_SOLVE_S="0.3") as url:
        app = new_app(url)
        app.open()
        button = app.page.get_by_role("button", name="2 data warnings")
        expect(button).to_be_in_viewport(ratio=1)
        assert app.page.locator(".st-key-heading").bounding_box()["height"] < 50
        button.click()
        listed = app.page.get_by_test_id("stPopoverBody").get_by_role("listitem")
        expect(listed).to_have_count(2)
        assert listed.first.inner_text().replace("\u2060", "") == NUMBERED.render()
        app.page.keyboard.press("Escape")
        app.goto("data")
        expect(button).to_be_in_viewport(ratio=1)
