import pytest

from hrscore.solve import improver


@pytest.fixture
def search_only(monkeypatch):
    """Send even tiny problems down the national path."""
    monkeypatch.setattr(improver, "SMALL_PAIRS", -1)
    monkeypatch.setattr(improver, "MEDIUM_PAIRS", -1)
