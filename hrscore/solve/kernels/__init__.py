"""The compiled inner loops. Importing a module of this package imports numba; importing the package does not."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from hrscore.paths import kernels_cache


@cache
def folder() -> Path | None:
    """Where compiled kernels are kept, or None where nothing can be written.

    Numba notices a change only in a kernel's own file, so the folder is named after all of them.
    """
    digest = hashlib.sha256(f"{sys.version} {version('numba')}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(f"{source} {source.stat().st_mtime_ns}".encode())
    try:
        place = kernels_cache() / digest.hexdigest()[:16]
        place.mkdir(parents=True, exist_ok=True)
        if os.access(place, os.W_OK):
            return place
    except OSError:
        pass
    try:
        # Numba unpickles its cache, so the fallback must be a fresh private folder.
        return Path(tempfile.mkdtemp(prefix="hrscore-kernels-"))
    except OSError:
        return None
