"""Registered vehicles by municipality (Ministry of Land, Infrastructure and Transport)."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from hrscore.core.texts import message
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.common import (
    LARGEST_COUNT,
    PERIOD,
    check_total,
    filled_down,
    in_latest_period,
    is_total,
    without_code,
)
from hrscore.inputs.korea.gazetteer import Municipality, find_municipalities
from hrscore.inputs.korea.provinces import find_regions
from hrscore.inputs.reading import Findings, Records, Sheet, excerpt, find_records

# With two header rows, a name may stand in both.
PROVINCE = r"(시도(명|별)?){1,2}"
MUNICIPALITY = r"(시군구(명|별)?){1,2}"
_ALL_VEHICLES = r"(총계|합계)(계|소계|합계)"
_ALL_VEHICLES_IN_ONE_ROW = r"총계|(자동차)?등록대수"
FIELDS = (
    Field("province", "시도", (PROVINCE,), ("region",)),
    Field("municipality", "시군구", (MUNICIPALITY,), ("district",)),
    Field("count", "총계", (_ALL_VEHICLES, _ALL_VEHICLES_IN_ONE_ROW), ("vehicles|total",)),
    PERIOD,
)


def find_registrations(sheet: Sheet) -> Records | None:
    """The workbook's sheet of imported cars has the same first columns, but no 총계."""
    return find_records(sheet, PROVINCE, MUNICIPALITY, _ALL_VEHICLES, depth=2) or find_records(
        sheet, PROVINCE, MUNICIPALITY, _ALL_VEHICLES_IN_ONE_ROW
    )


def read_registrations(records: Table) -> pd.DataFrame:
    """Region, municipality and vehicles. A municipality that is not recognised is "" in its province."""
    count = records.needed("count")
    records = records.select(in_latest_period(records))
    counts = records.numbers(count, whole=True, low=0, high=LARGEST_COUNT)
    # Merged headers can slip sideways when a sheet is edited, and leave 총계 over one kind of vehicle.
    for part in records.headed(r".*계"):
        if (records.numbers(part, lenient=True) > counts).any():
            raise records.error("korea.not_the_total", column=records.headers[count])
    province, name = records.needed("province"), records.needed("municipality")
    provinces, names = (list(map(without_code, records.text(column))) for column in (province, name))
    rows = {"province": filled_down(provinces), "name": names, "vehicles": counts}
    listed = by_municipality(records, pd.DataFrame(rows), province)
    if not listed["vehicles"][listed["municipality"] != ""].any():
        raise records.error("korea.no_vehicles")
    return listed


def by_municipality(records: Records, rows: pd.DataFrame, province_column: int) -> pd.DataFrame:
    """Each record's ``province``, ``name`` and ``vehicles``, added up by the municipalities of 2020."""
    rows = _without_sums(records, rows, province_column)
    households = _households()
    vehicles: Counter[Municipality] = Counter()
    unknown, merged = [], []
    for province, name, count in rows.itertuples(index=False):
        homes, rest = find_municipalities(f"{province} {name}")
        if name and not homes:
            unknown.append(f"{province} {name}")
        elif homes and (rest or len(homes) > 1 or homes[0][0] not in find_regions(province)):
            merged.append(f"{province} {name}")
        regions = find_regions(province)
        if not name and len(regions) > 1:
            homes = [home for home in households.index if home[0] in regions]
        homes = homes or [(regions[-1], "")]
        # Rounding the running sum, not each part, keeps the total.
        running = np.cumsum([0, *(households.get(home, 1) for home in homes)])
        for home, part in zip(homes, np.diff(np.round(running / running[-1] * count)), strict=True):
            vehicles[home] += int(part)
    records.findings.note_names("matched", "korea.vehicles_read", rows["name"], vehicles=vehicles.total())
    records.findings.note_names("merged", "korea.municipalities_merged", merged)
    records.findings.note_names("flagged", "korea.unknown_municipalities", unknown)
    listed = [(*home, count) for home, count in sorted(vehicles.items())]
    return pd.DataFrame(listed, columns=["region", "municipality", "vehicles"])


def registered_vehicles(listed: pd.DataFrame, findings: Findings) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables of provinces and municipalities. What the list lacks is estimated from the bundled ones."""
    households = _households()
    given = listed.set_index(["region", "municipality"])["vehicles"]
    vehicles = given.reindex(households.index)
    missing = vehicles.isna()
    estimated = (name for _, name in households.index[missing])
    findings.note_names("flagged", "korea.vehicles_estimated", estimated)
    estimate = households * vehicles.sum() / households[~missing].sum()
    vehicles = vehicles.fillna(estimate).round().astype("int64")
    provinces = bundled_dataset().tables["provinces"]
    complete = given.groupby("region").sum().drop(households.index[missing].unique("region"), errors="ignore")
    totals = provinces["region"].map(complete).fillna(provinces["vehicles"]).astype("int64")
    return provinces.assign(vehicles=totals), vehicles.reset_index(name="vehicle_weight")


def _households() -> pd.Series:
    return bundled_dataset().tables["municipalities"].set_index(["region", "municipality"])["vehicle_weight"]


def _without_sums(records: Records, rows: pd.DataFrame, province: int) -> pd.DataFrame:
    """The rows that are not sums of others."""
    labelled = rows["name"].map(is_total).astype(bool)
    # The nation's row may have its label among the municipalities, and no province of its own.
    nation = labelled & (rows["name"].str.contains("전 ?국") | (rows["province"] == ""))
    national = nation | rows["province"].map(is_total).astype(bool)
    provincial = rows["province"].map(_is_provinces_total).astype(bool)
    for row in rows.index[~national & ~provincial & ~rows["province"].map(find_regions).astype(bool)]:
        records.complain(
            row, province, message("korea.not_a_province", value=excerpt(rows.at[row, "province"]))
        )
    records.findings.raise_faults()
    named = (rows["name"] != "") & ~labelled
    # Where a province has no municipality, its row of totals is all that there is of it.
    repeats = labelled & (~labelled).groupby(rows["province"]).transform("any")
    sums = national | provincial | repeats | (~named & named.groupby(rows["province"]).transform("any"))
    sums |= _city_sums(rows)
    records.leave_out(sums.to_numpy(), "reader.totals")
    check_total(records.findings, rows["vehicles"][national], int(rows["vehicles"][~sums].sum()))
    return rows.assign(name=rows["name"].where(named, ""))[~sums].astype({"vehicles": "int64"})


def _is_provinces_total(label: str) -> bool:
    """As in 서울 소계."""
    parts = re.fullmatch(r"(.{2,12}?)\W{0,3}[소합총]?계\)?", label)
    return parts is not None and bool(find_regions(parts[1]))


def _city_sums(rows: pd.DataFrame) -> pd.Series:
    """A city's own row is either the sum of its districts, or the few vehicles filed under none of them."""
    city = rows["name"].str.extract(r"^(\S+?)시?(?: |$)", expand=False).fillna("")
    is_district = rows["name"].str.contains(" ")
    in_districts = rows["vehicles"].where(is_district, 0).groupby([rows["province"], city]).transform("sum")
    return ~is_district & (in_districts > 0) & (rows["vehicles"] >= in_districts)
