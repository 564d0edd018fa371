"""Stations and cost over a grid of settings, or with one setting moved at a time.

A plan for a tighter setting is valid at a looser one, so a point takes it over if it is better than its own.
"""

import math
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Self

import pandas as pd

from hrscore.analysis.studies.outcome import Outcome
from hrscore.analysis.studies.parameters import (
    PARAMETERS,
    Setting,
    adjustable_values,
    at_least_as_tight,
    check_values,
    present_values,
    problem_at,
    swing,
)
from hrscore.analysis.studies.pricing import SIZED_COLUMNS, Pricing
from hrscore.analysis.studies.run import Case
from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.core.travel import measure_of
from hrscore.errors import InputError
from hrscore.models.coverage.demand.units import planned_unit
from hrscore.models.coverage.problem import Problem, share_of
from hrscore.models.coverage.verify import verify_solution
from hrscore.plan import Bounds, Plan, Solution
from hrscore.scenario import NOTHING_GIVEN, NetworkName, Scenario

MAX_POINTS = 2_000
_FIGURES = {
    "stations": "Int64",
    "station_bound": "Int64",
    "investment_usd": "float64",
    "investment_bound_usd": "float64",
    "vehicles_per_station": "Int64",
    "vehicles": "Int64",
    "served": "Int64",
    "share_served": "float64",
    "mean_travel": "float64",
    "plan_from": "Int64",
}


@dataclass(frozen=True)
class Subject:
    """What a sweep varies: one network, over all its years or in one year planned on its own."""

    dataset: Dataset
    scenario: Scenario
    network: NetworkName
    year: int | None = None

    @property
    def has_given_stations(self) -> bool:
        """Whether a count, a budget or a hand-picked plan is set, which a sweep sets aside."""
        settings = self.scenario.networks[self.network]
        return any(value is not None for value in (*settings.given.values(), settings.hand_picked))

    def problem(self, setting: Setting) -> Problem:
        scenario = self.scenario.with_network(self.network, **NOTHING_GIVEN)
        problem = problem_at(setting, self.dataset, scenario, self.network)
        return problem if self.year is None else problem.year_alone(year_position(problem, self.year))


def year_position(problem: Problem, year: int) -> int:
    if year not in problem.years:
        raise InputError(message("studies.unknown_year", year=year, known=", ".join(map(str, problem.years))))
    return problem.years.index(year)


