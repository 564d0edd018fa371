"""The official files as they were downloaded."""

import math

import numpy as np
import pandas as pd
import pytest

from hrscore.core.nearest import distances_km
from hrscore.errors import InputError
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.gazetteer import known_areas, read_address
from hrscore.inputs.korea.official import OfficialFile, apply_official
from hrscore.inputs.korea.placing import locate
from hrscore.inputs.reading import Findings
from hrscore.inputs.reading.reader import read_sheets
from hrscore.models.coverage.demand.build import build_problems
from hrscore.models.coverage.solver.engine import first_solution
from hrscore.models.coverage.verify import verify
from hrscore.output.share.scenario_file import load_scenario_file
from hrscore.scenario import Scenario
from tests.inputs.korea.invented import by_key, warnings

pytestmark = pytest.mark.slow

EXPRESSWAYS = ("rest-areas-2021.csv", "rest-area-visitors-2022.csv", "route-traffic-2005-2018.csv")
PEOPLE = ("population-2019-02.csv", "dong-coordinates-2020.xlsx")


@pytest.fixture
def load(shared):
    def load(*names, year=None):
        files = [OfficialFile(read_sheets(name, (shared / "samples" / name).read_bytes())) for name in names]
        findings = Findings()
        return apply_official(bundled_dataset(), files, year, findings), by_key(findings.notes)

    return load


def test_rest_areas_visitors_and_traffic(load):
    dataset, notes = load(*EXPRESSWAYS)
    assert notes["rest_areas_read"].text.values["rows"] == 199
    assert len(dataset.tables["rest_areas"]) == notes["sales_matched"].count == 198
    assert dataset.tables["official_traffic"]["vehicles_per_year"].sum() == 2_908_267_860
    assert notes["traffic_estimated"].text.values["names"] == "함양울산선"
    assert notes["published_share"].text.values["share"] == pytest.approx(0.34, abs=0.005)


def test_the_bundled_route_totals_are_the_published_ones(load):
    published = load(EXPRESSWAYS[2])[0].tables["official_traffic"].set_index("route")["vehicles_per_year"]
    bundled = bundled_dataset().tables["routes"].set_index("route")["vehicles_per_year"]
    assert published[bundled.index].round(-6).equals(bundled)


def test_the_station_list_with_coordinates(load):
    dataset, notes = load("stations-2026.csv")
    assert (notes["recognised"].count, len(dataset.tables["stations"])) == (278, 261)
    assert (notes["contradiction"].count, notes["research_stations"].count) == (1, 17)
    assert "속초" in str(notes["contradiction"].text)


def test_the_station_list_with_addresses_only(load):
    dataset, notes = load("stations-2020-addresses.csv")
    assert (notes["research_stations"].count, notes["closed_stations"].count) == (8, 3)
    assert notes["at_village"].count + notes["at_town"].count == len(dataset.tables["stations"]) == 39


def test_addresses_are_placed_near_the_answer_key(shared):
    key = pd.read_csv(shared / "samples" / "stations-2020-geocoded.csv", encoding="cp949")
    areas, errors_km, right = known_areas(), [], 0
    for address, lat, lon in key[["주소", "위도", "경도"]].to_numpy():
        place = locate(math.nan, math.nan, read_address(address))
        errors_km.append(distances_km(lat, lon, [place["lat"]], [place["lon"]])[0])
        # Boundaries are not bundled: the true municipality is among those of the three nearest areas.
        around = areas.iloc[distances_km(lat, lon, areas["lat"], areas["lon"]).argsort()[:3]]
        right += (place["region"], place["municipality"]) in around.set_index(
            ["region", "municipality"]
        ).index
    assert len(key) == 50
    assert right >= 48
    assert np.median(errors_km) < 1.5
    assert np.quantile(errors_km, 0.9) < 3


