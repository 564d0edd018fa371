import pytest

from hrscore.errors import InputError
from hrscore.models.registry import model_of
from hrscore.runs.status import Status
from hrscore.ui.shell import frame
from hrscore.ui.state import solving


class Service:
    """Answers at once with the first plan, in the state that the test asks for."""

    def __init__(self):
        self.outcome = {"state": "done"}

    def request(self, visitor, slot, problem, options, **_):
        try:
            return Status(**{"solution": model_of(problem).first_answer(problem, ()), **self.outcome})
        except InputError as error:
            return Status("refused", faults=error.problems)

    def cancel(self, visitor, slot):
        pass


@pytest.fixture
def service(monkeypatch):
    service = Service()
    for module in (frame, solving):
        monkeypatch.setattr(module, "service", lambda: service)
    return service
