import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from hrscore import Result, __version__, load_tables
from hrscore.cli import main
from hrscore.core.system.paths import results_cache
from hrscore.output.report.verified import VerifiedResult
from hrscore.output.share.scenario_file import dump_scenario_file
from tests.command import Solver, spy_on_solver

TOWNS = "id,lat,lon,region,demand_2025,demand_2035 a,36,127,west,150,300 b,36.54,127,east,10,20"
HRSCORE = [sys.executable, "-m", "hrscore"]


@pytest.fixture
def solve(tmp_path, capsys):
    return Solver(tmp_path, capsys)


@pytest.fixture
def solved(monkeypatch):
    return spy_on_solver(monkeypatch)


def settings(outcome, network="custom"):
    assert outcome.status == 0, outcome.err
    return outcome.written["scenario"]["networks"][network]


def test_the_plan_file_has_the_public_format_and_the_summary_agrees(solve):
    outcome = solve("--gamma 1 --capacity 100,200", demand=TOWNS)
    first = outcome.plans[0]
    assert {
        key: first[key] for key in ("network", "year", "stations", "flows", "served", "travel_total")
    } == {
        "network": "custom",
        "year": 2025,
        "stations": {"a": 2, "b": 1},
        "flows": [["a", "a", 150], ["b", "b", 10]],
        "served": 160,
        "travel_total": 0,
    }
    assert [first["bounds"][model] for model in ("station_count", "served", "travel_total")] == [3, 160, 0]
    assert (outcome.written["format"], outcome.written["versions"]["hrscore"]) == (1, __version__)
    assert outcome.row("Stations") == outcome.row("no plan can do with fewer than") == ["3", "3"]
    assert "serve 100% of vehicles, reach 15 km, backstop 23 km" in outcome.out
    assert "100%|" in outcome.err and "MODELLED" not in outcome.out
    assert "\nSolved in " in outcome.out


def test_the_bundled_default_gives_nine_plans_from_the_presets(solve, solved):
    outcome = solve("")
    assert [(plan["network"], plan["year"]) for plan in outcome.plans] == [
        (network, year) for network in ("general", "expressway", "bus") for year in (2022, 2030, 2040)
    ]
    assert (solved, outcome.out.count("MODELLED"), outcome.out.count("Reused")) == ([], 2, 3)


@pytest.mark.parametrize("flag", ["--seed 0", "--exact", "--no-cache", "--work 1"])
def test_a_preset_does_not_answer_for_a_named_seed_method_or_work(solve, solved, flag):
    assert {plan["network"] for plan in solve(f"--network expressway {flag}").plans} == {"expressway"}
    assert solved == ["expressway"]
    assert results_cache().exists() == (flag != "--no-cache")


def test_a_second_run_is_answered_by_the_cache(solve, solved):
    assert solve("--seed 4", demand=TOWNS).plans == solve("--seed 4", demand=TOWNS).plans
    assert solved == ["custom"]


@pytest.mark.parametrize(
    ("flags", "backstop"),
    [
        ("", 23),
        ("--reach 23", 23),
        ("--reach 5000", None),
        ("--reach 50 --backstop 23", 23),
        ("--backstop NONE", None),
    ],
)
def test_a_reach_above_the_default_backstop_turns_it_off(solve, flags, backstop):
    assert settings(solve(flags, demand=TOWNS))["backstop"] == backstop


@pytest.mark.parametrize(
    ("flags", "counts"),
    [
        ("--gamma 0.5", [1, 1]),
        ("--stations 2", [2, 2]),
        ("--gamma 1 --stations 1,none", [1, 3]),
        ("--budget 5e6,9e6 --station-cost 2e6", [2, 4]),
        ("--gamma 0.5 --require b", [2, 2]),
        ("--gamma 0.5 --require a,b", [2, 2]),
        ("--gamma 0.5 --region-floor 0.5", [2, 2]),
    ],
)
def test_flags_change_the_plan(solve, flags, counts):
    plans = solve(f"--capacity 200 --backstop none {flags}", demand=TOWNS).plans
    assert [plan["station_count"] for plan in plans] == counts


def test_a_discount_rate_looks_ahead(solve):
    outcome = solve("--discount-rate 0.05", demand=TOWNS)
    assert settings(outcome)["look_ahead"]
    assert "Looking ahead, discounted new stations" in outcome.out


def test_a_site_goes_to_the_network_that_has_it(solve, solved):
    outcome = solve("--forbid Gyeongbu-01")
    assert (settings(outcome, "expressway")["forbidden"], solved) == (["Gyeongbu-01"], ["expressway"])


def test_a_travel_table_needs_no_coordinates(solve):
    travel = "demand_id,site_id,cost a,s,4000 b,s,5000 b,t,1"
    outcome = solve("--gamma 1 --reach 5000", demand="id,demand_1 a,1 b,2", sites="id s t", travel=travel)
    assert (outcome.plans[0]["stations"], outcome.plans[0]["travel_total"]) == ({"s": 1}, 14_000)


