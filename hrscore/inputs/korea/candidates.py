"""A list of LPG or fuel stations, as candidate sites with real addresses for general roads."""

import re

import pandas as pd

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.columns import headers
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.columns.values import read_site_figures
from hrscore.inputs.columns.words import HYDROGEN, names_hydrogen_stations
from hrscore.inputs.korea import operating, placing
from hrscore.inputs.korea.common import numbered_repeats
from hrscore.inputs.korea.stations import find_stations
from hrscore.inputs.reading import Findings, Records, Sheet, find_records, fold

_NAME = r"(업소|사업장|사업소|상호|주유소|후보지)(명|명칭|이름)?|(lpg|엘피지)충전소(명|명칭|이름)?"
#: Lists of other things have these too, so the title must say what the list is.
_STATION_NAME = r"충전소(명|명칭|이름)?"
_VAGUE_NAME = f"{_STATION_NAME}|명칭|이름|name"
_NAMES = (_NAME, _VAGUE_NAME, "수소충전소(명|명칭|이름)?")
_FUEL, _CHOSEN = "lpg|엘피지|액화석유|주유소|fuelstation", "후보|candidate"
FIELDS = (
    Field("name", "업소명", _NAMES, ("station|site", *headers.NAME.headers)),
    *placing.FIELDS,
    *operating.FIELDS,
    Field("customers", "관리구분", ("관리구분",)),
    # No publisher gives these two, but a planner may add them to a list.
    headers.CAPACITY,
    headers.COST_FACTOR,
)
#: A name that gives a carriageway, as 문경(마산방향), 여주(상) and 공주(대전)휴게소 do, or an expressway.
#: 휴게소 alone is no proof: national roads have rest stops too.
_CARRIAGEWAY = r"방향|[상하]행|\([상하]\)|고속(?:도로|국도)|휴게소\([가-힣]{2}\)|\([가-힣]{2}\)휴게소"
#: Keeps the ids apart from those of the areas and the hydrogen stations, which may have the same names.
_ID_PREFIX = "listed:"


def find_candidates(sheet: Sheet) -> Records | None:
    records = find_records(sheet, f"{_NAME}|{_VAGUE_NAME}", "|".join(placing.ADDRESS))
    if records is None:
        records = find_records(sheet, _NAME, placing.LATITUDE)
    if records is None:
        listed = find_stations(sheet)
        return listed if listed is not None and re.search(_CHOSEN, fold(listed.title)) else None
    title = fold(records.title)
    if re.search(_CHOSEN, title):
        return records
    if re.search(f"{HYDROGEN}|차고지|휴게소", title + fold("".join(records.headers))):
        return None
    names = records.headed(_NAME, _VAGUE_NAME)
    named_so = records.headed(_NAME) and not records.headed(_STATION_NAME)
    is_list = named_so or re.search(_FUEL, title)
    return records if is_list and not names_hydrogen_stations(records, names[0]) else None


def read_candidates(records: Table) -> pd.DataFrame:
    """The open sites that serve vehicles from general roads: name, address and place."""
    rows = pd.DataFrame({name: records.texts(name) for name in ("name", "address")})
    rows = rows.assign(**read_site_figures(records))
    customers = pd.Series(records.texts("customers"), dtype="str")
    others = (customers != "") & ~customers.str.contains("자동차") & customers.str.contains("자동차").any()
    records.findings.note_names("left_out", "korea.not_for_vehicles", rows["name"][others])
    on_expressway = ~others & rows["name"].str.contains(_CARRIAGEWAY)
    records.findings.note_names("left_out", "korea.rest_area_candidates", rows["name"][on_expressway])
    rows = rows[~others & ~on_expressway]
    rest_stops = rows["name"][rows["name"].str.contains("휴게소")]
    records.findings.note_names("flagged", "korea.possible_rest_areas", rest_stops)
    return placing.placed_rows(records, rows[operating.states(records, rows["name"]) != "closed"])


def listed_candidates(listed: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """The sites with their ids. Each carries its address in its name, so that every plan shows it."""
    if listed.empty:
        raise InputError(message("korea.no_candidates"))
    findings.note_names("matched", "korea.candidates_read", listed["name"])
    names = [" · ".join(filter(None, parts)) for parts in zip(listed["name"], listed["address"], strict=True)]
    sites = placing.with_precision_in_names(listed.drop(columns="address").assign(name=names))
    return sites.assign(id=_ID_PREFIX + numbered_repeats(listed["name"]))
