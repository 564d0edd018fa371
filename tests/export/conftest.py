import pytest

from tests import solved


@pytest.fixture(scope="session")
def towns(tmp_path_factory):
    return solved.awkward_towns(tmp_path_factory.mktemp("towns"))


@pytest.fixture(scope="session")
def unlocated(tmp_path_factory):
    return solved.without_coordinates(tmp_path_factory.mktemp("unlocated"))


@pytest.fixture(scope="session")
def korea():
    return solved.little_korea()
