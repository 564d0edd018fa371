"""A column is a fuel, a status or an id only if its cells look like one, in any kind of table."""

import pytest

from hrscore.inputs.importing import import_files, read_upload
from hrscore.inputs.tables.fields import Choice, Given
from tests.inputs.files import DEMAND, imported, notes_of, refusal, table_of

AT = "대전 서구 둔산동 10"


def named(name, text):
    return import_files([read_upload(name, text.encode())])


def listed(headers, *rows):
    return f"{headers},주소\n" + "".join(f"{row},{AT}\n" for row in rows)


def sites(headers, *rows):
    return f"{headers},lat,lon\n" + "".join(f"{row},37.{n}5,127.1\n" for n, row in enumerate(rows))


def read_sites(text):
    return table_of(DEMAND, text, name="sites")


@pytest.mark.parametrize("name", ["충전소명", "상호", "업소명", "name", "chrstn_nm", "시설"])
@pytest.mark.parametrize("host", ["유형", "구분", "충전소유형", "복합형태", "type", "부지"])
def test_the_kind_of_host_site_is_no_fuel(name, host):
    text = listed(
        f"{name},{host}", "가 수소충전소,수소", "나 수소충전소,LPG", "다 H2 스테이션,CNG", "라 복합충전소,LPG"
    )
    result = imported(text)
    assert (len(result.dataset.tables["stations"]), result.dataset.warnings) == (4, ())


def test_a_title_may_tell_so_too_and_else_the_loss_is_a_warning():
    text = listed("충전소명,유형", "가,수소", "나,LPG", "다,CNG")
    assert len(named("수소충전소 현황.csv", text).dataset.tables["stations"]) == 3
    assert "2 of its 3 rows are left out" in str(named("충전소.csv", text).large_losses[0])


def test_a_stations_name_outweighs_a_column_of_fuels_with_a_warning():
    text = listed("충전소명,연료", "가 수소충전소,LPG", "나 충전소,수소", "수소공원 주차장,전기")
    assert table_of(text, name="stations")["id"].tolist() == ["가 수소충전소", "나 충전소"]
    assert "names another: 가 수소충전소." in notes_of("flagged", text)


def test_one_hydrogen_station_does_not_make_a_list_of_them():
    tables = imported(listed("상호", "가 수소충전소", "나 가스", "다 에너지")).dataset.tables
    assert (len(tables["candidates"]), "stations" in tables) == (3, False)


def test_own_sites_that_are_named_as_hydrogen_stations_stay_own_sites():
    assert read_sites(sites("name,existing", "가 수소충전소,1", "나 수소충전소,0"))["existing"].tolist() == [
        1,
        0,
    ]


@pytest.mark.parametrize(
    ("name", "text", "home"),
    [
        ("a.csv", "자치구,수소차\n해운대구,5\n중구,7\n합계,12\n", "Busan"),
        ("a.csv", "구분,수소차\n수원시,5\n화성시,7\n", "Gyeonggi"),
        ("대전광역시_수소차.csv", "구군,대수\n중구,5\n동구,7\n", "Daejeon"),
    ],
)
def test_the_province_of_a_local_table_is_told_by_its_places_or_its_title(name, text, home):
    counted = named(name, text).dataset.tables["hydrogen"]
    assert (set(counted["region"]), counted["vehicles"].sum()) == ({home}, 12)


def test_where_nothing_tells_the_province_it_is_not_guessed():
    assert "“중구” is not a province" in refusal("시군구,수소차\n중구,5\n동구,7\n")


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("Status,FacilityType", ["OK,Required", "OK,Candidate"]),
        ("Status,FacilityType", ["0,1", "0,0"]),
        ("Facility Type,Status Code", ["AIRPORT,E", "GAS_STATION,P"]),
        ("status", ["운영중(2021년 개소)", "후보"]),
        ("Status,Fuel Type Code", ["Open,HY", "Open,ELEC"]),
    ],
)
def test_the_status_is_the_column_that_holds_one(headers, rows):
    assert read_sites(sites(headers, *rows))["existing"].tolist() == [1, 0]


def test_a_status_header_over_other_words_is_a_warning_and_no_refusal():
    text = sites("id,status", "a,owned", "b,leased")
    assert "existing" not in read_sites(text)
    assert "the column “status” is not read" in notes_of("flagged", DEMAND, text)


@pytest.mark.parametrize("cell", ["available", "사용 가능"])
def test_a_site_that_is_available_is_not_taken_to_have_a_station(cell):
    assert f"not understood: {cell}" in refusal(DEMAND, sites("status", "existing", cell))


