"""What a page is given: the visitor's scenario and plans, and the ways to change them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, Literal
from urllib.parse import urlencode, urljoin

import streamlit as st

from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.errors import InputError, VerificationError
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.verify import verify
from hrscore.models.protocol import ModelSolution
from hrscore.output.report.money import Money
from hrscore.plan import Solution
from hrscore.runs.status import Status
from hrscore.scenario import NetworkName, NetworkSettings, Scenario
from hrscore.ui.markdown import plain
from hrscore.ui.state.address import link_params
from hrscore.ui.state.solving import Aside, Solving, problem_for
from hrscore.ui.state.vault import Kept, Workspace
from hrscore.ui.state.visit import Shown, Visit, default_dataset, kind_of

MAX_KEPT = 12
_MAX_FAULTS_LISTED = 30
Probe = Callable[[], Hashable | None]


class Context:
    """Made afresh for each run of a page. The methods that change the scenario rerun the app."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self.visitor = visit.visitor
        self.language = visit.language
        self.dataset = visit.dataset
        self.default_dataset = default_dataset()
        self.own_data = self.dataset is not self.default_dataset
        self.network = visit.network
        self.networks = tuple(name for name in self.dataset.networks if name in visit.scenario.networks)
        self.basemap = visit.basemap
        self.solving = Solving(visit)
        self.probes: list[tuple[Probe, Hashable]] = []

    @property
    def scenario(self) -> Scenario:
        return self.visit.scenario

    @property
    def settings(self) -> NetworkSettings:
        """The settings of the network on screen."""
        return self.scenario.networks[self.network]

    @property
    def money(self) -> Money:
        return Money.of(self.scenario.costs, self.language)

    @property
    def shown(self) -> Mapping[NetworkName, Shown]:
        return self.visit.shown

    @property
    def current(self) -> Shown | None:
        return self.shown.get(self.network)

    @property
    def up_to_date(self) -> dict[NetworkName, Shown]:
        """The plans that match the present settings, without those left over from earlier ones."""
        return {network: shown for network, shown in self.shown.items() if shown.current}

    @property
    def settled(self) -> bool:
        plans = map(self.shown.get, self.solving.followed)
        return all(shown and shown.current and shown.final for shown in plans)

    @property
    def kept(self) -> Mapping[str, Kept]:
        return self.visit.belongings.kept

    @property
    def link(self) -> str:
        query = urlencode(link_params(self.visit))
        base = (st.get_option("server.baseUrlPath") or "").strip("/")
        return urljoin(st.context.url or "", f"/{base}?{query}")

    def t(self, key: str, /, **values: Any) -> str:
        """The text for a key in the visitor's language, with nothing escaped."""
        return message(key, **values).render(self.language)

    def md(self, key: str, /, **values: Any) -> str:
        """Like ``t``, for Markdown: the text itself may use markup, and the values are escaped."""
        escaped = {
            name: self.say(value) if isinstance(value, Message) else plain(value)
            for name, value in values.items()
            if isinstance(value, str | Message)
        }
        return self.t(key, **(values | escaped))

    def say(self, text: Message) -> str:
        return plain(text.render(self.language))

    def show_faults(
        self, faults: Sequence[Message], kind: Literal["error", "warning", "info"] = "error", lead: str = ""
    ) -> None:
        lines = [self.say(fault) for fault in faults[:_MAX_FAULTS_LISTED]]
        if len(faults) > len(lines):
            lines.append(self.t("frame.more_problems", count=len(faults) - len(lines)))
        if lines:
            body = lines[0] if len(lines) == 1 else "\n".join(f"- {line}" for line in lines)
            getattr(st, kind)(f"{lead}\n\n{body}".strip())

    def show_outcome(self, status: Status[Any], faults: Sequence[Message] | None = None) -> None:
        """Why a solve was refused or failed, in its own words or in these, and a button for any retry."""
        if status.faults:
            self.show_faults(faults or status.faults, "warning" if status.solution else "error")
            if status.state == "failed" or status.retry:
                st.button(self.t("frame.retry"), on_click=self.solving.retry)

    def notify(self, text: Message) -> None:
        self.visit.toasts.append(text)

    def set_scenario(self, scenario: Scenario) -> None:
        self.visit.scenario = scenario
        st.rerun()

    def adopt(
        self,
        scenario: Scenario,
        solutions: Mapping[NetworkName, Solution],
        dataset: Dataset | None = None,
        others: Mapping[str, ModelSolution] | None = None,
    ) -> None:
        """Show plans that were made earlier, exactly as they are.

        ``others`` are other models' verified solutions, by the fingerprints of their problems.
        """
        dataset = dataset or self.dataset
        problems = {network: problem_for(dataset, scenario, network) for network in scenario.networks}
        adopted = {(fingerprint, scenario.solver): each for fingerprint, each in (others or {}).items()}
        for network in problems.keys() & solutions.keys():
            try:
                verify(problems[network], solutions[network].plans)
            except VerificationError:
                raise InputError(message("frame.plans_do_not_fit")) from None
            adopted[problems[network].fingerprint, scenario.solver] = solutions[network]
        self._move_to(Workspace(dataset, scenario, adopted))

    def restore(self, workspace: Workspace) -> None:
        self.visit.undo = None
        self._move_to(workspace)

    def keep(self, name: str) -> None:
        if name not in self.kept and len(self.kept) >= MAX_KEPT:
            raise InputError(message("frame.too_many_kept", limit=MAX_KEPT))
        if any(network not in self.up_to_date for network in self.networks):
            raise InputError(message("frame.nothing_to_keep"))
        # An unfinished plan is left out, or it would never improve. It is solved again when needed.
        solutions = {network: shown.solution for network, shown in self.shown.items() if shown.final}
        self.visit.store(kept={**self.kept, name: Kept(self.dataset, self.scenario, solutions)})

    def forget(self, name: str) -> None:
        self.visit.store(kept={other: kept for other, kept in self.kept.items() if other != name})

    def problem_for(
        self, scenario: Scenario, network: NetworkName, dataset: Dataset | None = None
    ) -> Problem:
        return problem_for(dataset or self.dataset, scenario, network)

    def solve_aside(
        self, slot: str, scenario: Scenario, network: NetworkName, dataset: Dataset | None = None
    ) -> Aside:
        """Solve another scenario for as long as each run of the page asks for it. Never blocks."""
        return self.solving.aside(slot, dataset or self.dataset, scenario, network)

    def watch(self, probe: Probe) -> None:
        """Rerun the page when the probe's value changes. It gives None once there is nothing to wait for."""
        self.probes.append((probe, probe()))

    def _move_to(self, target: Workspace) -> None:
        """Switch to a workspace. If the data changes, the old workspace is saved under its kind of data."""
        visit, deployed, dataset = self.visit, self.default_dataset, target.dataset
        if dataset.key == deployed.key and dataset.sources == deployed.sources:
            dataset = deployed
        left = {kind: each for kind, each in visit.belongings.left.items() if each.dataset is not dataset}
        if dataset is not visit.dataset:
            left[kind_of(visit.dataset)] = visit.workspace
        visit.store(dataset=None if dataset is deployed else dataset, adopted=target.adopted, left=left)
        visit.shown, visit.failures, visit.warnings = {}, {}, ()
        visit.endings, visit.answer, visit.trips = {}, None, None
        self.set_scenario(target.scenario)
