"""A solution as it is kept: its key, its JSON text, and the checks that it must pass to come back."""

import hashlib
from collections.abc import Sequence

from hrscore.errors import VerificationError
from hrscore.frozen import Frozen
from hrscore.plan import PROOF_TOLERANCE, Solution
from hrscore.problem import Problem
from hrscore.scenario import SolverOptions
from hrscore.solve import SOLVER_VERSION
from hrscore.verify import verify_solution


class _Entry(Frozen):
    #: The verifier cannot check a bound, so a damaged digit there is caught by this.
    checksum: str
    solution: Solution


def problem_key(problem: Problem) -> str:
    return _hash(SOLVER_VERSION, problem.fingerprint)


def solve_key(
    problem: Problem, options: SolverOptions, hints: Sequence[Solution] = (), shared: bool = False
) -> str:
    """Counted work must repeat, so the plans that it started from are part of its key.

    A time limit that was ``shared`` with other networks is less effort than one that was not.
    """
    if options.work:
        starts = [sorted(plan.stations.items()) for hint in hints for plan in hint.plans]
        effort = f"work {options.work} from {starts}"
    else:
        effort = f"seconds {options.time_limit_s}" + " shared" * shared
    return _hash(problem_key(problem), effort, str(options.seed), str(options.exact))


def is_plain(options: SolverOptions) -> bool:
    """Whether any good plan will do, as opposed to the plan of one seed, method or amount of work."""
    return options.work is None and options.seed == 0 and not options.exact


def is_settled(problem: Problem, solution: Solution) -> bool:
    """Whether no amount of effort could improve the solution."""
    if problem.hand_picked is not None:
        return True
    if problem.baseline is not None:
        return False  # No bound says how many of its sites can be kept.
    ahead = solution.look_ahead
    if problem.look_ahead and (ahead is None or ahead.value > ahead.bound * (1 + PROOF_TOLERANCE)):
        return False
    return all(plan.proven for plan in solution.plans)


def pack(problem: Problem, solution: Solution) -> str:
    verify_solution(problem, solution)
    return _Entry(checksum=_checksum(problem, solution), solution=solution).model_dump_json()


def unpack(problem: Problem, text: str | bytes) -> Solution | None:
    """The solution in the text, or None unless it is whole and a valid answer to this problem."""
    try:
        entry = _Entry.model_validate_json(text)
        if entry.checksum != _checksum(problem, entry.solution):
            return None
        verify_solution(problem, entry.solution)
    except (ValueError, VerificationError):
        return None
    return entry.solution


def _checksum(problem: Problem, solution: Solution) -> str:
    return _hash(problem_key(problem), solution.model_dump_json())


def _hash(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()
