"""A list of bus garages with their fleets, in place of the modelled ones."""

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.korea import operating, placing
from hrscore.inputs.korea.common import numbered_repeats
from hrscore.inputs.korea.provinces import PROVINCES
from hrscore.inputs.reading import Findings, Mask, Records, Sheet, find_records

_NAME = (r"(버스|공영)*차고지(명|명칭|이름)?|(garage|depot)(name)?", r"(운수)?(업체|회사)명?|명칭|이름|name")
_FLEET = r"(총|전체)?(보유|면허|인가|등록|운행)?(버스|차량)?(대수|보유대수|수)대?|합계|계|buses|fleet(size)?"
_PART_OF_FLEET = r"(시내|시외|마을|농어촌|고속|광역)(버스)?(대수|수)?대?"
_LARGEST_FLEET = 1_000_000
_SPACES = "(총|전체)?(주차|박차|수용)(가능)?(면수?|대수|규모|능력|구획수)[면대]?"
_BAYS = (f"(버스|대형차?){_SPACES}|{_SPACES}(버스|대형차?)", _SPACES)
FIELDS = (
    Field("name", "차고지명", _NAME),
    *placing.FIELDS,
    Field("buses", "보유대수", (_FLEET,)),
    Field("bus_types", "시내버스", (_PART_OF_FLEET,), several=True),
    Field("bays", "주차면수", _BAYS, ("parking(bays|spaces)|spaces",), hint="주차|박차"),
    *operating.FIELDS,
)


def find_garages(sheet: Sheet) -> Records | None:
    """One of a user's own sites may be called Depot, so that word needs a column of buses beside it."""
    buses = "|".join((_FLEET, _PART_OF_FLEET, *_BAYS, "(parking)?(bays|spaces)"))
    korean = find_records(sheet, "(버스|공영)*차고지(명|명칭|이름|주소|소재지|위치)?")
    return find_records(sheet, _NAME[0], buses) if korean is None else korean


def read_garages(records: Table) -> pd.DataFrame:
    """Name, place and buses. The column ``by_bays`` is there only where parking bays stand in for some."""
    buses, by_bays = _fleets(records)
    records.findings.raise_faults()
    weights = np.nan_to_num(buses).astype(np.int64)
    rows = pd.DataFrame({"name": records.texts("name"), "fleet_weight": weights})
    records.findings.note_names("flagged", "korea.uncounted_garages", rows["name"][np.isnan(buses)])
    records.findings.note_names("left_out", "korea.empty_garages", rows["name"][buses == 0])
    rows = (rows.assign(by_bays=by_bays.astype(np.int64)) if by_bays.any() else rows)[buses > 0]
    return placing.placed_rows(records, rows[operating.states(records, rows["name"]) != "closed"])


def _fleets(records: Table) -> tuple[Floats, Mask]:
    """The total, or else the sum of each kind of bus, or else the bays; and where it is the bays."""
    columns, bays = records.read_columns("buses") or records.read_columns("bus_types"), records.at.get("bays")
    if not columns and bays is None:
        records.needed("buses")
    buses = np.full(len(records), np.nan)
    for counts in (_counts(records, column) for column in columns):
        buses = np.where(np.isnan(buses), counts, buses + np.nan_to_num(counts))
    unknown = np.isnan(buses)
    if bays is None:
        return buses, np.zeros_like(unknown)
    buses[unknown] = _counts(records.select(unknown), bays)
    return buses, unknown & (buses > 0)


def _counts(records: Records, column: int) -> Floats:
    """NaN for an empty cell, and 0 for a dash. Cities write the unit too: 120대, 85면."""
    counts = records.numbers(column, whole=True, low=0, high=_LARGEST_FLEET, blank=0, unit="[대면]")
    return np.where(records.blank(column), np.nan, counts)


def listed_garages(listed: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    buses = int(listed["fleet_weight"].sum())
    if not buses:
        raise InputError(message("korea.no_buses"))
    if "by_bays" in listed:
        findings.note_names("matched", "korea.garages_read_by_bays", listed["name"])
        findings.note_names("flagged", "korea.bays_stand_in", listed["name"][listed["by_bays"] > 0])
    else:
        findings.note_names("matched", "korea.garages_read", listed["name"], buses=buses)
    covered = listed["region"].nunique()
    if covered < len(PROVINCES):
        findings.warn("korea.garages_in_part", len(listed), covered=covered)
    ids = numbered_repeats(listed["name"].replace("", "차고지"))
    return placing.with_precision_in_names(listed).assign(id=ids)
