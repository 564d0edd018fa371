"""Write docs/images/plan.png, the README's picture of the Plan page: ``python -m scripts.screenshot``."""

from hrscore.core.system.files import write_atomically
from hrscore.core.system.paths import HOME
from hrscore.output.report.colours import NETWORK_COLOURS
from tests.browser.driver import App, chromium, serve


def main() -> None:
    with serve() as url, chromium() as browser:
        app = App(browser, url)
        app.open()
        if not all(app.drawn_maps(NETWORK_COLOURS["general"])):
            raise SystemExit("The maps were not drawn.")
        write_atomically(HOME / "docs" / "images" / "plan.png", app.page.screenshot())


if __name__ == "__main__":
    main()
