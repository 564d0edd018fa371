"""The real worker around a search whose behaviour a test picks by the seed."""

import ctypes
import os
import subprocess
import sys
import time

from hrscore.models.coverage.solver import engine
from hrscore.models.coverage.solver.precompile.compiler import COMPILER
from hrscore.models.protocol import Progress
from hrscore.runs.worker import Worker

#: Any other seed ends at once.
UNTIL_STOPPED, DEAF, FROZEN, FAULTY, NOISY, COMPILING, STARVED = range(1, 8)
COMMAND = (sys.executable, __file__)
#: Starts the worker and stays, as the python.exe of a venv on Windows does.
LAUNCHER = (sys.executable, "-c", "import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]))")
#: A first plan for this reach never comes.
STUCK_REACH = 99.0

first_solution = engine.first_solution


def unproven(problem, hints=()):
    if problem.reach == STUCK_REACH:
        time.sleep(600)
    solution = first_solution(problem, hints)
    plans = [plan.replace(bounds=plan.bounds.replace(station_count=0)) for plan in solution.plans]
    return solution.replace(plans=plans)


def freeze():
    """Keeps the interpreter's lock, as stuck native code can."""
    if sys.platform == "win32":
        ctypes.PyDLL("kernel32").Sleep(600_000)
    else:
        ctypes.PyDLL(None).sleep(600)


def search(problems, options, *, hints, progress, cancelled):
    (problem,) = problems
    solution = unproven(problem, hints)
    stage = "compile" if options.seed == COMPILING else "stations"
    progress(Progress(problem.network, problem.years[0], stage, 0.5, solution))
    if options.seed == UNTIL_STOPPED:
        while not cancelled():
            time.sleep(0.01)
    elif options.seed == DEAF:
        time.sleep(600)
    elif options.seed == FROZEN:
        freeze()
    elif options.seed == FAULTY:
        raise ZeroDivisionError
    elif options.seed == NOISY:
        os.write(1, b"Running HiGHS\n")
    elif options.seed == COMPILING:
        time.sleep(1.5)
    return {problem.network: solution.replace(cut_short=options.seed == STARVED)}


if __name__ == "__main__":
    engine.first_solution, engine.solve_networks = unproven, search
    COMPILER.start = lambda: subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    Worker().serve()
