"""Paths of the command line that only a large problem reaches."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import get_args

import pandas as pd
import pytest

from hrscore.cli import main, travel
from hrscore.core.texts import LANGUAGES
from hrscore.core.travel import Calibrated
from hrscore.inputs.storage.folder import save_folder
from hrscore.models.coverage.formulation import stages
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.models.protocol import Stage
from hrscore.output.report.words import stage_name
from tests.command import Solver, in_this_process
from tests.inputs.korea.invented import LPG, applied

pytestmark = pytest.mark.slow


@pytest.fixture
def solve(tmp_path, capsys):
    return Solver(tmp_path, capsys)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_stage_has_words_of_its_own(language):
    assert len({stage_name(stage, language) for stage in get_args(Stage)}) == len(get_args(Stage))


@pytest.mark.parametrize("command", ["solve", "outage"])
def test_a_searched_plan_stays_close_to_a_file(solve, command):
    solve("--network bus")
    flags = ["--network", "bus", "--gamma", "0.91", "--work", "2", "--stay-close-to", str(solve.out)]
    assert main([command, *flags]) == 0


def test_exact_models_that_cannot_be_built_in_the_time_are_left_to_the_search(solve, monkeypatch):
    monkeypatch.setattr(stages, "station_number_model", lambda _: pytest.fail("The model was built."))
    outcome = solve("--network general --exact --time-limit 3")
    assert "The usual search is used instead" in outcome.err
    assert len(outcome.plans) == 3


def test_a_travel_table_too_large_to_read_back_is_refused_before_it_is_made(tmp_path, monkeypatch, capsys):
    found, within = [], Calibrated.within
    monkeypatch.setattr(Calibrated, "within", lambda *asked: found.append(within(*asked)) or found[-1])
    out = tmp_path / "travel.csv"
    assert main(["travel", "--travel-model", "calibrated", "--within", "600", "--out", str(out)]) == 2
    assert "2,500,000 rows" in capsys.readouterr().err and not out.exists()
    assert sum(len(pairs.cost) for pairs in found) <= 2_500_000 + travel._PAIRS_AT_A_TIME


@pytest.mark.skipif(not Path("/dev/full").exists() or sys.platform == "win32", reason="There is no /dev/full")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_standard_output_is_exit_status_2(monkeypatch, unbuffered):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "hrscore", "solve", "--network", "expressway"]
        ended = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ended.returncode, ended.stderr) == (
        2,
        "hrscore: The output cannot be written: No space left on device.\n",
    )


@pytest.fixture
def on_gap_centres(tmp_path, monkeypatch):
    """Runs a study on a list of two sites, with the centres of the areas that those leave too far away."""
    save_folder(applied(LPG)[0], tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    in_this_process(monkeypatch)

    def run(command):
        flags = "--data data --network general --candidates gaps --fleet 2030=20000 --gamma 0.5"
        assert main(f"{command} {flags}".split()) == 0
        return pd.read_csv("table.csv")

    return run


def test_the_current_plan_is_scored_in_futures_that_would_not_allow_its_sites(on_gap_centres):
    table = on_gap_centres("ensemble --futures 4 --speed-spread 0.9 --futures-out table.csv")
    assert table["speed_factor"].max() > 1.2
    assert set(table["status"]) == {"solved"} and table["current_served"].notna().all()


def test_a_sweep_shares_no_plan_between_backstops_that_allow_different_sites(on_gap_centres, monkeypatch):
    def wasteful_where_loose(problem, hints):
        everywhere = replace(problem, min_stations=problem.max_stations.clip(0, 1))
        return first_solution(everywhere if problem.backstop == 30 else problem)

    in_this_process(monkeypatch, wasteful_where_loose)
    table = on_gap_centres("sweep --vary backstop=23,30 --out table.csv")
    assert table["stations"].is_monotonic_increasing and table["plan_from"].tolist() == [0, 1]
