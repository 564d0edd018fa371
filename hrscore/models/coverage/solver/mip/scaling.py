"""Rescaling of vehicles and costs into the range in which HiGHS is numerically reliable.

HiGHS takes a millionth of a station for none, and works to absolute tolerances. Where one vehicle or one
trip is below those, it may cut off the optimum and call the rest proven. So it never sees such numbers.
Every change here is a relaxation: each true siting stays valid and gets no worse, so each bound still holds.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hrscore.models.coverage.instance import Instance

#: The most vehicles that HiGHS sees at a station, and in all.
_MOST_AT_A_STATION, _MOST_IN_ALL = 100_000, 10_000_000
#: Costs are scaled to a mean trip of about _MEAN_TRIP. The other two are the smallest and largest cost kept.
_MEAN_TRIP, _SHORTEST_TRIP, _LONGEST_TRIP = 64.0, 2.0**-18, 2.0**24


class Scaled(NamedTuple):
    instance: Instance
    #: What 1 stands for, in vehicles or in the unit of travel.
    unit: float


def in_batches(instance: Instance) -> Scaled:
    """Vehicles counted in batches. Demand and capacity are rounded up, and the targets down.

    If (z, x) is valid, so is (z, x / b) with ceil(E / b), ceil(C / b) and floor(K / b) in batches of b.
    """
    batch = max(-(-instance.max_capacity // _MOST_AT_A_STATION), -(-instance.total // _MOST_IN_ALL))
    if batch == 1:
        return Scaled(instance, 1)
    # A rounded target could do without a small point that the true one needs, so its row comes along.
    rows = instance.cover_rows if instance.count is None else instance.graph.backstop
    batched = replace(
        instance,
        graph=replace(instance.graph, backstop=rows),
        demand=-(-instance.demand // batch),
        capacity=-(-instance.capacity // batch),
        target=instance.target // batch,
        floors=instance.floors // batch,
    )
    return Scaled(batched, batch)


def in_mean_trips(instance: Instance, mean_trip: float) -> Scaled:
    """Costs in a unit that follows the mean trip. Far shorter ones become 0, far longer ones a cap."""
    unit, pairs = 2.0 ** round(np.log2(max(mean_trip / _MEAN_TRIP, 1e-200))), instance.graph.pairs
    cost = np.minimum(pairs.cost / unit, _LONGEST_TRIP)
    cost[cost < _SHORTEST_TRIP] = 0.0
    return Scaled(replace(instance, graph=replace(instance.graph, pairs=pairs._replace(cost=cost))), unit)
