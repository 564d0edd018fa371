"""The variables of one year, and one function for each family of constraints.

``x`` exists only for pairs within reach. It is continuous, because with whole ``z`` the allocation is a
network flow and has a whole optimum.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pyomo.core as pyo
from scipy.sparse import csr_array

from hrscore.core.arrays import Ints
from hrscore.models.coverage.instance import Instance


def add_variables(block: pyo.Block, instance: Instance) -> None:
    """z[j] stations at site j and x[p] vehicles on pair p (equation 8)."""
    pairs = instance.graph.pairs
    block.pairs = pairs.where((instance.demand[pairs.point] > 0) & (instance.upper[pairs.site] > 0))
    sites = np.flatnonzero(instance.upper).tolist()
    block.z = pyo.Var(sites, domain=pyo.NonNegativeIntegers, bounds=lambda _, j: (0, int(instance.upper[j])))
    block.x = pyo.Var(range(len(block.pairs.point)), domain=pyo.NonNegativeReals)
    block.ruled_out = pyo.Block(pyo.Any)


def stations(block: pyo.Block) -> pyo.Expression:
    return pyo.quicksum(block.z.values())


def served(block: pyo.Block) -> pyo.Expression:
    return pyo.quicksum(block.x.values())


def travel(block: pyo.Block) -> pyo.Expression:
    return pyo.quicksum(cost * x for cost, x in zip(block.pairs.cost.tolist(), block.x.values(), strict=True))


def serves_at_least(block: pyo.Block, vehicles: int) -> None:
    """Equations 2 and 14: sum of x >= gamma * sum of E, or >= K."""
    if vehicles:
        block.serves_at_least = pyo.Constraint(expr=served(block) >= vehicles)


def keeps_standing(block: pyo.Block, instance: Instance) -> None:
    """Equation 3: z[j] >= L[j]."""
    block.keeps_standing = pyo.Constraint(
        np.flatnonzero(instance.lower).tolist(), rule=lambda _, j: block.z[j] >= int(instance.lower[j])
    )


def within_reach(block: pyo.Block, instance: Instance) -> None:
    """Equation 4, tightened: x[i, j] <= E[i] * z[j].

    It adds nothing where the site is sure to be open or the point fills a station, and is left out there.
    """
    demand, site = instance.demand[block.pairs.point], block.pairs.site
    binding = np.flatnonzero((instance.lower[site] == 0) & (demand < instance.capacity[site])).tolist()
    block.within_reach = pyo.Constraint(
        binding, rule=lambda _, p: block.x[p] <= int(demand[p]) * block.z[int(site[p])]
    )


def demand_limit(block: pyo.Block, instance: Instance) -> None:
    """Equation 5: sum over j of x[i, j] <= E[i]."""
    sent = _vehicles_by(block, block.pairs.point)
    block.demand_limit = pyo.Constraint(list(sent), rule=lambda _, i: sent[i] <= int(instance.demand[i]))


def station_capacity(block: pyo.Block, instance: Instance) -> None:
    """Equation 6: sum over i of x[i, j] <= C[j] * z[j]."""
    load = _vehicles_by(block, block.pairs.site)
    block.station_capacity = pyo.Constraint(
        list(load), rule=lambda _, j: load[j] <= int(instance.capacity[j]) * block.z[j]
    )


def backstop(block: pyo.Block, instance: Instance) -> None:
    """Equation 7: sum of z[j] within S of i >= 1."""
    near = _stations_in(block, instance.open_rows)
    block.backstop = pyo.Constraint(range(len(near)), rule=lambda _, row: near[row] >= 1)


def backstop_or_uncovered(block: pyo.Block, instance: Instance) -> None:
    """Equations 10 and 12: sum of z[j] within S of i >= 1 - w[i], for each point that a site could cover."""
    near = _stations_in(block, instance.open_rows)
    block.w = pyo.Var(range(len(near)), domain=pyo.Binary)
    block.backstop_or_uncovered = pyo.Constraint(
        range(len(near)), rule=lambda _, row: near[row] >= 1 - block.w[row]
    )


def uncovered_at_most(block: pyo.Block, points: int) -> None:
    """In place of the big M of equations 9 and 13: sum of w <= its own minimum."""
    block.uncovered_at_most = pyo.Constraint(expr=pyo.quicksum(block.w.values()) <= points)


def station_total(block: pyo.Block, count: int) -> None:
    """Equation 11: sum of z = N. One more station never does harm, so equality loses nothing."""
    block.station_total = pyo.Constraint(expr=stations(block) == count)


def stations_at_most(block: pyo.Block, count: int) -> None:
    """Stations stay, so a later year's given count holds for this one too: sum of z <= N."""
    block.stations_at_most = pyo.Constraint(expr=stations(block) <= count)


def region_floor(block: pyo.Block, instance: Instance) -> None:
    """For each region: sum of its x >= floor * sum of its E."""
    sent = _vehicles_by(block, instance.region[block.pairs.point])
    block.region_floor = pyo.Constraint(
        np.flatnonzero(instance.floors).tolist(), rule=lambda _, r: sent[r] >= int(instance.floors[r])
    )


def last_station(block: pyo.Block, instance: Instance) -> None:
    """A rounding cut for each cluster that shares no site with another, which cuts off no plan.

    If its demand fills k stations and leaves r vehicles, then sum of x <= C * k + r * (sum of z - k).
    At every whole sum of z this line is on or above min(C * sum of z, C * k + r), the most that is served.
    """
    of_point, of_site = instance.graph.clusters(block.pairs)
    sent = _vehicles_by(block, of_point[block.pairs.point])

    def rule(_: pyo.Block, c: int) -> object:
        full, rest = divmod(int(instance.demand[of_point == c].sum()), instance.max_capacity)
        if not full or not rest:
            return pyo.Constraint.Skip
        built = pyo.quicksum(block.z[j] for j in np.flatnonzero(of_site == c).tolist())
        return sent[c] <= instance.max_capacity * full + rest * (built - full)

    block.last_station = pyo.Constraint(list(sent), rule=rule)


def exceeds(block: pyo.Block, siting: Ints, sites: Ints) -> None:
    """Rules out a siting: z[j] >= siting[j] + 1 for at least one of these sites."""
    cut = block.ruled_out[len(block.ruled_out)]
    cut.grows = pyo.Var([j for j in sites.tolist() if j in block.z], domain=pyo.Binary)
    cut.each = pyo.Constraint(
        list(cut.grows), rule=lambda _, j: block.z[j] >= (int(siting[j]) + 1) * cut.grows[j]
    )
    # Pyomo takes no constraint without a variable, so "0 >= 1" is put in terms of z.
    cut.some = pyo.Constraint(
        expr=pyo.quicksum(cut.grows.values()) >= 1 if len(cut.grows) else stations(block) <= -1
    )


def _vehicles_by(block: pyo.Block, keys: Iterable[int]) -> dict[int, pyo.Expression]:
    groups = defaultdict(list)
    for key, x in zip(keys, block.x.values(), strict=True):
        groups[int(key)].append(x)
    return {key: pyo.quicksum(group) for key, group in groups.items()}


def _stations_in(block: pyo.Block, rows: csr_array) -> list[pyo.Expression]:
    return [
        pyo.quicksum(block.z[j] for j in sites.tolist() if j in block.z)
        for sites in np.split(rows.indices, rows.indptr[1:])[:-1]
    ]
