"""The only way to GDAL, guarded so that a file cannot make it open another file or an address.

GDAL picks a driver by a file's content, not its name, and drivers such as VRT open whatever the file names.
Dropping them affects the whole process, so this is used only by the child scripts in ``reading/formats``.
Like ``shapes``, it is apart from ``reading``, which those scripts do not load.
"""

import json
import os
import re
import sqlite3
import sys
import warnings
from collections.abc import Callable
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any

DRIVERS = {"ESRI Shapefile", "GPKG"}
#: This encoding passes each byte of a .dbf file on as one character, whatever its real encoding.
AS_BYTES = "ISO-8859-1"
_SETTINGS = {
    "OGR_GPKG_NUM_THREADS": "1",
    # Neither driver follows links. If one did, no address would be allowed.
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "PROJ_NETWORK": "OFF",
}
#: How PROJ strings, well-known text and PROJJSON refer to a file of definitions or of datum shifts.
_FILE_KEYWORD = re.compile(r"init\s*=|grids|file|model\s*=", re.IGNORECASE)
#: A slash or a backslash, but for that in a name such as "WGS 84 / UTM zone 52N".
_PATH_MARK = re.compile(r"\\|(?<! )/|/(?! )")


def names_a_path(crs: str) -> bool:
    """Whether a coordinate system's definition leads PROJ to a file outside its own data, or an address."""
    keyword = _FILE_KEYWORD.search(crs)
    return bool(keyword and _PATH_MARK.search(crs, keyword.end()))


@cache
def gdal() -> Any:
    """The module pyogrio, with the drivers for shapefiles and GeoPackages and no others."""
    os.environ.update(_SETTINGS)
    # pyogrio loads these if it can, which would double the memory.
    unused: dict[str, Any] = dict.fromkeys(("geopandas", "pandas", "pyproj"))
    sys.modules.update(unused)
    import pyogrio

    # pyogrio cannot name the driver to read with, but GDAL drops those in GDAL_SKIP when it registers.
    pyogrio.set_gdal_config_options({"GDAL_SKIP": ",".join(pyogrio.list_drivers().keys() - DRIVERS)})
    pyogrio.core._register_drivers()
    if pyogrio.list_drivers().keys() != DRIVERS:
        raise RuntimeError("GDAL's other drivers are still there")
    return pyogrio


def batch_size(file: str, features: int, most_bytes: int, most_features: int) -> int:
    """How many of a file's ``features`` to read at a time, if each is of the average size. At least one."""
    return min(max(most_bytes * features // Path(file).stat().st_size, 1), most_features)


def serve(answer: Callable[..., dict[str, Any]]) -> None:
    """Be a child script: read a request as JSON from standard input, and print the answer as JSON.

    The request has a ``folder``, the ``files`` in it, and any further arguments of ``answer``. If a file's
    coordinate system names a path, GDAL opens nothing, and the answer is ``{"reaches_outside": true}``.
    """
    asked = json.loads(sys.stdin.buffer.read())
    warnings.simplefilter("ignore")  # GDAL's remarks on what it has read all the same.
    gdal()
    # pyogrio would take a "!" in the folder's name for the way into an archive.
    os.chdir(asked.pop("folder"))
    outside = any(names_a_path(crs) for file in asked["files"] for crs in _stated_systems(Path(file)))
    print(json.dumps({"reaches_outside": True} if outside else answer(**asked)))


def _stated_systems(file: Path) -> list[str]:
    if file.suffix != ".gpkg":
        prj = file.with_suffix(".prj")
        return [prj.read_text("latin-1")] if prj.exists() else []
    with closing(sqlite3.connect(file)) as database:
        database.text_factory = bytes
        rows = database.execute("SELECT * FROM gpkg_spatial_ref_sys")
        wanted = [at for at, (name, *_) in enumerate(rows.description) if "definition" in name.lower()]
        return [row[at].decode("latin-1") for row in rows for at in wanted if isinstance(row[at], bytes)]
