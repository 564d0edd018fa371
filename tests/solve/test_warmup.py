import os
import shutil
import subprocess
import sys

from hrscore.solve import kernels, warmup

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
