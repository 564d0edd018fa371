"""A plan's tables with names in the visitor's language, computed once for everyone who looks at it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal

import pandas as pd

from hrscore.analysis import metrics
from hrscore.core.dataset import Dataset
from hrscore.models.coverage.demand.capacity import kg_per_vehicle_day
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.summary import YearSummary
from hrscore.output.report.words import place_names, region_label, town_name
from hrscore.plan import Solution
from hrscore.scenario import Scenario
from hrscore.ui.state.memo import Memo
from hrscore.ui.state.visit import Shown


class YearFigures:
    """The tables of one year's plan, each computed when first read.

    Tables of places and areas gain display names: ``region_name``, ``place`` for a site or a demand point,
    and ``town`` for a municipality.
    """

    def __init__(self, shown: Shown, year: int, language: str, kg: float) -> None:
        self.problem, self._plans = shown.problem, shown.solution.plans
        self.plan = shown.plan_in(year)
        self._language, self._kg = language, kg

    @cached_property
    def stations(self) -> pd.DataFrame:
        return self._named(metrics.station_table(self.problem, self._plans, self.plan.year, self._kg))

    @cached_property
    def unserved(self) -> pd.DataFrame:
        points = metrics.point_table(self.problem, self.plan)
        return self._named(points[points["unserved"] > 0])

    @cached_property
    def regions(self) -> pd.DataFrame:
        return self._areas("region")

    @cached_property
    def municipalities(self) -> pd.DataFrame:
        return self._areas("municipality")

    @cached_property
    def flows(self) -> pd.DataFrame:
        return metrics.flow_table(self.problem, self.plan)

    @cached_property
    def nearest(self) -> metrics.NearestChoice:
        return metrics.nearest_choice(self.problem, self.plan)

    @cached_property
    def build_order(self) -> pd.DataFrame:
        return self._named(metrics.build_order(self.problem, self._plans, self.plan.year))

    @cached_property
    def travel_curve(self) -> pd.DataFrame:
        return metrics.travel_curve(self.problem, self.plan, steps=30)

    def _areas(self, by: Literal["region", "municipality"]) -> pd.DataFrame:
        return self._named(metrics.area_table(self.problem, self.plan, by, self._kg))

    def _named(self, table: pd.DataFrame) -> pd.DataFrame:
        language = self._language
        named = {"region_name": region_labels(table["region"], language)}
        for column, places in (("site", self.problem.sites), ("point", self.problem.points)):
            if column in table:
                names = place_names(places, language)
                named["place"] = pd.array([names[position] for position in table[column].tolist()], "str")
        if "municipality" in table:
            towns = rows_of(table, "region", "municipality", "municipality_en")
            named["town"] = pd.array(
                [town_name(region, town, english, language) for region, town, english in towns], "str"
            )
        return table.assign(**named)


_years: Memo[YearFigures] = Memo(18)


def figures_in(shown: Shown, year: int, language: str) -> YearFigures:
    kg = kg_per_vehicle_day(shown.scenario.networks[shown.problem.network], year)
    return _years.get((shown.key, year, language, kg), lambda: YearFigures(shown, year, language, kg))


_existing: Memo[tuple[Problem, Solution]] = Memo(8)


def as_it_stands(dataset: Dataset, scenario: Scenario, problem: Problem) -> Shown:
    """The first year with its existing stations alone."""
    alone, solution = _existing.get(
        problem.year_alone(0).fingerprint, lambda: metrics.existing_network(problem)
    )
    return Shown(dataset, scenario, alone, solution, final=True)


_checks: Memo[metrics.RealityCheck | None] = Memo(32)


def reality_check(shown: Shown) -> metrics.RealityCheck | None:
    scenario, plans = shown.scenario, shown.solution.plans
    key = shown.key, scenario.calibration, scenario.bridged_islands, scenario.speed_factor
    return _checks.get(key, lambda: metrics.reality_check(shown.dataset, scenario, shown.problem, plans))


def summary_in(shown: Shown, year: int) -> YearSummary:
    return YearSummary.of(shown.problem, shown.solution.plans, year, reality_check(shown))


def rows_of(table: pd.DataFrame, *columns: str) -> Iterator[tuple[Any, ...]]:
    """These columns, row by row. Much faster than ``itertuples``, which reads Arrow strings one by one."""
    return zip(*(table[column].tolist() for column in columns), strict=True)


def region_labels(regions: pd.Series, language: str) -> pd.Series:
    return regions.map({region: region_label(region, language) for region in regions.unique()})
