"""Where the app, its bundled data and its caches live, in a checkout or in an installed wheel."""

import os
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).resolve().parents[2]

#: The folder that holds app.py, pages/, data/ and .streamlit/.
HOME = _PACKAGE / "_home" if (_PACKAGE / "_home").is_dir() else _PACKAGE.parent
BUNDLED_DATA = HOME / "data"


def child_search_path() -> str:
    """A child's PYTHONPATH. A checkout need not be installed, and a site directory must not come first."""
    checkout = str(HOME) if _PACKAGE.parent == HOME else None
    return os.pathsep.join(filter(None, [checkout, os.environ.get("PYTHONPATH")]))


def results_cache() -> Path:
    """The folder of cached plans."""
    return Path(os.environ.get("HRSCORE_CACHE") or user_cache_path("hrscore") / "results")


def kernels_cache() -> Path:
    """The folder of compiled search kernels."""
    return Path(os.environ.get("HRSCORE_KERNELS") or user_cache_path("hrscore") / "kernels")