def test_a_plan_file_is_a_starting_point_that_flags_override(solve, tmp_path):
    (tmp_path / "earlier.json").write_text(json.dumps(solve("--stations 5 --reach 7", demand=TOWNS).written))
    again = solve("--gamma 1 --scenario", tmp_path / "earlier.json", demand=TOWNS)
    assert (settings(again)["reach"], again.plans[0]["station_count"]) == (7, 2)
    assert "custom" in solve("--scenario", tmp_path / "earlier.json").refusal


def test_a_scenario_file_brings_its_data(solve, tmp_path):
    result = Result.parse(solve("--stations 3", demand=TOWNS).written)
    saved = VerifiedResult.of(
        load_tables(tmp_path / "demand.csv"), result.scenario, {"custom": result.solution("custom")}
    )
    path = tmp_path / "towns.hrscore"
    path.write_bytes(dump_scenario_file(saved))
    assert Result.parse(solve("--scenario", path).written).plans == result.plans
    path.write_bytes(path.read_bytes()[:-30])
    assert solve("--scenario", path).refusal


def test_settings_alone_are_a_starting_point_too(solve, tmp_path):
    (tmp_path / "fleet.json").write_text('{"fleet": {"2027": {"cars": 1000}}}')
    (plan,) = solve("--network expressway --work 0.05 --scenario", tmp_path / "fleet.json").plans
    assert plan["year"] == 2027
    (tmp_path / "fleet.json").write_text('{"fleat": {}}')
    assert "fleat" in solve("--scenario", tmp_path / "fleet.json").refusal


@pytest.mark.parametrize(
    ("flags", "causes"),
    [
        (
            "--gamma 90 --reach -1 --capacity 1,2,3 --time-limit 0",
            ["gamma", "reach", "2025, 2035", "time_limit"],
        ),
        ("--gamma nan", ["gamma"]),
        ("--gamma most", ["'most' is not a number"]),
        ("--capacity 1.5", ["whole number"]),
        ("--stations 1 --budget 5", ["not both"]),
        ("--time-limit 1 --work 1", ["not allowed with"]),
        ("--network bus", ["bus", "custom"]),
        ("--data somewhere", ["--data or --demand"]),
        ("--sites absent.csv", ["absent.csv"]),
        ("--scenario absent.json", ["absent.json"]),
    ],
)
def test_bad_input_is_refused_with_every_cause(solve, flags, causes):
    refusal = solve(flags, demand=TOWNS).refusal
    assert [cause for cause in causes if cause not in refusal] == []


def test_sites_alone_are_refused(solve):
    assert "--demand" in solve("", sites="id,lat,lon s,36,127").refusal


@pytest.mark.parametrize("name", ["absent/plan.json", ".", "demand.csv", "demand.csv/plan.json"])
def test_an_unusable_output_is_refused_before_solving(solve, solved, tmp_path, name):
    assert str(tmp_path / name) in solve("--out", tmp_path / name, demand=TOWNS).refusal
    assert solved == []
    assert (tmp_path / "demand.csv").read_text().split() == TOWNS.split()


def test_a_full_disk_leaves_the_earlier_file_whole(solve, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "kept.json").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in solve("--no-cache --out", tmp_path / "kept.json", demand=TOWNS).refusal
    assert sorted(path.name for path in tmp_path.iterdir()) == ["demand.csv", "kept.json"]
    assert (tmp_path / "kept.json").read_text() == "earlier"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no /dev/stdout")
def test_a_plan_on_standard_output_is_not_mixed_with_the_summary():
    done = subprocess.run(
        [*HRSCORE, "solve", "--network", "bus", "--out", "/dev/stdout"], capture_output=True
    )
    assert len(json.loads(done.stdout)["plans"]) == 3
    assert b"Vehicles served" in done.stderr


def test_a_folder_that_refuses_files_is_tried_once(solve, solved, tmp_path, monkeypatch):
    """On Windows such a folder passes os.access, and the standard temporary files try it for ever."""
    attempts, usual = [], Path.open

    def refusing(path, mode="r", *arguments, **named):
        if "x" in mode:
            attempts.append(path)
            raise PermissionError(13, "Access is denied")
        return usual(path, mode, *arguments, **named)

    monkeypatch.setattr(Path, "open", refusing)
    assert "Access is denied" in solve("", demand=TOWNS).refusal
    assert ([path.parent for path in attempts], solved) == ([tmp_path], [])


def test_version_and_help(capsys):
    assert (main(["--version"]), capsys.readouterr().out) == (0, f"hrscore {__version__}\n")
    assert (main(["solve", "--help"]), main([])) == (0, 2)


def test_starting_up_loads_no_heavy_library():
    code = "import sys, hrscore.cli; hrscore.cli.main(['--version']); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "hrscore.cli.solve" in loaded
    assert not {"numpy", "pandas", "streamlit"} & loaded
