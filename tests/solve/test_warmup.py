import os
import shutil
import subprocess
import sys

from hrscore.solve import kernels, warmup

SOLVE = "from tests.problems import *; print(solved(towns(points=700, years=1), work=0.6).plans[0].served)"


def test_damaged_kernels_on_disk_are_compiled_afresh(tmp_path):
    warmup.wait(lambda: False)
    copy = shutil.copytree(kernels.folder(), tmp_path / kernels.folder().name)
    (copy / "compiled").touch()
    damaged = list(copy.rglob("dominance.*.nbc"))
    assert damaged
    damaged[0].write_bytes(b"not machine code")

    def served(**environment):
        return subprocess.check_output([sys.executable, "-c", SOLVE], env=os.environ | environment)

    assert served(HRSCORE_KERNELS=str(tmp_path)) == served()
    assert not (copy / "compiled").exists()
