"""Hydrogen vehicles counted by province or municipality, in place of the estimate of equation 17.

A table says that its vehicles are hydrogen ones in a header, in a column of fuels, or in its title.
"""

import re
from functools import cache

import numpy as np
import pandas as pd

from hrscore.core.texts import message
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.columns.words import HYDROGEN
from hrscore.inputs.korea.common import PERIOD, filled_down, in_latest_period, is_total, without_code
from hrscore.inputs.korea.gazetteer import known_areas
from hrscore.inputs.korea.hierarchy import only_province
from hrscore.inputs.korea.placing import ADDRESS, LATITUDE
from hrscore.inputs.korea.provinces import find_regions
from hrscore.inputs.korea.registrations import MUNICIPALITY, PROVINCE, by_municipality
from hrscore.inputs.reading import Findings, Records, Sheet, find_records, fold

_PROVINCE = (PROVINCE, "province|region|지역(명|별)?|행정구역.*", "구분")
_MUNICIPALITY = f"{MUNICIPALITY}|(자치구|시군|구군)[명별]?|municipality|district"
_FUEL = "(사용)?연료(명|별|종류|구분)?|fuel(type)?"
_UNIT = "(누적)?(등록|보급)?(대수|수|현황)?대?"
#: Best first. General roads serve cars, so a column of those comes before one of all kinds.
_HYDROGEN_COUNTS = (
    f"({HYDROGEN})(전기)?(승용차?|cars){_UNIT}",
    f"({HYDROGEN})(전기|연료전지)?(자동차|차량?|vehicles|s)?(합계|총계|계)?{_UNIT}",
)
_COUNTS = (
    f"승용차?{_UNIT}|cars",
    f"((총|합|소|총합)?계|전국|전체|total){_UNIT}|(자동차|차량)?(등록|보급)?(대수|차량수)대?|vehicles|count",
)
_YEAR = r"20\d\d년?(\d\d?월?)?말?"


def _has_subtotals(table: Table, column: int) -> bool:
    return len(set(map(is_total, table.distinct(column)))) > 1


FIELDS = (
    Field("province", "시도", _PROVINCE),
    Field("municipality", "시군구", (_MUNICIPALITY,)),
    Field("count", "수소차", (*_HYDROGEN_COUNTS, *_COUNTS, _YEAR), by_period=True),
    Field("fuel", "연료", (_FUEL,), hint="연료|유종"),
    Field("breakdown", "용도별", ("(용도|차종|종)별?",), shows=_has_subtotals, several=True),
    PERIOD,
)
#: More than any country has, and fewer than the vehicles of all fuels in Korea.
_MOST_VEHICLES = 10_000_000


def find_hydrogen(sheet: Sheet) -> Records | None:
    counts = "|".join((*_HYDROGEN_COUNTS, *_COUNTS, _YEAR))
    records = find_records(sheet, "|".join((*_PROVINCE, _MUNICIPALITY)), counts)
    if records is None or records.headed(LATITUDE, *ADDRESS):
        return None
    if records.headed(*_HYDROGEN_COUNTS):
        return records
    if fuels := records.headed(_FUEL):
        return records if any(_is_hydrogen(sheet.column(fuels[0], records.rows_at).to_pylist())) else None
    title = fold(records.title)
    counts_stations = re.search("충전|station", title + fold("".join(records.headers)))
    return records if re.search(HYDROGEN, title) and not counts_stations else None


def read_hydrogen(records: Table) -> pd.DataFrame:
    """Region, municipality and vehicles. The municipality is "" for those counted by province."""
    records = records.select(in_latest_period(records))
    count, wanted = records.needed("count"), _wanted_rows(records)
    place = records.at.get("province", records.at.get("municipality"))
    rows = _places(records)[wanted].reset_index(drop=True)
    records = records.leave_out(~wanted, "korea.other_rows")
    records.note("matched", "korea.hydrogen_column", column=records.headers[count])
    rows["vehicles"] = records.numbers(count, blank=0, whole=True, low=0, high=_MOST_VEHICLES)
    names = (rows["province"] + " " + rows["name"]).str.strip()
    records.findings.note_names("flagged", "korea.blank_counts", names[records.blank(count)])
    parts = pd.Series(zip(names, records.texts("fuel"), *records.all_texts("breakdown"), strict=True))
    records.findings.note_names("flagged", "meaning.rows_added", names[parts.duplicated()])
    listed = by_municipality(records, rows, records.needed("province") if place is None else place)
    if not 0 < (total := int(listed["vehicles"].sum())) <= _MOST_VEHICLES:
        raise records.error("korea.not_hydrogen", total=total)
    return listed


def counted_hydrogen(listed: pd.DataFrame, municipalities: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """The table as it is, with a note on the places that it leaves to the estimate."""
    named = listed[listed["municipality"] != ""].set_index(["region", "municipality"]).index
    every = municipalities.set_index(["region", "municipality"]).index
    absent = municipalities["region"][~municipalities["region"].isin(listed["region"])].unique()
    in_part = municipalities["region"].isin(named.unique("region")) & ~every.isin(named)
    estimated = [*absent, *municipalities["municipality"][in_part]]
    findings.note_names("flagged", "korea.hydrogen_estimated", estimated)
    findings.note("matched", message("korea.hydrogen_shares"), len(listed))
    return listed.copy()


def _is_hydrogen(fuels: list[str]) -> list[bool]:
    return [bool(re.search(HYDROGEN, fold(fuel))) for fuel in filled_down(fuels)]


def _wanted_rows(records: Table) -> np.ndarray:
    """Of a place's several rows: those of hydrogen, and only their total if they have one."""
    wanted = np.ones(len(records), bool)
    if "fuel" in records.columns:
        wanted &= _is_hydrogen(records.texts("fuel"))
    for column in records.columns.get("breakdown", ()):
        totals = wanted & list(map(is_total, filled_down(records.text(column))))
        wanted = totals if totals.any() else wanted
    return wanted


def _places(records: Table) -> pd.DataFrame:
    """Each row's province and municipality, from two columns or from one that holds either or both."""
    first, second = (list(map(without_code, records.texts(name))) for name in ("province", "municipality"))
    if "province" not in records.columns:
        first, second = second, first
    # A city's own table names no province. Its districts tell which it is, or else its title does.
    title = re.findall(r"[가-힣]+", records.title)
    home = only_province(first) or next(filter(find_regions, title), "")
    # Where a place has several rows, only the first may name it.
    continues = bool(records.columns.keys() & {"fuel", "breakdown"})
    places: list[tuple[str, str]] = []
    for own, cell, name in zip(first, filled_down(first), second, strict=True):
        province, _, rest = (cell, "", "") if find_regions(cell) or is_total(cell) else cell.partition(" ")
        if not (find_regions(province) or is_total(cell) or name) and (home or only_province([cell])):
            province, rest = home or only_province([cell]), cell
        name = name or rest or (places[-1][1] if continues and places and not own else "")
        places.append((province, _korean_names().get((find_regions(province), fold(name)), name)))
    return pd.DataFrame(places, columns=["province", "name"], dtype="str")


@cache
def _korean_names() -> dict[tuple[tuple[str, ...], str], str]:
    """By province and English name, as the exports write them."""
    rows = known_areas()[["region", "municipality_en", "municipality"]].drop_duplicates()
    return {((region,), fold(english)): korean for region, english, korean in rows.itertuples(index=False)}
