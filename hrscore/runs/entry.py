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
    """Counted work must repeat, so the plans that it started from are part of its key.

    A time limit that was ``shared`` with other networks is less effort than one that was not.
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
    model_of(problem).verify(problem, solution)
    return _entry_type(problem.solution_type)(
        checksum=_checksum(problem, solution), solution=solution
    ).model_dump_json()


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
    """A solution and its checksum. The verifier cannot check a bound, so a damaged digit there needs one."""
    return create_model("Entry", __base__=Frozen, checksum=(str, ...), solution=(solution_type, ...))


def _checksum(problem: ModelProblem[S], solution: S) -> str:
    return _hash(problem_key(problem), solution.model_dump_json())


def _hash(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()
