"""Runs a page without a browser."""

from streamlit.testing.v1 import AppTest

from hrscore.core.system.paths import HOME
from hrscore.runs.status import Status


def _page(name):
    return AppTest.from_file(HOME / "pages" / f"{name}.py", default_timeout=60)


def run_visit(name, visit):
    """The page for a visitor who is already under way."""
    page = _page(name)
    for key, value in {"visit": visit, "opened_with": {}, "tab_heard": True}.items():
        page.session_state[key] = value
    return page.run()


def run_link(name, **params):
    """The page for a visitor who arrives by a link."""
    page = _page(name)
    page.query_params.update(params)
    return page.run()


def html(page):
    return " ".join(element.proto.body for element in page.get("html"))


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def drop(page, name, text):
    """Put a file in the page's uploader."""
    return page.file_uploader[0].upload(name, text.encode(), "text/csv").run()


def answering(service, solve):
    service.request = lambda visitor, slot, problem, options, **_: Status("done", solve(problem))
