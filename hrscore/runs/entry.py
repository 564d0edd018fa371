"""A solution as it is kept: its key, its JSON text, and the checks that it must pass to come back."""

import hashlib
from collections.abc import Sequence
from functools import cache
from typing import Any

from pydantic import create_model

from hrscore.core.frozen import Frozen
from hrscore.errors import VerificationError
from hrscore.models.protocol import ModelProblem, S
from hrscore.models.registry import model_of
from hrscore.scenario import SolverOptions


def problem_key(problem: ModelProblem[S]) -> str:
    return _hash(model_of(problem).version, problem.fingerprint)


def solve_key(
    problem: ModelProblem[S], options: SolverOptions, hints: Sequence[S] = (), shared: bool = False
) -> str:
    """The cache key of one solve.

    Counted work must give the same plan each time, so the hints that it started from are part of its key.
    A time limit that was ``shared`` with other networks buys less search, and so has a key of its own.
    """
    if options.work:
        starts = [hint.model_dump_json(exclude={"seconds", "cut_short"}) for hint in hints]
        effort = f"work {options.work} from {starts}"
    else:
        effort = f"seconds {options.time_limit_s}" + " shared" * shared
    return _hash(problem_key(problem), effort, str(options.seed), str(options.exact))


def is_plain(options: SolverOptions) -> bool:
    """Whether any good plan will do, as opposed to the plan of one seed, method or amount of work."""
    return options.work is None and options.seed == 0 and not options.exact


def is_settled(problem: ModelProblem[S], solution: S) -> bool:
    """Whether no amount of effort could improve the solution."""
    return model_of(problem).summarise(problem, solution).settled


def pack(problem: ModelProblem[S], solution: S) -> str:
    """The solution as text to keep. Raises VerificationError if it is not valid."""
    model_of(problem).verify(problem, solution)
    entry = _entry_type(problem.solution_type)(checksum=_checksum(problem, solution), solution=solution)
    return entry.model_dump_json()


def unpack(problem: ModelProblem[S], text: str | bytes) -> S | None:
    """The solution in the text, or None unless it is whole and a valid answer to this problem."""
    try:
        entry = _entry_type(problem.solution_type).model_validate_json(text)
        if entry.checksum != _checksum(problem, entry.solution):
            return None
        model_of(problem).verify(problem, entry.solution)
    except (ValueError, VerificationError):
        return None
    return entry.solution


@cache
def _entry_type(solution_type: type) -> Any:
    """A solution with a checksum, which catches damage that the verifier cannot: a wrong digit in a bound."""
    return create_model("Entry", __base__=Frozen, checksum=(str, ...), solution=(solution_type, ...))


def _checksum(problem: ModelProblem[S], solution: S) -> str:
    return _hash(problem_key(problem), solution.model_dump_json())


def _hash(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()
