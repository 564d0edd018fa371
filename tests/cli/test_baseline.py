import pytest

from tests.command import Solver, spy_on_solver

#: Three places 1 km apart. One station will do, and travel is least with it at b.
TOWN = "id,lat,lon,demand_2030 a,36,127,10 b,36.01,127,80 c,36.02,127,10"


@pytest.fixture
def solve(tmp_path, capsys):
    return Solver(tmp_path, capsys)


@pytest.fixture
def at_c(solve, tmp_path):
    solve("--gamma 1 --capacity 100 --require c", demand=TOWN)
    return solve.out.rename(tmp_path / "before.json")


def test_the_flag_keeps_a_plans_sites_says_so_and_travels_in_the_plan_file(solve, at_c, tmp_path):
    assert solve("--gamma 1 --capacity 100", demand=TOWN).plans[0]["stations"] == {"b": 1}
    steady = solve("--gamma 1 --capacity 100 --stay-close-to", at_c, demand=TOWN)
    assert steady.plans[0]["stations"] == {"c": 1}
    assert [steady.row(label) for label in ("Sites of the baseline kept", "dropped")] == [["1"], ["0"]]

    saved = solve.out.rename(tmp_path / "steady.json")
    assert solve("--no-cache --scenario", saved, demand=TOWN).plans[0]["stations"] == {"c": 1}
    assert solve("--stay-close-to none --scenario", saved, demand=TOWN).plans[0]["stations"] == {"b": 1}


def test_a_presets_name_gives_the_apps_baseline(solve, monkeypatch):
    spy_on_solver(monkeypatch)
    outcome = solve("--network expressway --reach 51 --stay-close-to paper --allowance 0.1")
    baseline = outcome.written["scenario"]["networks"]["expressway"]["stay_close_to"]
    assert baseline == {"preset": "paper", "added": {}, "allowance": 0.1}
    assert outcome.row("dropped") == ["0"] * 3


def test_a_baseline_that_cannot_be_used_is_never_dropped_in_silence(solve, at_c, tmp_path):
    elsewhere = "id,lat,lon,demand_2030 x,36,127,10"
    assert "none of the baseline's sites" in solve("--stay-close-to", at_c, demand=elsewhere).refusal
    assert "the baseline is not used" in solve("--stay-close-to paper", demand=TOWN).err
    assert "needs a baseline" in solve("--allowance 0.1", demand=TOWN).refusal
    assert "allowance" in solve("--allowance 2 --stay-close-to", at_c, demand=TOWN).refusal
    assert "missing.json" in solve("--stay-close-to", tmp_path / "missing.json", demand=TOWN).refusal
    assert solve("--stay-close-to", tmp_path / "demand.csv", demand=TOWN).refusal
    assert "custom" in solve("--network bus --stay-close-to", at_c).refusal


def test_sites_that_the_data_has_lost_are_counted_in_a_warning(solve, tmp_path):
    solve("--require a c", demand=TOWN)
    before = solve.out.rename(tmp_path / "before.json")
    outcome = solve("--stay-close-to", before, demand=TOWN.rsplit(" ", 1)[0])
    assert "1 of the baseline's sites are not in this data" in outcome.err
    assert outcome.plans[0]["stations"] == {"a": 1}
