import gc
import sqlite3
import weakref
from contextlib import closing
from dataclasses import replace

import diskcache
import pytest

from hrscore.core.system.paths import results_cache
from hrscore.errors import VerificationError
from hrscore.models.coverage.model import COVERAGE
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.plan import Bounds, LookAhead
from hrscore.runs import entry, shipped
from hrscore.runs import store as store_module
from hrscore.runs.disk import TextCache
from hrscore.runs.limits import EFFORTS
from hrscore.runs.store import Store
from hrscore.scenario import SolverOptions
from tests.problems import problem

PROBLEM = problem([0, 60], [150, 10], 100)
OPTIONS = SolverOptions(time_limit_s=10)
SPECIFIC = [SolverOptions(seed=1), SolverOptions(exact=True), SolverOptions(work=1)]


def solution(fewest=2):
    """Three stations; proven if the bound is three too."""
    first = first_solution(PROBLEM)
    bounds = Bounds(station_count=fewest, served=160, travel_total=0)
    return first.replace(plans=[first.plans[0].replace(bounds=bounds)], seconds=1)


def stored(options=OPTIONS):
    return Store().get(PROBLEM, options)


def edit_rows(statement):
    with closing(sqlite3.connect(results_cache() / "cache.db")) as database, database:
        assert database.execute(statement).rowcount > 0


def test_a_solution_comes_back_only_for_its_own_problem_and_solver(monkeypatch):
    Store().put(PROBLEM, OPTIONS, solution())
    assert Store().get(problem([0, 60], [150, 10], 100), OPTIONS) == solution()
    assert Store().get(replace(PROBLEM, reach=16.0), OPTIONS) is None
    monkeypatch.setattr(COVERAGE, "version", "next")
    assert stored() is None


def test_a_longer_solve_answers_a_shorter_one_only():
    Store().put(PROBLEM, OPTIONS, solution())
    Store().put(PROBLEM, SolverOptions(time_limit_s=2), solution(fewest=1))
    assert stored(SolverOptions(time_limit_s=5)) == solution()
    assert stored(SolverOptions(time_limit_s=11)) is None
    assert Store(stand_ins=False).get(PROBLEM, SolverOptions(time_limit_s=2)) == solution(fewest=1)


def test_a_search_that_was_cut_short_answers_no_request_unless_it_is_proven():
    starved = solution().replace(cut_short=True)
    Store().put(PROBLEM, OPTIONS, starved)
    assert (stored(), stored(SolverOptions(time_limit_s=1)), Store().unfinished(PROBLEM, OPTIONS)) == (
        None,
        None,
        starved,
    )
    Store().put(PROBLEM, OPTIONS, proven := solution(fewest=3).replace(cut_short=True))
    assert stored() == proven


def test_a_time_limit_that_was_shared_answers_only_for_the_time_that_it_gave():
    Store().put(PROBLEM, OPTIONS, solution(), shared=True)
    assert (stored(), stored(SolverOptions(time_limit_s=1))) == (None, solution())
    assert Store().get(PROBLEM, OPTIONS, shared=True) == solution()


def test_counted_work_comes_back_only_for_the_hints_that_it_started_from():
    counted, hint = SolverOptions(work=1), first_solution(problem([0, 60], [250, 10], 100))
    Store().put(PROBLEM, counted, solution(), [hint])
    assert (stored(counted), Store().get(PROBLEM, counted, [solution()])) == (None, None)
    assert Store().get(PROBLEM, counted, [hint]) == solution()


def test_a_proven_solution_answers_any_time_limit_but_no_other_seed_method_or_work():
    Store().put(PROBLEM, SolverOptions(time_limit_s=1, seed=7), solution(fewest=3))
    assert stored(SolverOptions(time_limit_s=1e6)) == solution(fewest=3)
    assert [stored(options) for options in SPECIFIC] == [None] * 3


@pytest.mark.parametrize(("bound", "settled"), [(2, False), (3, True)])
def test_under_look_ahead_the_years_together_must_be_proven_too(bound, settled):
    ahead = LookAhead(
        network="custom",
        objective="station_years",
        value=3,
        bound=bound,
        sequential_value=3,
        sequential_counts=[3],
    )
    found = solution(fewest=3).replace(look_ahead=ahead)
    assert entry.is_settled(replace(PROBLEM, look_ahead=True), found) == settled


