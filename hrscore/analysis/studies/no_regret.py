"""The places that most futures build at, whichever of the neighbouring sites each of them picks."""

import heapq
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, eye_array

from hrscore.analysis.metrics.arrays import demand_in, site_columns, stations_by_site
from hrscore.core.arrays import Ints
from hrscore.models.coverage.problem import Problem
from hrscore.plan import Plan

#: Two sites stand in for each other if, of the vehicles that either can reach, both can reach this share.
OVERLAP = 0.5
#: A place is no regret if at least this share of the futures build there.
NO_REGRET = 0.8


def no_regret_places(problem: Problem, sitings: Sequence[Ints], current: Plan) -> pd.DataFrame:
    """A row for each place, the most often chosen first, from each future's stations by site.

    A place is a central site and the sites that stand in for it. Existing stations are not counted.
    """
    existing = problem.existing_in(problem.years.index(current.year))
    built = np.array([stations_by_site(problem, current), *sitings]) - existing
    sites = np.flatnonzero(built.any(axis=0))
    now, futures = built[0, sites], built[1:, sites]
    groups = list(_groups(futures, _stand_ins(problem, sites, demand_in(problem, current.year))))
    stations = np.array([futures[:, group].sum(axis=1) for group in groups]).reshape(
        len(groups), len(sitings)
    )
    chosen = (stations > 0).sum(axis=1)
    table = pd.DataFrame(site_columns(problem, sites[[group[0] for group in groups]])).assign(
        futures=chosen,
        share_of_futures=chosen / max(len(sitings), 1),
        no_regret=chosen >= NO_REGRET * len(sitings),
        fewest_stations=[row.min() for row in stations],
        median_stations=[np.median(row) for row in stations],
        current_stations=[now[group].sum() for group in groups],
        sites=[len(group) for group in groups],
        site_ids=[" ".join(problem.sites.ids[site] for site in sites[group]) for group in groups],
    )
    return table.sort_values(
        ["futures", "fewest_stations", "median_stations"], ascending=False, kind="stable", ignore_index=True
    )


def _stand_ins(problem: Problem, sites: Ints, demand: Ints) -> csr_array:
    """A square matrix of which sites stand in for each other, by ``OVERLAP``.

    It compares the vehicles within reach, not distances, so routes, speeds and travel tables all count.
    """
    pairs = problem.pairs_within(problem.reach, sites)
    at, shape = (np.searchsorted(sites, pairs.site), pairs.point), (len(sites), len(problem.points))
    # A little weight on every point lets sites that are there for the backstop alone be grouped too.
    vehicles = csr_array((demand[pairs.point] + 0.001, at), shape=shape)
    both = (vehicles @ csr_array((np.ones(len(pairs.point)), at), shape=shape).T).tocoo()
    each = vehicles.sum(axis=1)
    alike = both.data >= OVERLAP * (each[both.row] + each[both.col] - both.data)
    near = csr_array((np.ones(alike.sum()), (both.row[alike], both.col[alike])), shape=(len(sites),) * 2)
    return csr_array(near + eye_array(len(sites)))


def _groups(futures: Ints, stand_ins: csr_array) -> Iterator[Ints]:
    """Group the sites greedily, centre first. The next centre is that whose stand-ins most futures chose.

    Every member stands in for the centre itself, so a place cannot grow along a chain of neighbours.
    """
    chosen, free = futures > 0, np.ones(futures.shape[1], bool)

    def members(centre: int) -> Ints:
        near = np.sort(stand_ins.indices[stand_ins.indptr[centre] : stand_ins.indptr[centre + 1]])
        return np.array([centre, *near[free[near] & (near != centre)]])

    def priority(centre: int) -> tuple[int, int, int]:
        return -int(chosen[:, members(centre)].any(axis=1).sum()), -int(chosen[:, centre].sum()), centre

    queue = sorted(priority(int(site)) for site in np.flatnonzero(chosen.any(axis=0)))
    while queue:
        entry = heapq.heappop(queue)
        if not free[centre := entry[-1]]:
            continue
        if priority(centre) != entry:  # An earlier place took some of its stand-ins.
            heapq.heappush(queue, priority(centre))
            continue
        group = members(centre)
        free[group] = False
        yield group
