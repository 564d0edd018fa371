"""The peers: the paper's models as printed in plain Pyomo, and PySAL spopt, both on HiGHS.

Each returns its improving solutions as (seconds since the call, objective). Building the model counts, as
hrscore's own set-up does, but the limit applies to HiGHS alone.
"""

import time
from typing import Any

import highspy
import numpy as np
import pyomo.environ as pyo
from pyomo.contrib.solver.solvers.highs import Highs

from hrscore.core.arrays import Floats, Ints

Trace = list[tuple[float, float]]


def printed_station_number(
    costs: Floats, demand: Ints, capacity: int, gamma: float, reach: float, backstop: float, limit_s: float
) -> Trace:
    """Equations 1-8. Pairs that equation 4 fixes at zero are left out, which only helps the peer."""
    started, model = time.perf_counter(), _allocation(costs <= reach, demand, capacity)
    model.target = pyo.Constraint(expr=pyo.quicksum(model.x.values()) >= gamma * int(demand.sum()))
    model.backstop = pyo.Constraint(
        range(len(costs)),
        rule=lambda m, i: sum(m.z[j] for j in np.flatnonzero(costs[i] <= backstop).tolist()) >= 1,
    )
    model.objective = pyo.Objective(expr=pyo.quicksum(model.z.values()))
    return _run_pyomo(model, started, limit_s)


def printed_p_median(costs: Floats, medians: int, limit_s: float) -> Trace:
    """Equations 13-14, with one vehicle a point and room for all at any station."""
    started, model = (
        time.perf_counter(),
        _allocation(np.isfinite(costs), np.ones(len(costs), np.int64), len(costs)),
    )
    model.total = pyo.Constraint(expr=pyo.quicksum(model.z.values()) <= medians)
    model.served = pyo.Constraint(expr=pyo.quicksum(model.x.values()) >= len(costs))
    model.objective = pyo.Objective(expr=pyo.quicksum(float(costs[pair]) * x for pair, x in model.x.items()))
    return _run_pyomo(model, started, limit_s)


def spopt_p_median(costs: Floats, medians: int, limit_s: float) -> Trace:
    from spopt.locate import PMedian

    started = time.perf_counter()
    return _run_spopt(PMedian.from_cost_matrix(costs, np.ones(len(costs)), medians), started, limit_s)


def spopt_max_cover(costs: Floats, demand: Ints, stations: int, reach: float, limit_s: float) -> Trace:
    """Without capacity or backstop, which spopt's model lacks. The objective is minus the vehicles served."""
    from spopt.locate import MCLP

    started = time.perf_counter()
    trace = _run_spopt(MCLP.from_cost_matrix(costs, demand, reach, stations), started, limit_s)
    return [(seconds, -abs(value)) for seconds, value in trace]


def _allocation(usable: np.ndarray, demand: Ints, capacity: int) -> pyo.ConcreteModel:
    model, places = pyo.ConcreteModel(), range(len(usable))
    pairs = [(i, j) for i, j in np.argwhere(usable).tolist()]
    model.z = pyo.Var(places, domain=pyo.NonNegativeIntegers)
    model.x = pyo.Var(pairs, domain=pyo.NonNegativeIntegers, bounds=lambda _, i, j: (0, int(demand[i])))
    model.demand = pyo.Constraint(
        places, rule=lambda m, i: sum(m.x[i, j] for j in np.flatnonzero(usable[i]).tolist()) <= int(demand[i])
    )
    model.capacity = pyo.Constraint(
        places,
        rule=lambda m, j: sum(m.x[i, j] for i in np.flatnonzero(usable[:, j]).tolist()) <= capacity * m.z[j],
    )
    return model


def _run_pyomo(model: pyo.ConcreteModel, started: float, limit_s: float) -> Trace:
    trace: Trace = []
    solver = Highs()
    solver.set_instance(model)
    solver._solver_model.cbMipImprovingSolution.subscribe(
        lambda event: trace.append((time.perf_counter() - started, event.data_out.objective_function_value))
    )
    solver.solve(
        model, time_limit=limit_s, threads=1, load_solutions=False, raise_exception_on_nonoptimal_result=False
    )
    return trace


def _run_spopt(model: Any, started: float, limit_s: float) -> Trace:
    import pulp

    trace: Trace = []

    def note(_kind: int, _text: str, out: Any, *_: Any) -> None:
        trace.append((time.perf_counter() - started, out.objective_function_value))

    improving = highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution
    model.problem.solve(
        pulp.HiGHS(
            msg=False,
            timeLimit=limit_s,
            threads=1,
            callbackTuple=(note, None),
            callbacksToActivate=[improving],
        )
    )
    return trace
