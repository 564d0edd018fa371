"""A year that falls into small connected components, such as expressway routes, solved exactly one by one.

Only the totals tie the components together, and HiGHS on the whole would multiply their search trees.
Let s[c](n) bound what component c serves with n new stations, and t[c](n) its travel when it serves that
many. No pair joins two components, so no siting with N new stations is better than the lexicographic

    max (sum s[c](n[c]), -sum t[c](n[c]))    over all splits with sum n[c] = N,

which dynamic programming finds. s starts as the capacity bound and t as 0. HiGHS makes them exact for the
best split, until that split no longer changes.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from hrscore.models.coverage.instance import Instance
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.mip import exact
from hrscore.models.coverage.solver.params import SolverParams
from hrscore.models.coverage.solver.state import YearState
from hrscore.models.runtime.budget import Budget

#: The components' travel is added up in another order than the plan's.
_ROUNDING = 1e-12
#: Vehicles served and minus travel, so that more is better.
Score = tuple[int, float]


class _Component:
    def __init__(self, instance: Instance, most_new: int, params: SolverParams) -> None:
        self.instance, self.params, self.standing = instance, params, Siting(instance, instance.lower)
        self.choices = range(min(int(instance.upper.sum()) - self.standing.count, most_new) + 1)
        #: By the number of new stations.
        self.years: dict[int, YearState] = {}
        self.ceilings = [
            min(self.standing.served + n * instance.max_capacity, instance.total) for n in self.choices
        ]
        self.travel = [0.0] * len(self.choices)

    def bound(self, new: int) -> Score:
        """An upper bound on the score with ``new`` new stations. It is exact once that count is proven."""
        return min(self.ceilings[new:]), -self.travel[new]

    def solve_cover(self, new: int, budget: Budget) -> bool:
        """Find the most that ``new`` new stations serve. Returns whether there was anything to do."""
        if new in self.years:
            return False
        given = replace(self.instance, count=self.standing.count + new)
        year = self.years[new] = YearState.of(given, self.params)
        exact.solve_cover(year, budget)
        self.ceilings[new] = year.proof.served_bound(year.best)
        return True

    def solve_travel(self, new: int, budget: Budget) -> bool:
        year = self.years[new]
        exact.solve_travel(year, budget)
        before, self.travel[new] = self.travel[new], year.proof.travel_bound(year.best)
        return self.travel[new] > before


def solve_by_component(year: YearState, budget: Budget) -> bool:
    """Take the year through all three models. Returns False if it does not fall into components."""
    instance = year.instance
    standing = int(instance.lower.sum())
    components = _components(instance, year.best.new, year.params)
    if not components:
        return False
    while budget.left:
        (served, minus_travel), chosen = best_split(components, instance)
        if instance.count is None:
            year.proof.record_stations(standing + sum(chosen))
        split = list(zip(components, chosen, strict=True))
        if sum(component.solve_cover(new, budget) for component, new in split):
            continue
        tightened = sum(component.solve_travel(new, budget) for component, new in split)
        year.offer(sum((component.years[new].best.stations for component, new in split), 0 * instance.lower))
        year.proof.record_served(standing + sum(chosen), year.best.beyond, served)
        if not tightened:
            # A split that may serve fewer vehicles is ruled out only if the plan serves this many.
            if (year.best.count, year.best.served) == (standing + sum(chosen), served):
                year.proof.record_travel(year.best, -minus_travel * (1 - _ROUNDING))
            break
    return True


def _components(instance: Instance, most_new: int, params: SolverParams) -> list[_Component]:
    graph = instance.graph
    if instance.open_rows.shape[0] or instance.floors.any():
        return []
    of_point, of_site = graph.clusters(graph.pairs)
    sizes = np.bincount(of_site[graph.pairs.site], minlength=1)
    if np.count_nonzero(sizes) < 2 or sizes.max() > params.method.largest_component:
        return []
    components = []
    for label in np.unique(of_site[instance.upper > 0]):
        pairs, here = graph.pairs.where(of_site[graph.pairs.site] == label), of_site == label
        part = replace(
            instance.without_targets(),
            graph=replace(graph, pairs=pairs, backstop=csr_array((0, graph.sites), dtype=np.int32)),
            demand=instance.demand * (of_point == label),
            lower=instance.lower * here,
            upper=instance.upper * here,
        )
        components.append(_Component(part, most_new, params))
    return components


def best_split(components: list[_Component], instance: Instance) -> tuple[Score, list[int]]:
    """New stations for each component: the given total, or the fewest whose bounds meet the target."""
    best: dict[int, tuple[Score, list[int]]] = {0: ((0, 0.0), [])}
    for component in components:
        bounds, before, best = [component.bound(new) for new in component.choices], best, {}
        for total, ((served, travel), chosen) in before.items():
            for new, (more, further) in enumerate(bounds):
                score = served + more, travel + further
                if total + new not in best or score > best[total + new][0]:
                    best[total + new] = score, [*chosen, new]
    if instance.count is not None:
        return best[instance.count - int(instance.lower.sum())]
    return best[min(total for total, (score, _) in best.items() if score[0] >= instance.target)]
