"""Full names for the rows of a table that names each level once: 서울특별시, then 종로구, then 사직동."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, takewhile
from typing import Literal, NamedTuple

from hrscore.inputs.korea.common import is_total, without_code
from hrscore.inputs.korea.gazetteer import find_municipalities, known_areas, read_address
from hrscore.inputs.korea.provinces import PROVINCES, find_regions

Level = Literal["province", "municipality", "town", "sum"]

#: The census adds up the towns of each kind. These rows are no places.
_KINDS_OF_TOWN = ("읍부", "면부", "동부")
_LONGEST_NAME = 100


class Place(NamedTuple):
    name: str
    level: Level


class _Path(NamedTuple):
    """Where the rows so far have led."""

    province: str
    city: str = ""
    district: str = ""


def full_names(rows: Sequence[Sequence[str]]) -> list[Place]:
    """Each row has its cells from the highest level down. One with none continues the row above."""
    worded = [[_words(cell) for cell in cells] for cells in rows]
    path, places = _Path(only_province(chain(*chain(*worded)))), [Place("", "sum")]
    for cells, words in zip(rows, worded, strict=True):
        path, place = _step(path, words) if any(cells) else (path, places[-1])
        places.append(place if place.name else place._replace(name=" ".join(filter(None, cells))))
    return places[1:]


def _step(path: _Path, cells: list[list[str]]) -> tuple[_Path, Place]:
    level: Level = "sum"
    town = ""
    for words in cells:
        for at, word in enumerate(words):
            if regions := find_regions(word):
                path = path if regions == find_regions(path.province) else _Path(word)
                level = "province"
            elif _is_municipality(path, word):
                path, level = _entered(path, word), "municipality"
            else:
                town = "".join(words[at:])
                break
    if town:
        return path, Place(_with_province(" ".join(filter(None, (*path, town)))), "town")
    above = {"sum": (), "province": path[:1], "municipality": tuple(path)}[level]
    return path, Place(" ".join(filter(None, above)), level)


def _words(cell: str) -> list[str]:
    name = re.sub(r"\(.*?\)|^[\W_]+|^통합", "", without_code(cell[:_LONGEST_NAME])).strip()
    if is_total(name) or name in _KINDS_OF_TOWN:
        return []
    # 수원시장안구 is two words, and "종 로 구" one.
    words = re.sub(r"^(\w{2}시)(?=\w{1,4}구$)", r"\1 ", name).split()
    words = ["".join(words)] if all(len(word) == 1 for word in words) and words else words
    return [word for word in words if not is_total(word)]


def _is_municipality(path: _Path, word: str) -> bool:
    if re.search("([읍면동가]|출장소)$", word):
        return False
    return word.endswith(("시", "군", "구")) or _is_known(path.province, word)


def _is_known(*words: str) -> bool:
    homes, rest = find_municipalities(" ".join(words))
    return bool(homes) and not rest


def _entered(path: _Path, word: str) -> _Path:
    """A 구 after a city is one of its districts, unless it is known as another's."""
    follows_city = word.endswith("구") and path.city.endswith("시")
    if follows_city and (_is_known(path.province, path.city, word) or not _is_known(path.province, word)):
        return path._replace(district=word)
    return _Path(path.province, word)


def only_province(words: Iterable[str]) -> str:
    """A city's own table names no province. This is the one that has all its municipalities, or ""."""
    regions = set(PROVINCES)
    for word in set(takewhile(lambda word: not find_regions(word), words)):
        if word.endswith(("시", "군", "구")) and (homes := find_municipalities(word)[0]):
            regions &= {region for region, _ in homes}
    return PROVINCES[regions.pop()].short_name if len(regions) == 1 else ""


def _with_province(name: str) -> str:
    """The town's name may settle which 중구 is meant."""
    if find_regions(name.split()[0]) or not (within := read_address(name).within):
        return name
    return f"{PROVINCES[known_areas()['region'].iat[within[0]]].short_name} {name}"
