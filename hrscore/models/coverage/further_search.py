"""When a further search may replace a plan that has been shown as the result of the same settings.

Many plans are about equally good, and a search by the clock ends on a different one each time. A room that
has read one plan should lose it only for a gain that matters.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hrscore.core.texts import Message, message
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan, Solution

#: By figure: the share by which it must change to count. Half a percent is one station in 200.
_MARGINS = {"stations": 0.005, "ahead": 0.005, "served": 0.01, "beyond": 0.02, "kept": 0.05, "travel": 0.02}
_COUNTS, _MORE_IS_BETTER = ("stations", "ahead"), ("served", "kept")


class _Figure(NamedTuple):
    name: str
    year: int
    value: float


def clear_gain(problem: Problem, shown: Solution, found: Solution) -> Message | None:
    """What makes the plan that was found clearly better than the one shown, or None if nothing does.

    The figures are compared in the solver's order, and the first that differs by its margin decides. A plan
    with more stations is better only if it keeps more of a baseline, and the allowance pays for them.
    """
    more_stations = False
    for old, new in zip(_figures(problem, shown), _figures(problem, found), strict=True):
        margin = _MARGINS[old.name] + (problem.allowance if old.name in _COUNTS else 0)
        gain = new.value - old.value if old.name in _MORE_IS_BETTER else old.value - new.value
        if abs(gain) > margin * old.value:
            if gain < 0 or (more_stations and old.name != "kept"):
                return None
            return message(f"runs.gain_{old.name}", year=old.year, before=old.value, after=new.value)
        more_stations |= old.name in _COUNTS and gain < 0
    return None


def unchanged(shown: Solution, found: Solution) -> Solution:
    """The plan that was shown, with what the further search has proven of any plan."""
    if all(old.stations == new.stations for old, new in zip(shown.plans, found.plans, strict=True)):
        return found
    first, *later = shown.plans
    # Only the first year's count has a bound that holds whatever the sites.
    if (bound := found.plans[0].bounds.station_count) and bound > (first.bounds.station_count or 0):
        first = first.model_copy(update={"bounds": first.bounds.replace(station_count=bound)})
    return shown.model_copy(update={"plans": (first, *later), "cut_short": found.cut_short})


def _figures(problem: Problem, solution: Solution) -> Iterator[_Figure]:
    plans = solution.plans
    if solution.look_ahead:
        yield _Figure("ahead", plans[-1].year, solution.look_ahead.value)
    else:
        for plan, given in zip(plans, problem.stations, strict=True):
            yield from _objective(problem, plan, given is not None)
    if problem.baseline is not None:
        for plan, baseline in zip(plans, problem.baseline, strict=True):
            sites = [problem.sites.index[site] for site in plan.stations]
            yield _Figure("kept", plan.year, int(np.count_nonzero(baseline[sites])))
    yield from (_Figure("served", plan.year, plan.served) for plan in plans)
    yield from (_Figure("travel", plan.year, plan.travel_total / max(plan.served, 1)) for plan in plans)


def _objective(problem: Problem, plan: Plan, count_is_given: bool) -> list[_Figure]:
    if not count_is_given:
        return [_Figure("stations", plan.year, plan.station_count)]
    both = [_Figure("beyond", plan.year, plan.beyond_backstop), _Figure("served", plan.year, plan.served)]
    return both[::-1] if problem.vehicles_first else both