class Sweep:
    """The points of a sweep. Run its ``cases``, and give the outcomes so far to ``table``."""

    def __init__(
        self, subject: Subject, settings: Sequence[Setting], after: Sequence[tuple[int, ...]]
    ) -> None:
        self.subject, self.settings = subject, settings
        present = subject.problem({})
        self.years, self._pricing = present.years, Pricing(subject.dataset, present)
        _check_one_unit(subject, [each["reach"] for each in settings if "reach" in each])
        self.cases = [
            Case(partial(subject.problem, each), wait) for each, wait in zip(settings, after, strict=True)
        ]
        #: A cache by point: the tighter point's outcome, and that outcome carried over to this point.
        self._carried: dict[int, tuple[Outcome, Outcome]] = {}

    @classmethod
    def grid(cls, subject: Subject, axes: Mapping[str, Sequence[float]]) -> Self:
        """Every combination of the values: a curve for one parameter, a heat map for two.

        As on a chessboard, the points of one colour are solved on their own and all at once. Each of
        the others starts from the plans of the points beside it.
        """
        values = {name: tuple(sorted(set(listed))) for name, listed in axes.items()}
        check_values(values)
        _check_used(subject, values)
        if (count := math.prod(map(len, values.values()))) > MAX_POINTS:
            raise InputError(message("studies.too_many_points", count=count, limit=MAX_POINTS))
        cells = {cell: n for n, cell in enumerate(product(*(range(len(each)) for each in values.values())))}
        settings = [dict(zip(values, point, strict=True)) for point in product(*values.values())]
        after = [
            tuple(cells[near] for near in _beside(cell) if near in cells and sum(cell) % 2) for cell in cells
        ]
        return cls(subject, settings, after)

    @classmethod
    def tornado(cls, subject: Subject) -> Self:
        """The scenario as it is, then each parameter that it uses moved down and up."""
        base = present_values(subject.problem({}))
        moved = [{**base, name: end} for name in base for end in swing(name, base[name]) if end != base[name]]
        return cls(subject, [base, *moved], [(), *[(0,)] * len(moved)])

    def best(self, outcomes: Mapping[int, Outcome], index: int) -> tuple[int, Outcome]:
        """The best plan known for a point, and the point that found it: itself or a tighter one."""
        own = outcomes[index]
        if own.state != "solved":
            return index, own
        tighter = [other for other in _solved(outcomes) if self._within(other, index)]
        source = min(tighter, key=lambda other: (outcomes[other].rank, other != index, other))
        if source == index:
            return index, own
        if self._carried.get(index, (own, own))[0] is not outcomes[source]:
            problem = self.cases[index].build()
            solution = carry(outcomes[source].solution(), own.solution(), problem)
            self._carried[index] = outcomes[source], Outcome.of(problem, solution)
        return source, self._carried[index][1]

    def point_of(self, problem: Problem) -> int | None:
        """The point that is this very problem, if any is."""
        present = adjustable_values(problem)
        same = (n for n, setting in enumerate(self.settings) if setting.items() <= present.items())
        return next((n for n in same if self.cases[n].build().fingerprint == problem.fingerprint), None)

    def table(
        self,
        outcomes: Mapping[int, Outcome],
        language: str = "en",
        as_solved: Container[int] = (),
        priced_by: Scenario | None = None,
    ) -> pd.DataFrame:
        """A row for each finished point and year. docs/studies.md describes the columns.

        The points in ``as_solved`` keep their own plan and bound, to match what other pages show for them.
        ``priced_by`` is the subject's scenario with other prices.
        """
        scenario = priced_by or self.subject.scenario
        rows = [
            row
            for index, outcome in sorted(outcomes.items())
            for row in self._rows(
                {index: outcome} if index in as_solved else outcomes, index, language, scenario
            )
        ]
        # The costs by size come last, so that a program may still find the others by position.
        columns = [
            "point",
            *self.settings[0],
            "year",
            "status",
            *_FIGURES,
            "reason",
            "modelled",
            *SIZED_COLUMNS,
        ]
        return pd.DataFrame(rows, columns=columns).astype(_FIGURES | dict.fromkeys(SIZED_COLUMNS, "float64"))

    def _rows(
        self, outcomes: Mapping[int, Outcome], index: int, language: str, scenario: Scenario
    ) -> Iterator[dict[str, object]]:
        source, outcome = self.best(outcomes, index)
        point: dict[str, object] = {
            "point": index,
            **self.settings[index],
            "status": outcome.state,
            "modelled": self.subject.dataset.is_modelled(self.subject.network),
            "reason": outcome.reason(language),
        }
        if outcome.loads is None:
            yield from ({**point, "year": year} for year in self.years)
            return
        sized = self._pricing.by_year(outcome.loads, scenario)
        cost = scenario.networks[self.subject.network].station_cost_usd
        for position, result in enumerate(outcome.years):
            figures = result.figures
            bound = (result.bound or 0) if position else self._first_year_bound(outcomes, index)
            yield point | {
                "year": figures.year,
                "stations": figures.stations,
                "station_bound": bound,
                "investment_usd": result.built * cost,
                "investment_bound_usd": max(result.built - (figures.stations - bound), 0) * cost,
                "vehicles_per_station": result.capacity,
                "vehicles": figures.vehicles,
                "served": figures.served,
                "share_served": figures.share_served,
                "mean_travel": figures.mean_travel,
                "plan_from": source,
                **sized[position],
            }

    def _first_year_bound(self, outcomes: Mapping[int, Outcome], index: int) -> int:
        """The best lower bound on the first year's stations. A looser point's bound holds here too."""
        looser = [other for other in _solved(outcomes) if self._within(index, other)]
        return max(outcomes[other].years[0].bound or 0 for other in looser)

    def _within(self, tighter: int, looser: int) -> bool:
        """Whether every plan of one point is a plan of the other, so that they can share plans and bounds."""
        one, other = self.settings[tighter], self.settings[looser]
        # A shorter backstop leaves more gaps in a list, and so allows sites that a longer one does not.
        if self.subject.scenario.candidates == "gaps" and one.get("backstop") != other.get("backstop"):
            return False
        return at_least_as_tight(one, other)


