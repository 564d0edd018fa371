"""Adding a planning year to a Korean scenario, and taking one out."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypeVar

import numpy as np

from hrscore.core.formatting import significant
from hrscore.models.coverage.demand.capacity import capacity_in
from hrscore.scenario import PAPER_NETWORKS, Fleet, NetworkSettings, Scenario, StationSpec, in_year

T = TypeVar("T")


def fleet_between(fleet: Mapping[int, Fleet], year: int) -> Fleet:
    """A year's fleet, interpolated linearly. Outside the given years it is that of the nearest one."""
    years = sorted(fleet)
    targets = {kind: [getattr(fleet[each], kind) for each in years] for kind in Fleet.model_fields}
    return Fleet(**{kind: round(np.interp(year, years, vehicles)) for kind, vehicles in targets.items()})


def spec_between(specs: Mapping[int, StationSpec], years: Collection[int], year: int) -> StationSpec:
    """A year's specification, interpolated between the planning years around it, or else the one in force."""
    if not (around := _around(years, year)):
        return in_year(specs, year)
    ends = [in_year(specs, each) for each in around]
    values = {name: np.interp(year, around, [getattr(end, name) for end in ends]) for name, _ in ends[0]}
    return StationSpec(**{name: significant(value, 4) for name, value in values.items()})


def with_year(scenario: Scenario, year: int, fleet: Fleet) -> Scenario:
    """The scenario with a planning year added. Between two others, its station size is interpolated.

    With the earlier year's smaller stations it could need more of them than the later year does, and a
    station that is built is never removed.
    """
    years = sorted(scenario.fleet)
    if around := _around(years, year):
        for network, settings in scenario.networks.items():
            spec = settings.specs.get(year) or spec_between(settings.specs, years, year)
            changes = {"specs": _with_value(settings.specs, years, year, spec)}
            scenario = scenario.with_network(network, **changes, **_capacity(settings, years, around, year))
    return scenario.replace(fleet=dict(sorted({**scenario.fleet, year: fleet}.items())))


def without_year(scenario: Scenario, year: int) -> Scenario:
    """The scenario without a planning year.

    The year's specification is removed too, unless it is the paper's or another planning year uses it.
    """
    fleet = {each: vehicles for each, vehicles in scenario.fleet.items() if each != year}
    for network, settings in scenario.networks.items():
        others = {each: spec for each, spec in settings.specs.items() if each != year}
        added = year not in PAPER_NETWORKS.get(network, NetworkSettings()).specs
        if added and others and all(in_year(others, each) == in_year(settings.specs, each) for each in fleet):
            scenario = scenario.with_network(network, specs=others)
    return scenario.replace(fleet=fleet)


def undersized_years(settings: NetworkSettings, years: Sequence[int]) -> list[int]:
    """The middle years that have no station size of their own, and inherit a smaller one than the next."""
    return [
        year
        for before, year, after in zip(years, years[1:], years[2:], strict=False)
        if year not in {*settings.specs, *settings.capacity}
        and capacity_in(settings, before) == capacity_in(settings, year) < capacity_in(settings, after)
    ]


def _around(years: Collection[int], year: int) -> tuple[int, int] | None:
    earlier, later = [each for each in years if each < year], [each for each in years if each > year]
    return (max(earlier), min(later)) if earlier and later else None


def _capacity(
    settings: NetworkSettings, years: Sequence[int], around: tuple[int, int], year: int
) -> dict[str, Mapping[int, int | None]]:
    """The ``capacity`` setting with a new year: interpolated if a year around it has one set by hand."""
    if not settings.capacity:
        return {}
    by_hand = any(in_year(settings.capacity, each) for each in around)
    between = round(np.interp(year, around, [capacity_in(settings, each) for each in around]))
    return {"capacity": _with_value(settings.capacity, years, year, between if by_hand else None)}


def _with_value(by_year: Mapping[int, T], years: Sequence[int], year: int, value: T) -> dict[int, T]:
    """Set one year's value. The first and the next planning year are listed too, so that theirs stay."""
    following = min(each for each in years if each > year)
    kept = {each: in_year(by_year, each) for each in (years[0], following)}
    return dict(sorted({**by_year, **kept, year: value}.items()))
