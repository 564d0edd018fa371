"""Numbers, names and proofs as plain text, the same on every page and in every export."""

from collections import Counter
from collections.abc import Sequence
from typing import assert_never
from weakref import WeakKeyDictionary

import pandas as pd

from hrscore.core.formatting import number, percent, short_number
from hrscore.core.places import Places
from hrscore.core.texts import catalogue, message
from hrscore.inputs.korea.provinces import PROVINCES, region_name
from hrscore.models.coverage.problem import Problem
from hrscore.models.protocol import Stage
from hrscore.output.report.setting_names import setting_name
from hrscore.plan import Plan

#: Names found in more than one province, and 광주시 in Gyeonggi, which is easily mistaken for the metropolis.
_SHARED_TOWN_NAMES = frozenset({"중구", "동구", "서구", "남구", "북구", "강서구", "고성군", "광주시"})
_place_names: WeakKeyDictionary[Places, dict[str, tuple[str, ...]]] = WeakKeyDictionary()


def travel(value: float, unit: str, language: str, digits: int = 1) -> str:
    return message(f"words.travel_{unit}", value=number(value, digits)).render(language)


def mean_travel(mean: float, served: int, unit: str, language: str) -> str:
    """The mean travel with its unit, or a dash where no vehicle is served."""
    return travel(mean, unit, language) if served else "–"


def travel_limit(value: float, unit: str, language: str) -> str:
    """A reach or backstop as it was typed."""
    return message(f"words.travel_{unit}", value=short_number(value, 4)).render(language)


def unit_name(unit: str, language: str) -> str:
    return message(f"words.unit_{unit}").render(language)


def column_title(column: str, language: str) -> str:
    """A column's title. One for money with no entry, such as subsidy_krw, is built from its two parts."""
    kind, _, currency = column.rpartition("_")
    if column in catalogue("columns") or currency not in ("usd", "krw"):
        return message(f"columns.{column}").render(language)
    return with_unit(
        column_title(kind, language), message(f"words.unit_{currency}").render(language), language
    )


def with_unit(title: str, unit: str, language: str) -> str:
    return message("words.with_unit", title=title, unit=unit).render(language)


def network_name(network: str, language: str) -> str:
    return setting_name([network]).render(language)


def stage_name(stage: Stage, language: str) -> str:
    """A solver stage in words. It uses ``match``, not a lookup, so that mypy reports a missing stage."""
    match stage:
        case "first" | "compile" | "stations" | "cover" | "travel" | "look_ahead":
            return message(f"frame.stage_{stage}").render(language)
        case "steady":
            return message("steady.stage").render(language)
        case "works" | "bound":
            return message(f"invest.stage_{stage}").render(language)
        case "trips":
            return message("corridors.stage").render(language)
        case _:
            assert_never(stage)


def stations(count: int, language: str) -> str:
    return message("words.one_station" if count == 1 else "words.stations", count=count).render(language)


def place_name(places: Places, position: int, language: str) -> str:
    return place_names(places, language)[position]


def place_names(places: Places, language: str) -> Sequence[str]:
    """A unique name for each place. An ambiguous name gets its region and, if that is not enough, its id."""
    known = _place_names.setdefault(places, {})
    if language not in known:
        known[language] = _distinct_names(places, language)
    return known[language]


def town_name(region: str, municipality: str, english: str, language: str) -> str:
    """A municipality, with its province where another province has one of the same name."""
    name = english if language == "en" and english else municipality
    return in_region(name, region, language) if municipality in _SHARED_TOWN_NAMES else name


def region_label(region: str, language: str) -> str:
    """A region's name, or words that say that none was given."""
    return region_name(region, language) or message("words.no_region").render(language)


def in_region(name: str, region: str, language: str) -> str:
    if not region:
        return name
    key = "maps.in_province" if region in PROVINCES else "maps.in_region"
    return message(key, name=name, region=region_name(region, language)).render(language)


def _distinct_names(places: Places, language: str) -> tuple[str, ...]:
    english = places.names_en if language == "en" else places.names
    names = [
        first or own or place for first, own, place in zip(english, places.names, places.ids, strict=True)
    ]
    uses = Counter(names)
    for position, (name, town) in enumerate(zip(places.names, places.municipalities, strict=True)):
        if uses[names[position]] > 1 or (town in _SHARED_TOWN_NAMES and name.startswith(town)):
            names[position] = in_region(names[position], places.regions[position], language)
    uses = Counter(names)
    return tuple(
        f"{name} ({place})" if uses[name] > 1 else name for name, place in zip(names, places.ids, strict=True)
    )


def vehicles(count: int, equivalents: bool, language: str) -> str:
    return message("words.car_equivalents" if equivalents else "words.vehicles", count=count).render(language)


def capacities(problem: Problem, language: str) -> str:
    """Vehicles a station in each year, and how many sites have a figure of their own."""
    years = " / ".join(map(number, problem.capacity))
    if problem.own_capacity is None:
        return years
    count = problem.sites_with_own_capacity
    return message("words.own_capacities", capacities=years, count=count).render(language)


def order_summary(order: pd.DataFrame, demand: int, language: str) -> str:
    """A sentence on the vehicles that a whole build order gains, with the share served before and after."""
    gained, served = int(order["vehicles_gained"].sum()), int(order["served"].iat[-1])
    before, after = (percent(each / demand if demand else 1) for each in (served - gained, served))
    return message("today.order_summary", count=len(order), gained=gained, before=before, after=after).render(
        language
    )


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def proof(plan: Plan, language: str, first_year: bool = False) -> str:
    """The station count, and what is proven about it."""
    count, proven = stations(plan.station_count, language), count_proof(plan, language, first_year)
    return message("words.count_and_proof", count=count, proof=proven).render(language)


def count_proof(plan: Plan, language: str, first_year: bool = False) -> str:
    """What is proven about the count. After the first year that may rest on the stations already built."""
    bound = plan.bounds.station_count
    if bound is None:
        key = "words.as_picked" if plan.bounds.served is None else "words.as_given"
    elif first_year:
        key = "words.fewest" if bound == plan.station_count else "words.bounded"
    elif plan.bounds.scope == "any_earlier_years":
        key = "words.fewest_ever" if bound == plan.station_count else "words.bounded_ever"
    else:
        key = "words.fewest_from_here" if bound == plan.station_count else "words.bounded_from_here"
    return message(key, bound=bound).render(language)


def warning_count(count: int, language: str) -> str:
    return message("saved.one_warning" if count == 1 else "saved.warnings", count=count).render(language)
