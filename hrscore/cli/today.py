"""Extra output of ``solve``: the other --priority's result, the build order and gaps in a list of sites."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from hrscore.analysis.metrics import key_figures
from hrscore.analysis.metrics.arrays import demand_in
from hrscore.cli.output import warn
from hrscore.core import formatting
from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading import examples
from hrscore.models.coverage.demand.build import list_gaps
from hrscore.models.coverage.problem import Problem
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.models.coverage.solver.params import MethodParams, SolverParams
from hrscore.output.report import words
from hrscore.scenario import Scenario

#: The most rows of a build order, or areas in a warning, that are printed.
_MOST_LISTED = 100
#: The other priority's plan gets no search, so its greedy start is tuned to leave few beyond the backstop.
_FEW_BEYOND = SolverParams(method=MethodParams(greedy_row_rarity=0))


def other_priority(problem: Problem) -> list[str]:
    """Lines that say what the other --priority would achieve, or none where priority does not apply.

    They come from a first plan with no search, so that the time limit goes to the plan that was asked for.
    """
    other = None
    if problem.has_priority:
        with suppress(InputError):
            other = first_solution(
                replace(problem.free, vehicles_first=not problem.vehicles_first), params=_FEW_BEYOND
            )
    if other is None:
        return []
    flag = "backstop" if problem.vehicles_first else "vehicles"
    return [f"With --priority {flag}, a first plan before any search:"] + [
        f"  {plan.year}: {formatting.percent(key_figures(problem, plan).share_served)} served, "
        f"{plan.beyond_backstop:,} beyond the backstop"
        for plan, given in zip(other.plans, problem.stations, strict=True)
        if given is not None
    ]


def order_lines(problem: Problem, orders: pd.DataFrame) -> Iterator[str]:
    """One network's rows of the exported ``build_order`` table, as text."""
    for year, order in orders[orders["network"] == problem.network].groupby("year"):
        vehicles = int(demand_in(problem, year).sum())
        yield f"Build order, {year}. {words.order_summary(order, vehicles, 'en')}"
        yield "Rank   Gained   Served  Place"
        for row in order.head(_MOST_LISTED).itertuples():
            place = row.name_en if row.name_en == row.site_id else f"{row.name_en} ({row.site_id})"
            yield f"{row.rank:4}{row.vehicles_gained:9,}{formatting.percent(row.share_served):>9}  {place}"
        if len(order) > _MOST_LISTED:
            yield f"... and {len(order) - _MOST_LISTED:,} more, which --build-order FILE writes."
        yield ""


def warn_of_gaps(dataset: Dataset, scenario: Scenario, problem: Problem) -> None:
    if len(gaps := list_gaps(dataset, scenario, problem)):
        areas = examples((problem.points.names[area] for area in gaps), _MOST_LISTED)
        warn(message("cli.offer_gaps", count=len(gaps), areas=areas))
