"""The tables of localities and roads in data/, which scripts/build_data.py makes.

Each is a zip with one CSV file a municipality, so that an address costs only its own municipality's memory.
"""

import csv
import re
from functools import lru_cache
from typing import NamedTuple
from zipfile import ZipFile

from hrscore.core.system.paths import BUNDLED_DATA
from hrscore.inputs.korea.gazetteer import Municipality

_MUNICIPALITIES_KEPT = 16


class Locality(NamedTuple):
    """A legal dong (법정동) or a village (리): the smallest place that an address names."""

    #: The eup or myeon of a village; empty for a dong.
    town: str
    name: str
    lat: float
    lon: float


class Stretch(NamedTuple):
    """The building numbers of a road that lie in one locality."""

    first: int
    last: int
    #: A position among the localities of the municipality.
    locality: int


@lru_cache(_MUNICIPALITIES_KEPT)
def localities_of(municipality: Municipality) -> list[Locality]:
    rows = _rows("localities", municipality)
    return [Locality(town, name, float(lat), float(lon)) for town, name, lat, lon in rows]


@lru_cache(_MUNICIPALITIES_KEPT)
def roads_of(municipality: Municipality) -> dict[str, list[Stretch]]:
    roads: dict[str, list[Stretch]] = {}
    for road, *numbers in _rows("roads", municipality):
        roads.setdefault(road, []).append(Stretch(*map(int, numbers)))
    return roads


def plain_name(name: str) -> str:
    """A name as the tables spell it: 315대로 for 3·15대로, and 기암리 for 기암리(岐岩)."""
    return re.sub(r"[^가-힣A-Z0-9]", "", name.upper())


def member_name(municipality: Municipality) -> str:
    return f"{'/'.join(municipality)}.csv"


def _rows(table: str, municipality: Municipality) -> list[list[str]]:
    with ZipFile(BUNDLED_DATA / f"{table}.zip") as archive:
        _header, *lines = archive.read(member_name(municipality)).decode().splitlines()
    return list(csv.reader(lines))
