"""Files just past each stated limit: how soon ``hrscore solve`` refuses them under a cap on memory."""

import io
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from math import isqrt
from pathlib import Path

import xlsxwriter

from benchmarks.gis_files import Layer, geopackage, grid, shapefile
from hrscore.core.system.files import zipped
from hrscore.core.travel import MAX_PAIRS
from hrscore.inputs.reading import limits
from hrscore.scenario import MAX_YEARS

MEMORY_CAP_BYTES = 1_000_000_000
_HEADER = b"id,lat,lon,demand_2030\n"
#: The cap is on address space, which is stricter than one on resident memory.
_CAPPED_SOLVE = f"""
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({MEMORY_CAP_BYTES}, {MEMORY_CAP_BYTES}))
from hrscore.cli import main
sys.exit(main(["solve", "--no-cache", *sys.argv[1:]]))
"""


@dataclass(frozen=True)
class Case:
    content: Callable[[], bytes]
    #: What the refusal must say.
    words: str
    #: If there is one, the content is the travel table that goes with this demand table.
    demand: Callable[[], bytes] | None = None


def _points(count: int) -> bytes:
    """All within a kilometre of each other."""
    return _HEADER + b"".join(b"%d,37.%08d,127,1\n" % (point, point) for point in range(count))


def _years(count: int) -> bytes:
    years = ",".join(f"demand_{2000 + year}" for year in range(count))
    return f"id,lat,lon,{years}\na,37,127{',1' * count}\n".encode()


def _workbook(last_row: int, last_column: int) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, _HEADER.decode().strip().split(","))
        sheet.write(last_row, last_column, "stray")
    return content.getvalue()


def _inflating(zip_file: bytes, name: str) -> bytes:
    content = io.BytesIO(zip_file)
    archive = zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open(name, "w") as member:
        for _ in range(limits.MAX_UNPACKED_BYTES // limits.MEGABYTE + 1):
            member.write(b" " * limits.MEGABYTE)
    return content.getvalue()


def _dbf(rows: int, columns: int) -> bytes:
    """One blank row, repeated: GDAL would take far longer to write them all."""
    table = shapefile(Layer({f"c{column}": [True] for column in range(columns)}))["places.dbf"]
    header_bytes = int.from_bytes(table[8:10], "little")
    return table[:4] + rows.to_bytes(4, "little") + table[8:header_bytes] + b" " * (1 + columns) * rows


def _matrix(size: int) -> bytes:
    return b'{"durations":[%s]}' % b",".join([b"[%s]" % b",".join([b"7.5"] * size)] * size)


def _wide_matrix(size: int) -> bytes:
    header = b"".join(b",%d" % site for site in range(size))
    return header + b"".join(b"\n%d" % point + b",7.5" * size for point in range(size))


_WIDEST = isqrt(limits.MAX_ROWS) + 1
CASES = {
    "file size": Case(lambda: _HEADER + b" " * limits.MAX_FILE_BYTES, "larger than the limit"),
    "GeoJSON size": Case(
        lambda: b'{"features":[' + b"{}," * (limits.MAX_MARKUP_BYTES // 3), "larger than the limit"
    ),
    "unpacked workbook": Case(
        lambda: _inflating(_workbook(1, 1), "xl/worksheets/sheet2.xml"), "unpacks to more"
    ),
    "stray cell in a workbook": Case(lambda: _workbook(1_048_575, 16_383), "too many cells"),
    "rows": Case(lambda: _HEADER + b"a,37,127,1\n" * limits.MAX_ROWS, f"{limits.MAX_ROWS:,} rows"),
    "columns": Case(lambda: b"ab," * (limits.MAX_CELLS - 2) + b"\n", f"{limits.MAX_COLUMNS:,} columns"),
    "cells": Case(
        lambda: (b"1," * 999 + b"1\n") * (limits.MAX_CELLS // 1000 + 1), f"{limits.MAX_CELLS:,} cells"
    ),
    "places": Case(lambda: _points(limits.MAX_PLACES + 1), f"{limits.MAX_PLACES:,} rows of places"),
    "places, 90 MB in CP949": Case(
        lambda: _HEADER + ("서울" * 6 + ",37.5,127.0,1\n").encode("cp949") * 2_400_000, "rows of places"
    ),
    "unpacked shapefile": Case(
        lambda: _inflating(zipped(shapefile(grid(1))), "more.shp"), "as their centroids"
    ),
    "places in a GeoPackage": Case(lambda: geopackage(cells=grid(limits.MAX_PLACES + 1)), "rows of places"),
    "cells in a dBase table": Case(
        lambda: _dbf(limits.MAX_CELLS // 200 + 1, 200), f"{limits.MAX_CELLS:,} cells"
    ),
    "vertices in GeoJSON": Case(
        lambda: b'{"features":[' + b"[1,2]," * limits.MAX_JSON_CONTAINERS, "as a GeoPackage"
    ),
    "pairs in a JSON matrix": Case(lambda: _matrix(_WIDEST), f"{limits.MAX_ROWS:,} rows"),
    "pairs in a wide matrix": Case(
        lambda: _wide_matrix(_WIDEST), f"{limits.MAX_ROWS:,} pairs", demand=lambda: _points(_WIDEST)
    ),
    "years": Case(lambda: _years(MAX_YEARS + 1), f"{MAX_YEARS} years"),
    "pairs within reach": Case(lambda: _points(isqrt(MAX_PAIRS) + 1), f"{MAX_PAIRS:,}"),
}


def seconds_to_refuse(case: Case, folder: Path) -> float:
    """From the start of the process. Raises RuntimeError unless it ends in the right refusal."""
    table = folder / "table"
    table.write_bytes(case.content())
    tables = ["--demand", str(table)]
    if case.demand:
        (folder / "demand").write_bytes(case.demand())
        tables = ["--demand", str(folder / "demand"), "--travel", str(table)]
    command = [sys.executable, "-c", _CAPPED_SOLVE, *tables, "--out", str(folder / "plan.json")]
    start = time.perf_counter()
    outcome = subprocess.run(command, capture_output=True, text=True, timeout=300)
    seconds = time.perf_counter() - start
    table.unlink()
    if outcome.returncode != 2 or case.words not in outcome.stderr:
        raise RuntimeError(
            f"Status {outcome.returncode}, not a refusal with {case.words!r}: {outcome.stderr[-2000:]}"
        )
    return seconds


def run() -> dict[str, object]:
    with tempfile.TemporaryDirectory() as folder:
        seconds = {name: round(seconds_to_refuse(case, Path(folder)), 2) for name, case in CASES.items()}
    return {"memory_cap_mb": MEMORY_CAP_BYTES // limits.MEGABYTE, "seconds_to_refuse": seconds}
