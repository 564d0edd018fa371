"""The travel model of a problem, and a plan's reality check, in words."""

from hrscore.core import formatting
from hrscore.core.texts import message
from hrscore.core.travel import TRAVEL_TOLERANCE, RoadTable, TravelTable
from hrscore.models.coverage.problem import Problem

_MODELS = {
    "straight": "travel.straight",
    "calibrated": "travel.calibrated",
    "table": "travel.table",
    "roads": "travel.roads",
}
_SHORT_NAMES = {
    "straight": "names.straight",
    "calibrated": "names.calibrated",
    "table": "travel.table",
    "roads": "names.roads",
}
_MODELS_IN_KM = {"calibrated": "travel.calibrated_km", "roads": "travel.roads_km"}


def model_name(name: str, language: str) -> str:
    """A travel model's short name for a table column. It is the same in minutes and in km."""
    return message(_SHORT_NAMES[name]).render(language)


def travel_phrases(problem: Problem, language: str) -> list[str]:
    """The travel model's name, then any caveats: a table that ends short of the limits, or exempt points."""
    travel = problem.travel
    name = message((_MODELS | _MODELS_IN_KM if travel.unit == "km" else _MODELS)[travel.name])
    if problem.network == "expressway" and travel.name == "straight":
        name = message("travel.straight_expressway")
    if isinstance(travel, RoadTable) and travel.estimated_points:
        name = message(
            "travel.roads_in_part", model=name, count=travel.estimated_points, total=len(problem.points)
        )
    phrases = [name]
    if (longest := _end_of_own_table(problem)) is not None:
        phrases.append(message("travel.table_ends", longest=formatting.short_number(longest)))
    if problem.exempt:
        phrases.append(message("travel.exempt", count=len(problem.exempt)))
    return [phrase.render(language) for phrase in phrases]


def real_travel(problem: Problem, real: Problem, language: str) -> str:
    """What the reality check assumes, such as "At real driving times"."""
    if real.unit == "km":
        return message("travel.at_real_distances").render(language)
    # A reach in km is read as the same number of minutes, as it is when the model is switched.
    key = "travel.at_real_times" if problem.unit == "min" else "travel.within_real_minutes"
    return message(key, reach=formatting.short_number(real.reach)).render(language)


def _end_of_own_table(problem: Problem) -> float | None:
    """The longest trip of a table that lacks pairs, if the reach or the backstop lies beyond it."""
    travel = problem.travel
    if not isinstance(travel, TravelTable) or isinstance(travel, RoadTable):
        return None
    longest, complete = (
        float(travel.cost.max(initial=0)),
        len(travel.cost) == len(problem.points) * len(problem.sites),
    )
    passed = max(problem.reach, problem.backstop or 0) > longest * (1 + TRAVEL_TOLERANCE)
    return longest if passed and not complete else None
