import pytest

from hrscore.errors import InputError
from hrscore.runs.limits import EFFORTS, Limits
from hrscore.scenario import SolverOptions
from tests.problems import problem

SMALL = problem([0, 1], [1, 1], 1)
LARGE = problem(range(501), [1] * 501, 1)


def test_a_link_cannot_ask_for_more_than_the_limit():
    greedy = SolverOptions(time_limit_s=1e6, work=1e6, exact=True, seed=3)
    assert Limits(solve_s=5).clamp(LARGE, greedy) == SolverOptions(time_limit_s=5, work=5, seed=3)
    assert Limits().clamp(SMALL, greedy).exact


def test_the_apps_efforts_pass_unchanged():
    assert [Limits().clamp(LARGE, effort) for effort in EFFORTS.values()] == list(EFFORTS.values())


def test_a_host_sets_its_limits_in_the_environment(monkeypatch):
    monkeypatch.setenv("HRSCORE_MAX_SOLVE_S", "2.5")
    monkeypatch.setenv("HRSCORE_WORKER_MB", "400")
    assert Limits.from_environment() == Limits(solve_s=2.5, worker_mb=400)


@pytest.mark.parametrize("text", ["soon", "0", "nan", "inf"])
def test_an_unusable_limit_is_named(monkeypatch, text):
    monkeypatch.setenv("HRSCORE_MAX_SOLVE_S", text)
    with pytest.raises(InputError, match="HRSCORE_MAX_SOLVE_S"):
        Limits.from_environment()
