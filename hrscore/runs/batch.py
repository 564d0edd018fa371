"""Solving in the calling process, through the cache."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from hrscore.models.protocol import ModelProblem, OnProgress, S
from hrscore.models.registry import model_of
from hrscore.runs.store import Store
from hrscore.scenario import SolverOptions

Name = TypeVar("Name", bound=str)


def solve_all(
    problems: Mapping[Name, ModelProblem[S]],
    options: SolverOptions,
    store: Store | None,
    *,
    hints: Sequence[S] = (),
    progress: OnProgress | None = None,
) -> dict[Name, S]:
    """Solve one model's problems. Those that the store lacks share the time limit.

    Counted work goes to each network alone, or a plan would depend on what else was cached.
    """
    solutions = stored(problems, options, store, hints)
    missing = [network for network in problems if network not in solutions]
    groups = [missing] if missing and not options.work else [[network] for network in missing]
    for done, group in enumerate(groups):
        report = _as_part(progress, done, len(groups)) if progress else None
        together = [problems[network] for network in group]
        solved = model_of(together[0]).solve(together, options, hints=hints, progress=report)
        for network, solution in zip(group, solved, strict=True):
            solutions[network] = solution
            if store:
                store.put(problems[network], options, solution, hints, shared=len(group) > 1)
    return {network: solutions[network] for network in problems}


def stored(
    problems: Mapping[Name, ModelProblem[S]],
    options: SolverOptions,
    store: Store | None,
    hints: Sequence[S] = (),
) -> dict[Name, S]:
    """The networks that need no solve."""
    return {
        network: found
        for network, problem in problems.items()
        if store and (found := store.get(problem, options, hints, shared=len(problems) > 1))
    }


def _as_part(progress: OnProgress, done: int, parts: int) -> OnProgress:
    return lambda step: progress(replace(step, fraction=(done + step.fraction) / parts))
