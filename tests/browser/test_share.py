"""Send me that."""

import io
import json
import zipfile
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import openpyxl

from hrscore.output.share.scenario_file import dump_scenario_file, load_scenario_file
from hrscore.scenario import PAPER_NETWORKS, Scenario
from tests.browser.scenario_files import download, upload
from tests.verified import AWKWARD_NAMES, awkward_towns

SENT = Scenario(networks={"expressway": PAPER_NETWORKS["expressway"].replace(station_cost_usd=1.5e6)})


def test_a_link_made_in_korean_opens_in_english_with_the_same_scenario(new_app):
    sender, receiver = new_app(), new_app()
    sender.open("share", SENT, language="ko")
    assert "링크에 포함되지 않는 항목" in sender.text()
    params = dict(parse_qsl(urlsplit(sender.main.locator("code").inner_text()).query))
    assert params.pop("lang") == "ko"
    receiver.open("share", **params)
    receiver.fill("Name of the scenario", "부산 안")
    saved = load_scenario_file(download(receiver, "Save the file"))
    assert (saved.scenario, saved.name) == (SENT, "부산 안")


def test_a_file_reopens_exactly_and_its_names_stay_plain_in_every_export(app, tmp_path):
    towns = awkward_towns(tmp_path)
    file = dump_scenario_file(towns)
    app.open("share")
    link = app.main.locator("code").inner_text()
    upload(app, file[:-20])
    assert "damaged or was cut short" in app.text()
    assert app.main.locator("code").inner_text() == link

    upload(app, file)
    assert towns.name in app.page.get_by_test_id("stToast").filter(has_text="Opened").inner_text()
    assert "send the scenario file" in app.text()
    assert download(app, "Save the file") == file

    sheet = openpyxl.load_workbook(io.BytesIO(download(app, "Excel")))["Stations"]
    assert set(AWKWARD_NAMES) <= {cell.value for row in sheet.rows for cell in row if cell.data_type == "s"}
    assert b"'=1+1" in zipfile.ZipFile(io.BytesIO(download(app, "CSV"))).read("stations.csv")
    features = json.loads(download(app, "GeoJSON"))["features"]
    assert {feature["properties"]["name"] for feature in features} == set(AWKWARD_NAMES)

    app.page.set_content(download(app, "Brief").decode())
    assert app.page.locator(".name").inner_text() == towns.name
    assert "<i>r</i>" in app.page.locator(".regions").first.inner_text()
    assert app.page.locator("svg.map").count() == 6
    assert app.page.locator(".nearest svg.map").count() == 2


def test_a_name_that_is_typed_without_enter_is_in_the_download(app):
    app.open("share", SENT)
    for name in ("First", "Second"):
        app.page.get_by_label("Name of the scenario").and_(app.page.locator("input")).fill(name)
        with app.page.expect_download() as started:
            app.page.get_by_role("button", name="Save the file").click()
        assert started.value.suggested_filename == f"{name}.hrscore"
        assert load_scenario_file(Path(started.value.path()).read_bytes()).name == name


def test_a_download_that_crosses_a_redraw_on_the_wire_arrives(app):
    app.open("share", SENT)
    app.page.evaluate("""() => {
      const send = WebSocket.prototype.send
      WebSocket.prototype.send = function (frame) {
        WebSocket.prototype.send = send
        window.sendLate = () => this.send(frame)
      }
    }""")
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name="Save the file").click()
        app.fill("Name of the scenario", "Late")
        app.page.evaluate("sendLate()")
    assert load_scenario_file(Path(started.value.path()).read_bytes()).name == "Late"
