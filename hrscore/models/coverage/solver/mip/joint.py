"""Several years as one Pyomo model, in which stations stay."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Ints
from hrscore.models.coverage.formulation import constraints, stages
from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.mip import exact
from hrscore.models.coverage.solver.mip.scaling import in_batches
from hrscore.models.coverage.solver.params import SolverParams
from hrscore.models.runtime.budget import Budget

#: Discounted weights are multiplied by this, which lifts a distant year's above HiGHS's tolerances.
_WEIGHT_SCALE = 2.0**14


class Joint(NamedTuple):
    #: By year, each valid and containing the one before. None if none were found.
    sitings: list[Ints] | None
    #: A lower bound on the weighted sum of the counts. Infinite if it is proven that no such sitings exist.
    bound: float


def solve_jointly(
    alone: Sequence[Instance],
    weights: Sequence[float],
    starts: Sequence[Ints],
    budget: Budget,
    params: SolverParams,
    caps: Sequence[int] = (),
) -> Joint:
    """The least weighted sum of the counts, for years with nothing built before them.

    With ``caps`` on the years' counts, the first sitings that keep to them will do. As in ``exact``,
    a siting that is valid only in HiGHS's numbers is ruled out, and it runs again.
    """
    # A site must have room in every year for what any earlier year may build there.
    rooms = np.maximum.accumulate([instance.upper - instance.lower for instance in alone])
    years = [replace(each, upper=each.lower + room) for each, room in zip(alone, rooms, strict=True)]
    whole = all(float(weight).is_integer() for weight in weights)
    scale, gap = (1.0, exact.WHOLE_GAP) if whole else (_WEIGHT_SCALE, 0.0)
    enough = scale * float(np.dot(weights, caps)) + 0.5 if caps else -math.inf
    model = stages.look_ahead_model(
        [in_batches(year).instance for year in years], [scale * weight for weight in weights]
    )
    for position, cap in enumerate(caps):
        constraints.stations_at_most(model.year[position], cap)
    bound = 0.0
    for _ in range(params.method.highs_runs):
        outcome = exact.run_highs(model, starts, budget, gap, enough)
        if outcome.stations is None:
            # Without caps there are always sitings, whatever HiGHS says.
            return Joint(None, math.inf if outcome.finished and caps else bound)
        bound = max(bound, (outcome.bound or 0.0) / scale * (1 - exact.MARGIN))
        sitings = [Siting(year, stations) for year, stations in zip(years, outcome.stations, strict=True)]
        if all(siting.feasible for siting in sitings):
            return Joint(outcome.stations, bound)
        for position, siting in enumerate(sitings):
            if not siting.feasible:
                constraints.exceeds(
                    model.year[position], siting.stations, siting.bottleneck(siting.instance.target)
                )
    return Joint(None, bound)
