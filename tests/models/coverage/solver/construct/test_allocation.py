from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import coo_array, vstack

from hrscore.models.coverage.solver.construct.greedy import first_siting
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS, AllocationParams
from tests.problems import first_year, towns


def by_linear_programme(siting):
    """The vehicles served and their travel, with a prize that puts serving first."""
    instance = siting.instance
    pairs = instance.graph.pairs.where(siting.stations[instance.graph.pairs.site] > 0)

    def sums(by, rows):
        return coo_array((np.ones(len(by)), (by, np.arange(len(by)))), shape=(rows, len(by)))

    limits = vstack(
        [
            sums(pairs.point, instance.graph.points),
            sums(pairs.site, instance.graph.sites),
            -sums(instance.region[pairs.point], len(instance.floors)),
        ]
    )
    room = np.concatenate([instance.demand, siting.room, -instance.floors])
    vehicles = linprog(pairs.cost - 1e4, limits, room).x
    return vehicles.sum(), vehicles @ pairs.cost


@pytest.mark.parametrize("floor", [None, 0.7])
@pytest.mark.parametrize("seed", range(3))
def test_allocating_in_parts_loses_nothing(seed, floor):
    siting = first_siting(first_year(towns(seed, gamma=0.75, reach=8.0, region_floor=floor)), DEFAULT_PARAMS)
    siting = replace(siting, params=AllocationParams(batch_pairs=20))
    assert (siting.flows[1].sum(), siting.travel) == pytest.approx(by_linear_programme(siting), rel=1e-6)
