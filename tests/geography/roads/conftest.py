import pytest

from tests.geography.roads.invented import Router


@pytest.fixture
def travel(tmp_path, capsys):
    return Router(tmp_path, capsys)
