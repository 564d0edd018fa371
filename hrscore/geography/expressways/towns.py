"""The towns that expressways, their directions and their tollgates are named after."""

import re
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from hrscore.inputs.korea.gazetteer import known_areas, most_central, town_stem
from hrscore.inputs.korea.placing import distances_to_areas
from hrscore.inputs.korea.provinces import PROVINCES

_METROPOLISES = ("Seoul", "Busan", "Daegu", "Incheon", "Gwangju", "Daejeon", "Ulsan", "Sejong")


class Name(NamedTuple):
    ko: str
    en: str

    def say(self, language: str) -> str:
        return self.ko if language == "ko" else self.en


class Town(NamedTuple):
    name: Name
    lat: float
    lon: float
    population: int


@cache
def cities() -> tuple[Town, ...]:
    """Each metropolis, city and county, at its most central area. The metropolises come first."""
    groups = _areas().groupby(["region", "city"], sort=False).indices
    order = sorted(groups, key=lambda key: key[0] not in _METROPOLISES)
    return tuple(_town(_city_of(groups[key][0]), groups[key].tolist()) for key in order)


def city_at(lat: float, lon: float) -> Name:
    return _city_of(int(distances_to_areas()(lat, lon).argmin()))


def _city_of(area: int) -> Name:
    return Name(_areas()["city"].iat[area], _areas()["city_en"].iat[area])


def cities_named(name: str) -> list[Town]:
    """광주 is the metropolis, and 경기광주 the city in Gyeonggi."""
    if name == "경기광주":
        return [city for city in cities() if city.name.ko == "광주"][1:]
    found = [city for city in cities() if name in (city.name.ko, city.name.en.lower())]
    return found[:1] if name == "광주" else found


def towns_named(name: str) -> list[Town]:
    """The districts (구), towns (읍, 면) and quarters (동) of a name, given without its ending."""
    return [_town(Name(name, name), rows) for rows in _smaller_places().get(name, ())]


@cache
def _smaller_places() -> dict[str, list[list[int]]]:
    found: dict[str, list[list[int]]] = {}
    for level in ("district", "town"):
        for (_, _, name), rows in _areas().groupby(["region", "city", level]).indices.items():
            found.setdefault(name, []).append(rows.tolist())
    return found | {"": []}


def _town(name: Name, rows: list[int]) -> Town:
    areas, centre = _areas(), most_central(rows)
    people = int(np.sum(areas["population"].to_numpy()[rows]))
    return Town(name, areas["lat"].iat[centre], areas["lon"].iat[centre], people)


@cache
def _areas() -> pd.DataFrame:
    """The bundled areas, with the names of their city, district and town as signposts give them."""
    areas = known_areas()
    is_metropolis, parts = areas["region"].isin(_METROPOLISES), areas["municipality"].str.split()
    short_names = areas["region"].map({key: each.short_name for key, each in PROVINCES.items()})
    english = areas["municipality_en"].str.split(", ")
    return areas.assign(
        city=short_names.where(is_metropolis, parts.str[0].str[:-1]),
        city_en=areas["region"].where(is_metropolis, english.str[-1].map(_without_ending)),
        district=[
            re.sub("(?<=..)([동서남북]?구|군)$", "", each[-1]) * (len(each) > 1 or is_part)
            for each, is_part in zip(parts, is_metropolis, strict=True)
        ],
        town=[town_stem(name.split()[-1]) for name in areas["name"]],
    )


def _without_ending(name: str) -> str:
    return re.sub(r"( ?\d.*)?(-[a-z]+)?$", "", name)
