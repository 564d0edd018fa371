"""Running the command line in the test's own process."""

import json
from contextlib import nullcontext
from dataclasses import dataclass

from hrscore.cli import main, studies
from hrscore.models.coverage.solver import engine
from hrscore.models.coverage.solver.engine import first_solution
from tests.analysis.studies.towns import Shuffled


@dataclass
class Outcome:
    status: int
    out: str
    err: str
    #: The content of --out, if it was written.
    written: dict | None

    @property
    def plans(self):
        assert self.status == 0, self.err
        return self.written["plans"]

    @property
    def refusal(self):
        assert (self.status, self.written) == (2, None)
        return self.err

    def row(self, label):
        """The cells of a row of the summary."""
        (line,) = (line for line in self.out.splitlines() if line.strip().startswith(f"{label}  "))
        return [cell.strip() for cell in line.strip().removeprefix(label).split("  ") if cell]


class Solver:
    """``hrscore solve``, or another command that writes JSON, with flags as one text.

    Tables are rows between spaces.
    """

    def __init__(self, folder, capsys, command="solve"):
        self.command = command
        self.folder, self.capsys, self.out = folder, capsys, folder / "plan.json"

    def __call__(self, flags, *paths, **tables):
        self.out.unlink(missing_ok=True)
        arguments = [self.command, "--out", str(self.out), *flags.split(), *map(str, paths)]
        for name, rows in tables.items():
            path = self.folder / f"{name}.csv"
            path.write_text(rows.replace(" ", "\n") + "\n", encoding="utf-8")
            arguments += [f"--{name}", str(path)]
        status = main(arguments)
        written = json.loads(self.out.read_bytes()) if self.out.exists() else None
        return Outcome(status, *self.capsys.readouterr(), written)


def in_this_process(monkeypatch, solve=first_solution):
    """Have the studies solve their cases here, whichever processes or cluster they ask for."""
    monkeypatch.setattr(studies, "open_executor", lambda arguments: nullcontext(Shuffled(solve=solve)))


def spy_on_solver(monkeypatch):
    """The networks that reach the solver, which is given little work."""
    networks, solve_networks = [], engine.solve_networks

    def spy(problems, options, **rest):
        networks.extend(problem.network for problem in problems)
        return solve_networks(problems, options.replace(work=0.05, exact=False), **rest)

    monkeypatch.setattr(engine, "solve_networks", spy)
    return networks
