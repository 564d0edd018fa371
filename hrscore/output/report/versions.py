"""The software behind a result."""

from importlib.metadata import version

from hrscore import __version__
from hrscore.models.coverage.solver import SOLVER_VERSION


def versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("highspy", "numba", "ortools", "pyomo")}
    return {"hrscore": __version__, "solver": SOLVER_VERSION, **libraries}
