"""Stations stay, so a count or a budget for a later year caps the years before it that plan for a share.

Planning a year at a time nearly always keeps to the caps. Where it does not, the capped years are planned
together. The answer is then a plan, a proof that there is none, or the plain statement that none was found.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.construct.greedy import first_siting
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.multi_period.polish import polish
from hrscore.models.coverage.solver.state import Horizon, YearState
from hrscore.models.coverage.solver.state.refusals import caps_clash, none_found, refuse_above_cap
from hrscore.models.coverage.solver.strategy import Strategy
from hrscore.models.runtime.budget import Budget


def meet_caps(horizon: Horizon, known: Sequence[Ints] | None, strategy: Strategy, budget: Budget) -> None:
    """Bring the years within their caps, with known sitings or with new ones. Raises if there are none."""
    horizon.adopt(0, known or _with_given_years(horizon, plan_capped_years(horizon, strategy, budget)))
    years = len(horizon.problem.years)
    for position in range(years):
        if budget.left:
            share = horizon.params.schedule.for_polish(budget, position, years)
            polish(horizon, position, strategy, share, horizon.rebuild_capped)


def plan_capped_years(horizon: Horizon, strategy: Strategy, budget: Budget) -> dict[int, Ints]:
    """By position: sitings within the caps, each containing the one before."""
    problem, caps, params = horizon.problem, horizon.caps, horizon.params
    failed = next(at for at, cap in caps.items() if horizon.years[at].best.count > cap)
    found = horizon.years[failed].best.count
    # Only a bound with nothing built before the year holds for every plan.
    alone = {at: YearState.of(horizon.alone(at), params) if at else horizon.years[0] for at in caps}
    for at in dict.fromkeys([failed, max(caps)]):
        fits = strategy.reduce_count(alone[at], caps[at], budget.share(params.schedule.cap_attempt))
        refuse_above_cap(problem, at, alone[at].proof.station_bound)
        if not fits:
            break
    sitings = _backwards(problem, alone, caps, strategy, budget.share(params.schedule.cap_attempt))
    if sitings is None and budget.left and strategy.search_rounds(alone[failed]) is not None:
        from hrscore.models.coverage.solver.mip.joint import solve_jointly

        instances, starts = [alone[at].instance for at in caps], [alone[at].best.stations for at in caps]
        joint = solve_jointly(instances, [1] * len(caps), starts, budget, params, list(caps.values()))
        if joint.bound == math.inf:
            raise caps_clash(problem, max(caps))
        sitings = dict(zip(caps, joint.sitings, strict=True)) if joint.sitings else None
    if sitings is None:
        raise none_found(problem, failed, found, alone[failed].proof.station_bound)
    return sitings


def _backwards(
    problem: Problem, alone: dict[int, YearState], caps: dict[int, int], strategy: Strategy, budget: Budget
) -> dict[int, Ints] | None:
    """Plan the last capped year as if it came first, and each earlier one among the stations of the next."""
    *earlier, last = caps
    sitings = {last: alone[last].best.stations}
    for at in reversed(earlier):
        instance, params = alone[at].instance, alone[at].params
        # What this year needs besides the next year's stations stands in all later years too.
        room = problem.with_planned(sitings[min(sitings)], at, min(sitings))
        if not Siting(replace(instance, upper=room), room).feasible:
            roomy = replace(instance, upper=np.maximum(instance.upper, room))
            room = first_siting(roomy, params, room).stations
        sitings = {
            later: np.maximum(stations, problem.with_planned(room, later, at))
            for later, stations in sitings.items()
        }
        year = YearState.of(replace(instance, upper=np.minimum(room, instance.upper)), params)
        strategy.reduce_count(year, caps[at], budget.share(params.schedule.cap_attempt))
        sitings[at] = year.best.stations
    return sitings if all(sitings[at].sum() <= caps[at] for at in caps) else None


def _with_given_years(horizon: Horizon, capped: dict[int, Ints]) -> list[Ints]:
    """The sitings of all years up to the last capped one. A given count builds later stations early."""
    problem, sitings = horizon.problem, list[Ints]()
    for position in range(max(capped) + 1):
        standing = (
            problem.with_planned(sitings[-1], position, position - 1) if sitings else problem.min_stations
        )
        if position in capped:
            standing = np.maximum(standing, capped[position])
        else:
            later = [problem.with_planned(capped[at], position, at) for at in sorted(capped) if at > position]
            standing = _given_count(horizon, position, standing, later)
        sitings.append(standing)
    return sitings


def _given_count(horizon: Horizon, position: int, standing: Ints, later: list[Ints]) -> Ints:
    count, params = horizon.instance(position, standing).count or 0, horizon.params
    for stations in later:
        room = np.maximum(standing, stations)
        if room.sum() > count:
            return first_siting(replace(horizon.instance(position, standing), upper=room), params).stations
        standing = room
    return first_siting(horizon.instance(position, standing), params).stations
