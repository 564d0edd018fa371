"""The Pyomo model in HiGHS, on all options or on those that a bound has not ruled out."""

import numpy as np
import pyomo.core as pyo

from hrscore.models import highs
from hrscore.models.investment.formulation import build_model
from hrscore.models.investment.solver.state import State
from hrscore.models.runtime.budget import Budget


def solve_exactly(state: State, keep: np.ndarray, budget: Budget) -> bool:
    """Improve the state's programme and bound. True if it is proven that there is no programme at all.

    ``keep`` is by option. It must have every option of any programme that is better than the state's.
    """
    instance, start = state.instance, state.instance.standing if state.best is None else state.best
    kept = np.union1d(
        np.flatnonzero(keep), np.concatenate([each[each >= 0] for each in (start, instance.standing)])
    )
    model = build_model(instance.restricted(kept))
    model.ruled_out = pyo.ConstraintList()
    scale = model.dollars if state.for_gamma else model.units
    while budget.left:
        for y, is_chosen in zip(model.y.values(), np.isin(kept, start).tolist(), strict=True):
            y.value = int(is_chosen)
        outcome = highs.run(model, len(model.x) + len(model.y), budget, gap=0.0, options=highs.NO_ELIMINATION)
        if not outcome.found:
            return outcome.finished and state.best is None
        is_chosen = np.array([y.value > 0.5 for y in model.y.values()])
        choice = instance.with_options(instance.standing, kept[is_chosen])
        state.offer(choice, score := state.scored(choice))
        if outcome.bound is not None:
            state.prove(-outcome.bound * scale)
        if state.is_valid(choice, score):
            break
        # It passed the budget or missed a floor by less than HiGHS's tolerance.
        changes = (
            1 - y if chosen else y for y, chosen in zip(model.y.values(), is_chosen.tolist(), strict=True)
        )
        model.ruled_out.add(pyo.quicksum(changes) >= 1)
    return False
