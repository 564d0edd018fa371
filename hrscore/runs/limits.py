"""How much of the shared worker one request, and one visitor, may take."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.models.protocol import ModelProblem
from hrscore.scenario import SolverOptions

#: The app's effort levels, for each network.
EFFORTS: Mapping[str, SolverOptions] = {
    "quick": SolverOptions(time_limit_s=12),
    "thorough": SolverOptions(time_limit_s=60),
}


@dataclass(frozen=True)
class Limits:
    #: The longest search for one network.
    solve_s: float = EFFORTS["thorough"].time_limit_s
    #: A solve is told to stop this long after its limit, and killed this long after being told.
    grace_s: float = 15.0
    #: For a first plan, and for a search's first report.
    first_plan_s: float = 60.0
    #: Waiting for the kernels to compile does not count against a solve, up to this long.
    compile_s: float = 300.0
    #: A request that nobody has asked after for this long is cancelled.
    abandon_s: float = 30.0
    #: Unfinished solves. Background ones may fill half of the places.
    queue: int = 96
    #: Unfinished requests of one visitor, counted apart for interactive and background ones.
    per_visitor: int = 8
    #: The ``size`` of a problem up to which whole Pyomo models fit in a small host's memory.
    exact_pairs: int = 250_000
    worker_mb: float = 2048.0

    @classmethod
    def from_environment(cls) -> Self:
        return cls(
            solve_s=_positive("HRSCORE_MAX_SOLVE_S", cls.solve_s),
            worker_mb=_positive("HRSCORE_WORKER_MB", cls.worker_mb),
        )

    def clamp(self, problem: ModelProblem[Any], options: SolverOptions) -> SolverOptions:
        """The options that the worker will use: a link may ask for anything."""
        return options.replace(
            time_limit_s=min(options.time_limit_s, self.solve_s),
            work=options.work and min(options.work, self.solve_s),
            exact=options.exact and problem.size <= self.exact_pairs,
        )

    def allowed_s(self, options: SolverOptions) -> float:
        """When a solve is told to stop. Counted work has no clock of its own, so it gets the longest."""
        return (self.solve_s if options.work else options.time_limit_s) + self.grace_s


def _positive(variable: str, default: float) -> float:
    text = os.environ.get(variable)
    try:
        value = float(text or default)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise InputError(message("runs.bad_variable", variable=variable, value=text))
    return value