def carry(tighter: Solution, own: Solution, problem: Problem) -> Solution:
    """The tighter setting's stations and flows, verified for this problem and with bounds that hold in it.

    ``own`` is what the solver found for the problem. The tighter plan's bounds prove nothing here.
    """
    plans: list[Plan] = []
    for position, (plan, solved) in enumerate(zip(tighter.plans, own.plans, strict=True)):
        vehicles, capacity = int(problem.demand[position].sum()), int(problem.site_capacity(position).max())
        fewest = solved.bounds.station_count
        if plans and solved.bounds.scope == "given_earlier_years":
            # The solver's bound rests on its own earlier stations, which this plan does not have.
            fewest = max(-(-share_of(problem.gamma, vehicles) // capacity), plans[-1].station_count)
        bounds = Bounds(
            station_count=fewest,
            served=min(vehicles, capacity * plan.station_count),
            travel_total=0.0,
            scope=solved.bounds.scope,
        )
        plans.append(plan.model_copy(update={"bounds": bounds}))
    look_ahead = None
    if own.look_ahead and tighter.look_ahead:
        look_ahead = own.look_ahead.replace(value=tighter.look_ahead.value)
    carried = Solution(plans=tuple(plans), look_ahead=look_ahead, seconds=own.seconds)
    verify_solution(problem, carried)
    return carried


def tornado_bars(sweep: Sweep, table: pd.DataFrame, year: int) -> pd.DataFrame:
    """The moved points of a tornado's table in one year, the parameter with the widest bar first.

    It adds ``parameter``, ``value``, ``end`` ("low" or "high"), ``change`` in stations, and ``certain``:
    whether the change is larger than the solver's gaps could explain.
    """
    rows = table[table["year"] == year].set_index("point")
    base, bars = sweep.settings[0], rows.drop(index=0, errors="ignore")
    names = [next(name for name in base if sweep.settings[n][name] != base[name]) for n in bars.index]
    values = [sweep.settings[n][name] for n, name in zip(bars.index, names, strict=True)]
    stations, bound = (rows[column].get(0, pd.NA) for column in ("stations", "station_bound"))
    bars = bars.assign(
        parameter=names,
        value=values,
        end=["low" if value < base[name] else "high" for name, value in zip(names, values, strict=True)],
        change=bars["stations"] - stations,
        certain=((bars["stations"] < bound) | (bars["station_bound"] > stations)).fillna(False),
    )
    width = bars["change"].abs().groupby(bars["parameter"]).transform("sum")
    return bars.loc[width.sort_values(ascending=False, kind="stable").index].reset_index()


def _check_one_unit(subject: Subject, reaches: Sequence[float]) -> None:
    """Refuse reaches that would be read in two units: on a table in seconds, a short one means minutes."""
    if reaches:
        low, high = (planned_unit(subject.dataset.travel_unit, end(reaches)) for end in (min, max))
        if low != high:
            units = {"first": message(f"words.unit_{low}"), "second": message(f"words.unit_{high}")}
            raise InputError(message("studies.two_units", low=min(reaches), high=max(reaches), **units))


def _check_used(subject: Subject, axes: Mapping[str, Sequence[float]]) -> None:
    problem = subject.problem({})
    unused = {"speed": measure_of(problem.unit) != "time", "region_floor": not any(problem.points.regions)}
    faults = [message("studies.unused", name=PARAMETERS[name].label) for name in axes if unused.get(name)]
    if faults:
        raise InputError(*faults)


def _solved(outcomes: Mapping[int, Outcome]) -> list[int]:
    return [index for index, outcome in outcomes.items() if outcome.state == "solved"]


def _beside(cell: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    for axis, step in product(range(len(cell)), (-1, 1)):
        yield (*cell[:axis], cell[axis] + step, *cell[axis + 1 :])
