"""Population tables in other layouts, and with parts missing."""

import pytest

from hrscore.errors import InputError
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.official import recognise
from hrscore.inputs.storage.folder import load_data, save_folder
from tests.inputs.korea.invented import COORDINATES, applied, case, sheets, warnings

CENSUS = bundled_dataset()
JONGNO = {"종로구 사직동": 2000, "종로구 삼청동": 1000}


def people(dataset, *municipalities):
    areas = dataset.tables["areas"]
    areas = areas[areas["municipality"].isin(municipalities)]
    assert areas["name"].is_unique
    return dict(zip(areas["name"], areas["population"], strict=True))


def table(header, *rows):
    return "\n".join((header, *rows)) + "\n"


@pytest.mark.parametrize(
    "row",
    [
        '전국  (1000000000),"3,000"',
        '전국 (0000000000),"51,000,000"',
        "전국(1000000001),3000",
        "합 계,3000",
        "전국,3000",
    ],
)
def test_a_nation_row_is_no_area_and_no_province(row):
    text = case("population_nation_row").replace('전국  (1000000000),"3,000"', row)
    dataset, notes = applied(text)
    assert people(dataset, "종로구") == JONGNO
    assert warnings(notes) == {"census_kept", "far_below_census"}


@pytest.mark.parametrize("with_total", [True, False])
def test_part_of_a_district_does_not_replace_the_whole(with_total, tmp_path):
    lines = case("population_two_dongs").splitlines()
    dataset, notes = applied(table(lines[0], *lines[1 if with_total else 2 :]))
    expected = people(CENSUS, "송파구") | {"송파구 잠실2동": 34_000, "송파구 잠실3동": 33_000}
    assert people(dataset, "송파구") == expected
    assert "mostly_missing" in warnings(notes)
    assert str(notes["mostly_missing"].text).startswith("Most of 송파구 is missing")
    save_folder(dataset, tmp_path)
    assert people(applied(COORDINATES, base=load_data(tmp_path))[0], "송파구") == expected


def songpa(counts):
    return table("행정구역,총인구수", *(f"서울특별시 {name},{count}" for name, count in counts.items()))


def test_one_missing_area_is_kept_but_one_that_was_merged_or_renamed_is_not():
    census = people(CENSUS, "송파구")
    others = {name: count for name, count in census.items() if name != "송파구 잠실3동"}
    dataset, notes = applied(songpa(others))
    assert (people(dataset, "송파구"), notes["partly_missing"].count) == (census, 1)
    merged = others | {"송파구 잠실2동": census["송파구 잠실2동"] + census["송파구 잠실3동"]}
    for counts in (merged, others | {"송파구 새빛동": 30_000}):
        dataset, notes = applied(songpa(counts))
        assert people(dataset, "송파구") == counts and "partly_missing" not in notes


def test_two_files_can_make_up_a_district_and_an_area_in_both_counts_once():
    census = people(CENSUS, "송파구")
    dataset, notes = applied(
        case("population_two_dongs"), songpa({name: 7 for name in census if "잠실3" not in name})
    )
    assert people(dataset, "송파구") == dict.fromkeys(census, 7) | {
        "송파구 잠실2동": 34_000,
        "송파구 잠실3동": 33_000,
    }
    assert not {"mostly_missing", "partly_missing"} & notes.keys()


def test_a_whole_district_of_today_can_be_part_of_a_municipality_of_2020():
    rows = ("인천광역시 영종구 (2815500000),900", "인천광역시 영종구 용유동(2815556000),900")
    assert applied(table("행정구역,총인구수", *rows))[1]["mostly_missing"].text.values["name"] == "중구"


