"""The kernels change a flow in place. What they end with must be what an exact allocation finds."""

from dataclasses import replace

import numpy as np
import pytest

from hrscore.models.coverage.solver.construct.greedy import first_siting
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.kernels.dominance import essential_rows
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS, Window
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.count_annealer import CountAnnealer
from hrscore.models.coverage.solver.search.cover_annealer import CoverAnnealer
from hrscore.models.coverage.solver.search.relink import relink
from hrscore.models.coverage.solver.search.travel_annealer import TravelAnnealer
from tests.problems import first_year, towns


@pytest.fixture(params=range(3))
def start(request):
    return first_siting(first_year(towns(request.param)), DEFAULT_PARAMS)


def listed(siting):
    return Candidates.of(siting, DEFAULT_PARAMS.neighbourhood, None)


def test_the_cover_annealer_serves_more_with_a_valid_flow(start):
    # With more room, since a first plan may fill all its stations already.
    start = Siting(replace(start.instance, capacity=2 * start.instance.capacity), start.stations)
    annealer = CoverAnnealer(listed(start), start.stations, [0], DEFAULT_PARAMS.cover, 300.0)
    assert annealer.rank == (0, 0, -start.served)
    for _ in range(5):
        annealer.improve_window(Window(stations=12, work_per_station=100_000))
    end, flow = Siting(start.instance, annealer.stations), annealer.flow
    assert start.served < flow.vehicles.sum() == -annealer.rank[2] <= end.served
    assert (np.bincount(flow.site, flow.vehicles, len(end.room)) <= end.room).all()
    assert (np.bincount(flow.point, flow.vehicles, len(flow.left)) <= start.instance.demand).all()
    assert (end.count, end.beyond) == (start.count, 0)


def test_the_screens_sums_follow_every_move(start):
    candidates = listed(start)
    annealer = CountAnnealer(candidates, start.stations, [0], DEFAULT_PARAMS.cover, 200.0, sweeps=1000)
    annealer.scoring.row_weights[:] = 5.0
    annealer.sweep(annealer.placement, annealer.scoring, np.array([100.0]), 10**6, 0.0, 2**62)
    unmet = annealer.placement.cover == 0
    assert unmet.any() and annealer.flow.left.any()
    assert annealer.screen.unmet_weight == pytest.approx(candidates.rows.T @ (5.0 * unmet))
    assert (annealer.screen.unserved == start.instance.graph.demand_near(annealer.flow.left)).all()


@pytest.mark.parametrize("floor", [None, 0.85])
def test_a_pass_with_a_free_count_takes_out_every_surplus_station(floor):
    first = first_siting(first_year(towns(region_floor=floor)), DEFAULT_PARAMS)
    crowded = Siting(first.instance, np.maximum(first.stations, np.arange(len(first.stations)) % 5 == 0))
    annealer = CountAnnealer(listed(crowded), crowded.stations, [0], DEFAULT_PARAMS.cover, 300.0, sweeps=300)
    while not annealer.finished:
        annealer.advance(10**6)
    end = Siting(first.instance, annealer.result)
    assert end.feasible
    assert end.count <= first.count < crowded.count / 2


def test_relinking_moves_towards_the_guide_and_loses_no_vehicle_or_row():
    instance = first_year(towns(gamma=0.5))
    start = first_siting(instance, DEFAULT_PARAMS)
    guide = np.random.default_rng(0).permutation(start.stations)
    assert Siting(instance, guide).cover_rank > start.cover_rank or not Siting(instance, guide).feasible
    end = Siting(instance, relink(start, guide, [0], DEFAULT_PARAMS))
    assert end.feasible and end.cover_rank <= start.cover_rank
    assert np.minimum(end.stations, guide).sum() > np.minimum(start.stations, guide).sum()
    assert (end.stations <= np.maximum(start.stations, guide)).all()


def travel_annealer(start):
    pairs, guarded = start.instance.graph.pairs, np.zeros(1, bool)
    return TravelAnnealer(listed(start), start.stations, [0], DEFAULT_PARAMS.travel, pairs, guarded)


def test_a_fork_anneals_as_a_new_annealer_would_and_leaves_its_parent_alone(start):
    parent, fresh = travel_annealer(start), travel_annealer(start)
    before, fork = parent.rank, parent.fork([0])
    for annealer in (fork, fresh):
        annealer.improve_window(Window(stations=12, work_per_station=200_000))
    assert fork.rank == fresh.rank < before == parent.rank
    assert (parent.stations == start.stations).all()


def test_the_travel_annealer_keeps_its_flow_at_the_least_travel(start):
    annealer = travel_annealer(start)
    for _ in range(5):
        annealer.improve_window(Window(stations=12, work_per_station=200_000))
    end = Siting(start.instance, annealer.stations)
    assert (end.count, end.beyond, end.served) == (start.count, 0, start.served)
    assert annealer.rank[2] == pytest.approx(end.travel, rel=1e-6)
    assert end.travel < start.travel


def test_essential_rows_imply_all_others_and_not_each_other(start):
    def sets(rows):
        return [frozenset(np.flatnonzero(row)) for row in rows.toarray()]

    every, kept = sets(start.instance.open_rows), sets(essential_rows(start.instance.open_rows))
    assert all(any(small <= row for small in kept) for row in every)
    assert all(sum(small <= row for small in kept) == 1 for row in kept)
