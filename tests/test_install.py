"""The product as a user installs it: in a clean environment, outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import tomllib

import pytest
from uv import find_uv_bin

from benchmarks.server import running_app
from benchmarks.visitor import visit
from hrscore.core.system.paths import HOME

pytestmark = pytest.mark.slow


def call(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a commit of its own, so that uncommitted changes are tested too."""
    folder = tmp_path_factory.mktemp("repository")
    for name in call("git", "ls-files", "-z", "-co", "--exclude-standard", folder=HOME).split("\0"):
        if (HOME / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(HOME / name, folder / name)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    call("git", "init", folder=folder)
    call("git", "add", ".", folder=folder)
    call("git", *author, "commit", "--no-verify", "-m", "The working tree", folder=folder)
    return folder


@pytest.fixture(params=["wheel", "git"])
def hrscore(request, repository, tmp_path, monkeypatch):
    """The installed command."""
    monkeypatch.delenv("PYTHONPATH", raising=False)
    if "PIP_INDEX_URL" in os.environ:
        monkeypatch.setenv("UV_DEFAULT_INDEX", os.environ["PIP_INDEX_URL"])
    uv, source = find_uv_bin(), f"git+{repository.as_uri()}"
    if request.param == "wheel":
        call(uv, "build", "--python", sys.executable, "--out-dir", tmp_path, folder=repository)
        (source,) = tmp_path.glob("*.whl")
    call(uv, "venv", "--python", sys.executable, "clean", folder=tmp_path)
    call(uv, "pip", "install", "--python", "clean", source, folder=tmp_path)
    yield tmp_path / "clean" / "bin" / "hrscore"
    shutil.rmtree(tmp_path / "clean")


def test_solve_and_app_work_with_data_pages_and_theme(hrscore, tmp_path):
    summary = call(hrscore, "solve", "--out", "plan.json", folder=tmp_path)
    assert len(json.loads((tmp_path / "plan.json").read_bytes())["plans"]) == 9
    assert summary.count("Reused from a preset") == 3
    (atlas,) = tmp_path.glob("clean/**/hrscore/_home/data/atlas")
    assert {path.name for path in atlas.iterdir()} == {path.name for path in (HOME / "data/atlas").iterdir()}
    (tmp_path / "towns.csv").write_text("id,lat,lon,demand_2022\na,36,127,600\nb,37,127,400\n")
    call(hrscore, "solve", "--demand", "towns.csv", "--exact", "--out", "own.json", folder=tmp_path)
    assert json.loads((tmp_path / "own.json").read_bytes())["plans"][0]["stations"] == {"a": 2, "b": 1}

    theme = tomllib.loads((HOME / ".streamlit" / "config.toml").read_text(encoding="utf-8"))["theme"]
    with running_app(command=[hrscore]) as server, visit(server, page="costs") as visitor:
        assert visitor.primary_colour == theme["primaryColor"]
        titles = set()
        for page in (pages := sorted((HOME / "pages").glob("[a-z]*.py"))):
            visitor.open(page.stem)
            titles.add(visitor.elements("heading")[0].heading.body)
        assert (len(titles), visitor.errors) == (len(pages), [])
        visitor.open()
        assert visitor.load_maps() > 1_000_000
        before = visitor.station_counts()
        visitor.slide("general-gamma", 60)
        visitor.wait_until(lambda: visitor.station_counts() < before and "60%" in visitor.text("hrs-caption"))
