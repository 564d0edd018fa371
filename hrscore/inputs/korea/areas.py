"""The areas of a resident population file put on the map, at their offices or at the census areas."""

import math
from typing import Any

import pandas as pd

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.korea.common import digits
from hrscore.inputs.korea.coverage import unlisted_areas
from hrscore.inputs.korea.gazetteer import (
    Address,
    find_municipalities,
    known_areas,
    most_central,
    read_address,
    rows_named,
)
from hrscore.inputs.korea.placing import locate, place_of
from hrscore.inputs.korea.population import AREA_CODE
from hrscore.inputs.korea.population_layout import CODE
from hrscore.inputs.korea.provinces import find_regions
from hrscore.inputs.reading import Findings, Records, Sheet, examples, find_records

_HOME = ["region", "municipality"]
#: Of the weather service's table of the coordinates of each area's office.
FIELDS = (
    CODE,
    Field("lat", "위도", (r"위도(초100)?",), ("latitude",)),
    Field("lon", "경도", (r"경도(초100)?",), ("lng|longitude",)),
)


def resident_areas(
    listed: pd.DataFrame, coordinates: pd.DataFrame | None, findings: Findings
) -> pd.DataFrame:
    """The census areas stay in municipalities that the file does not reach, and fill those it has in part."""
    listed = _once_each(listed.sort_values("id"), findings)
    addresses = [read_address(name) for name in listed["name"]]
    unknown = [name for name, address in zip(listed["name"], addresses, strict=True) if not address.within]
    if unknown:
        raise InputError(message("korea.unknown_areas", count=len(unknown), names=examples(unknown)))
    offices = {} if coordinates is None else {code: (y, x) for code, y, x in coordinates.to_numpy()}
    census = known_areas()
    named = {row for address in addresses for row in address.town}
    spare_uses = [0 if row not in named else len(listed) for row in range(len(census))]
    rows = [
        {"id": code, "population": people, **_area(name, address, offices.get(code), spare_uses)}
        for (code, name, people), address in zip(
            listed[["id", "name", "population"]].to_numpy(), addresses, strict=True
        )
    ]
    areas = pd.DataFrame(rows)
    homes = zip(listed["name"], areas["region"], strict=True)
    moved = [name for name, region in homes if region not in find_regions(name.split()[0])]
    findings.note_names("merged", "korea.areas_moved", moved)
    _note_places(areas, coordinates, findings)
    absent = ~census.set_index(_HOME).index.isin(areas.set_index(_HOME).index)
    findings.note_names("flagged", "korea.census_kept", census["municipality"][absent])
    kept = pd.concat([unlisted_areas(listed, findings), census[absent]])
    # An area with no code has the id of its census area, which a shared name may also put among the kept.
    return pd.concat([areas[census.columns], kept[~kept["id"].isin(areas["id"])]], ignore_index=True)


def _once_each(listed: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """Where a file with codes and one without both have an area, the coded row is used."""
    coded = listed["id"].str.contains(AREA_CODE)
    if coded.all() or not coded.any():
        return listed
    places = listed["name"].map(lambda name: (*find_municipalities(name)[0], *name.split()[-1:]))
    repeated = ~coded & places.isin(set(places[coded]))
    findings.note_names("left_out", "korea.repeated_rows", listed["name"][repeated])
    return listed[~repeated]


def _area(name: str, address: Address, office: tuple[float, float] | None, uses: list[int]) -> dict[str, Any]:
    place = locate(*(office or (math.nan, math.nan)), address)
    if place["precision"] == "municipality":
        # Areas that were merged or renamed since take turns at the census points that no name claims.
        # All at the middle of the municipality, they would make its people look closer together.
        row = min([most_central(address.within), *address.within], key=uses.__getitem__)
        uses[row] += 1
        place |= place_of(row)
    town = name.split()[-1]
    same = rows_named(address.town, town)
    name_en = known_areas()["name_en"].iat[same[0]] if same else f"{town}, {place['municipality_en']}"
    return {**place, "name": f"{place['municipality']} {town}", "name_en": name_en}


def _note_places(areas: pd.DataFrame, coordinates: pd.DataFrame | None, findings: Findings) -> None:
    names, precision = areas["name"], areas["precision"]
    findings.note_names("matched", "korea.areas_at_offices", names[precision == "exact"])
    findings.note_names("flagged", "korea.contradiction", names[areas["doubted"]])
    findings.note_names("matched", "korea.areas_by_name", names[precision == "town"])
    findings.note_names("flagged", "korea.areas_in_municipality", names[precision == "municipality"])
    if coordinates is not None:
        unused = coordinates["id"][~coordinates["id"].isin(areas["id"])]
        findings.note_names("left_out", "korea.coordinates_unused", unused)


def find_coordinates(sheet: Sheet) -> Records | None:
    return find_records(sheet, *(each.pattern for each in FIELDS))


def read_coordinates(records: Table) -> pd.DataFrame:
    """Id, lat and lon of the sub-municipal areas' offices."""
    codes = records.text(records.needed("code"))
    lat, lon = (records.numbers(records.needed(name), blank=0) for name in ("lat", "lon"))
    rows = pd.DataFrame({"id": pd.Series(map(digits, codes), dtype="str"), "lat": lat, "lon": lon})
    blank = (rows["lat"] == 0) | (rows["lon"] == 0)
    sums = ~blank & rows["id"].str.endswith("00000")
    repeated = ~blank & ~sums & rows["id"].duplicated()
    records.findings.note_names("left_out", "korea.zero_coordinates", rows["id"][blank])
    records.findings.note_names("left_out", "korea.higher_levels", rows["id"][sums])
    records.findings.note_names("left_out", "korea.repeated_rows", rows["id"][repeated])
    rows = rows[~blank & ~sums & ~repeated]
    records.findings.note_names("matched", "korea.coordinates_read", rows["id"])
    return rows