def test_a_shipped_preset_answers_the_apps_efforts_and_no_more(tmp_path, monkeypatch):
    monkeypatch.setattr(shipped, "FOLDER", tmp_path / "presets")
    shipped.write_shipped(PROBLEM, solution())
    assert [stored(effort) for effort in EFFORTS.values()] == [solution()] * len(EFFORTS)
    assert [stored(options) for options in [*SPECIFIC, SolverOptions(time_limit_s=3600)]] == [None] * 4
    assert Store(stand_ins=False).get(PROBLEM, OPTIONS) is None
    path = shipped.shipped_path(PROBLEM)
    path.write_bytes(path.read_bytes()[:-20])
    assert stored() is None


def test_an_invalid_plan_is_neither_saved_nor_served(monkeypatch):
    wrong = first_solution(problem([0, 60], [90, 10], 100))
    with pytest.raises(VerificationError):
        Store().put(PROBLEM, OPTIONS, wrong)
    with monkeypatch.context() as patch:
        patch.setattr(COVERAGE, "verify", lambda problem, solution: None)
        Store().put(PROBLEM, OPTIONS, wrong)
        assert stored() == wrong
    assert stored() is None


@pytest.mark.parametrize(
    "damage",
    [
        """value = replace(value, '"station_count":2', '"station_count":3')""",
        "value = substr(value, 1, 40)",
        "value = NULL",
        "value = x'fffe'",
        "value = CAST(x'fffe' AS TEXT)",
        "mode = 3, filename = 'missing'",
    ],
)
def test_a_damaged_row_is_a_miss_and_is_replaced(damage):
    Store().put(PROBLEM, OPTIONS, solution())
    edit_rows(f"UPDATE Cache SET {damage}")
    assert stored() is None
    Store().put(PROBLEM, OPTIONS, solution())
    assert stored(SolverOptions(time_limit_s=1)) == solution()


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


@pytest.mark.parametrize("min_file_size", [0, 2**15])
def test_a_pickled_row_is_never_loaded(tmp_path, min_file_size):
    keys = entry.solve_key(PROBLEM, OPTIONS), entry.problem_key(PROBLEM)
    with diskcache.Cache(results_cache(), disk_min_file_size=min_file_size) as stock:
        for key in keys:
            stock.set(key, Trap(tmp_path / "sprung"))
        assert stored() is None
        assert not (tmp_path / "sprung").exists()
        stock.get(keys[0])
        assert (tmp_path / "sprung").exists()
    Store().put(PROBLEM, OPTIONS, solution())
    assert stored() == solution()


def test_a_corrupt_database_is_started_afresh():
    results_cache().mkdir()
    (results_cache() / "cache.db").write_bytes(b"not a database" * 500)
    assert stored() is None
    Store().put(PROBLEM, OPTIONS, solution())
    assert stored() == solution()


def test_without_a_usable_folder_solutions_are_kept_in_memory(tmp_path):
    (tmp_path / "file").touch()
    store = Store(tmp_path / "file" / "cache")
    assert store.get(PROBLEM, OPTIONS) is None
    store.put(PROBLEM, OPTIONS, solution())
    assert store.get(PROBLEM, OPTIONS) == solution()


# File permissions do not bind root, so SQLite itself is told to be full or read-only.
@pytest.mark.parametrize("pragma", ["max_page_count = 1", "query_only = ON"])
def test_a_full_or_read_only_cache_drops_the_write_and_keeps_what_it_has(tmp_path, pragma):
    cache = TextCache(tmp_path)
    cache.set("old", "kept")
    cache._cache._sql(f"PRAGMA {pragma}")
    cache.set("new", "x" * 100_000)
    assert (cache.get("old"), cache.get("new")) == ("kept", None)


def test_the_cache_stays_near_its_size_limit(tmp_path):
    cache = TextCache(tmp_path, size_limit=1_000_000)
    for number in range(100):
        cache.set(str(number), "x" * 50_000)
    kept = [number for number in range(100) if cache.get(str(number))]
    assert 99 in kept and len(kept) <= 20


def test_old_solutions_leave_memory(monkeypatch):
    monkeypatch.setattr(store_module, "REMEMBERED_ROWS", 2_000)
    store, alive = Store(), weakref.WeakValueDictionary()
    for seed in range(10):
        alive[seed] = latest = solution()
        store.put(PROBLEM, SolverOptions(seed=seed), latest)
    gc.collect()
    assert list(alive) == [7, 8, 9]
