"""The Pyomo model in HiGHS, on some of the sites."""

from collections.abc import Iterator

import numpy as np
import pyomo.core as pyo

from hrscore.models import highs
from hrscore.models.corridors.flow.cover import Choice
from hrscore.models.corridors.flow.formulation import build_model
from hrscore.models.corridors.flow.instance import Instance
from hrscore.models.corridors.flow.solver.state import PROVEN_WITHIN, State
from hrscore.models.runtime.budget import Budget

#: Units of counted work for each site of a trip that gets a further cover set.
_CUT_WORK = 2e-5


def size_of(choice: Choice) -> int:
    """About the number of terms in its model."""
    return choice.cover.sites.nnz + 2 * choice.cover.needs.nnz


def solve_exactly(state: State, allowed: np.ndarray, budget: Budget, most_terms: float, proves: bool) -> bool:
    """Improve the state's plan. If every better plan keeps to the ``allowed`` sites, that ``proves`` a bound.

    Where paths tie, the model may count a trip that no single path serves. That trip then gets a further
    cover set, and the model is solved again. Returns False if the model has more than ``most_terms``.
    """
    instance, too_few = state.instance, list[np.ndarray]()
    while budget.left and not state.is_proven:
        # The best plan's sites are always among them, so that HiGHS can start from it.
        choice = instance.necessary.reduced(state.trips, state.standing, state.free & (allowed | state.best))
        if size_of(choice) > most_terms:
            return False
        if len(choice.trips):
            stations, bound = _solve(state, choice, too_few, budget)
        else:
            stations, bound = state.standing, 0 if state.count is None else choice.served_anyhow
        if stations is None:
            break
        served = instance.served(stations)
        state.offer(stations, float(state.trips @ served))
        if proves and bound is not None:
            state.prove(bound)
        if len(wrong := np.flatnonzero(instance.necessary.served(stations) & ~served & (state.trips > 0))):
            instance.tighten(stations, _while_there_is_time(wrong.tolist(), instance, budget))
        elif state.count is None and state.trips @ served < state.target:
            too_few.append(stations)  # It missed the target by less than the model is eased.
        else:
            break
    return True


def _while_there_is_time(pairs: list[int], instance: Instance, budget: Budget) -> Iterator[int]:
    for pair in pairs:
        if budget.left:
            budget.meter.charge(_CUT_WORK * len(instance.tied[pair].sites))
            yield pair


def _solve(
    state: State, choice: Choice, too_few: list[np.ndarray], budget: Budget
) -> tuple[np.ndarray | None, float | None]:
    model = build_model(choice, state.count, state.target)
    model.one_more = pyo.ConstraintList()
    for stations in too_few:
        model.one_more.add(pyo.quicksum(x for site, x in model.x.items() if not stations[site]) >= 1)
    for site, x in model.x.items():
        x.value = int(state.best[site])
    gap = 0.99 if state.count is None else PROVEN_WITHIN * state.total / model.unit / 2
    outcome = highs.run(model, len(model.x) + len(model.y), budget, gap, options=highs.NO_ELIMINATION)
    if not outcome.found:
        return None, None
    stations = state.standing.copy()
    stations[[site for site, x in model.x.items() if x.value > 0.5]] = True
    if outcome.bound is None or state.count is None:
        return stations, outcome.bound
    return stations, choice.served_anyhow - outcome.bound * model.unit
