"""Runs the app on loopback and drives it in Chromium, for tests, screenshots and benchmarks."""

import io
import re
import tempfile
import time
from contextlib import closing, contextmanager
from urllib.parse import urlencode, urlsplit

import numpy as np
from PIL import Image
from playwright.sync_api import BrowserContext, expect, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.server import HOST, running_app
from hrscore.core.texts import message
from hrscore.inputs.storage.folder import load_data
from hrscore.output.report.colours import rgba
from hrscore.output.share.link import encode_link
from hrscore.ui.shell.frame import GROUPS, PAGES
from scripts.install_chromium import find_chromium

#: Generous, because a first solve compiles its kernels and CI shares its cores.
TIMEOUT_MS = 60_000
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    # No name resolves, so nothing but the servers on loopback can be reached.
    f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}",
    # WebGL in software, for the maps alone. Drawing the whole page that way takes several times as long.
    "--use-angle=swiftshader-webgl",
    "--disable-gpu-compositing",
    "--disable-gpu-rasterization",
    "--enable-unsafe-swiftshader",
]
_CONTEXT = {"locale": "en-US", "reduced_motion": "reduce"}
_PHONE_BELOW_PX = 768
MAP = '[data-testid="stDeckGlJsonChart"]'
#: True once the script has stood still for a moment, with every lazily loaded element in place.
_QUIET = """([settled, quietMs, call]) => {
  const state = document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState
  const status = document.querySelector(`.hrs-progress${settled ? '[data-busy="0"]' : ""}, .hrs-fault`)
  const loading = document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]')
  const polling = !settled && status?.dataset.busy === "1"
  if (window.quietCall !== call || !status || loading || (state !== "notRunning" && !polling)) {
    window.quietCall = call
    window.quietSince = performance.now()
  }
  return state === "notRunning" && performance.now() - window.quietSince > quietMs
}"""

#: WebGL in software takes seconds a page, so deck.gl is fetched only once a test looks at a map.
_HOLD_DECK = """{
  const append = Node.prototype.appendChild
  const wanted = new Promise((resolve) => (window.drawMaps = resolve))
  Node.prototype.appendChild = function (child) {
    if (!child.src?.includes(".deck-")) return append.call(this, child)
    wanted.then(() => append.call(this, child))
    return child
  }
}"""
#: True after three frames in a row in which no map was busy.
_MAPS_DRAWN = """(call) => {
  drawMaps()
  const busy = document.querySelector('.hrs-map[aria-busy="true"]')
  window.calmFrames = busy || window.calmCall !== call ? 0 : window.calmFrames + 1
  window.calmCall = call
  return window.calmFrames >= 3
}"""

_STEP = """async (moves) => {
  for (const entries of moves) await new Promise((done, fail) => {
    addEventListener("popstate", done, { once: true })
    setTimeout(() => fail(new Error("The history has no such entry")), 20000)
    history.go(entries)
  })
}"""

_WHOLE_RUN_ENDED = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_WITH_COMPILE_ERROR)

expect.set_options(timeout=TIMEOUT_MS)


@contextmanager
def serve(**environment):
    """The address of a new server with an empty cache."""
    with running_app(**environment) as server:
        yield f"http://{HOST}:{server.port}"


def launch_options(*flags):
    return {"executable_path": find_chromium(), "args": [*CHROMIUM_FLAGS, *flags]}


@contextmanager
def chromium():
    """A browser in which every visitor starts with nothing cached."""
    with sync_playwright() as playwright, closing(playwright.chromium.launch(**launch_options())) as browser:
        yield browser


@contextmanager
def chromium_profile():
    """A browser whose visitors are tabs of one process, so Streamlit's scripts are compiled only once."""
    options = launch_options("--renderer-process-limit=1", "--disable-site-isolation-trials") | _CONTEXT
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, sync_playwright() as playwright:
        profile = playwright.chromium.launch_persistent_context(folder, **options)
        with closing(profile):
            yield profile


