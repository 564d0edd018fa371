"""Run a Pyomo model in HiGHS within a budget."""

import logging
import math
import threading
from collections.abc import Mapping
from typing import Any, NamedTuple

import pyomo.core as pyo
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from hrscore.models.runtime.budget import Budget
from hrscore.models.runtime.interrupts import watching_for_ctrl_c

# Pyomo has no name for the status of an interrupted solve, and warns of it.
logging.getLogger(Highs.__module__).addFilter(lambda record: "kInterrupt" not in record.getMessage())

# Pyomo swaps the process's stdout while it solves, and hangs if two solves overlap.
_ONE_AT_A_TIME = threading.Lock()
#: Units of work to build a variable, and for a squared variable between two of HiGHS's checks for a stop.
_BUILD_WORK, _CHECK_WORK = 5e-5, 8e-9
#: Every solve starts from a good solution, and on small models these heuristics take half of the time.
HEURISTICS = [
    f"mip_heuristic_run_{name}" for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
]
_OPTIONS = dict.fromkeys(HEURISTICS, False)
#: Leaves out Fourier-Motzkin elimination, which can take 25 s on one long row and heeds no time limit.
NO_ELIMINATION = {"presolve_rule_off": 2**22}


class Outcome(NamedTuple):
    #: Whether HiGHS has a solution. If so, the model's variables now hold it.
    found: bool
    #: A proven limit on the objective, or None.
    bound: float | None = None
    #: Whether it ran to its end: to the optimum or, with none found, to a proof that there is no solution.
    finished: bool = False


def run(
    model: pyo.ConcreteModel,
    size: int,
    budget: Budget,
    gap: float,
    enough: float = -math.inf,
    options: Mapping[str, Any] | None = None,
) -> Outcome:
    """Solve from the whole variables' present values, until the objective is proven within the absolute gap.

    ``size`` is the number of variables, by which work is counted. A minimum also ends once it is down to
    ``enough``. HiGHS works to tolerances, so scale the model's numbers and check its solution exactly.
    ``options`` are further ones of HiGHS's own.
    """
    budget.meter.charge(0.02 + _BUILD_WORK * size)

    with _ONE_AT_A_TIME:
        solver = Highs()
        solver.set_instance(model)
        if not budget.left:
            return Outcome(False)
        # HiGHS swallows whatever its callback raises, so Ctrl-C only stops it, and is raised afterwards.
        with watching_for_ctrl_c(hold=True) as pressed:

            def check(event: Any) -> None:
                budget.meter.charge(_CHECK_WORK * size**2)
                if pressed() or not budget.left:
                    event.interrupt()

            # Pyomo offers no other way to stop HiGHS on a cancel or by counted work.
            solver._solver_model.cbMipInterrupt.subscribe(check)
            results = solver.solve(
                model,
                threads=1,
                time_limit=None if budget.meter.counted else budget.left,
                rel_gap=0.0,
                abs_gap=gap,
                load_solutions=False,
                raise_exception_on_nonoptimal_result=False,
                warmstart_discrete_vars=True,
                auto_updates=dict.fromkeys(solver.config.auto_updates, False),
                solver_options={**_OPTIONS, "objective_target": enough, **(options or {})},
            )
    ending = results.termination_condition
    if results.incumbent_objective is None or ending == TerminationCondition.error:
        return Outcome(False, None, ending == TerminationCondition.provenInfeasible)
    results.solution_loader.load_vars()
    bound = results.objective_bound
    finished = ending == TerminationCondition.convergenceCriteriaSatisfied
    return Outcome(True, bound if bound is not None and math.isfinite(bound) else None, finished)
