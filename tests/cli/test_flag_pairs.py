"""Every pair of options meets in some command, on a problem that is large enough to be searched."""

import random
from itertools import combinations, product

import pandas as pd
import pytest

from hrscore.cli import main
from hrscore.models.coverage.solver.engine import solve_networks
from hrscore.models.coverage.solver.params import DEFAULT_PARAMS
from hrscore.scenario import SolverOptions
from tests.command import in_this_process
from tests.problems import towns

pytestmark = pytest.mark.slow

PROBLEM, WORK = towns(), 0.7
#: Each row's flags exclude one another.
CHOICES = [
    ["solve", "outage", "sweep --vary reach=14,16", "ensemble --futures 1"],
    ["--gamma 0.93", "--stations 30,60", "--stations none,62", "--add 20,40", "--budget 6e7,none"],
    ["", "--priority vehicles"],
    ["", "--region-floor 0.8"],
    ["", "--look-ahead", "--discount-rate 0.05"],
    ["", "--stay-close-to before.json", "--stay-close-to before.json --allowance 0"],
    ["", "--require p1 --forbid p2"],
    ["", "--backstop none"],
    ["", "--travel-model calibrated --calibration 1,1,0.9"],
    ["", "--exact"],
    ["", "--seed 1"],
]


def pairs_of(command):
    return set(combinations(enumerate(command), 2))


def covering_commands():
    """A few commands that hold every pair between them: each is the best of some seeded draws."""
    rows = [[(row, flags) for flags in choice] for row, choice in enumerate(CHOICES)]
    missing = {pair for one, other in combinations(rows, 2) for pair in product(one, other)}
    draw = random.Random(0).choice
    while missing:
        drawn = ([draw(choice) for choice in CHOICES] for _ in range(200))
        best = max(drawn, key=lambda command: len(pairs_of(command) & missing))
        missing -= pairs_of(best)
        yield " ".join(filter(None, best))


def run(command):
    return main(f"{command} --demand towns.csv --capacity 300,600 --work {WORK}".split())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """With the towns, and a plan to stay close to."""
    folder, points = tmp_path_factory.mktemp("towns"), PROBLEM.points
    vehicles = {f"demand_{year}": row for year, row in zip(PROBLEM.years, PROBLEM.demand, strict=True)}
    table = {"id": points.ids, "lat": points.lat, "lon": points.lon, "region": points.regions, **vehicles}
    pd.DataFrame(table).to_csv(folder / "towns.csv", index=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        assert run("solve --no-cache --out before.json") == 0
    return folder


def test_the_problem_is_too_large_for_highs():
    assert DEFAULT_PARAMS.method.is_large(len(PROBLEM.pairs_within(PROBLEM.reach).point))


@pytest.mark.parametrize("command", list(covering_commands()))
def test_the_command_gives_a_result(command, folder, tmp_path, monkeypatch, capsys):
    def search(problem, hints):
        options = SolverOptions(work=WORK, exact="--exact" in command)
        return solve_networks([problem], options, hints=hints)[problem.network]

    monkeypatch.chdir(folder)
    in_this_process(monkeypatch, search)
    assert run(f"{command} --out {tmp_path / 'result'}") == 0, capsys.readouterr().err
    assert (tmp_path / "result").stat().st_size
