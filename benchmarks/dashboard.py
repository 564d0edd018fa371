"""What a visitor waits for on the Plan page, in Chromium: a cached scenario, and a new slider value.

Each time runs from the key press to the first frame after the new plan's figures have reached the page and
deck.gl has drawn its maps, here in software. It includes Streamlit's pause after a slider's key press.
"""

from statistics import median

from playwright.sync_api import Browser

from hrscore.output.report.colours import NETWORK_COLOURS
from hrscore.runs.presets import PRESETS
from tests.browser.driver import App, chromium, serve

_SLIDER = "Share of vehicles to serve"
#: The next, 85%, ships solved as a point of a curve.
_NEW_VALUES = 4
#: Release 0.1.0, which ``release`` times with this too, has no ".hrs-maps".
_STOPWATCH = """words => {
  const deck = document.querySelector(".hrs-maps canvas:last-of-type")?.deck
  const stations = () => deck.props.layers.find(layer => layer.id.endsWith("/stations")).props.data
  const before = deck && stations()
  window.timed = new Promise((resolve, fail) => document.addEventListener("keydown", () => {
    const start = performance.now()
    setTimeout(() => fail(new Error("The new plan was not drawn")), 60000)
    let calmFrames = 0
    const look = () => {
      const caption = document.querySelector(".hrs-caption")?.textContent ?? ""
      const waiting = document.querySelector(
        '.st-key-maps [data-stale="true"], .hrs-stale, .hrs-map[aria-busy="true"]'
      )
      calmFrames = caption.includes(words) && !waiting ? calmFrames + 1 : 0
      // Reading a pixel waits until WebGL has done all that it was asked to.
      const gl = calmFrames && deck?.device.gl
      if (gl) gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4))
      if (calmFrames < 2) return requestAnimationFrame(look)
      resolve([(performance.now() - start) / 1000, !deck || stations() !== before])
    }
    look()
  }, { once: true, capture: true }))
}"""


def run() -> dict[str, object]:
    with serve() as url, chromium() as browser:
        new, cached = slider_times(browser, url)
    return {"first_plan_s": _summary(new), "cached_redraw_s": _summary(cached)}


def slider_times(browser: Browser, url: str) -> tuple[list[float], list[float]]:
    """Seconds for each new value of γ on the way down, and for cached ones on the way back, down and back.

    A cached move counts only if it changed the maps: a steady plan may be the same for two values.
    """
    start, app = round(100 * PRESETS["paper"].networks["general"].gamma), App(browser, url)
    app.open()
    app.drawn_maps(NETWORK_COLOURS["general"])
    down = [(-1, start - n) for n in range(1, _NEW_VALUES + 1)]
    back = [(1, start - n) for n in reversed(range(_NEW_VALUES))]
    new = [_step(app, *move)[0] for move in down]
    cached = [_step(app, *move) for move in (*back, *down, *back)]
    return new, [seconds for seconds, redrawn in cached if redrawn]


def _step(app: App, direction: int, percent: int) -> tuple[float, bool]:
    app.page.evaluate(_STOPWATCH, f"serve {percent}% of vehicles")
    app.slide(_SLIDER, direction, wait=False)
    seconds, redrawn = app.page.evaluate("window.timed")
    app.settled()
    return seconds, redrawn


def _summary(seconds: list[float]) -> dict[str, float]:
    return {"median": round(median(seconds), 2), "worst": round(max(seconds), 2), "runs": len(seconds)}
