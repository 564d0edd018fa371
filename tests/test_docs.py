"""The examples in the docs run. A fence after "With `name`:" is the content of that file."""

import re
import shlex
from pathlib import Path

import pytest

from hrscore.cli import app, main
from hrscore.system.paths import HOME
from tests.command import spy_on_solver

pytestmark = pytest.mark.slow

FENCE = re.compile(r"(?:With\s`(?P<file>[^`]+)`:\n\n)?^```(?P<kind>\w+)\n(?P<text>.*?)^```", re.M | re.S)


def page(name):
    return (HOME / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["api.md", "cli.md", "costs.md"])
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        app, "run", lambda arguments: None
    )  # It never returns; tests/cli/test_app.py runs it.
    solved, variables = spy_on_solver(monkeypatch), {}
    for fence in FENCE.finditer(page(name)):
        if fence["file"]:
            Path(fence["file"]).write_text(fence["text"], encoding="utf-8")
        elif fence["kind"] == "python":
            exec(fence["text"], variables)
        else:
            for line in fence["text"].splitlines():
                program, *arguments = shlex.split(line)
                assert (program, main(arguments)) == ("hrscore", 0), line
    assert solved or name == "costs.md"  # Its plan ships solved.


@pytest.mark.parametrize("command", ["solve", "app", "costs"])
def test_every_flag_is_documented(command, capsys):
    main([command, "--help"])
    flags = set(re.findall(r"--[a-z-]+\w", capsys.readouterr().out.split("\n\n")[0]))
    assert flags and flags <= set(
        re.findall(r"--[a-z-]+", page("cli.md") + page("costs.md") * (command == "costs"))
    )
