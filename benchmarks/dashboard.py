"""What a visitor waits for on the Plan page, in Chromium: a cached scenario, and a new slider value.

Each time runs from the key press to the first frame after the new plan's figures and maps have reached
the page. It includes Streamlit's 200 ms pause after a slider's key press.
"""

from statistics import median

from playwright.sync_api import Browser

from hrscore.presets import PRESETS
from hrscore.report.colours import NETWORK_COLOURS
from tests.browser.driver import App, chromium, serve

_SLIDER = "Share of vehicles to serve"
#: The next, 85%, ships solved as a point of a curve.
_NEW_VALUES = 4
_STOPWATCH = """words => {
  window.timed = new Promise(resolve => document.addEventListener("keydown", () => {
    const start = performance.now()
    const look = () => {
      const caption = document.querySelector(".hrs-caption")?.textContent ?? ""
      const waiting = document.querySelector('.st-key-maps [data-stale="true"], .hrs-stale')
      if (!caption.includes(words) || waiting) return requestAnimationFrame(look)
      requestAnimationFrame(() => resolve((performance.now() - start) / 1000))
    }
    look()
  }, { once: true, capture: true }))
}"""


def run() -> dict[str, object]:
    with serve() as url, chromium() as browser:
        new, cached = slider_times(browser, url)
    return {"first_plan_s": _summary(new), "cached_redraw_s": _summary(cached)}


def slider_times(browser: Browser, url: str) -> tuple[list[float], list[float]]:
    """Seconds for each new value of γ on the way down, and for each cached one on the way back."""
    start, app = round(100 * PRESETS["paper"].networks["general"].gamma), App(browser, url)
    app.open()
    app.drawn_maps(NETWORK_COLOURS["general"])
    new = [_step(app, -1, start - n) for n in range(1, _NEW_VALUES + 1)]
    return new, [_step(app, 1, start - n) for n in reversed(range(_NEW_VALUES))]


def _step(app: App, direction: int, percent: int) -> float:
    app.page.evaluate(_STOPWATCH, f"serve {percent}% of vehicles")
    app.slide(_SLIDER, direction, wait=False)
    seconds = float(app.page.evaluate("window.timed"))
    app.settled()
    return seconds


def _summary(seconds: list[float]) -> dict[str, float]:
    return {"median": round(median(seconds), 2), "worst": round(max(seconds), 2), "runs": len(seconds)}
