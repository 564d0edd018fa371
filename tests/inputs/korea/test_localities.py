import math

import pandas as pd
import pytest

from hrscore.core.nearest import distances_km
from hrscore.inputs.korea import address_tables
from hrscore.inputs.korea.address_tables import localities_of, roads_of
from hrscore.inputs.korea.gazetteer import (
    find_municipalities,
    known_areas,
    most_central,
    read_address,
    rows_of,
)
from hrscore.inputs.korea.localities import find_locality
from hrscore.inputs.korea.placing import locate, place_of, with_precision_in_names


def locality(address):
    found = find_locality(*find_municipalities(address))
    return found and f"{found[1].town} {found[1].name}".strip()


def placed(address):
    return locate(math.nan, math.nan, read_address(address))


def at_census_area(text):
    address = read_address(text)
    area = most_central(address.town or address.within)
    return {**place_of(area), "precision": address.precision, "doubted": False}


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("서울 강남구 율현동 1-1", "율현동"),
        ("서울 강남구 율현동1-1번지", "율현동"),
        ("서울 강남구 율현동 1외 2필지", "율현동"),
        ("서울 강남구 어느로 1(율현동, 어느빌딩)", "율현동"),
        ("서울 종로구 종로 3가 1", "종로3가"),
        ("강원특별자치도 평창군 대관령면 횡계리 산1", "대관령면 횡계리"),
        ("강원 평창군 대관령면 횡계2리 1", "대관령면 횡계리"),
        ("강원 평창 횡계리", "대관령면 횡계리"),
        ("대구 군위군 효령면 중구리 1", "효령면 중구리"),
        ("전북 김제시 요촌동 1", "요촌동"),
    ],
)
def test_an_address_finds_the_locality_that_it_names(address, expected):
    assert locality(address) == expected


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("서울 양천구 목동동로 10", "신정동"),
        ("서울 양천구 목동동로 400", "목동"),
        ("서울 양천구 목동동로400, 2층", "목동"),
        ("서울 강남구 테헤란로 지하 101", "역삼동"),
        ("서울 강남구 테헤란로 8길 1", "역삼동"),
        ("서울 강남구 테헤란로8길", "역삼동"),
        ("서울 강북구 4·19로 1", "수유동"),
        ("경기 안성 경부고속도로 364", "원곡면 반제리"),
        ("경기 안성 경부고속도로 373", "원곡면 산하리"),
        ("경기 성남시 판교역로 235", "삼평동"),
        ("경기 성남시 분당구 판교역로 236번 길 1", "삼평동"),
        ("세종특별자치시 세종로 2500", "조치원읍 서창리"),
    ],
)
def test_a_road_and_its_building_number_find_their_locality(address, expected):
    assert locality(address) == expected


def test_a_village_name_that_two_towns_share_needs_its_town():
    villages = pd.DataFrame(localities_of(("Gyeonggi", "안성시"))).query("town != ''")
    shared = villages[villages.duplicated("name", keep=False)]
    assert not shared.empty
    for town, name in shared[["town", "name"]].to_numpy():
        assert locality(f"경기 안성시 {name} 1") is None
        assert locality(f"경기 안성시 {town} {name} 1") == f"{town} {name}"


@pytest.mark.parametrize(
    "address",
    [
        "서울 양천구 어느로 1",
        "서울 양천구 목동동로",
        "서울 양천구 목동동로 9000",
        "서울 양천구 목동동로 " + "9" * 5000,
        "서울 양천구 테헤란로 101",
        "서울 양천구 율현동 1",
        "경기 안성 경부고속도로",
        "경기 안성 경부고속도로 300",
        "경기 안성 일죽면 경부고속도로 364",
        "경기 안성 일죽면 1",
    ],
    ids=lambda address: address[:24],
)
def test_an_address_that_fits_no_one_locality_keeps_its_census_area(address):
    assert placed(address) == at_census_area(address)


def test_the_names_of_population_areas_keep_their_census_area():
    names = known_areas()["region"] + " " + known_areas()["name"]
    for name in [*names, "경기도 부천시 원미구 심곡동"]:
        assert placed(name) == at_census_area(name)


def test_a_place_at_a_locality_is_in_its_district_and_says_that_it_is_approximate():
    places = pd.DataFrame([placed("경기 성남시 판교역로 235"), placed("강원 평창군 횡계리 1")])
    assert places["municipality"].tolist() == ["성남시 분당구", "평창군"]
    assert distances_km(37.402, 127.109, places["lat"], places["lon"])[0] < 1
    named = with_precision_in_names(places.assign(name="가"))
    assert named["name"].tolist() == ["가 (읍면동 기준 위치)", "가 (리 기준 위치)"]
    assert named["name_en"].tolist() == ["가 (placed at its town)", "가 (placed at its village)"]


def test_coordinates_need_no_address_table(monkeypatch, tmp_path):
    monkeypatch.setattr(address_tables, "BUNDLED_DATA", tmp_path)
    localities_of.cache_clear()
    place = locate(37.52, 126.87, read_address("서울 양천구 목동동로 10"))
    assert (place["lat"], place["lon"], place["precision"]) == (37.52, 126.87, "exact")


def test_every_municipality_has_its_localities_and_roads():
    areas = known_areas()
    for municipality in set(zip(areas["region"], areas["municipality"], strict=True)):
        localities, own = localities_of(municipality), areas.iloc[rows_of([municipality])]
        nearest_km = [distances_km(one.lat, one.lon, own["lat"], own["lon"]).min() for one in localities]
        assert pd.Series(nearest_km).median() < 10
        reached = {stretch.locality for road in roads_of(municipality).values() for stretch in road}
        assert reached and reached <= set(range(len(localities)))
