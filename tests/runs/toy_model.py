"""A second model, which shares nothing with the paper's: buy the most works that a budget pays for.

Run as a script, it is a worker that knows this model.
"""

import sys
from dataclasses import dataclass

import numpy as np

from hrscore.core.arrays import content_hash
from hrscore.core.frozen import Frozen
from hrscore.core.texts import message
from hrscore.errors import VerificationError
from hrscore.models.protocol import Model, Progress, Summary

COMMAND = (sys.executable, "-m", "tests.runs.toy_model")


class Purchase(Frozen):
    works: tuple[int, ...]
    seconds: float = 0.0
    cut_short: bool = False


@dataclass(frozen=True, eq=False)
class Problem:
    """It has the name of the paper's class, as a real second model's may."""

    prices: np.ndarray
    budget: int

    network = "general"
    solution_type = Purchase
    size = property(lambda self: len(self.prices))
    fingerprint = property(content_hash)


def cheapest_first(problem):
    order = np.argsort(problem.prices)
    return Purchase(works=order[problem.prices[order].cumsum() <= problem.budget].tolist())


class Shopping(Model):
    problem_type = Problem
    version = "1"

    def build(self, dataset, scenario):
        return {"general": Problem(np.array([5, 1, 9, 2]), 8)}

    def first_answer(self, problem, hints):
        return Purchase(works=())

    def solve(self, problems, options, *, hints=(), progress=None, cancelled=None):
        if progress:
            progress(Progress("general", None, "stations", 0.5, Purchase(works=())))
        return [cheapest_first(problem) for problem in problems]

    def verify(self, problem, solution):
        if sum(problem.prices[work] for work in solution.works) > problem.budget:
            raise VerificationError("it costs more than the budget")

    def summarise(self, problem, solution):
        return Summary(solution.works, settled=len(solution.works) == problem.size, rows=len(solution.works))

    def choose(self, problem, shown, found):
        return (found, message("toy.more")) if len(found.works) > len(shown.works) else (shown, None)

    def warm_up(self):
        pass


if __name__ == "__main__":
    from hrscore.models.registry import MODELS
    from hrscore.runs.worker import Worker
    from tests.runs.toy_model import Shopping as Imported  # Packets name a class by its module.

    MODELS[:] = [Imported()]
    Worker().serve()