@pytest.mark.parametrize(
    ("name", "column", "layout", "placed"),
    [
        ("stations-2026.csv", "주소", {}, 277),
        ("lpg-stations-2020.csv", "소재지", {"sep": "\t", "index_col": False, "encoding": "cp949"}, 2041),
    ],
)
def test_other_lists_are_placed_as_well_without_their_coordinates(shared, name, column, layout, placed):
    key, errors_km = pd.read_csv(shared / "samples" / name, **layout), []
    for address, lat, lon in key[[column, "위도", "경도"]].to_numpy():
        if place := locate(math.nan, math.nan, read_address(address)):
            errors_km.append(distances_km(lat, lon, [place["lat"]], [place["lon"]])[0])
    assert len(errors_km) == placed
    assert np.median(errors_km) < 1
    assert np.quantile(errors_km, 0.9) < 2.5


def test_the_registration_workbook(load):
    dataset, notes = load("vehicles-2019-05.xlsx")
    assert notes["vehicles_read"].count == 251
    assert dataset.tables["municipalities"]["vehicle_weight"].sum() == 23_392_621
    assert dataset.tables["provinces"].equals(bundled_dataset().tables["provinces"])


def test_unquoted_thousands_commas_are_named(load):
    with pytest.raises(InputError, match="thousands commas"):
        load("vehicles-unquoted-commas.csv")


@pytest.mark.parametrize(("files", "by_table"), [(PEOPLE[:1], 0), (PEOPLE, 3503 - 46)])
def test_resident_population(load, files, by_table):
    dataset, notes = load(*files)
    assert (len(dataset.tables["areas"]), dataset.tables["areas"]["population"].sum()) == (3503, 51_829_538)
    assert notes["branches_merged"].count == 60
    assert notes["areas_by_name"].count + notes["areas_in_municipality"].count == 3503 - by_table
    assert notes["areas_in_municipality"].count < 30


def test_all_files_together_give_nine_verified_plans(load):
    dataset, _ = load(*EXPRESSWAYS, *PEOPLE, "vehicles-2019-05.xlsx", "stations-2026.csv", year=2022)
    plans = []
    for problem in build_problems(dataset, Scenario()).values():
        solution = first_solution(problem)
        verify(problem, solution.plans)
        assert problem.existing.sum() > 0
        plans += solution.plans
    assert len(plans) == 9


@pytest.mark.parametrize("layout", ["by row order", "with no sums"])
def test_the_whole_register_reads_the_same_without_its_codes(load, shared, layout):
    table = pd.read_csv(shared / "samples" / PEOPLE[0], encoding="cp949", usecols=[0, 1], thousands=",")
    table.columns = ["행정구역(동읍면)별", "2019.02 총인구수 (명)"]
    written = table.iloc[:, 0]
    names = written.str.partition("(")[0].str.split()
    if layout == "by row order":
        table = table.assign(**{written.name: names.str[-1]})
    else:
        table = table.assign(**{written.name: names.str.join(" ")})[~written.str.endswith("00000)")]
    file = OfficialFile(read_sheets("a.csv", table.to_csv(index=False).encode()))
    findings = Findings()
    dataset, notes = apply_official(bundled_dataset(), [file], None, findings), findings.notes

    def people(dataset):
        return dataset.tables["areas"].set_index(["region", "name"])["population"].to_dict()

    assert people(dataset) == people(load(PEOPLE[0])[0])
    # With no sums, only a warning can tell that the file is older than nine areas of the census.
    unsure = {"areas_dropped"} if layout == "with no sums" else set()
    assert warnings(by_key(notes)) == {"areas_in_municipality", *unsure}


def test_electric_chargers_and_lpg_stations_are_no_hydrogen_stations(shared):
    for name, said in (
        ("ev-chargers-2020.csv", "electric chargers"),
        ("lpg-stations-2020.csv", "not hydrogen"),
    ):
        sheets = read_sheets("수소충전소.csv", (shared / "samples" / name).read_bytes())
        with pytest.raises(InputError, match=said):
            apply_official(bundled_dataset(), [OfficialFile(sheets, "stations")], None, Findings())


def test_the_station_list_of_release_0_1_0_is_placed_again_as_it_was(shared):
    saved = load_scenario_file((shared / "released" / "official-2026.hrscore").read_bytes()).dataset
    assert "route" not in saved.tables["official_stations"]
    again = apply_official(saved, [], 2030, Findings())
    assert again.tables["stations"].equals(saved.tables["stations"])
