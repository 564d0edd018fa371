"""The product's main job from a cold start, as make test-windows runs it."""

import json
import subprocess
import sys

import pytest

from benchmarks.server import HRSCORE, running_app
from benchmarks.visitor import visit
from hrscore.models.coverage.solver.precompile.compiler import COMPILER

pytestmark = pytest.mark.skipif(
    sys.platform != "win32", reason="make test-windows runs this on Windows Python"
)

#: The first plan for a share of 95% has more, so only a search gets down to this.
SEARCHED = 205
#: A compiler that hung would be given up after this, and the solve would pass all the same.
WITHOUT_A_HANG = """
from hrscore.models.coverage.solver.precompile.compiler import COMPILER
COMPILER.start()
raise SystemExit(COMPILER.child.wait())
"""


def test_the_compiler_runs_to_its_end_and_a_national_solve_searches(tmp_path, monkeypatch):
    monkeypatch.setenv("HRSCORE_KERNELS", str(tmp_path / "커널"))
    subprocess.run([sys.executable, "-c", WITHOUT_A_HANG], check=True, timeout=2 * COMPILER.deadline_s)
    assert list(tmp_path.glob("커널/*/compiled"))
    out = tmp_path / "계획.json"
    flags = ["--network", "general", "--gamma", "0.95", "--work", "3", "--out", out]
    subprocess.run([*HRSCORE, "solve", *flags], check=True, timeout=300)
    assert json.loads(out.read_bytes())["plans"][0]["station_count"] <= SEARCHED


def test_a_slider_move_in_the_app_ends_with_a_searched_plan(tmp_path):
    with running_app(HRSCORE_KERNELS=str(tmp_path)) as server, visit(server) as visitor:
        visitor.slide("general-gamma", 95)
        visitor.wait_until(lambda: "95%" in visitor.text("hrs-caption") and visitor.is_settled())
        assert (visitor.station_counts()[0] <= SEARCHED, visitor.errors) == (True, [])
