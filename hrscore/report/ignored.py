"""Settings that were asked for but have no effect on a plan. None is dropped in silence."""

from hrscore.problem import Problem
from hrscore.texts import Message, message


def ignored_settings(problem: Problem) -> list[Message]:
    """A regional floor and look-ahead apply only where the solver chooses the number of stations."""
    given = [year for year in problem.years if year not in problem.years_for_share]
    asked = {"words.floor_ignored": problem.region_floor, "words.look_ahead_ignored": problem.look_ahead}
    values = {"network": message(f"words.{problem.network}"), "years": ", ".join(map(str, given))}
    return [message(key, **values) for key, is_set in asked.items() if is_set and given]