def screenshot_pixels(page_or_part):
    return np.asarray(Image.open(io.BytesIO(page_or_part.screenshot())).convert("RGB"), int)


def painted(pixels, *colours, within=10):
    return np.any([np.abs(pixels - rgba(colour)[:3]).max(axis=2) <= within for colour in colours], axis=0)


class Runs:
    """Follows the page's socket, because a busy server may be slow to show that it has begun a run."""

    def __init__(self, page):
        self.asked = self.begun = self.finished = 0
        page.on("websocket", self._listen)

    def _listen(self, socket):
        self.finished = self.asked
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, frame):
        sent = BackMsg.FromString(frame)
        self.asked += sent.HasField("rerun_script") and not sent.rerun_script.is_auto_rerun

    def _received(self, frame):
        received = ForwardMsg.FromString(frame)
        if received.HasField("new_session") and not received.metadata.run.fragment_ids:
            self.begun = self.asked
        elif received.HasField("script_finished") and received.script_finished in _WHOLE_RUN_ENDED:
            self.finished = self.begun


class App:
    """One visitor, in a tab of their own."""

    def __init__(self, browser, url, size=(1440, 900)):
        self.url = url
        self.language = "en"
        self.errors = []
        self.page = browser.new_page(**({} if isinstance(browser, BrowserContext) else _CONTEXT))
        self.context = self.page.context
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.add_init_script(_HOLD_DECK)
        self.page.set_default_timeout(TIMEOUT_MS)
        self.page.on("pageerror", lambda error: self.errors.append(f"page error: {error}"))
        self.page.on("request", self._note_outside_request)
        self.runs = Runs(self.page)
        self.main = self.page.get_by_test_id("stMain")
        self.sidebar = self.page.get_by_test_id("stSidebar")

    def open(self, name="", scenario=None, language="en", settled=True, data=None, **params):
        self.language = language
        link = encode_link(scenario, load_data(data)) if scenario else {}
        self.page.goto(f"{self.url}/{name}?{urlencode({**link, 'lang': language, **params})}")
        self._wait(settled)

    def goto(self, name, settled=True):
        """Move to a page by the menu, which is in the sidebar on a phone."""
        on_a_phone = self.page.viewport_size["width"] < _PHONE_BELOW_PX
        if on_a_phone:
            self.open_sidebar()
        elif group := next((group for group, pages in GROUPS.items() if name in pages), None):
            self._menu_entry("stTopNavSection", group).click()
        self._menu_entry(re.compile("st(Top|Sidebar)Nav(Dropdown)?Link$"), PAGES[name].menu).click()
        self.page.locator(f".st-key-page-{name}").wait_for(state="attached")
        if on_a_phone:
            self.close_sidebar()
        self._wait(settled)

    def open_sidebar(self):
        if self.sidebar.get_attribute("data-collapsed") == "true":
            self.page.get_by_test_id("stExpandSidebarButton").click()

    def close_sidebar(self):
        """As a phone does once a page is picked. Other tabs of the browser must not inherit that."""
        self.page.get_by_test_id("stSidebarCollapseButton").get_by_role("button").click()
        self.page.evaluate("localStorage.clear()")

    def reload(self, settled=True):
        self.page.reload()
        self._wait(settled)

    def step(self, *moves):
        """Press the browser's Back (-1) or Forward (1), with no wait for the app between the moves."""
        self.page.evaluate(_STEP, list(moves))
        self.idle()

    def idle(self):
        """Wait for the script run to finish."""
        self._wait(settled=False)

    def settled(self):
        """Wait until no solve is pending either."""
        self._wait(settled=True)

    def text(self):
        """The main area's text, without the invisible marks that keep names from becoming links."""
        return self.main.inner_text().replace("\u2060", "")

    def says(self, words):
        """Wait until the main area holds some words."""
        expect(self.main).to_contain_text(words, use_inner_text=True)

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).filter(visible=True).first
        # A list closes on a scroll, and the event of the click's own scroll may come after it has opened.
        box.scroll_into_view_if_needed()
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        box.click()
        wanted = self.page.get_by_role("option", name=option)
        if box.is_editable() and not wanted.count():
            box.fill(option)
        exact = self.page.get_by_role("option", name=option, exact=True)
        (exact if exact.count() else wanted).first.click()
        self.idle()

    def click(self, name):
        """Press a button, a segment, a tab, a switch or a fold by its words."""
        pressable = self.page.locator('button, summary, [role="tab"], [data-testid="stCheckbox"] label')
        pressable.filter(has=self.page.get_by_text(name, exact=True), visible=True).first.click()
        self.idle()

    def fill(self, label, value):
        field = self.page.get_by_label(label).and_(self.page.locator("input, textarea"))
        field = field.filter(visible=True).first
        field.fill(str(value))
        field.press("Enter")
        self.idle()

    def slide(self, label, steps, wait=True):
        """Move a slider by the arrow keys."""
        self.page.get_by_role("slider", name=label).focus()
        for _ in range(abs(steps)):
            self.page.keyboard.press("ArrowRight" if steps > 0 else "ArrowLeft")
        if wait:
            self._wait(settled=False, quiet_ms=400)

    def downloaded(self, label):
        """The path of the file that a button gives."""
        with self.page.expect_download() as download:
            self.main.get_by_role("button", name=label).click()
        return download.value.path()

    def send_scenario_file(self, other):
        """Save the scenario on the Share page, and have another visitor open it."""
        self.goto("share")
        file = {"name": "a.hrscore", "mimeType": "text/plain", "buffer": self.downloaded("Save").read_bytes()}
        other.open("share")
        other.main.locator("input[type=file]").set_input_files(file)
        other.page.get_by_text("Opened").wait_for()

    def station_counts(self):
        figures = self.page.locator(".st-key-years .hrs-card dl div:first-child dd").all_inner_texts()
        return [int(figure.replace(",", "")) for figure in figures]

    def maps_drawn(self):
        """Wait until the maps have their size and have drawn all the ground that they asked for."""
        self.page.locator(MAP).first.wait_for()
        self.page.wait_for_function(_MAPS_DRAWN, arg=time.monotonic())
        return self

    def map_pixels(self, index=0):
        self.maps_drawn()
        return screenshot_pixels(self.page.locator(MAP).nth(index))

    def pixels_of(self, colour, index=0):
        """Where a map shows a colour, give or take its transparency."""
        return painted(self.map_pixels(index), colour, within=31)

    def drawn_maps(self, colour, least=1):
        """The number of pixels of a colour on each map, once they have had time to draw."""
        deadline = time.monotonic() + 15
        while True:
            counts = [int(self.pixels_of(colour, n).sum()) for n in range(self.page.locator(MAP).count())]
            if min(counts, default=0) >= least or time.monotonic() > deadline:
                return counts

    def faults(self):
        broken = self.page.locator('[data-testid="stException"], .hrs-fault').all_inner_texts()
        return self.errors + [f"a fault is on screen: {text}" for text in broken]

    def close(self):
        self.page.close()

    def _menu_entry(self, test_id, key):
        title = self.page.get_by_text(message(key).render(self.language), exact=True)
        return self.page.get_by_test_id(test_id).filter(has=title, visible=True).first

    def _wait(self, settled, quiet_ms=150):
        deadline, answered = time.monotonic() + TIMEOUT_MS / 1000, None
        while answered != self.runs.asked:
            assert time.monotonic() < deadline, "The app did not answer"
            answered = self.runs.finished
            self.page.wait_for_function(_QUIET, arg=[settled, quiet_ms, time.monotonic()], polling=30)
        faults = self.faults()
        assert not faults, faults

    def _note_outside_request(self, request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != HOST:
            self.errors.append(f"request to {request.url}")
