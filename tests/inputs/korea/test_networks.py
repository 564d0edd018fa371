"""The network and the route of a listed station."""

import pytest

from hrscore.inputs.korea.routes import named_route
from hrscore.inputs.storage.folder import load_data, save_folder
from hrscore.models.coverage.demand.build import build_problems
from hrscore.scenario import Scenario
from tests.inputs.korea.invented import REST_AREAS, applied, case, column, warnings


def test_the_expressway_in_an_address_is_the_stations_route():
    dataset, _ = applied(case("stations_route_in_address"))
    assert dataset.tables["stations"]["route"].tolist() == ["경부선", "중부선"]


@pytest.mark.parametrize(
    ("address", "route"),
    [
        ("경기 안성시 경부 고속도로 360", "경부선"),
        ("경기안성시경부고속국도360", "경부선"),
        ("경기 안성시 원곡면 1 (경부선 부산방향)", "경부선"),
        ("경기 안성시 고속국도 제1호선", "경부선"),
        ("충북 음성군 삼성면 중부고속도로51", "중부선"),
        ("경북 문경시 중부내륙고속도로 174", "중부내륙선"),
        ("전북 무주군 통영대전고속도로 1", "중부선"),
        ("경기 시흥시 서울외곽순환고속도로 1", "수도권제1순환선"),
        ("경기 여주 여주남로 722(영동고속도로)", "영동선"),
        ("충남 논산시 호남고속도로지선 9", "호남지선"),
        ("경남 김해시 남해고속도로제2지선 9", "남해제2지선"),
        ("경기 이천시 제2중부고속도로 9", "제2중부선"),
        ("경남 밀양시 대구부산고속도로 9", "대구부산선"),
        ("경기 안성시 고속도로 휴게소", ""),
        ("강원 정선 중앙로 1", ""),
    ],
)
def test_spellings_of_an_expressway(address, route):
    assert named_route(address) == route


def test_a_rest_area_of_another_route_does_not_draw_a_station_to_it(tmp_path):
    listed = "충전소명,주소,위도,경도\n새 수소충전소,경기 안성시 중부고속도로 1,37.02,127.151\n"
    save_folder(applied(listed)[0], tmp_path)
    dataset, _ = applied(REST_AREAS, base=load_data(tmp_path))
    assert column(dataset, "stations", "id", "route") == {"새 수소충전소": "중부선"}


def test_a_route_with_no_rest_area_is_a_warning():
    dataset, notes = applied("충전소명,주소\n가 수소충전소,경기 이천시 마장면 제2중부고속도로 9\n")
    assert (dataset.tables["stations"]["route"].tolist(), warnings(notes)) == (
        ["제2중부선"],
        {"route_without_demand"},
    )


def test_a_station_for_cars_and_buses_stands_on_both_networks(tmp_path):
    dataset, notes = applied(case("stations_vehicle_column"))
    save_folder(dataset, tmp_path)
    standing = {
        network: [problem.sites.ids[site] for site in problem.existing.nonzero()[0]]
        for network, problem in build_problems(load_data(tmp_path), Scenario()).items()
    }
    both = "하이버스 나루 수소충전소"
    assert standing == {"general": [both], "expressway": [], "bus": ["가람 수소충전소", both]}
    assert (notes["standing_stations"].count, warnings(notes)) == (2, {"shared_stations"})
    assert "counts it twice" in str(dataset.sources["stations"].note)


@pytest.mark.parametrize(
    ("name", "header", "cell", "networks"),
    [
        ("버스터미널 앞", "충전가능차종", "승용차", ["general"]),
        ("가", "이용 대상", "수소버스 전용", ["bus"]),
        ("가", "차종", "버스·화물", ["bus"]),
        ("가", "차종", "전 차종", ["general", "bus"]),
        ("가", "차종", "승용(버스 불가)", ["general"]),
        ("가", "차종", "버스 가능 승용 불가", ["bus"]),
        ("가", "구분", "승용+버스", ["general", "bus"]),
        ("가", "용도", "상업용(승용, 버스)", ["general", "bus"]),
        ("가", "Vehicle types", "Cars and buses", ["general", "bus"]),
        ("가", "버스 충전 가능 여부", "Y", ["general", "bus"]),
        ("가", "승용,버스", 'X","O', ["bus"]),
        ("가 휴게소", "차종", "승용/버스", ["expressway", "bus"]),
        ("가 차고지", "차종", "", ["bus"]),
        ("가", "차종,충전망", '승용/버스","버스', ["bus"]),
    ],
)
def test_the_vehicle_types_decide_the_network(name, header, cell, networks):
    dataset, _ = applied(f'충전소명,주소,{header}\n{name} 수소충전소,대전 서구 둔산로 10,"{cell}"\n')
    assert dataset.tables["stations"]["network"].tolist() == networks


def test_unknown_vehicle_types_are_a_warning():
    assert warnings(applied("충전소명,주소,차종\n가 수소충전소,대전 서구 둔산로 10,A형\n")[1]) == {
        "unknown_vehicles"
    }


def test_a_number_of_vehicles_is_a_capacity_and_only_for_the_cars():
    dataset, _ = applied("충전소명,주소,충전가능차량,차종\n가 수소충전소,대전 서구 둔산로 10,700,승용/버스\n")
    assert column(dataset, "stations", "network", "capacity") == {"general": 700, "bus": 0}
