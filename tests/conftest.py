import os
import signal
from contextlib import suppress
from pathlib import Path

import pytest

# The tests of make test-windows need nothing but pytest.
with suppress(ImportError):
    from hypothesis import settings

    settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
    settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HRSCORE_CACHE", str(tmp_path / "results-cache"))


@pytest.fixture(scope="session")
def shared():
    folder = os.environ.get("HRSCORE_SHARED")
    if not folder:
        pytest.skip("HRSCORE_SHARED does not name the folder of benchmarks and samples")
    return Path(folder).resolve()


@pytest.fixture
def ctrl_c_works():
    """A process that was started in the background ignores Ctrl-C."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, usual)
