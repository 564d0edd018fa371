import subprocess
import sys

import pytest

from benchmarks.gis_files import grid, shapefile
from benchmarks.limits import CASES, MEMORY_CAP_BYTES, seconds_to_refuse
from hrscore.core.system.files import zipped
from hrscore.core.travel import MAX_PAIRS
from hrscore.inputs.reading import limits
from hrscore.inputs.reading.reader import read_sheets
from hrscore.scenario import MAX_YEARS
from tests.inputs.files import imported

pytestmark = pytest.mark.slow

NATIONAL_AREAS, NATIONAL_PAIRS = 3_500, 182_756


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap on memory")
@pytest.mark.parametrize("name", CASES)
def test_a_file_past_a_limit_is_refused_within_a_gigabyte(name, tmp_path):
    seconds_to_refuse(CASES[name], tmp_path)
    assert not (tmp_path / "plan.json").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap on memory")
def test_a_shapefile_loads_within_a_gigabyte(tmp_path):
    (tmp_path / "cells.zip").write_bytes(zipped(shapefile(grid(NATIONAL_AREAS))))
    code = (
        f"import resource, sys; resource.setrlimit(resource.RLIMIT_AS, ({MEMORY_CAP_BYTES},) * 2)\n"
        "import hrscore; print(len(hrscore.load_tables(sys.argv[1]).tables['demand']))"
    )
    assert (
        int(subprocess.check_output([sys.executable, "-c", code, tmp_path / "cells.zip"])) == NATIONAL_AREAS
    )


def test_ten_times_the_national_areas_and_pairs_load():
    points, near = 10 * NATIONAL_AREAS, 53
    demand = "id,demand_2030\n" + "".join(f"{point},1\n" for point in range(points))
    rows = ("".join(f"{point},{site},7.25\n" for site in range(near)) for point in range(points))
    travel = imported(demand, "demand_id,site_id,cost\n" + "".join(rows)).dataset.tables["travel"]
    assert MAX_PAIRS > len(travel) == points * near > 10 * NATIONAL_PAIRS


def test_the_most_years_load():
    years = ",".join(str(2020 + year) for year in range(MAX_YEARS))
    demand = imported(f"id,lat,lon,{years}\na,37,127{',1' * MAX_YEARS}\n").dataset.tables["demand"]
    assert demand.shape == (1, 3 + MAX_YEARS)


def test_the_limits_are_above_ten_times_the_largest_official_file(shared):
    content = (shared / "samples/population-2019-02.csv").read_bytes()
    (sheet,) = read_sheets("population.csv", content)
    assert 10 * len(content) < limits.MAX_FILE_BYTES
    assert 10 * len(sheet) * sheet.width < limits.MAX_CELLS
    assert 10 * sheet.width < limits.MAX_COLUMNS