@pytest.mark.parametrize(("cell", "count"), [("geschlossen", 1), ("in Betrieb", 2), ("T", 1), ("E", 2)])
def test_official_lists_know_the_same_words(cell, count):
    text = listed("충전소명,status", f"가 수소충전소,{cell}", "나 수소충전소,open")
    assert len(table_of(text, name="stations")) == count


def test_and_the_same_ways_to_write_coordinates():
    for headers, cells in (("위도,경도", "36°21′,127°21′"), ("좌표", '"36.35, 127.35"')):
        stations = table_of(f"충전소명,용도,{headers}\n가 수소충전소,상업용,{cells}\n", name="stations")
        assert stations.loc[0, ["lat", "lon"]].tolist() == pytest.approx([36.35, 127.35])


def test_a_projected_list_with_no_addresses_asks_for_its_system():
    text = "업소명,X,Y\n가,985644,1817188\n나,0,0\n다,986093,1817520\n"
    assert "--crs" in refusal(text)
    assert len(table_of(text, name="candidates", given=Given(crs="EPSG:5179"))) == 2


@pytest.mark.parametrize("codes", [(1, 1, 2), (1, 2, ""), (1, 1, 2, 3, 4, 5, 6, 7, 8)])
def test_sites_that_share_an_area_code_go_by_their_names(codes):
    text = sites("name,행정동코드", *(f"site {n},{code}" for n, code in enumerate(codes)))
    assert read_sites(text)["id"].tolist() == [f"site {n}" for n in range(len(codes))]


@pytest.mark.parametrize(("header", "codes"), [("id", "aaab"), ("site_id", "aaab"), ("code", "abcdd")])
def test_a_repeat_among_real_ids_is_still_a_fault(header, codes):
    assert "is a duplicate" in refusal(DEMAND, sites(header, *codes))


def test_a_code_that_tells_no_rows_apart_is_passed_over_unless_it_is_chosen():
    text = sites("code,demand_2030", "a,1", "a,2", "a,3")
    assert table_of(text)["id"].tolist() == ["1", "2", "3"]
    assert "is a duplicate" in refusal(text, choices={("a.csv", ""): Choice("demand", {"id": "code"})})


def test_a_code_that_repeats_at_one_place_is_no_further_place():
    text = "code,lat,lon,scenario,demand_2030\n" + "".join(
        f"{code},37.{n}5,127,{case},5\n" for case in ("low", "high") for n, code in enumerate("ab")
    )
    assert "is a duplicate" in refusal(text)


def test_an_open_business_with_no_fuel_given_is_no_hydrogen_station():
    text = sites("id,status,hydrogen", "a,open,yes", "b,open,", "c,existing,")
    assert read_sites(text)["existing"].tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    ("header", "cells", "said"),
    [
        ("pipeline", ("existing", "proposed"), "the column pipeline was taken for the status"),
        ("수소충전소 유무", ("Y", "N"), "may bear on the plan: 수소충전소 유무"),
        ("capacity", (8, 500), "row 2: a capacity of 20 or less"),
    ],
)
def test_a_column_of_sites_that_may_mean_something_else_is_a_warning(header, cells, said):
    text = sites(f"id,{header}", *(f"s{n},{cell}" for n, cell in enumerate(cells)))
    assert said in notes_of("flagged", DEMAND, text)


def test_an_official_lists_address_and_coordinates_are_found_under_any_header():
    rows = f"가 수소충전소,{AT},127.381,36.351,Y\n나 수소충전소,{AT},,,N\n"
    text = f"chrstn_nm,road_nm_addr,lo,let,oper_yn\n{rows}"
    (understood,) = imported(text).understood
    assert [field for _, field in understood.columns] == ["name", "address", "lon", "lat", "status"]
    assert table_of(text, name="stations")[["lat", "lon"]].to_numpy().tolist() == [[36.351, 127.381]]


@pytest.mark.parametrize(
    ("header", "cells", "total", "is_flagged"),
    [
        ("연월별", ("2024-05", "2024-06", "2024-07"), 100, False),
        ("소유구분", ("개인", "법인", "계"), 100, False),
        ("기준일", ("2024-05-31", "2024-06-30", "2024-07-31"), 200, True),
    ],
)
def test_a_places_rows_are_never_added_up_unseen(header, cells, total, is_flagged):
    rows = "".join(f"울산,{cell},{count}\n" for cell, count in zip(cells, (40, 60, 100), strict=True))
    text = f"시도,{header},수소차\n{rows}"
    assert table_of(text, name="hydrogen")["vehicles"].sum() == total
    assert ("were added up: 울산" in notes_of("flagged", text)) == is_flagged
