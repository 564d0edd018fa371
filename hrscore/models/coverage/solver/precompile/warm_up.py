"""A run of every kernel on a toy instance, which compiles it or loads it from disk."""

import pickle
import shutil
from functools import cache

import numpy as np
from scipy.sparse import csr_array

from hrscore.core.travel import Pairs
from hrscore.models.coverage.instance import Graph, Instance
from hrscore.models.coverage.solver import kernels
from hrscore.models.coverage.solver.bounds.districts.partition import draw_districts
from hrscore.models.coverage.solver.bounds.districts.tree import Tree
from hrscore.models.coverage.solver.construct.siting import Siting
from hrscore.models.coverage.solver.kernels.volume import advance
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS, Window
from hrscore.models.coverage.solver.search.candidates import Candidates
from hrscore.models.coverage.solver.search.cover_annealer import CoverAnnealer
from hrscore.models.coverage.solver.search.travel import TravelSearch
from hrscore.models.coverage.solver.search.travel_annealer import TravelAnnealer
from hrscore.models.coverage.solver.state import YearState

_WINDOW = Window(stations=1, work_per_station=1)


@cache
def warm_up() -> None:
    try:
        _run_all()
    except (OSError, EOFError, ValueError, RuntimeError, pickle.UnpicklingError):
        # The kernels on disk are damaged, or the disk is full: compile afresh, in memory.
        if folder := kernels.folder():
            shutil.rmtree(folder, ignore_errors=True)
        kernels.forget_disk()
        _run_all()


def _run_all() -> None:
    run_cover()
    run_travel()


def run_cover() -> None:
    siting, candidates = _toy()
    annealer = CoverAnnealer(candidates, siting.stations, [0], DEFAULT_PARAMS.cover, 1.0)
    annealer.improve_window(_WINDOW)
    annealer.resize(add=True)


def run_travel() -> None:
    siting, candidates = _toy()
    pairs, guarded = siting.instance.graph.pairs, np.zeros(1, bool)
    annealer = TravelAnnealer(candidates, siting.stations, [0], DEFAULT_PARAMS.travel, pairs, guarded)
    annealer.improve_window(_WINDOW)
    lagrangian = TravelSearch(YearState.of(siting, DEFAULT_PARAMS), 0).lagrangian
    lagrangian.step(1.0)
    advance(lagrangian.volume, 0.0)
    Tree(draw_districts(lagrangian, siting, 2, DEFAULT_PARAMS.districts), 0, DEFAULT_PARAMS.tree)


def _toy() -> tuple[Siting, Candidates]:
    pairs = Pairs(np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1]), np.array([0.0, 1.0, 0.0, 1.0]))
    graph = Graph(2, 2, pairs, csr_array(np.ones((2, 2), np.int32)), pairs)
    none, one = np.zeros(2, np.int64), np.ones(2, np.int64)
    instance = Instance(graph, one, 2 * one, none, one, None, 1, np.zeros(1, np.int64), none)
    siting = Siting(instance, np.array([1, 0]))
    return siting, Candidates.of(siting, DEFAULT_PARAMS.neighbourhood, None)
