"""The way into the solver."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from hrscore.plan import Solution
from hrscore.problem import Problem
from hrscore.scenario import NetworkName, SolverOptions
from hrscore.solve.chain import Chain

Stage = Literal["first", "compile", "stations", "cover", "travel", "look_ahead"]


@dataclass(frozen=True)
class Progress:
    network: NetworkName
    year: int
    stage: Stage
    fraction: float
    solution: Solution | None = None


def first_solution(problem: Problem, hints: Sequence[Solution] = ()) -> Solution:
    started = time.monotonic()
    chain = Chain(problem, hints)
    chain.complete()
    return chain.solution(time.monotonic() - started)


def solve_networks(
    problems: Sequence[Problem],
    options: SolverOptions,
    *,
    hints: Sequence[Solution] = (),
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> dict[NetworkName, Solution]:
    solutions = {problem.network: first_solution(problem, hints) for problem in problems}
    for problem in problems if progress else ():
        progress(Progress(problem.network, problem.years[0], "first", 1.0, solutions[problem.network]))
    return solutions
