"""Exact allocation of vehicles to given stations: of all maximum flows, one of least travel."""

from typing import NamedTuple

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.core.travel import Pairs
from hrscore.models.coverage.instance import Graph, Instance
from hrscore.models.coverage.ordering import order_by
from hrscore.models.coverage.solver.params import AllocationParams
from hrscore.models.flows import FlowNetwork, MaxFlow
from hrscore.plan import PROOF_TOLERANCE

#: The largest rounding error, as a share of the travel, before an allocation is redone with finer costs.
_DOUBT = 0.4 * PROOF_TOLERANCE


def whole_costs(cost: Floats, steps: int) -> tuple[Ints, float]:
    """Costs as whole numbers up to ``steps``, and the power of two that they were multiplied by."""
    longest = float(cost.max(initial=0.0))
    factor = 2.0 ** np.floor(np.log2(steps / longest)) if longest > 1e-200 else 1.0
    return np.rint(cost * factor).astype(np.int64), factor


class Allocation(NamedTuple):
    """The pairs in use and their vehicles."""

    pairs: Pairs
    vehicles: Ints
    travel: float
    #: A lower bound on these stations' travel with as many served. Only rounding puts it below ``travel``.
    travel_bound: float


def allocate(instance: Instance, room: Ints, flow: MaxFlow, params: AllocationParams) -> Allocation:
    """Of all flows that serve as many as this maximum flow and meet the floors, one of least cost.

    Beside one huge cost, such as a placeholder for "no road", all others round to nothing. Flows are whole,
    so a pair that costs more than an entire allocation is in no better one, and can go before the next try.
    """
    pairs, waiting = flow.network.pairs, flow.waiting()
    # A site within reach of waiting vehicles is full of them in every maximum flow.
    crowded = np.bincount(pairs.site[waiting[pairs.point]], minlength=len(room)) > 0
    pairs = pairs.where(waiting[pairs.point] == crowded[pairs.site])
    served = flow.served_by_point()
    nodes = len(served) + int(np.count_nonzero(room)) + len(instance.floors) + 2
    steps, finest = params.cost_steps, max(params.price_limit // nodes**2, params.cost_steps)
    while True:
        found = _at_whole_costs(instance, room, served, pairs, steps, params.batch_pairs)
        useful = pairs.cost <= found.travel
        if found.travel_bound >= (1 - _DOUBT) * found.travel or (steps == finest and useful.all()):
            return found
        pairs, steps = pairs.where(useful), finest
        # The first flow may have used pairs that are gone.
        served = np.bincount(found.pairs.point, found.vehicles, len(served)).astype(np.int64)


def _at_whole_costs(
    instance: Instance, room: Ints, served: Ints, pairs: Pairs, steps: int, batch: int
) -> Allocation:
    """The solver's time grows faster than its network, so parts that share no vehicle are solved apart.

    With costs c rounded to r, the flow x is least in r. So for any other flow y of as many vehicles,
    c.y >= r.y - max(r - c) sum(y) >= r.x - max(r - c) sum(x), which is the bound.
    """
    costs, factor = whole_costs(pairs.cost, steps)
    vehicles = np.zeros(len(costs), np.int64)
    for part in [np.arange(len(costs))] if instance.floors.any() else _parts(instance.graph, pairs, batch):
        points, point = np.unique(pairs.point[part], return_inverse=True)
        sites, site = np.unique(pairs.site[part], return_inverse=True)
        own, total = Pairs(point, site, pairs.cost[part]), int(served[points].sum())
        ceilings = np.full(len(instance.floors), total)
        network = FlowNetwork(instance.demand[points], room[sites], own, instance.region[points], ceilings)
        vehicles[part] = network.min_cost_flow(costs[part], total, instance.floors)
    rise = costs / factor - pairs.cost
    doubt = float(((rise.max(initial=0.0) - rise) * vehicles).sum())
    pairs, vehicles = pairs.where(vehicles > 0), vehicles[vehicles > 0]
    travel = float((pairs.cost * vehicles).sum())
    return Allocation(pairs, vehicles, travel, max(travel - doubt, 0.0))


def _parts(graph: Graph, pairs: Pairs, batch: int) -> list[Ints]:
    """Positions of pairs, by the cluster that they connect. Small clusters go together."""
    cluster = graph.clusters(pairs)[0][pairs.point]
    order = order_by(cluster)
    starts = np.flatnonzero(np.diff(cluster[order])) + 1
    return np.split(order, starts[np.diff(starts // batch, prepend=0) > 0])
