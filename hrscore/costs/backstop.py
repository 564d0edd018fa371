"""The stations that a plan has for the backstop's sake, and whom they help."""

from dataclasses import dataclass

import numpy as np

from hrscore.dataset import Dataset
from hrscore.metrics.arrays import capacity_in, demand_in, flows_of, stations_by_site, sum_by
from hrscore.plan import Plan
from hrscore.problem import Ints, Problem

#: A station that only served the share gamma would have been put where it fills up.
MOST_USED = 0.5


@dataclass(frozen=True, eq=False)
class BackstopSites:
    site: Ints
    #: Those that would be beyond the backstop without these sites. Only Korea's areas have residents.
    points: int
    vehicles: int
    residents: int | None


def backstop_sites(dataset: Dataset, problem: Problem, plan: Plan) -> BackstopSites | None:
    """The chosen sites that are under half used, and the only one within the backstop of some point.

    This reads the plan as it stands, so it needs no search. None where no backstop shaped the plan.
    """
    if problem.backstop is None or problem.hand_picked is not None:
        return None
    stations, flows = stations_by_site(problem, plan), flows_of(problem, plan)
    pairs = problem.pairs_within(problem.backstop, np.flatnonzero(stations))
    pairs = pairs.where(np.isin(pairs.point, problem.backstop_points))
    choices = np.bincount(pairs.point, minlength=len(problem.points))
    only = np.unique(pairs.site[choices[pairs.point] == 1])

    load = sum_by(flows.site, flows.vehicles, len(stations))
    quiet = load < MOST_USED * stations * capacity_in(problem, plan.year)
    chosen = problem.limits(problem.years.index(plan.year))[0] == 0
    site = only[quiet[only] & chosen[only]]

    helped = np.setdiff1d(pairs.point, pairs.point[~np.isin(pairs.site, site)])
    residents = None
    if problem.network == "general":
        residents = int(dataset.tables["areas"]["population"].to_numpy()[helped].sum())
    return BackstopSites(site, len(helped), int(demand_in(problem, plan.year)[helped].sum()), residents)
