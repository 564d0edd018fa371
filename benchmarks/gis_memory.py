"""The memory that reading a GIS file takes, on Linux: ``python -m benchmarks.gis_memory``."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.gis_files import geopackage, grid, shapefile
from hrscore.core.system.files import zipped
from hrscore.inputs.reading.limits import MAX_PLACES, MEGABYTE

#: Stands for the server, which has the reader and pandas loaded already. It prints its memory at each step.
_READER = """
import pathlib, sys, pandas, psutil
from hrscore.inputs.reading.reader import read_sheets
content = pathlib.Path(sys.argv[1]).read_bytes()
print(psutil.Process().memory_info().rss)
import pyproj, shapely
print(psutil.Process().memory_info().rss)
sheets = read_sheets("layer", content)
print(psutil.Process().memory_info().rss)
"""

FILES: dict[str, Callable[[], bytes]] = {
    "Seoul": lambda: Path(
        os.environ["HRSCORE_SHARED"], "samples/seoul-population-grid-2021.zip"
    ).read_bytes(),
    "100,000 squares, shapefile": lambda: zipped(shapefile(grid(MAX_PLACES))),
    "100,000 polygons of 40 vertices, GeoPackage": lambda: geopackage(cells=grid(MAX_PLACES, 40)),
    "250 polygons of 20,000 vertices, shapefile": lambda: zipped(shapefile(grid(250, 20_000))),
    "One polygon of 2,000,000 vertices, GeoPackage": lambda: geopackage(cells=grid(1, 2_000_000)),
}


def measure(path: Path) -> dict[str, int]:
    peak_bytes = 0
    with subprocess.Popen([sys.executable, "-c", _READER, str(path)], stdout=subprocess.PIPE) as reader:
        while reader.poll() is None:
            with suppress(psutil.Error, OSError):
                peak_bytes = max([peak_bytes, *map(_gdal_peak_bytes, psutil.Process(reader.pid).children())])
            time.sleep(0.005)
        before, imported, after = map(int, reader.communicate()[0].split())
    sizes = {
        "file_mb": path.stat().st_size,
        "child_peak_mb": peak_bytes,
        "imports_mb": imported - before,
        "kept_mb": after - before,
    }
    return {name: round(size / MEGABYTE) for name, size in sizes.items()}


def _gdal_peak_bytes(process: psutil.Process) -> int:
    """Until a child has started its own program, it shows its parent's memory."""
    if "gis_child" not in " ".join(process.cmdline()):
        return 0
    peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
    return 1024 * int(peak[1]) if peak else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name, content in FILES.items():
            Path(folder, "layer").write_bytes(content())
            print(f"{name}: {json.dumps(measure(Path(folder, 'layer')))}", flush=True)
