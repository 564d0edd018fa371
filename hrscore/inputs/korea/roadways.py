"""The Korea Expressway Corporation's centre lines (도로중심선 이정좌표), and its list of interchanges."""

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.inputs.columns.mapper import CellTest, Field, Table
from hrscore.inputs.korea.common import filled_down
from hrscore.inputs.reading import Records, Sheet, find_records

_ROUTE = "도로명|(도로)?노선명"
_POST = "(도로)?이정(km|값)?"
_INTERCHANGE = "icjct?(명|명칭)|(ic|나들목|인터체인지)(명|명칭)"
_AXIS = "(wgs84)?([xy](좌표값?)?|좌표[xy])"
#: South Korea, in degrees.
_BOUNDS = {"lat": (33, 39), "lon": (124, 132)}


def _mostly(axis: str) -> CellTest:
    def test(table: Table, column: int) -> bool:
        cells = pd.Series(table.distinct(column), dtype="str").str.replace(",", ".")
        return bool(pd.to_numeric(cells, errors="coerce").between(*_BOUNDS[axis]).mean() > 0.5)

    return test


# X is the latitude in one of these files and the longitude in the other, so the figures decide.
_POSITION = (
    Field("lat", "위도", (_AXIS,), ("위도|latitude",), fits=_mostly("lat")),
    Field("lon", "경도", (_AXIS,), ("경도|longitude",), fits=_mostly("lon")),
)
LINE_FIELDS = (Field("route", "도로명", (_ROUTE,)), Field("post_km", "이정", (_POST,), ("km",)), *_POSITION)
INTERCHANGE_FIELDS = (Field("name", "IC/JC명", (_INTERCHANGE,), ("interchange",)), *_POSITION)


def find_centre_lines(sheet: Sheet) -> Records | None:
    """Lists of rest areas and of interchanges may give a route and a km post too, but beside a name."""
    if (
        find_records(sheet, _POST, f"{_INTERCHANGE}|.*(휴게소|휴게시설|주유소|충전소)(명|명칭|이름)?")
        is not None
    ):
        return None
    return find_records(sheet, _ROUTE, _POST, f"{_AXIS}|위도")


def find_interchanges(sheet: Sheet) -> Records | None:
    return find_records(sheet, _INTERCHANGE, f"{_AXIS}|위도")


def read_centre_lines(records: Table) -> pd.DataFrame:
    """Each point's route as the file names it, its km post and its place, in the file's order."""
    column = records.needed("route")
    routes = filled_down(records.text(column)) if records.sheet.merged else records.text(column)
    records.complain_of(np.array([not route for route in routes]), column, "reader.blank")
    posts = records.numbers(records.needed("post_km"), low=0, high=1e9, unit="km")
    rows = pd.DataFrame({"route": routes, "post_km": posts, **_positions(records, lenient=False)})
    records.findings.raise_faults()
    lone = rows.groupby("route")["lat"].transform("size") == 1
    if lone.all():
        raise records.error("corridors.no_lines")
    records.findings.note_names("left_out", "corridors.lone_points", rows["route"][lone])
    records.findings.note_names("matched", "corridors.lines_read", rows["route"][~lone].unique())
    return rows[~lone]


def read_interchanges(records: Table) -> pd.DataFrame:
    rows = pd.DataFrame({"name": records.texts("name"), **_positions(records, lenient=True)})
    lost = rows.isna().any(axis=1) | (rows["name"] == "")
    if lost.all():
        raise records.error("corridors.no_interchanges")
    where = [f"{rows.at[row, 'name']} ({records.row_numbers[row]})" for row in rows.index[lost]]
    records.findings.note_names("flagged", "corridors.interchanges_lost", where, file=records.sheet.label)
    records.findings.note_names("matched", "corridors.interchanges_read", rows["name"][~lost])
    return rows[~lost]


def _positions(records: Table, lenient: bool) -> dict[str, Floats]:
    return {
        axis: records.numbers(records.needed(axis), low=low, high=high, lenient=lenient)
        for axis, (low, high) in _BOUNDS.items()
    }
