"""Hydrogen refueling station planning: a scenario goes in, a result comes out.

The names in ``__all__`` are the whole public API. They load on first use, so that the worker
process does not pay for pandas.
"""

from importlib import import_module
from typing import Any

__version__ = "0.2.0"

_HOMES = {
    "Baseline": "scenario",
    "Bounds": "plan",
    "Calibration": "scenario",
    "CorridorPlan": "output.export.corridor_plan",
    "Corridors": "scenario",
    "CostSettings": "core.cost_settings",
    "Fleet": "scenario",
    "InfeasibleError": "errors",
    "InputError": "errors",
    "Investment": "scenario",
    "NetworkSettings": "scenario",
    "NoPlanFoundError": "errors",
    "Plan": "plan",
    "PlannedStation": "scenario",
    "RankedProgramme": "output.export.programme_file",
    "Refueling": "scenario",
    "Result": "plan",
    "Scenario": "scenario",
    "SolverOptions": "scenario",
    "StationSize": "core.cost_settings",
    "StationSpec": "scenario",
    "add_roads": "api",
    "build_order": "api",
    "calibrate": "api",
    "corridors": "api",
    "cost_table": "api",
    "gaps": "api",
    "invest": "api",
    "load_data": "api",
    "load_network": "api",
    "load_tables": "api",
    "optimise": "api",
    "station_table": "api",
    "stay_close_to": "api",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hrscore' has no attribute {name!r}")
    return getattr(import_module(f"hrscore.{_HOMES[name]}"), name)
