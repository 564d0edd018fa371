import signal
import subprocess
import sys

import pytest

from hrscore.models import highs
from hrscore.runs.disk import TextCache
from tests.command import Solver

#: Presses Ctrl-C as soon as it reads a line. Windows cannot send that signal to one process.
PRESSING = """
import signal, sys, threading
from hrscore.cli import main
from hrscore.core.system.processes import take_standard_input
signal.signal(signal.SIGINT, signal.default_int_handler)
keyboard = take_standard_input()
threading.Thread(target=lambda: keyboard.read(1) and signal.raise_signal(signal.SIGINT), daemon=True).start()
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.slow
def test_ctrl_c_ends_a_solve_cleanly_and_keeps_nothing(tmp_path):
    flags = ["solve", "--network", "general", "--gamma", "0.93", "--out", tmp_path / "plan.json"]
    pipes = dict.fromkeys(("stdin", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", PRESSING, *flags], **pipes) as process:
        assert process.stderr.read(1) == b"\r"  # The bar has appeared.
        said = process.communicate(b"\n")[1].decode(errors="replace")
    assert (process.returncode, "Traceback" in said) == (130, False)
    assert not (tmp_path / "plan.json").exists()


def test_ctrl_c_inside_highs_writes_and_caches_nothing(tmp_path, capsys, monkeypatch, ctrl_c_works):
    presses, cached = [], []

    class Interrupted(highs.Highs):
        def solve(self, *arguments, **named):
            self._solver_model.cbMipInterrupt.subscribe(press)
            return super().solve(*arguments, **named)

    def press(event):
        presses.append(event)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(highs, "Highs", Interrupted)
    monkeypatch.setattr(TextCache, "set", lambda cache, key, text: cached.append(key))
    outcome = Solver(tmp_path, capsys)("--network expressway --exact --time-limit 600")
    assert (outcome.status, outcome.written, cached) == (130, None, [])
    assert 0 < len(presses) < 5
