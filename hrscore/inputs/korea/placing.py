"""Where the rows of a list lie: at their coordinates if the address agrees, or else at the address."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.core.nearest import distances_from
from hrscore.inputs.columns import headers
from hrscore.inputs.columns.coordinates import read_coordinates
from hrscore.inputs.columns.mapper import CellTest, Field, Table
from hrscore.inputs.korea.gazetteer import Address, known_areas, most_central, read_address, rows_of
from hrscore.inputs.korea.localities import find_locality
from hrscore.inputs.reading import Findings

ADDRESS = (
    r"(소재지)?(도로명|지번)?주소",
    r"소재지",
    r"(충전소|차고지)(주소|소재지|위치)",
    r"address",
    r"(소재지|충전소|차고지)?(주소|소재지)(도로명|지번)(주소)?|(소재지)?(도로명|지번)?(전체|상세)주소",
)
#: For recognising a file: the headers that are a latitude whatever stands beside them.
LATITUDE = "|".join((*headers.LAT.headers[:3], "위도.*"))


def _are_addresses(table: Table, column: int) -> bool:
    addresses = [read_address(cell[:200]) for cell in table.distinct(column)[:10]]
    streets = [each for each in addresses if any(re.search("[로길동읍면리]$", word) for word in each.words)]
    return 2 * sum(bool(each.within) for each in streets) > len(addresses)


def _within(degrees: str) -> CellTest:
    """A test for a column of nothing but decimals, with whole degrees that match the pattern."""
    return lambda table, at: all(re.match(rf"({degrees})\.\d\d", cell) for cell in table.distinct(at) or [""])


_VAGUE_ADDRESS = ("addr|(street|road|full)address|location",)
ADDRESS_FIELD = Field("address", "주소", ADDRESS, _VAGUE_ADDRESS, shows=_are_addresses, several=True)
FIELDS = (
    ADDRESS_FIELD,
    replace(headers.LAT, example="위도", shows=_within("3[3-8]")),
    replace(headers.LON, example="경도", shows=_within("12[4-9]|13[01]")),
    headers.POINT,
)
PLACE_COLUMNS = ["region", "municipality", "municipality_en", "lat", "lon", "precision"]

# Boundaries are not bundled, only a point in each area. Coordinates contradict an address when its
# municipality's nearest point is this much farther away than the nearest point of all.
_CONTRADICTION_KM = 8.0
# No inhabited land is farther than this from an area's point, but for the remotest islets.
_ABROAD_KM = 60.0
# A place that is only near its address says so wherever its name is shown.
_APPROXIMATE = {
    "village": (" (리 기준 위치)", " (placed at its village)"),
    "town": (" (읍면동 기준 위치)", " (placed at its town)"),
    "municipality": (" (시군구 기준 위치)", " (placed in its municipality)"),
}


def placed_rows(records: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """Add PLACE_COLUMNS to rows that have a ``name`` and are indexed by their position in the records.

    A row that cannot be placed is left out, with a note.
    """
    if not records.is_located and "address" not in records.columns:
        records.needed("lon" if "lat" in records.columns else "address")
    addresses = records.all_texts("address")
    lat, lon = read_coordinates(records, required="address" not in records.columns, lenient=True)
    records.findings.raise_faults()
    # Lists give a road address and a lot address, and often only one of the two.
    tries = (
        (locate(lat[row], lon[row], read_address(cells[row])) for cells in addresses) for row in rows.index
    )
    places: list[dict[str, Any]] = [next(filter(None, each), {}) for each in tries]
    rows = rows.join(pd.DataFrame(places, index=rows.index, columns=[*PLACE_COLUMNS, "doubted"]))
    lost = rows["precision"].isna()
    _note_places(records.findings, rows[~lost])
    where = [f"{rows.at[row, 'name']} ({records.row_numbers[row]})" for row in rows.index[lost]]
    records.findings.note_names("flagged", "korea.not_placed", where, file=records.sheet.label)
    return rows[~lost].drop(columns="doubted").astype({"lat": "float64", "lon": "float64"})


def locate(lat: float, lon: float, address: Address) -> dict[str, Any]:
    """PLACE_COLUMNS of one row, and whether its coordinates were ``doubted``. Empty if it has no place."""
    given = math.isfinite(lat) and math.isfinite(lon)
    if given:
        row = _area_at(lat, lon, address)
        if row is not None:
            return {**place_of(row), "lat": lat, "lon": lon, "precision": "exact", "doubted": False}
    if not address.within:
        return {}
    return {**_place_by_address(address), "doubted": given}


def place_of(area: int) -> dict[str, Any]:
    """The province, municipality and point of a bundled area."""
    return dict(_area_places()[area])


def with_precision_in_names(rows: pd.DataFrame) -> pd.DataFrame:
    endings = [_APPROXIMATE.get(precision, ("", "")) for precision in rows["precision"]]
    named = list(zip(rows["name"], endings, strict=True))
    return rows.assign(
        name=[name + korean for name, (korean, _) in named],
        name_en=[name + english for name, (_, english) in named],
    )


def _place_by_address(address: Address) -> dict[str, Any]:
    """At its legal dong or village; failing that at its census area, or in the middle of its municipality."""
    places = (_area_places()[row] for row in address.within)
    municipalities = list(dict.fromkeys((place["region"], place["municipality"]) for place in places))
    found = find_locality(municipalities, address.words)
    if found is None:
        return {**place_of(most_central(address.town or address.within)), "precision": address.precision}
    municipality, locality = found
    point = {"lat": locality.lat, "lon": locality.lon}
    precision = "village" if locality.name.endswith("리") else "town"
    return {**place_of(rows_of([municipality])[0]), **point, "precision": precision}


def _area_at(lat: float, lon: float, address: Address) -> int | None:
    """The area that coordinates lie in, or None where they are abroad or contradict the address."""
    km = distances_to_areas()(lat, lon)
    if abs(lat) > 90 or km.min() > _ABROAD_KM:
        return None
    row = min(address.within, key=km.__getitem__) if address.within else int(km.argmin())
    return row if km[row] - km.min() <= _CONTRADICTION_KM else None


@cache
def _area_places() -> list[dict[str, Any]]:
    return known_areas()[PLACE_COLUMNS[:-1]].to_dict("records")


@cache
def distances_to_areas() -> Callable[[float, float], Floats]:
    return distances_from(known_areas()["lat"], known_areas()["lon"])


def _note_places(findings: Findings, rows: pd.DataFrame) -> None:
    findings.note_names("flagged", "korea.contradiction", rows["name"][rows["doubted"].astype(bool)])
    findings.note_names("matched", "korea.at_village", rows["name"][rows["precision"] == "village"])
    findings.note_names("matched", "korea.at_town", rows["name"][rows["precision"] == "town"])
    findings.note_names("flagged", "korea.at_municipality", rows["name"][rows["precision"] == "municipality"])
