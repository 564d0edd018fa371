"""The examples in the docs run. A fence after "With `name`:" is the content of that file."""

import re
import shlex
from pathlib import Path

import pytest

from hrscore.cli import app, main
from hrscore.core.system.paths import HOME
from tests.command import in_this_process, spy_on_solver
from tests.doc_files import FILES

pytestmark = pytest.mark.slow

FENCE = re.compile(r"(?:With\s`(?P<file>[^`]+)`:\n\n)?^```(?P<kind>\w+)\n(?P<text>.*?)^```", re.M | re.S)
PAGES = {
    path.name: path.read_text(encoding="utf-8") for path in (HOME / "README.md", *HOME.glob("docs/*.md"))
}


OWN_PAGES = {"gaps": "corridors.md"}


def commands(fence):
    """The arguments of each hrscore command. Lines that install or start other programs are not run."""
    lines = fence["text"].replace("\\\n", " ").splitlines() if fence["kind"] in ("sh", "console") else []
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("hrscore ")]


def is_example(fence):
    return bool(commands(fence)) or (fence["kind"] == "python" and "r5py" not in fence["text"])


WITH_EXAMPLES = sorted(name for name, text in PAGES.items() if any(map(is_example, FENCE.finditer(text))))


def test_no_command_in_a_fence_is_overlooked():
    for name, text in PAGES.items():
        found = sum(len(commands(fence)) for fence in FENCE.finditer(text))
        assert found == len(re.findall(r"(?m)^\s*hrscore \w+( -| \S+\.\w+|$)", text)), name


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        app, "run", lambda arguments: None
    )  # It never returns; tests/cli/test_app.py runs it.
    spy_on_solver(monkeypatch)
    in_this_process(monkeypatch)
    if name in FILES:
        FILES[name](tmp_path, monkeypatch)
    variables = {}
    for fence in FENCE.finditer(PAGES[name]):
        if fence["file"]:
            Path(fence["file"]).write_text(fence["text"], encoding="utf-8")
        elif fence["kind"] == "python" and is_example(fence):
            exec(fence["text"], variables)
        for arguments in commands(fence):
            assert main(arguments) == 0, arguments
            assert "--out" not in arguments or Path(arguments[arguments.index("--out") + 1]).exists()


@pytest.mark.parametrize("command", ["solve", "app", "costs", "invest", "gaps", "corridors"])
def test_every_flag_is_documented(command, capsys):
    main([command, "--help"])
    flags = set(re.findall(r"--[a-z-]+\w", capsys.readouterr().out.split("\n\n")[0]))
    assert flags and flags <= set(
        re.findall(r"--[a-z-]+", PAGES["cli.md"] + PAGES.get(OWN_PAGES.get(command, f"{command}.md"), ""))
    )
