import math

import pytest

from hrscore.inputs.korea.gazetteer import known_areas, read_address
from hrscore.inputs.korea.placing import locate


@pytest.mark.parametrize(
    ("address", "region", "towns"),
    [
        ("강원특별자치도 평창군 대관령면 횡계리 1", "Gangwon", ["평창군 대관령면"]),
        ("전북특별자치도 완주 봉동 1", "Jeonbuk", ["완주군 봉동읍"]),
        ("대구광역시 군위군 효령면 1", "Gyeongbuk", ["군위군 효령면"]),
        ("경기도 여주군 가남면 1", "Gyeonggi", ["여주시 가남읍"]),
        ("충북 청원군 오창읍 1", "Chungbuk", ["청주시 청원구 오창읍"]),
        ("인천 남구 문학동 1", "Incheon", ["미추홀구 문학동"]),
        ("경기도 부천시 오정구 성곡동 1", "Gyeonggi", ["부천시 성곡동"]),
        ("경기 수원시장안구 어느로 1(파장동)", "Gyeonggi", ["수원시 장안구 파장동"]),
        ("서울 도봉구 창제2동", "Seoul", ["도봉구 창2동"]),
        ("서울 서대문구 홍제동 1", "Seoul", ["서대문구 홍제1동", "서대문구 홍제3동", "서대문구 홍제2동"]),
        ("부산 금정구 노포동 1", "Busan", ["금정구 청룡노포동"]),
        ("세종특별자치시 조치원읍 1", "Sejong", ["세종시 조치원읍"]),
        ("광주시 곤지암읍 1", "Gyeonggi", ["광주시 곤지암읍"]),
        ("광주 북구 두암1동 1", "Gwangju", ["북구 두암1동"]),
        ("전남광주통합특별시 곡성군 입면 1", "Jeonnam", ["곡성군 입면"]),
        ("전남광주통합특별시 광산구 어느로 1 (신창동)", "Gwangju", ["광산구 신창동"]),
        ("고성군 토성면 1", "Gangwon", ["고성군 토성면"]),
    ],
)
def test_an_address_finds_its_town(address, region, towns):
    found = known_areas().iloc[read_address(address).town]
    assert (set(found["region"]), found["name"].tolist()) == ({region}, towns)


@pytest.mark.parametrize("address", ["", "중구 어느로 1", "경기도", "경기 없는시 1", "1 Main Street"])
def test_an_unknown_or_ambiguous_address_is_not_guessed(address):
    assert locate(math.nan, math.nan, read_address(address)) == {}


@pytest.mark.parametrize(
    ("lat", "lon", "precision", "doubted"),
    [
        (36.99, 127.93, "exact", False),
        (35.15, 129.05, "municipality", True),
        (127.93, 36.99, "municipality", True),
        (0, 0, "municipality", True),
        (math.nan, math.nan, "municipality", False),
    ],
)
def test_coordinates_count_only_where_the_address_agrees(lat, lon, precision, doubted):
    place = locate(lat, lon, read_address("충북 충주시 어느로 1"))
    assert (place["municipality"], place["precision"], place["doubted"]) == ("충주시", precision, doubted)
    assert math.dist((place["lat"], place["lon"]), (36.99, 127.93)) < 0.05
