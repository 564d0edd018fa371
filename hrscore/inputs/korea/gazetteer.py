"""Korean place names and addresses, resolved offline against the bundled areas of 2020."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from hrscore.core.nearest import distances_km
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.provinces import find_regions

#: A province's key and the Korean name of one of its municipalities.
Municipality = tuple[str, str]

# Municipalities of other years, and those of 2020 that cover them.
_OTHER_YEARS: dict[Municipality, tuple[Municipality, ...]] = {
    ("Daegu", "군위군"): (("Gyeongbuk", "군위군"),),
    ("Incheon", "남구"): (("Incheon", "미추홀구"),),
    ("Incheon", "제물포구"): (("Incheon", "중구"), ("Incheon", "동구")),
    ("Incheon", "영종구"): (("Incheon", "중구"),),
    ("Incheon", "검단구"): (("Incheon", "서구"),),
    ("Incheon", "서해구"): (("Incheon", "서구"),),
    ("Chungbuk", "청원군"): tuple(("Chungbuk", f"청주시 {gu}구") for gu in ("상당", "서원", "흥덕", "청원")),
    ("Chungnam", "연기군"): (("Sejong", "세종시"),),
    ("Gyeongnam", "마산시"): (("Gyeongnam", "창원시 마산합포구"), ("Gyeongnam", "창원시 마산회원구")),
    ("Gyeongnam", "진해시"): (("Gyeongnam", "창원시 진해구"),),
    ("Jeju", "북제주군"): (("Jeju", "제주시"),),
    ("Jeju", "남제주군"): (("Jeju", "서귀포시"),),
}
_SEJONG: Municipality = ("Sejong", "세종시")
_NUMBER_WORDS = str.maketrans("일이삼", "123")
# Repeats are bounded: on a cell of many digits, an open one takes time in the square of its length.
_TOWN_ENDING = re.compile(r"((?<=..)(제|동|본))?\d[\d가제]{0,20}동?$|(?<=..)본동$|[동읍면]$")
_ORDINAL_MARK = re.compile(r"제{1,3}(?=\d)")


class Address(NamedTuple):
    """What an address says. Positions are rows of the bundled areas."""

    #: Every area of the municipality; empty where none is recognised.
    within: list[int]
    #: The areas that carry the name of its town; empty where it names none.
    town: list[int]
    #: What follows the municipality's name.
    words: Sequence[str] = ()

    @property
    def precision(self) -> Literal["town", "municipality"]:
        return "town" if self.town else "municipality"


def known_areas() -> pd.DataFrame:
    return bundled_dataset().tables["areas"]


def find_municipalities(text: str) -> tuple[list[Municipality], list[str]]:
    """The municipalities that the start of a text names, and the words after them.

    There are several for a city with districts, and for a name such as 중구 with no province before it.
    """
    words = re.findall(r"[\w·.]+", text)
    regions = find_regions(words[0]) if words else ()
    if regions == ("Sejong",):
        return [_SEJONG], [word for word in words if not re.fullmatch("세종[^로길]*", word)]
    rest = words[1:] if regions else words
    # Without a province the first word may be a misspelt one, or a postal code.
    for start in (0,) if regions else (0, 1):
        for end in (start + 2, start + 1):
            spelt = _spellings().get("".join(rest[start:end]), [])
            found = [today for region, today in spelt if not regions or region in regions]
            if found:
                return list(dict.fromkeys(found)), rest[end:]
    return [], rest


def read_address(text: str) -> Address:
    municipalities, words = find_municipalities(text)
    within = rows_of(municipalities)
    town = _town(within, words)
    if len({region for region, _ in municipalities}) > 1:
        settled = {home for home in municipalities if set(town) & set(rows_of([home]))}
        return Address(rows_of(settled), town, words) if len(settled) == 1 else Address([], [])
    return Address(within, town, words)


def rows_of(municipalities: Iterable[Municipality]) -> list[int]:
    return [row for municipality in municipalities for row in _rows_by_municipality()[municipality]]


def rows_named(rows: Sequence[int], town: str) -> list[int]:
    """The areas of exactly this name, however its numbers are written."""
    key = _town_key(town)
    return [row for row in rows if _town_keys()[row] == key]


def most_central(rows: Sequence[int]) -> int:
    """Of some areas, the one nearest to the middle of their people."""
    if len(rows) == 1:
        return rows[0]
    lat, lon, people = (known_areas()[column].to_numpy()[rows] for column in ("lat", "lon", "population"))
    middle = np.average(lat, weights=people), np.average(lon, weights=people)
    return rows[int(distances_km(*middle, lat, lon).argmin())]


def town_stem(town: str) -> str:
    """가좌 for 가좌1동, 신흥 for 신흥동3가: what a legal and an administrative name have in common."""
    return _TOWN_ENDING.sub("", _plain(town))


def _town(rows: Sequence[int], words: Sequence[str]) -> list[int]:
    """A town is written with its kind (송산면), or without it right after the municipality (경주 건천)."""
    stems = _town_stems()
    for position, word in enumerate(words):
        marked = re.search(r"[동읍면가]$", word)
        if marked or position == 0:
            stem = town_stem(word)
            found = rows_named(rows, word) or [row for row in rows if stems[row] in (stem, word)]
            # An administrative area that joins legal ones often joins their names: 청룡노포동.
            if not found and marked and len(stem) > 1:
                found = [row for row in rows if len(stems[row]) > 3 and stem in stems[row]]
            if found:
                return found
    return []


def _town_key(town: str) -> str:
    """창신제1동 is 창신1동. In 홍제1동 the syllable is part of the name, and goes on both sides alike."""
    return _ORDINAL_MARK.sub("", _plain(town))


def _plain(town: str) -> str:
    name = re.sub(r"[·.,ㆍ\s]", "", town)
    return re.sub(r"(?<=..)[일이삼](?=동$)", lambda number: number[0].translate(_NUMBER_WORDS), name)


@cache
def _town_keys() -> list[str]:
    return [_town_key(name.split()[-1]) for name in known_areas()["name"]]


@cache
def _town_stems() -> list[str]:
    return [town_stem(name.split()[-1]) for name in known_areas()["name"]]


@cache
def _rows_by_municipality() -> dict[Municipality, list[int]]:
    groups = known_areas().groupby(["region", "municipality"], sort=False).indices
    return {municipality: rows.tolist() for municipality, rows in groups.items()}


@cache
def _spellings() -> dict[str, list[tuple[str, Municipality]]]:
    """By spelling, without spaces: the province that a file puts before it, and the municipality of 2020."""
    names = {municipality: (municipality,) for municipality in _rows_by_municipality()} | _OTHER_YEARS
    spellings: dict[str, list[tuple[str, Municipality]]] = {}
    for (region, name), today in names.items():
        city, _, district = name.partition(" ")
        stem = city[:-1]
        # Counties become cities: 여주군 is 여주시.
        forms = [stem, city] if city.endswith("구") else [stem, f"{stem}시", f"{stem}군"]
        if district:
            forms += [district, *(form + ending for form in forms for ending in (district, district[:-1]))]
        for form in forms:
            spellings.setdefault(form, []).extend((region, municipality) for municipality in today)
    return spellings
