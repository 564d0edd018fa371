"""The Korea Expressway Corporation's trips between tollgates (영업소간 교통량), by vehicle class."""

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.korea.common import LARGEST_COUNT, digits
from hrscore.inputs.reading import Records, Sheet, find_records

#: Class 1 is cars and small vans, and 6 is minicars. Classes 2 to 5 are trucks, with the buses in 2 and 3.
_CLASSES = {"car": (1, 6), "truck": (2, 3, 4, 5)}
_FROM, _TO = "(출발|입구)(영업소|요금소)명", "(도착|출구)(영업소|요금소)명"


def _by_class(name: str, towards: str, example: str) -> list[Field]:
    return [
        Field(f"{name}{number}", f"{example}{number}종교통량", (f"{towards}{number}종(교통량|통행량)?",))
        for number in range(1, 7)
    ]


FIELDS = (
    Field("from_gate", "출발영업소명", (_FROM,)),
    Field("to_gate", "도착영업소명", (_TO,)),
    Field("date", "집계일자", ("(집계|기준)?(일자|날짜)",)),
    *_by_class("class", "(도착지방향)?", "도착지방향"),
    *_by_class("returning", "출발지방향", "출발지방향"),
)


def find_trips(sheet: Sheet) -> Records | None:
    return find_records(sheet, _FROM, _TO)


def read_trips(records: Table) -> pd.DataFrame:
    """Cars and trucks a day from one gate to another, as the mean of the file's days.

    A row also has the traffic that comes the other way. That counts only where it has no row of its own.
    """
    gates = {name: records.text(records.needed(name)) for name in ("from_gate", "to_gate")}
    for name in gates:
        records.complain_of(records.blank(records.at[name]), records.at[name], "reader.blank")
    records.needed("class1")
    keys = pd.DataFrame(gates).assign(date=[digits(cell) for cell in records.texts("date")])
    if "date" in records.at:  # A slip would count as one more day, and lower every mean.
        is_date = keys["date"].str.fullmatch(r"\d{4}년?\d{1,2}월?\d{1,2}일?0*|\d{5,8}").to_numpy()
        records.complain_of(~is_date, records.at["date"], "corridors.not_a_date")
    out, back = (keys.assign(**_vehicles(records, name)) for name in ("class", "returning"))
    records.findings.raise_faults()
    if lacking := [str(number) for number in range(1, 7) if f"class{number}" not in records.at]:
        records.warn("corridors.classes_lacking", classes=", ".join(lacking))
    is_repeat = out.duplicated().to_numpy()
    records.note_rows("left_out", is_repeat, "corridors.repeated_rows")
    records.note_rows(
        "left_out", (keys["from_gate"] == keys["to_gate"]).to_numpy() & ~is_repeat, "corridors.same_ends"
    )
    back = back.rename(columns={"from_gate": "to_gate", "to_gate": "from_gate"})[out.columns]
    has_own_row = pd.MultiIndex.from_frame(back[keys.columns]).isin(pd.MultiIndex.from_frame(keys))
    rows = pd.concat([out[~is_repeat], back[~is_repeat & ~has_own_row]])
    rows = rows[(rows["from_gate"] != rows["to_gate"]) & (rows["car"] + rows["truck"] > 0)]
    if rows.empty:
        raise records.error("corridors.no_gate_trips")
    days = keys["date"].nunique()
    trips = (rows.groupby(list(gates))[list(_CLASSES)].sum() / days).reset_index()
    totals = {vehicle: round(trips[vehicle].sum()) for vehicle in _CLASSES}
    records.note("matched", "corridors.gate_trips_read", len(records), pairs=len(trips), days=days, **totals)
    return trips


def _vehicles(records: Table, name: str) -> dict[str, Floats]:
    def of_class(number: int) -> Floats:
        if (column := records.at.get(f"{name}{number}")) is None:
            return np.zeros(len(records))
        return records.numbers(column, counts=True, low=0, high=LARGEST_COUNT, blank=0)

    return {vehicle: np.sum([of_class(each) for each in own], axis=0) for vehicle, own in _CLASSES.items()}
