"""The last release, from the git history, to run beside this checkout on the same packages."""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

RELEASE = "69762a5"
CHECKOUT = Path(__file__).parents[1]


@contextmanager
def unpacked_release() -> Iterator[str]:
    """Its folder. Its kernels are compiled beforehand, as ours are."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=CHECKOUT, check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        subprocess.run([sys.executable, "-m", "hrscore.solve.warmup"], cwd=folder, check=True)
        yield folder
