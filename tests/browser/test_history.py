"""The browser's Back and Forward buttons."""

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from hrscore.core.texts import message
from hrscore.scenario import PAPER_NETWORKS, Scenario

BUSES = Scenario(networks={"bus": PAPER_NETWORKS["bus"]})


def entries(app):
    return app.page.evaluate("history.length")


def shows_reach(app, km, page):
    app.says(f"reach {km} km")
    expect(app.page.get_by_role("slider", name="Reach")).to_have_value(str(km))
    expect(app.page.locator(f".st-key-page-{page}")).to_be_attached()


def test_back_undoes_one_change_and_forward_redoes_it(app):
    before = entries(app)
    app.open("plan", BUSES)
    assert entries(app) == before + 1
    for _ in range(2):
        app.slide("Reach", 1)
    app.settled()
    app.goto("assumptions")
    app.slide("Reach", 1)
    app.settled()
    assert entries(app) == before + 5

    for km, page in [(17, "assumptions"), (17, "plan"), (16, "plan"), (15, "plan")]:
        app.step(-1)
        shows_reach(app, km, page)
    app.step(3, -1, -1, 3)
    shows_reach(app, 18, "assumptions")
    assert entries(app) == before + 5

    # A change after Back starts a new branch, even if it is the change that was undone.
    app.step(-4)
    app.slide("Reach", 1)
    shows_reach(app, 16, "plan")
    assert entries(app) == before + 2

    app.click("한국어")
    assert entries(app) == before + 2
    app.step(-1)
    app.says(message("frame.reach", reach="15 km").render("ko"))
    app.page.go_back()
    assert app.page.url == "about:blank"


def test_no_run_relies_on_a_message_that_the_browser_may_have_dropped(app):
    """Such a reference ends the connection for good if quick moves have aged its message out of the cache."""
    frames = []
    app.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
    app.open("plan", BUSES)
    app.goto("method")
    app.step(-1)
    kinds = {ForwardMsg.FromString(frame).WhichOneof("type") for frame in frames}
    assert "delta" in kinds
    assert "ref_hash" not in kinds


def test_back_keeps_uploads_and_kept_scenarios(app):
    before = entries(app)
    app.page.goto(f"{app.url}/data")
    table = {"name": "d.csv", "mimeType": "text/csv", "buffer": b"id,lat,lon,demand_2031\na,60,10,700"}
    app.main.locator("input[type=file]").set_input_files(table)
    app.click(message("data.use").render())
    app.goto("assumptions")
    app.fill("Vehicles a station in 2031", 100)
    app.goto("compare")
    app.fill(message("compare.name").render(), "Mine")
    app.click(message("compare.keep").render())
    app.reload()
    app.says("2031: 7 stations")
    assert entries(app) == before + 5

    app.step(-2)
    expect(app.page.get_by_role("textbox", name="Vehicles a station in 2031")).not_to_have_value("100")
    expect(app.main).not_to_contain_text("2031: 7 stations")
    app.step(-2)
    expect(app.page.get_by_test_id("stToast")).to_contain_text("on other data")
    app.says("2031: ")
    app.step(4)
    app.says("2031: 7 stations")
    app.says("Mine")
    assert entries(app) == before + 5
