from collections import Counter

import pytest

from hrscore.errors import InputError
from hrscore.inputs.importing import import_files, read_upload
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.official import recognise
from hrscore.inputs.korea.provinces import PROVINCES
from hrscore.models.coverage.demand.build import build_problem
from hrscore.models.coverage.demand.policy import from_today
from hrscore.scenario import Fleet, Scenario
from tests.inputs.korea.invented import HYDROGEN, VEHICLES, applied, sheets

BY_PROVINCE = "시도,수소차\n" + "".join(
    f"{province.long_names[0]},{100 * n}\n" for n, province in enumerate(PROVINCES.values())
)


def demand_by(column, dataset, cars, region=None):
    problem = build_problem(dataset, Scenario(fleet={2026: Fleet(cars=cars)}), "general")
    totals, points = Counter(), problem.points
    for home, key, vehicles in zip(points.regions, getattr(points, column), problem.demand[0], strict=True):
        totals[key] += int(vehicles) * (region in (None, home))
    return +totals


def test_provinces_get_their_counts_and_share_them_as_before():
    dataset, notes = applied(BY_PROVINCE)
    counts = Counter({region: 100 * n for n, region in enumerate(PROVINCES)})
    assert demand_by("regions", dataset, counts.total()) == +counts
    assert demand_by("regions", dataset, 3 * counts.total())["Jeju"] == 4800
    assert "hydrogen_estimated" not in notes
    before = demand_by("municipalities", bundled_dataset(), 10**6, "Jeju")
    after = demand_by("municipalities", dataset, counts.total(), "Jeju")
    assert after["제주시"] / 1600 == pytest.approx(before["제주시"] / before.total(), abs=0.001)


def test_municipalities_get_their_shares_and_the_rest_keep_the_estimate():
    dataset, notes = applied(HYDROGEN)
    assert demand_by("regions", dataset, 10**6) == demand_by("regions", bundled_dataset(), 10**6)
    ulsan = demand_by("municipalities", dataset, 10**6, "Ulsan")
    shares = {name: round(vehicles / ulsan.total(), 3) for name, vehicles in ulsan.items()}
    assert shares == {"남구": 0.6, "중구": 0.2, "북구": 0.1, "울주군": 0.1}
    assert "Seoul" in str(notes["hydrogen_estimated"].text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "시도,시군구,전기차,수소차,합계\n울산,남구,9,30,39\n울산,중구,9,10,19\n합계,,18,40,58"),
        ("a.csv", "시도,시군구,수소차 합계,수소 승용\n울산,남구,35,30\n울산,중구,11,10"),
        ("a.csv", "시도,시군구,연료,등록대수\n울산,남구,경유,9\n,,수소,30\n,중구,경유,9\n,,수소,10"),
        (
            "a.csv",
            "시도,시군구,연료,용도,등록대수\n울산,남구,수소,자가용,25\n,,,영업용,5\n,중구,수소,자가용,10",
        ),
        ("a.csv", "시도,시군구,용도,수소차\n울산,남구,영업용,5\n,,계,30\n,중구,자가용,10\n,,계,10"),
        ("a.csv", "연도,시도,시군구,수소차\n2024,울산,남구,1\n2025,울산,남구,30\n2025,울산,중구,10"),
        ("수소차 등록현황.csv", "시도,시군구,등록대수\n울산,남구,30\n울산,중구,10"),
        ("a.csv", "수소차 보급 현황\n지역,2024년,2025년\n울산 남구,1,30\n울산 중구,1,10"),
        ("a.csv", "기준년월,시군구,수소차\n2025-09,울산 남구,1\n2025-10,울산 남구,30\n2025-10,울산 중구,10"),
        ("a.csv", "region,municipality,hydrogen_vehicles\nUlsan,Nam-gu,30\nUlsan,Jung-gu,10"),
    ],
)
def test_the_usual_layouts_give_the_same_counts(name, text):
    table = import_files([read_upload(name, text.encode())]).dataset.tables["hydrogen"]
    assert table.to_numpy().tolist() == [["Ulsan", "남구", 30], ["Ulsan", "중구", 10]]


def test_a_table_of_all_vehicles_is_not_taken_for_one_of_hydrogen_vehicles():
    assert recognise(sheets(VEHICLES)) == "vehicles"
    assert recognise(sheets("시도,등록대수\n서울,3000000")) is None
    assert recognise(sheets("시도,합계\n서울,9", "수소충전소 수.csv")) is None


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("서울,0", "counts 0 vehicles"),
        ("서울,9000000\n경기,9000000", "counts 18,000,000 vehicles"),
        ("어딘가,5", "“어딘가” is not a province"),
        ("서울,많음", "row 2"),
    ],
)
def test_a_table_that_cannot_be_used_says_why(rows, cause):
    with pytest.raises(InputError, match=cause):
        applied(f"시도,수소차\n{rows}\n")


def test_only_a_table_of_all_provinces_sets_todays_cars():
    cars = [from_today(Scenario(), applied(text)[0]).fleet[2026].cars for text in (BY_PROVINCE, HYDROGEN)]
    assert cars == [13_600, 42_698]


def test_a_blank_count_is_flagged():
    assert "부산" in str(applied("시도,수소차\n서울,5\n부산,\n")[1]["blank_counts"].text)


def test_an_own_demand_table_with_hydrogen_in_its_name_stays_one():
    files = {"hydrogen.csv": b"id,region,2030\na,North,5\n", "b.csv": b"demand_id,site_id,cost\na,a,0\n"}
    assert import_files([read_upload(*file) for file in files.items()]).dataset.networks == ("custom",)