PLACES = {"전국": 3000, "서울특별시": 3000, "종로구": 3000, "사직동": 2000, "삼청동": 1000}
AREA = "행정구역(동읍면)별"
KOSIS = {
    "as given": case("population_kosis_layout"),
    "indented": table(
        f"{AREA},항목,단위,2025.05 월",
        *(f"{'　' * min(at, 3)}{name},총인구수[명],명,{n}" for at, (name, n) in enumerate(PLACES.items())),
    ),
    "periods": table(
        f"{AREA},항목,2025.09,2025.1,2024.12",
        *(f"{name},총인구수 (명),1,{n},1" for name, n in PLACES.items()),
    ),
    "items": table(
        f"{AREA},항목,2025",
        *(f"{name},남자인구수 (명),1\n,총인구수 (명),{n}\n,세대수,2" for name, n in PLACES.items()),
    ),
    "sexes": table(
        f"{AREA},성별,항목,2025",
        *(f"{name},남자,인구,{n - 5}\n{name},여자,인구,5" for name, n in PLACES.items()),
    ),
    "ages": table(
        f"{AREA},5세별,항목,2025",
        *(f"{name},계,총인구수,{n}\n{name},0 - 4세,총인구수,5" for name, n in PLACES.items()),
    ),
    "periods in rows": table(
        f"시점,{AREA},총인구수 (명)", *(f"2024,{name},1\n2025,{name},{n}" for name, n in PLACES.items())
    ),
    "two header rows": table(
        f"{AREA},2025.04,2025.05,2025.05\n{AREA},총인구수 (명),남자인구수 (명),총인구수 (명)",
        *(f"{name},1,2,{n}" for name, n in PLACES.items()),
    ),
    "merged header": table(
        f"{AREA},2025.05,\n,남자인구수 (명),여자인구수 (명)",
        *(f"{name},{n - 5},5" for name, n in PLACES.items()),
    ),
    "levels": table(
        "행정구역별(1),행정구역별(2),행정구역별(3),2025",
        "행정구역별(1),행정구역별(2),행정구역별(3),총인구 (명)",
        "전국,소계,소계,3000",
        "서울특별시,소계,소계,3000",
        "서울특별시,종로구,소계,3000",
        "서울특별시,종로구,사직동,2000",
        ",,삼청동,1000",
    ),
    "no province": table(
        "동별(1),동별(2),동별(3),2025 1/4,2025 1/4\n동별(1),동별(2),동별(3),계 (명),한국인 (명)",
        "합계,소계,소계,3000,1",
        "합계,종로구,소계,3000,1",
        "합계,종로구,사직동,2000,1",
        "합계,종로구,삼청동,1000,1",
    ),
    "census": table(
        "행정구역별(읍면동),항목,2020",
        *(
            f"{row[:-5]},총인구(명),{row[-4:]}"
            for row in (
                "11 서울특별시 3000",
                "11003 동부 3000",
                "11010 종로구 3000",
                "11010530 사직동 2000",
                "11010540 삼청동 1000",
            )
        ),
    ),
    "codes": table(
        f"{AREA},항목,2025",
        *(
            f"{code} {name},총인구수,{n}"
            for code, (name, n) in zip(
                ("00", "11", "11110", "1111053000", "1111054000"), PLACES.items(), strict=True
            )
        ),
    ),
    "abolished": case("population_kosis_layout") + "청운동,총인구수 (명),-\n",
    "named levels": table(
        "시도,시군구,읍면동,인구수",
        "서울,종로구,소계,3000",
        "서울,종로구,사직동,2000",
        "서울,종로구,삼청동,1000",
    ),
}


@pytest.mark.parametrize("layout", KOSIS)
def test_the_layouts_of_kosis(layout):
    dataset, notes = applied(KOSIS[layout])
    assert people(dataset, "종로구") == JONGNO
    assert warnings(notes) - {"blank_people", "korean"} == {"census_kept", "far_below_census"}


def test_the_order_of_rows_tells_places_of_one_name_apart():
    names = "부산광역시 중구 중앙동 경기도 성남시 중원구 중앙동 광주시 경안동"
    names += " 세종특별자치시 세종시 조치원읍 경상북도 포항시 남구 송도동"
    dataset, _ = applied(table(f"{AREA},항목,2025", *(f"{name},총인구수,7" for name in names.split())))
    areas = dataset.tables["areas"].query("population == 7")
    assert set(areas["region"] + " " + areas["name"]) == {
        "Busan 중구 중앙동",
        "Gyeonggi 성남시 중원구 중앙동",
        "Gyeonggi 광주시 경안동",
        "Sejong 세종시 조치원읍",
        "Gyeongbuk 포항시 남구 송도동",
    }
    assert set(areas["id"]) <= set(CENSUS.tables["areas"]["id"])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (case("population_kosis_layout").replace("총인구수", "남자인구수"), "only 남자인구수.* both sexes"),
        (table(f"{AREA},항목,2025", "서울특별시,총인구수,5", "종로구,총인구수,5"), "every level of 행정구역"),
        (table(f"{AREA},항목,2025", "중앙동,총인구수,5"), "Write before each the province"),
    ],
)
def test_a_refusal_names_a_remedy(text, said):
    with pytest.raises(InputError, match=said):
        applied(text)


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.csv", table(f"{AREA},항목,2025", "사직동,사업체수,5"), None),
        ("a.csv", table("행정구역별,위도,경도,인구", "사직동,37,127,5"), None),
        ("인구 대비 수소차.csv", table("행정구역별,2025", "서울,5"), "hydrogen"),
    ],
)
def test_other_statistics_are_not_taken_for_population(name, text, kind):
    assert recognise(sheets(text, name)) == kind
