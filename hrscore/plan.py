"""The frozen result, and its form in plan.json."""

import json
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import SerializerFunctionWrapHandler, model_serializer

from hrscore.core.frozen import Frozen
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.scenario import NetworkName, Scenario

PLAN_FORMAT = 1
#: Travel within this share of its bound counts as proven: solvers work to a tolerance.
PROOF_TOLERANCE = 1e-6


class Bounds(Frozen):
    """Proven limits on each model's optimum, or None for a model that was skipped.

    ``served`` holds given earlier years, count, backstop and floors; ``travel_total`` given ``served`` too.
    With vehicles first, ``served`` holds whatever the backstop, and ``beyond_backstop`` given ``served``.
    """

    station_count: int | None = None
    served: int | None = None
    travel_total: float | None = None
    #: With a given count: the fewest points that can be left beyond the backstop.
    beyond_backstop: int = 0
    #: What ``station_count`` bounds: this year given the earlier years' stations or, under
    #: look-ahead, this year whatever was built earlier.
    scope: Literal["given_earlier_years", "any_earlier_years"] = "given_earlier_years"


class Plan(Frozen):
    """One network in one year."""

    network: NetworkName
    year: int
    #: By site id; cumulative, existing stations included.
    stations: Mapping[str, int]
    #: Demand id, site id, vehicles.
    flows: tuple[tuple[str, str, int], ...]
    station_count: int
    served: int
    travel_total: float
    bounds: Bounds
    #: Points with no station within the backstop. Only a given count or a hand-picked plan leaves any.
    beyond_backstop: int = 0

    @property
    def station_gap(self) -> float | None:
        """How far the count may be above the fewest possible, as a share of the count."""
        bound = self.bounds.station_count
        return None if bound is None else (self.station_count - bound) / max(self.station_count, 1)

    @property
    def served_gap(self) -> float | None:
        bound = self.bounds.served
        return None if bound is None else (bound - self.served) / max(self.served, 1)

    @property
    def travel_gap(self) -> float | None:
        bound = self.bounds.travel_total
        if bound is None:
            return None
        gap = (self.travel_total - bound) / self.travel_total if self.travel_total else 0.0
        return gap if gap > PROOF_TOLERANCE else 0.0

    @property
    def proven(self) -> bool:
        """Whether the bounds prove this plan optimal in every model that was solved."""
        backstop_proven = self.beyond_backstop == self.bounds.beyond_backstop
        return backstop_proven and not self.station_gap and self.served_gap == 0 and self.travel_gap == 0


class LookAhead(Frozen):
    """All years of a network as one problem, beside the year-by-year plan."""

    network: NetworkName
    #: The sum of the years' counts, or new stations discounted to the first year.
    objective: Literal["station_years", "discounted_stations"]
    value: float
    #: A proven lower limit on ``value`` over all plans for all years together.
    bound: float
    sequential_value: float
    sequential_counts: tuple[int, ...]


class Solution(Frozen):
    """The plans of one network, in the order of its years."""

    plans: tuple[Plan, ...]
    look_ahead: LookAhead | None = None
    seconds: float = 0.0
    #: Whether the search was cancelled or starved of CPU, and so did less than its options ask for.
    cut_short: bool = False


class Result(Frozen):
    """The plans of a scenario: the content of plan.json."""

    format: Literal[1] = 1
    plans: tuple[Plan, ...]
    look_ahead: tuple[LookAhead, ...] = ()
    scenario: Scenario
    versions: Mapping[str, str] = {}
    #: Seconds that each network took when it was solved.
    timings: Mapping[NetworkName, float] = {}
    #: The networks whose search had not ended, or had less time than it asked for.
    cut_short: tuple[NetworkName, ...] = ()
    #: The data's warnings, in English.
    warnings: tuple[str, ...] = ()
    #: The sources of the data that must be named wherever the plans are published.
    attribution: str = ""

    @model_serializer(mode="wrap")
    def _without_empty_notes(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """Release 0.2.0 refuses a member that it does not know, so these are written only where needed."""
        optional = ("warnings", "attribution")
        return {name: value for name, value in dump(self).items() if value or name not in optional}

    @classmethod
    def of(
        cls, scenario: Scenario, solutions: Mapping[NetworkName, Solution], versions: Mapping[str, str]
    ) -> Self:
        return cls(
            plans=tuple(plan for solution in solutions.values() for plan in solution.plans),
            look_ahead=tuple(solution.look_ahead for solution in solutions.values() if solution.look_ahead),
            scenario=scenario,
            versions=versions,
            timings={network: solution.seconds for network, solution in solutions.items()},
            cut_short=tuple(network for network, solution in solutions.items() if solution.cut_short),
        )

    def plan(self, network: str, year: int) -> Plan:
        for plan in self.plans:
            if (plan.network, plan.year) == (network, year):
                return plan
        raise KeyError((network, year))

    def solution(self, network: NetworkName) -> Solution:
        return Solution(
            plans=tuple(plan for plan in self.plans if plan.network == network),
            look_ahead=next((entry for entry in self.look_ahead if entry.network == network), None),
            seconds=self.timings.get(network, 0.0),
            cut_short=network in self.cut_short,
        )

    def to_json(self) -> str:
        return self.model_dump_json()

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        try:
            content = json.loads(text)
        except (ValueError, RecursionError):
            raise InputError(message("settings.not_a_plan")) from None
        found = content.get("format") if isinstance(content, dict) else None
        if not isinstance(found, int):
            raise InputError(message("settings.not_a_plan"))
        if found > PLAN_FORMAT:
            raise InputError(message("settings.newer_plan", found=found, known=PLAN_FORMAT))
        return cls.parse(content)
