"""The region, city or municipality that the visitor has chosen. It is one choice for all pages."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import streamlit as st
from numpy.typing import NDArray

from hrscore.core.places import Places
from hrscore.models.coverage.problem import Problem
from hrscore.output.report.words import in_region, region_label, town_name
from hrscore.ui.state import Context, Memo, YearFigures
from hrscore.ui.widgets.controls import choice

#: As in 청주시 상당구, whose English is "Sangdang-gu, Cheongju-si".
_DISTRICT_OF_A_CITY = re.compile(r"(\S+시) \S+구")


class Area(NamedTuple):
    """A region or a town in it. None means no restriction, so ``Area()`` is everywhere.

    A town is a municipality, or a city whose districts are municipalities.
    """

    region: str | None = None
    town: str | None = None

    def holds(self, regions: Iterable[str], municipalities: Iterable[str]) -> NDArray[np.bool_]:
        places = zip(regions, municipalities, strict=True)
        return np.array([self._has(*place) for place in places], bool)

    def among(self, places: Places) -> NDArray[np.bool_]:
        if self.region is None:
            return np.ones(len(places), bool)
        return self.holds(places.regions, places.municipalities)

    def rows(self, table: pd.DataFrame) -> pd.DataFrame:
        if self.region is None:
            return table
        return table[self.holds(table["region"].tolist(), table["municipality"].tolist())]

    def key(self, choice_key: str) -> str:
        """A widget key for this area only, so that a place selected here is not selected in another."""
        return f"{choice_key}:{self.region}:{self.town}"

    def _has(self, region: str, municipality: str) -> bool:
        if self.region not in (None, region):
            return False
        return self.town in (None, municipality) or self.town == _city_of(municipality)


class _Names(NamedTuple):
    listed: str
    short: str


EVERYWHERE = Area()
_names: Memo[dict[Area, _Names]] = Memo(8)


def pick_area(context: Context, problem: Problem, **arguments: Any) -> Area:
    """Draw a searchable list of areas and return the chosen one. Data with no regions gets no list."""
    options = {area: names.listed for area, names in _named(context, problem).items()}
    if len(options) == 1:
        return EVERYWHERE
    label = context.t("maps.area" if any(problem.points.municipalities) else "plan.region")
    return choice(context, st.selectbox, label, options, "region", **arguments)


def _named(context: Context, problem: Problem) -> dict[Area, _Names]:
    """The names of all areas in list order: everywhere, the regions, then each region's towns."""
    points = problem.points
    key = hash((points.regions, points.municipalities)), context.language
    return _names.get(key, lambda: dict(_areas(context, points)))


def area_name(context: Context, problem: Problem, area: Area) -> str:
    """The area's short name. A town gets its province only if another has the same name."""
    return _named(context, problem)[area].short


def area_totals(figures: YearFigures, area: Area) -> pd.Series:
    """The sums of the area's municipalities, with its share served and mean travel."""
    total = area.rows(figures.municipalities).sum(numeric_only=True)
    total["share_served"] = total["served"] / total["vehicles"] if total["vehicles"] else 1
    total["mean_travel"] = total["travel_total"] / max(total["served"], 1)
    return total


def _areas(context: Context, points: Places) -> Iterator[tuple[Area, _Names]]:
    language = context.language
    yield EVERYWHERE, _Names(*[context.t("plan.everywhere")] * 2)
    towns: dict[str, dict[str, str]] = {region: {} for region in points.regions}
    if not any(towns):
        return
    for region in towns:
        yield Area(region), _Names(*[region_label(region, language)] * 2)
    every = zip(points.regions, points.municipalities, points.municipalities_en, strict=True)
    for region, town, english in filter(lambda names: names[1], dict.fromkeys(every)):
        name = english if language == "en" and english else town
        if city := _city_of(town):
            towns[region][city] = city if name == town else name.rpartition(", ")[2]
        towns[region][town] = name
    for region, names in towns.items():
        # A city comes before its districts in either language.
        for town in sorted(names, key=lambda town: names[town].split(", ")[::-1]):
            short = town_name(region, town, names[town], language)
            yield Area(region, town), _Names(in_region(names[town], region, language), short)


def _city_of(municipality: str) -> str | None:
    found = _DISTRICT_OF_A_CITY.fullmatch(municipality)
    return found[1] if found else None
