"""What a planning model provides. The cache, the queue, the worker and the progress displays need no more.

A model turns data and settings into problems, and answers each problem with a solution. ``registry`` lists
the models, and ``coverage/model.py`` is the paper's.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, Protocol, Self, TypeVar

from hrscore.core.texts import Message
from hrscore.scenario import Scenario, SolverOptions

if TYPE_CHECKING:  # The worker process does without pandas.
    from hrscore.core.dataset import Dataset

#: What a solve is doing, in any model. ``output.report.words.stage_name`` has the words for each.
Stage = Literal[
    "first", "compile", "stations", "cover", "travel", "look_ahead", "steady", "works", "bound", "trips"
]


class ModelSolution(Protocol):
    """A ``Frozen`` record with these two fields. It is cached and sent between processes as JSON."""

    @property
    def seconds(self) -> float:
        """How long the solve took."""

    @property
    def cut_short(self) -> bool:
        """Whether the search was cancelled or starved of CPU, and so did less than was asked for."""

    def model_copy(self, *, update: Mapping[str, Any] | None = None) -> Self: ...

    def model_dump_json(self, *, exclude: Any = None) -> str: ...


S = TypeVar("S", bound=ModelSolution)
S_co = TypeVar("S_co", bound=ModelSolution, covariant=True)


class ModelProblem(Protocol[S_co]):
    """A frozen dataclass of numbers, texts, tuples, arrays, places and a travel model."""

    @property
    def solution_type(self) -> type[S_co]: ...

    @property
    def network(self) -> str:
        """What it plans, as progress and file names call it."""

    @property
    def fingerprint(self) -> str:
        """A hash of everything that the solution depends on: see ``core.arrays.content_hash``."""

    @property
    def size(self) -> int:
        """The most variables that its whole Pyomo model can have. The app builds only small ones."""


P = TypeVar("P", bound=ModelProblem[Any])


@dataclass(frozen=True)
class Progress(Generic[S_co]):
    network: str
    year: int | None
    stage: Stage
    #: The share of the budget that has been spent.
    fraction: float
    #: Set when there is a new solution, complete and verified.
    solution: S_co | None = None


OnProgress = Callable[[Progress[Any]], None]


class Summary(NamedTuple):
    """A solution in brief."""

    #: What is built, with the objectives and their bounds. A page is redrawn when these change.
    figures: Hashable
    #: Whether no amount of further search could improve it.
    settled: bool
    #: The rows that it holds, by which the cache limits its memory.
    rows: int


class Model(Protocol[P, S]):
    """Importing a model must load neither pandas, numba nor Pyomo: the server and the worker stay small."""

    problem_type: type[P]

    @property
    def version(self) -> str:
        """Part of every cache key. It rises whenever the same input could give another solution."""

    def build(self, dataset: "Dataset", scenario: Scenario) -> Mapping[Any, P]:
        """The scenario's problems, by network. Raises InputError with every fault in the settings."""

    def first_answer(self, problem: P, hints: Sequence[S]) -> S | None:
        """A valid solution at once and without Pyomo, or None if finding one takes a search.

        Hints are solutions of similar problems, to start from.
        """

    def solve(
        self,
        problems: Sequence[P],
        options: SolverOptions,
        *,
        hints: Sequence[S] = (),
        progress: OnProgress | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> list[S]:
        """A solution for each problem, all within the one budget of ``options``.

        After a cancel it returns the best so far. Raises InfeasibleError where it is proven that there is no
        solution, and NoPlanFoundError where the budget ends with neither a solution nor that proof.
        """

    def verify(self, problem: P, solution: S) -> None:
        """Raises VerificationError unless the solution is valid. It shares no code with the solver."""

    def summarise(self, problem: P, solution: S) -> Summary: ...

    def choose(self, problem: P, shown: S, found: S) -> tuple[S, Message | None]:
        """Which to show after a further search: ``found`` and why it is clearly better, or else ``shown``."""

    def warm_up(self) -> None:
        """Start in the background whatever the first search would wait for, such as compiling."""
