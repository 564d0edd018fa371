"""Korea's expressways and a scenario's settings as a gap problem."""

from collections.abc import Sequence

from hrscore.geography.expressways.sections import Section
from hrscore.geography.expressways.stops import Stop
from hrscore.models.corridors.gaps.problem import GapProblem, Road, RoadStop
from hrscore.scenario import Corridors


def build_problem(sections: Sequence[Section], stops: Sequence[Stop], settings: Corridors) -> GapProblem:
    """It has a road for each section."""
    on_road: list[list[RoadStop]] = [[] for _ in sections]
    for stop in sorted(stops, key=lambda stop: (stop.km, stop.id)):
        on_road[stop.section].append(RoadStop(stop.id, _metres(stop.km), stop.sides, stop.stations > 0))
    roads = tuple(
        Road(max(_metres(section.length_km), 1), section.is_ring, tuple(own))
        for section, own in zip(sections, on_road, strict=True)
    )
    if settings.add_rest_areas is None:
        return GapProblem(roads, _metres(settings.max_gap_km))
    return GapProblem(roads, None, settings.add_rest_areas)


def _metres(km: float) -> int:
    return round(1000 * km)
