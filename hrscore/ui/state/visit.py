"""One visitor's state, which lasts from page to page."""

import secrets
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from hrscore.analysis.corridors.trips import Trips
from hrscore.analysis.investment.answer import Answer
from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.inputs.storage.folder import load_data
from hrscore.models.coverage.demand.build import fit_scenario
from hrscore.models.coverage.demand.estimate import counts_equivalents
from hrscore.models.coverage.problem import Problem
from hrscore.output.share.fit import fit_to_data
from hrscore.plan import Plan, Solution
from hrscore.runs.presets import EFFORTS, staying_close
from hrscore.runs.status import Status
from hrscore.scenario import NetworkName, Scenario
from hrscore.ui.state.memo import Memo
from hrscore.ui.state.vault import VAULT, Belongings, DataKind, SolveKey, Workspace

_deployed: Memo[Dataset] = Memo(1)


def default_dataset() -> Dataset:
    """The deployment's data."""
    return _deployed.get(None, load_data)


def default_scenario(dataset: Dataset) -> Scenario:
    return fit_scenario(staying_close("paper").replace(solver=EFFORTS["quick"]), dataset)


def kind_of(dataset: Dataset) -> DataKind:
    return "default" if dataset is default_dataset() else "own" if dataset.is_own else "korean"


@dataclass(frozen=True, eq=False)
class Shown:
    """A network's plans on screen, with the data and settings that they belong to."""

    dataset: Dataset
    scenario: Scenario
    problem: Problem
    solution: Solution
    #: False while the search may still improve it.
    final: bool
    #: False if the settings have since changed, and the new ones have no plan or none yet.
    current: bool = True
    #: What a further search improved, if it replaced the plan that these settings gave before.
    gain: Message | None = None

    def plan_in(self, year: int) -> Plan:
        return self.solution.plans[self.problem.years.index(year)]

    def counts_equivalents(self, year: int) -> bool:
        return counts_equivalents(self.scenario, self.problem.network, year)

    @cached_property
    def key(self) -> Hashable:
        """A cache key for the problem, stations and flows, for figures that are derived from them."""
        plans = tuple((tuple(plan.stations.items()), plan.flows) for plan in self.solution.plans)
        return self.problem.fingerprint, hash(plans)


@dataclass(eq=False)
class Undo:
    """A change that took away something that the visitor had entered."""

    losses: tuple[Message, ...]
    before: Workspace
    #: The scenario that the change led to, once a page has been drawn with it.
    after: Scenario | None = None


@dataclass(eq=False)
class Visit:
    scenario: Scenario
    language: str = "en"
    network: NetworkName = "general"
    basemap: bool = False
    #: Identifies this visitor's requests in the queue.
    visitor: str = field(default_factory=lambda: secrets.token_hex(8))
    #: The secret key to this tab's belongings in the vault. It is never part of an address.
    token: str = field(default_factory=secrets.token_urlsafe)
    belongings_expected: bool = False
    shown: dict[NetworkName, Shown] = field(default_factory=dict)
    #: By network: the last request, if it failed. It is not repeated until the visitor asks to retry.
    failures: dict[NetworkName, tuple[SolveKey, Status[Solution]]] = field(default_factory=dict)
    #: By slot: how the last request that ``Solving.follow`` made has ended, if it has.
    endings: dict[str, tuple[SolveKey, Status[Any]]] = field(default_factory=dict)
    #: What the Invest page last showed.
    answer: Answer | None = None
    #: The plan for trips that the Corridors page last showed.
    trips: Trips | None = None
    #: The queue slots that the last run of a page asked for.
    slots: set[str] = field(default_factory=set)
    #: Shown until dismissed.
    warnings: tuple[Message, ...] = ()
    toasts: list[Message] = field(default_factory=list)
    undo: Undo | None = None

    @property
    def belongings(self) -> Belongings:
        return VAULT.get(self.token)

    @property
    def dataset(self) -> Dataset:
        return self.belongings.dataset or default_dataset()

    @property
    def workspace(self) -> Workspace:
        return Workspace(self.dataset, self.scenario, self.belongings.adopted)

    def offer_undo(self, losses: Sequence[Message]) -> None:
        """Offer to undo a change that discards something. Call it just before the change.

        ``losses`` say what is discarded. With none, any earlier offer is withdrawn.
        """
        self.undo = Undo(tuple(losses), self.workspace) if losses else None

    def current_undo(self) -> Undo | None:
        """The undo on offer, if any. It ends at the next change, because undoing would discard that too."""
        if self.undo:
            self.undo.after = self.undo.after or self.scenario
            self.undo = self.undo if self.undo.after == self.scenario else None
        return self.undo

    def store(self, **changes: Any) -> None:
        """Change some of the belongings."""
        belongings = replace(self.belongings, **changes)
        VAULT.put(self.token, belongings)
        self.belongings_expected = bool(belongings)

    def recover(self) -> None:
        """If the vault has dropped this visitor's belongings, warn them and fall back to the default data.

        Also switch to another network if the scenario lacks the one on screen.
        """
        if self.belongings_expected and not self.belongings:
            self.belongings_expected = False
            self.warnings += (message("frame.belongings_dropped"),)
            self.scenario, _ = fit_to_data(self.scenario, self.dataset)
            self.shown, self.answer, self.trips = {}, None, None
        if self.network not in self.scenario.networks:
            self.network = next(name for name in self.dataset.networks if name in self.scenario.networks)
