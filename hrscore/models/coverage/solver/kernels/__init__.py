"""The compiled inner loops. Its modules import numba; the package itself does not."""

import atexit
import hashlib
import shutil
import sys
import tempfile
import uuid
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from hrscore.core.system.files import check_writable
from hrscore.core.system.paths import kernels_cache


@cache
def folder() -> Path | None:
    """Where compiled kernels are kept, or None where nothing can be written.

    Numba notices a change only in a kernel's own file, so the folder is named after all of them.
    """
    digest = hashlib.sha256(f"{sys.version} {version('numba')}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(f"{source} {source.stat().st_mtime_ns}".encode())
    name = digest.hexdigest()[:16]
    with suppress(OSError):
        return _writable(kernels_cache() / name)
    with suppress(OSError):
        # Numba unpickles what it finds, so the fallback is a fresh private folder.
        private = Path(tempfile.gettempdir(), f"hrscore-kernels-{uuid.uuid4().hex}")
        private.mkdir(0o700)
        atexit.register(shutil.rmtree, private, ignore_errors=True)
        return _writable(private / name)
    return None


def _writable(place: Path) -> Path:
    place.mkdir(parents=True, exist_ok=True)
    check_writable(place)
    return place


#: Every compiled function that is kept on disk.
on_disk: list[Any] = []


def forget_disk() -> None:
    """Stop reading and writing compiled kernels for the rest of this process."""
    for function in on_disk:
        function._cache.disable()
