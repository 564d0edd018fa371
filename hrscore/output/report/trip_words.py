"""A flow-refueling plan in words, the same on the page, on the command line and in its file."""

import math

from hrscore.analysis.corridors.trips import Trips
from hrscore.core.formatting import percent, short_number
from hrscore.core.graphs import GRAVITY_POWER, GRAVITY_ZONES
from hrscore.core.texts import Message, message
from hrscore.geography.expressways.layout import expressways_of
from hrscore.models.corridors.flow.build import shortest_trip_km
from hrscore.models.corridors.flow.problem import stretch_in_words
from hrscore.output.report import gap_words

_MOST_STRETCHES = 3


def year_name(years: tuple[int | None, ...], at: int) -> Message:
    if years[at] is not None:
        return message("corridors.year", year=years[at])
    return message("corridors.step", number=at + 1) if len(years) > 1 else message("corridors.the_plan")


def new_count(trips: Trips, at: int) -> int:
    """The new stations up to a year."""
    return len(trips.solution.plans[at].stations) - int(trips.problem.existing.sum())


def headline(trips: Trips, at: int) -> Message:
    plan = trips.solution.plans[at]
    counts = {"count": len(plan.stations), "new": new_count(trips, at)}
    return message(
        "corridors.headline",
        when=year_name(trips.problem.years, at),
        share=percent(plan.served / plan.total),
        **counts,
    )


def proof(trips: Trips, at: int) -> list[Message]:
    """What the bound proves, and whether fewer stations were of use than were asked for."""
    problem, plan = trips.problem, trips.solution.plans[at]
    if problem.gamma:
        key = "corridors.fewest_proven" if plan.optimal else "corridors.fewest_bounded"
        said = [message(key, bound=round(plan.bound))]
    else:
        # Rounded up, or it would claim more than is proven.
        most = percent(min(math.ceil(1000 * plan.bound / plan.total - 1e-9) / 1000, 1))
        said = [
            message("corridors.most_proven")
            if plan.optimal
            else message("corridors.most_bounded", share=most)
        ]
        said += [message("corridors.rest_idle")] * (
            plan.optimal and len(plan.stations) < problem.stations[at]
        )
    return said + [message("corridors.given_earlier")] * bool(at)


def blocked(trips: Trips) -> list[Message]:
    """The trips that no plan can serve, and the stretches that stop the most of them."""
    last = trips.solution.plans[-1]
    if not trips.solution.stretches:
        return []
    names = {node: gap_words.in_both(name) for node, name in trips.names.items()}
    stretches = [
        stretch_in_words(trips.problem, each, names) for each in trips.solution.stretches[:_MOST_STRETCHES]
    ]
    return [message("corridors.blocked", share=percent(last.possible / last.total)), *stretches]


def basis(trips: Trips) -> list[Message]:
    """What is modelled or estimated."""
    if not trips.road:
        return [message("corridors.own_gravity")] * trips.is_modelled
    return [message("corridors.gravity")] * trips.is_modelled + gap_words.basis(expressways_of(trips.dataset))


def unmatched(trips: Trips) -> list[Message]:
    """The rest areas, stations and tollgates that could not be placed, or only roughly."""
    notes = (*expressways_of(trips.dataset).notes, *trips.road.notes) if trips.road else ()
    return [note.text for note in notes if note.kind == "flagged"]


def trip_warnings(trips: Trips) -> list[Message]:
    return [*basis(trips), *unmatched(trips), *blocked(trips)]


def assumptions(trips: Trips) -> list[Message]:
    settings = trips.settings
    shortest = shortest_trip_km(trips.dataset, settings)
    key = "corridors.rule" if settings.range_km else "corridors.rule_assumed"
    said = [message(key, range=short_number(settings.range_in_use_km, 3))]
    said += [message("corridors.short_left_out", km=short_number(shortest))] * bool(shortest)
    said += [message("corridors.gravity_rule", zones=GRAVITY_ZONES, power=GRAVITY_POWER)] * trips.is_modelled
    if trips.road:
        said += [note.text for note in trips.road.notes if note.kind == "matched"]
        said += [message("corridors.gate_rule")] * (not trips.is_modelled)
        said += [
            message("corridors.junction_rule"),
            *gap_words.road_assumptions(expressways_of(trips.dataset), settings.vehicle),
        ]
    return said
