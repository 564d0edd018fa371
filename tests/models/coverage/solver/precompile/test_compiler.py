import os
import shutil
import subprocess
import sys
import threading

import pytest

from hrscore.models.coverage.solver import kernels
from hrscore.models.coverage.solver.precompile.compiler import COMPILER, Compiler
from tests.waiting import until

pytestmark = pytest.mark.slow

LOAD = """
from hrscore.models.coverage.solver.precompile.compiler import COMPILER
COMPILER.wait()
from hrscore.models.coverage.solver.kernels.travel import anneal_travel
print(len(anneal_travel.signatures), COMPILER.is_done())
"""


def test_damaged_kernels_on_disk_are_thrown_away_and_compiled_afresh(tmp_path):
    COMPILER.wait()
    copy = shutil.copytree(kernels.folder(), tmp_path / kernels.folder().name)
    (copy / "compiled").touch()
    (damaged,) = copy.rglob("travel.anneal_travel*.nbc")
    damaged.write_bytes(b"not machine code")
    environment = os.environ | {"HRSCORE_KERNELS": str(tmp_path)}
    assert subprocess.check_output([sys.executable, "-c", LOAD], env=environment, text=True) == "1 True\n"
    assert not damaged.exists()


ASLEEP, SPINNING = "import time; time.sleep(600)", "while True: pass"


@pytest.mark.parametrize(("code", "limit"), [(ASLEEP, "idle_s"), (SPINNING, "deadline_s"), (None, "idle_s")])
def test_a_compiler_that_hangs_or_cannot_start_is_done_without(tmp_path, code, limit):
    loaded = threading.Event()
    command = (sys.executable, "-c", code) if code else ("no-such-python",)
    compiler = Compiler(command, folder=lambda: tmp_path, load=loaded.set, **{limit: 0.5})
    compiler.wait()
    assert loaded.is_set() and (tmp_path / "compiled").exists()
    assert code is None or until(lambda: compiler.child.returncode is not None)
