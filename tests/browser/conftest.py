import os
from pathlib import Path

import pytest

from scripts.install_chromium import find_chromium
from tests.browser.driver import App, chromium_profile, serve
from tests.browser.tiles import tile_server

#: The tests are about the pages, not about how far a search gets.
SOLVE_S = "0.3"


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


def pytest_runtest_setup():
    if find_chromium() is None:
        if os.environ.get("CI", "").lower() not in ("", "0", "false"):
            pytest.fail("There is no Chromium, and under CI the browser tests must run.", pytrace=False)
        pytest.skip("There is no Chromium for the browser tests. Install Chromium or Chrome.")


@pytest.fixture(scope="session")
def tiles():
    with tile_server() as running:
        yield running


@pytest.fixture(scope="session")
def server(tiles):
    with serve(HRSCORE_MAX_SOLVE_S=SOLVE_S, HRSCORE_TILES=tiles.address) as url:
        yield url


@pytest.fixture(scope="package")
def browser():
    with chromium_profile() as running:
        yield running


@pytest.fixture
def new_app(browser, request):
    """Makes visitors, of the shared server unless given another. None of them may meet a fault."""
    visitors = []

    def visit(url=None, size=(1440, 900)):
        url = url or request.getfixturevalue("server")
        visitors.append(App(browser, url, size))
        return visitors[-1]

    yield visit
    faults = [fault for visitor in visitors for fault in visitor.faults()]
    for visitor in visitors:
        visitor.close()
    assert not faults


@pytest.fixture
def app(new_app):
    return new_app()


@pytest.fixture
def cold_server():
    with serve(HRSCORE_MAX_SOLVE_S=SOLVE_S) as url:
        yield url


@pytest.fixture
def cold_app(cold_server, new_app):
    """The first visitor of a server that has just started."""
    return new_app(cold_server)
