import pytest

from hrscore.solve import cover_search, improver, look_ahead_search, travel_search


@pytest.fixture
def search_only(monkeypatch):
    """Send even tiny problems down the national path, with short rounds."""
    monkeypatch.setattr(improver, "SMALL_PAIRS", -1)
    monkeypatch.setattr(improver, "MEDIUM_PAIRS", -1)
    for search in (cover_search, travel_search, look_ahead_search):
        monkeypatch.setattr(search, "ROUND_WORK", 3_000_000)
    for search in (cover_search, look_ahead_search):
        monkeypatch.setattr(search, "_WORK_PER_STATION", 50_000)
    for name in ("_EAGER", "_PATIENT"):
        monkeypatch.setattr(travel_search, name, getattr(travel_search, name)._replace(work=50_000))
