import os
import shutil
import subprocess
import sys
import threading

import pytest

from hrscore.solve import kernels, rehearsal, warmup
from tests.waiting import until

pytestmark = pytest.mark.slow

LOAD = """
from hrscore.solve import warmup
warmup.wait(lambda: False)
from hrscore.solve.kernels.travel import shorten
print(len(shorten.signatures), warmup.is_compiled())
"""


def test_damaged_kernels_on_disk_are_thrown_away_and_compiled_afresh(tmp_path):
    warmup.wait(lambda: False)
    copy = shutil.copytree(kernels.folder(), tmp_path / kernels.folder().name)
    (copy / "compiled").touch()
    (damaged,) = copy.rglob("travel.shorten*.nbc")
    damaged.write_bytes(b"not machine code")
    environment = os.environ | {"HRSCORE_KERNELS": str(tmp_path)}
    assert subprocess.check_output([sys.executable, "-c", LOAD], env=environment, text=True) == "1 True\n"
    assert not damaged.exists()


ASLEEP, SPINNING = "import time; time.sleep(600)", "while True: pass"


@pytest.mark.parametrize(("code", "limit"), [(ASLEEP, "IDLE_S"), (SPINNING, "DEADLINE_S"), (None, "IDLE_S")])
def test_a_compiler_that_hangs_or_cannot_start_is_done_without(tmp_path, monkeypatch, code, limit):
    compiled_here = []
    monkeypatch.setattr(
        warmup, "CHILD_COMMAND", (sys.executable, "-c", code) if code else ("no-such-python",)
    )
    monkeypatch.setattr(warmup, limit, 0.5)
    monkeypatch.setattr(warmup, "_child", None)
    monkeypatch.setattr(warmup, "_loaded", threading.Event())
    monkeypatch.setattr(warmup, "_marker", lambda: tmp_path / "compiled")
    monkeypatch.setattr(rehearsal, "rehearse", lambda: compiled_here.append(True))
    warmup.wait(lambda: False)
    assert compiled_here and (tmp_path / "compiled").exists()
    assert code is None or until(lambda: warmup._child.returncode is not None)
