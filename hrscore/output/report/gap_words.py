"""The stretches between stations in words, the same on the page and on the command line."""

from hrscore.analysis.corridors.gaps import Gaps, Stretch, longest, worst_failure
from hrscore.core.formatting import number, short_number
from hrscore.core.texts import Message, message
from hrscore.geography.expressways.layout import Expressways
from hrscore.geography.expressways.stops import Stop
from hrscore.geography.expressways.towns import Name
from hrscore.inputs.reading import examples

_MOST_UNCLOSABLE = 5


def in_both(name: Name) -> Message:
    """A name as a value of another message, so that it follows that one's language."""
    return message("corridors.name", ko=name.ko, en=name.en)


def carriageway(expressways: Expressways, section: int, side: int) -> Message:
    """Such as "Gyeongbu towards Busan"."""
    road, direction = expressways.sections[section], expressways.directions[section][side]
    key = "corridors.round" if road.is_ring else "corridors.towards"
    return message(key, route=in_both(road.route), direction=in_both(direction))


def sides_served(expressways: Expressways, stop: Stop) -> Message:
    if len(stop.sides) == 1:
        return carriageway(expressways, stop.section, min(stop.sides))
    return message("corridors.both_ways", route=in_both(expressways.sections[stop.section].route))


def end_names(expressways: Expressways, stretch: Stretch) -> tuple[Message, Message]:
    section = expressways.sections[stretch.section]
    first, last = section.ends[::-1] if stretch.side else section.ends
    return (
        in_both(stretch.start.name)
        if stretch.start
        else message("corridors.route_start", place=in_both(first)),
        in_both(stretch.end.name) if stretch.end else message("corridors.route_end", place=in_both(last)),
    )


def where(expressways: Expressways, stretch: Stretch) -> Message:
    start, end = end_names(expressways, stretch)
    return message(
        "corridors.where", road=carriageway(expressways, stretch.section, stretch.side), start=start, end=end
    )


def state_of(gaps: Gaps, stretches: list[Stretch]) -> list[Message]:
    """The longest stretch, those over the limit, and the worst failure."""
    worst, limit = longest(stretches), short_number(gaps.settings.max_gap_km)
    return [
        message("corridors.longest", km=number(worst.km), where=where(gaps.expressways, worst)),
        message("corridors.over_limit", count=len(gaps.over_limit(stretches)), limit=limit),
        *failure(gaps, stretches),
    ]


def failure(gaps: Gaps, stretches: list[Stretch]) -> list[Message]:
    """Nothing if there is no station to fail."""
    if not (worst := worst_failure(stretches)) or not worst.end:
        return []
    road = carriageway(gaps.expressways, worst.section, worst.side)
    return [
        message(
            "corridors.failure",
            station=in_both(worst.end.name),
            km=number(worst.km_if_end_fails or 0),
            road=road,
        )
    ]


def proof(gaps: Gaps) -> Message:
    count, asked, limit = (
        len(gaps.added),
        gaps.settings.add_rest_areas,
        short_number(gaps.settings.max_gap_km),
    )
    if asked is None:
        if count:
            key = "corridors.fewest_for_the_rest" if gaps.unclosable else "corridors.fewest"
        else:
            key = "corridors.none_helps" if gaps.unclosable else "corridors.none_needed"
        return message(key, count=count, limit=limit)
    return message(
        "corridors.best_use" if count == asked else "corridors.only_useful", count=count, asked=asked
    )


def unclosable(gaps: Gaps, most: int | None = _MOST_UNCLOSABLE) -> list[Message]:
    named = [
        message("corridors.unclosable", km=number(each.km), where=where(gaps.expressways, each))
        for each in gaps.unclosable[:most]
    ]
    more = len(gaps.unclosable) - len(named)
    return named + [message("corridors.more_unclosable", count=more)] * bool(more)


def gap_warnings(gaps: Gaps) -> list[Message]:
    """What is modelled or estimated, what could not be placed, and what cannot be closed."""
    return [
        *basis(gaps.expressways),
        *(note.text for note in gaps.expressways.notes),
        *unclosable(gaps, None),
    ]


def basis(expressways: Expressways) -> list[Message]:
    estimated = [section.route.ko for section in expressways.sections if not section.is_surveyed]
    is_partly = 0 < len(estimated) < len(expressways.sections)
    return [
        *[message("corridors.modelled_rest_areas")] * expressways.is_modelled,
        *[message("corridors.estimated")] * (bool(estimated) and not is_partly),
        *[message("corridors.partly_estimated", routes=examples(dict.fromkeys(estimated)))] * is_partly,
        *[message("corridors.no_list")] * (not expressways.has_list),
    ]


def road_assumptions(expressways: Expressways, vehicle: str) -> list[Message]:
    unfit = [station.name for station in expressways.stations if not station.fits(vehicle)]
    return [
        message("corridors.only_rest_areas"),
        *[message(f"corridors.unfit_for_{vehicle}", count=len(unfit), names=examples(unfit, 4))]
        * bool(unfit),
    ]
