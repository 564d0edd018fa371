from dataclasses import replace

import pytest

from hrscore.inputs.storage.folder import zip_folder
from hrscore.inputs.tables.fields import Choice
from hrscore.models.coverage.demand.build import build_problems
from hrscore.scenario import Scenario
from tests.inputs.files import DEMAND, SITES, TRAVEL, imported, refusal, workbook
from tests.inputs.korea.invented import REST_AREAS

STATIONS = """번호,구축연도,충전소명,구분,공급방식,주소,용도,위도,경도
1,2019,가상 첫째 충전소,저장식,튜브트레일러,서울 종로구 가상로 1,상업용,37.58,126.98
2,2024,가상 둘째 충전소,저장식,튜브트레일러,부산 해운대구 가상로 2,상업용,35.17,129.16
"""


def existing(dataset):
    return sum(int(problem.existing_counts[-1]) for problem in build_problems(dataset, Scenario()).values())


def test_own_tables_are_told_apart_in_any_order():
    assert (
        imported(TRAVEL, SITES, DEMAND).dataset.fingerprint
        == imported(DEMAND, SITES, TRAVEL).dataset.fingerprint
    )


@pytest.mark.parametrize(("year", "stations"), [(None, 2), (2020, 1)])
def test_an_official_file_adds_to_the_bundled_data_as_of_a_year(year, stations):
    dataset = imported(STATIONS, base=imported(DEMAND).dataset, as_of_year=year).dataset
    assert existing(dataset) == stations
    assert dataset.is_modelled("expressway")
    assert imported(zip_folder(dataset)).dataset.fingerprint == dataset.fingerprint


def test_the_year_of_a_loaded_list_can_be_changed_with_no_file():
    assert existing(imported(base=imported(STATIONS, as_of_year=2020).dataset, as_of_year=2025).dataset) == 2


def test_the_user_can_take_an_official_file_for_a_table_of_their_own():
    choices = {("b.csv", ""): Choice("sites")}
    assert imported(DEMAND, STATIONS, choices=choices).dataset.tables["sites"]["id"].tolist() == ["1", "2"]


def test_a_file_that_the_user_leaves_out_is_noted():
    result = imported(DEMAND, SITES, choices={("b.csv", ""): Choice(None)})
    assert list(result.dataset.tables) == ["demand"]
    assert "b.csv was not used." in [str(note.text) for note in result.notes]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ((SITES,), "no demand table"),
        ((DEMAND, DEMAND), "Both a.csv and b.csv"),
        ((DEMAND, STATIONS), "Own tables (a.csv)"),
        ((DEMAND, "fruit,price\nfig,3\n"), "b.csv is not an official file"),
        ((), "no demand table"),
    ],
    ids=range(5),
)
def test_a_mix_that_makes_no_dataset_is_explained(files, cause):
    assert cause in refusal(*files)


def test_listed_stations_stand_from_their_build_year():
    problem = build_problems(imported(STATIONS).dataset, Scenario())["general"]
    assert problem.existing_counts.tolist() == [1, 2, 2]


def test_a_list_saved_without_opening_years_keeps_its_meaning_when_other_files_join_it():
    new = imported(STATIONS).dataset
    tables = {name: table.drop(columns="opened", errors="ignore") for name, table in new.tables.items()}
    old = imported(zip_folder(replace(new, tables=tables))).dataset
    for dataset in (old, imported(REST_AREAS, base=old).dataset):
        assert build_problems(dataset, Scenario())["general"].existing_counts.tolist() == [2, 2, 2]


def test_mapping_one_sheet_of_a_workbook_leaves_its_other_tables_in_use():
    book = workbook(
        towns=[["id", "lat", "lon", 2030, "Ort2"], ["a", 48, 11, 5, "Ash"]],
        plots=[["id", "lat", "lon"], ["s", 48, 11.1]],
        notes=[["Made up"]],
    )
    choices = {("a.csv", "towns"): Choice("demand", {"name": "Ort2"})}
    assert list(imported(book, choices=choices).dataset.tables) == ["demand", "sites"]


def test_a_mapped_header_that_lacks_its_accent_is_refused_and_not_dropped():
    choices = {("a.csv", ""): Choice("demand", {"lon": "Lange"})}
    assert "no column “Lange”" in refusal("id,lat,Länge,demand_2030\na,48,11,5\n", choices=choices)
