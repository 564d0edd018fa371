"""What a link cannot carry, held in memory for one browser tab so that it survives a reload."""

import threading
import time
from collections import OrderedDict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from hrscore.core.dataset import Dataset
from hrscore.plan import Solution
from hrscore.scenario import NetworkName, Scenario, SolverOptions

MAX_BYTES = 120_000_000
MAX_TABS = 300
MAX_IDLE_S = 12 * 3600
#: An estimate: a flow is a tuple of two short strings and a number.
_BYTES_A_FLOW = 200

#: A problem's fingerprint and the solver options.
SolveKey = tuple[str, SolverOptions]


@dataclass(frozen=True, eq=False)
class Kept:
    """A scenario that the visitor has named."""

    dataset: Dataset
    scenario: Scenario
    solutions: Mapping[NetworkName, Solution]


#: The deployment's data, Korea's with uploaded files in it, or a visitor's own tables.
DataKind = Literal["default", "korean", "own"]


@dataclass(frozen=True, eq=False)
class Workspace:
    """Data with the settings and the opened plans that went with it, to which a visitor can go back."""

    dataset: Dataset
    scenario: Scenario
    adopted: Mapping[SolveKey, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Belongings:
    #: None where the visitor plans on the deployment's data.
    dataset: Dataset | None = None
    #: Any model's solutions from a file or a kept scenario, which are shown and not solved again.
    adopted: Mapping[SolveKey, Any] = field(default_factory=dict)
    kept: Mapping[str, Kept] = field(default_factory=dict)
    #: For each kind of data: the workspace that the visitor last left, so that they can go back to it.
    left: Mapping[DataKind, Workspace] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.dataset or self.adopted or self.kept or self.left)

    @cached_property
    def sizes(self) -> dict[int, int]:
        """The bytes held, by object id, so that an object that several tabs share is counted once."""
        datasets = {kept.dataset for kept in self.kept.values()} | ({self.dataset} if self.dataset else set())
        solutions = [*self.adopted.values(), *(s for k in self.kept.values() for s in k.solutions.values())]
        datasets |= {each.dataset for kind, each in self.left.items() if kind != "default"}
        solutions += [solution for each in self.left.values() for solution in each.adopted.values()]
        solutions = [each for each in solutions if isinstance(each, Solution)]  # A programme is small.
        return {
            id(dataset): sum(int(table.memory_usage(deep=True).sum()) for table in dataset.tables.values())
            for dataset in datasets
        } | {id(each): _BYTES_A_FLOW * sum(len(plan.flows) for plan in each.plans) for each in solutions}


class Vault:
    """Each tab's belongings, by secret token. Over its limits, it drops those of the tab idle longest."""

    def __init__(self, max_bytes: int = MAX_BYTES, max_idle_s: float = MAX_IDLE_S) -> None:
        self._max_bytes = max_bytes
        self._max_idle_s = max_idle_s
        self._lock = threading.Lock()
        self._tabs: OrderedDict[str, tuple[Belongings, float]] = OrderedDict()

    def get(self, token: str) -> Belongings:
        with self._lock:
            self._drop_idle()
            if token not in self._tabs:
                return Belongings()
            belongings, _ = self._tabs.pop(token)
            self._tabs[token] = belongings, time.monotonic()
            return belongings

    def put(self, token: str, belongings: Belongings) -> None:
        with self._lock:
            self._tabs.pop(token, None)
            if belongings:
                self._tabs[token] = belongings, time.monotonic()
            while len(self._tabs) > MAX_TABS or (len(self._tabs) > 1 and self._bytes() > self._max_bytes):
                self._tabs.popitem(last=False)

    def _bytes(self) -> int:
        return sum({key: size for own, _ in self._tabs.values() for key, size in own.sizes.items()}.values())

    def _drop_idle(self) -> None:
        while self._tabs and time.monotonic() - next(iter(self._tabs.values()))[1] > self._max_idle_s:
            self._tabs.popitem(last=False)


VAULT = Vault()
