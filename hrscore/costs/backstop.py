"""The stations that a plan has for the backstop's sake, and whom they help."""

from dataclasses import dataclass

import numpy as np

from hrscore.costs.loads import SiteLoads
from hrscore.dataset import Dataset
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


def backstop_sites(
    dataset: Dataset, problem: Problem, loads: SiteLoads, position: int
) -> BackstopSites | None:
    """The chosen sites that are under half used, and the only one within the backstop of some point.

    This reads the plan of the year at that position as it stands, so it needs no search. None where no
    backstop shaped the plan.
    """
    if problem.backstop is None or problem.hand_picked is not None:
        return None
    stations = loads.stations[position]
    pairs = problem.pairs_within(problem.backstop, loads.site[stations > 0])
    pairs = pairs.where(np.isin(pairs.point, problem.backstop_points))
    choices = np.bincount(pairs.point, minlength=len(problem.points))
    only = np.unique(pairs.site[choices[pairs.point] == 1])

    quiet = loads.vehicles[position] < MOST_USED * stations * problem.site_capacity(position)[loads.site]
    chosen = problem.limits(position)[0][loads.site] == 0
    site = np.intersect1d(only, loads.site[quiet & chosen])

    helped = np.setdiff1d(pairs.point, pairs.point[~np.isin(pairs.site, site)])
    residents = None
    if problem.network == "general":
        residents = int(dataset.tables["areas"]["population"].to_numpy()[helped].sum())
    return BackstopSites(site, len(helped), int(problem.demand[position][helped].sum()), residents)
