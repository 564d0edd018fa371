"""The dashboard beside the last release, in one run: a cached redraw, a first plan and the server's memory.

The release comes from the git history and runs on the same packages. The two take turns, and each figure is
the median of the turns. The server's own memory is read once the searches have ended, and again
once a second visitor has opened Sensitivity.
"""

from collections import defaultdict
from statistics import median

from benchmarks.dashboard import slider_times
from benchmarks.last_release import CHECKOUT, unpacked_release
from benchmarks.server import HOST, running_app
from tests.browser.driver import App, chromium

TURNS = 3


def run() -> dict[str, object]:
    found: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with unpacked_release() as release:
        for _ in range(TURNS):
            for name, home in (("release", release), ("now", str(CHECKOUT))):
                for figure, value in _turn(home).items():
                    found[figure][name].append(value)
    return {
        figure: {**turns, "ratio": round(median(turns["now"]) / median(turns["release"]), 3)}
        for figure, turns in found.items()
    }


def _turn(home: str) -> dict[str, float]:
    with running_app(PYTHONPATH=home) as server, chromium() as browser:
        url = f"http://{HOST}:{server.port}"
        with server.sampling_memory() as memory:
            new, cached = slider_times(browser, url)
            on_plan = server.process.memory_info().rss
            App(browser, url).open("sensitivity")
        return {
            "cached_redraw_s": round(median(cached), 3),
            "first_plan_s": round(median(new), 3),
            "server_mb": round(on_plan / 2**20, 1),
            "server_after_sensitivity_mb": round(server.process.memory_info().rss / 2**20, 1),
            "peak_with_worker_mb": max(memory),
        }
