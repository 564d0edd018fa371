import pytest

from hrscore.runs.limits import Limits
from hrscore.runs.service import Service
from hrscore.runs.store import Store
from tests.runs import scripted_worker


@pytest.fixture
def start_service():
    started = []

    def start(command=scripted_worker.COMMAND, **limits):
        started.append(Service(Store(), Limits(**limits), command))
        return started[-1]

    yield start
    for service in started:
        service.close()
