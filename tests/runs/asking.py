"""A visitor's request, as the tests of the service make it."""

from hrscore.scenario import SolverOptions
from tests.problems import problem
from tests.waiting import until


class Request:
    """Needs one station for every 100 vehicles, and one more."""

    def __init__(
        self, service, visitor, vehicles=100, *, slot="plan", background=False, reach=15.0, **options
    ):
        self.problem = problem([0, 60], [vehicles, 10], 100, reach=reach)
        self.options = SolverOptions(**options)
        self.poll = lambda: service.request(visitor, slot, self.problem, self.options, background=background)
        self.first_answer = self.poll()

    def when(self, condition):
        return until(lambda: condition(status := self.poll()) and status)

    def searching(self):
        return self.when(lambda status: status.state == "running" and status.fraction > 0)

    def finished(self):
        return self.when(lambda status: status.finished)


def count(status):
    return status.solution.plans[0].station_count
