"""The 17 provinces and the names that they have gone by."""

from typing import NamedTuple


class Province(NamedTuple):
    #: The first two digits of Statistics Korea's area codes.
    census_code: str
    short_name: str
    #: Every long form in official files, earlier and later ones included.
    long_names: tuple[str, ...]


PROVINCES = {
    "Seoul": Province("11", "서울", ("서울특별시", "서울시")),
    "Busan": Province("21", "부산", ("부산광역시", "부산시")),
    "Daegu": Province("22", "대구", ("대구광역시", "대구시")),
    "Incheon": Province("23", "인천", ("인천광역시", "인천시")),
    # 광주시 is left out: it is the name of a city in Gyeonggi.
    "Gwangju": Province("24", "광주", ("광주광역시",)),
    "Daejeon": Province("25", "대전", ("대전광역시", "대전시")),
    "Ulsan": Province("26", "울산", ("울산광역시", "울산시")),
    "Sejong": Province("29", "세종", ("세종특별자치시", "세종시")),
    "Gyeonggi": Province("31", "경기", ("경기도",)),
    "Gangwon": Province("32", "강원", ("강원도", "강원특별자치도")),
    "Chungbuk": Province("33", "충북", ("충청북도",)),
    "Chungnam": Province("34", "충남", ("충청남도",)),
    "Jeonbuk": Province("35", "전북", ("전라북도", "전북특별자치도")),
    "Jeonnam": Province("36", "전남", ("전라남도",)),
    "Gyeongbuk": Province("37", "경북", ("경상북도",)),
    "Gyeongnam": Province("38", "경남", ("경상남도",)),
    "Jeju": Province("39", "제주", ("제주특별자치도", "제주도")),
}

_BY_NAME = {
    name: (region,)
    for region, province in PROVINCES.items()
    for name in (region.lower(), province.short_name, *province.long_names)
} | dict.fromkeys(("전남광주", "전남광주통합특별시"), ("Gwangju", "Jeonnam"))


def region_name(region: str, language: str) -> str:
    """A region as it is shown. Any text but a province's key comes back unchanged."""
    return PROVINCES[region].short_name if language == "ko" and region in PROVINCES else region


def find_regions(name: str) -> tuple[str, ...]:
    """The provinces that a file calls by this name: one, none, or both parts of a merged one."""
    return _BY_NAME.get("".join(name.split()).lower(), ())
