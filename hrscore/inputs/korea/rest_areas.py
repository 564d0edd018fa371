"""The Korea Expressway Corporation's rest areas, and their visitors or fuel sales."""

import re

import numpy as np
import pandas as pd

from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.columns.words import yes_or_no
from hrscore.inputs.korea import operating, placing
from hrscore.inputs.korea.common import LARGEST_COUNT, filled_down, numbered_repeats
from hrscore.inputs.korea.routes import route_name
from hrscore.inputs.reading import Records, Sheet, find_records, fold

_NAME = r"(휴게소|휴게시설|주유소)(명|명칭|이름)?"
_ROUTE = r"(도로)?노선명?"
_EXPRESSWAY = "(?i)고속|expressway|motorway"
# In order of preference: equation 20 asks for fuel sales, and the others stand in for them.
_SALES = (r".*(판매량|주유량).*", r".*(매출액?|판매액).*", r".*(이용객|이용자|방문객).*", r".*통행량.*")
_NAME_FIELD = Field("name", "휴게소명", (_NAME,), ("(rest|service)area(name)?",))
FIELDS = (
    _NAME_FIELD,
    Field("route", "도로노선명", (_ROUTE,), ("expressway|highway",)),
    Field("direction", "도로노선방향", ("(도로)?(노선)?방향(구분|명)?|상하행(구분)?",)),
    *placing.FIELDS,
    Field("road_type", "도로종류", ("도로종류",), hint="도로구분|도로유형|도로등급"),
    Field("has_fuel", "주유소유무", ("주유소(유무|여부)",), ("fuel(station)?",), hint="주유"),
    *operating.FIELDS,
)
SALES_FIELDS = (_NAME_FIELD, Field("sales", "판매량", _SALES, ("fuelsales|visitors",)), placing.ADDRESS_FIELD)


def rest_area_key(name: str) -> str:
    """The same for "안성(부산)", "안성휴게소(부산방향)" and "안성(부산)주유소"."""
    return re.sub("휴게소|주유소|방향", "", fold(name))


def find_rest_areas(sheet: Sheet) -> Records | None:
    return find_records(sheet, _NAME, _ROUTE, placing.LATITUDE)


def read_rest_areas(records: Table) -> pd.DataFrame:
    """Expressway rest areas that have a fuel station, which the paper takes as its sites."""
    route = records.needed("route")
    listed = filled_down(records.text(route)) if records.sheet.merged else records.text(route)
    rows = pd.DataFrame({"name": records.texts("name"), "listed_route": listed})
    if "direction" in records.at:
        rows["direction"] = records.texts("direction")
    records.complain_of((rows["listed_route"] == "").to_numpy(), route, "reader.blank")
    other_road = pd.Series(
        [bool(kind) and not re.search(_EXPRESSWAY, kind) for kind in records.texts("road_type")]
    )
    no_fuel = ~other_road & pd.Series([yes_or_no(cell) is False for cell in records.texts("has_fuel")])
    records.findings.note_names("left_out", "korea.not_expressway", rows["name"][other_road])
    records.findings.note_names("left_out", "korea.no_fuel", rows["name"][no_fuel])
    rows = rows[~other_road & ~no_fuel]
    rows = placing.placed_rows(records, rows[operating.states(records, rows["name"]) != "closed"])
    if rows.empty:
        raise records.error("korea.no_rest_areas")
    routes = rows["listed_route"].map(route_name)
    renamed = (rows["listed_route"] + " → " + routes)[rows["listed_route"] != routes]
    records.findings.note_names("merged", "korea.routes_merged", renamed)
    records.findings.note_names("matched", "korea.rest_areas_read", rows["name"], rows=len(records))
    ids = numbered_repeats(rows["name"].replace("", "휴게소"))
    return placing.with_precision_in_names(rows.drop(columns="listed_route")).assign(id=ids, route=routes)


def find_sales(sheet: Sheet) -> Records | None:
    return find_records(sheet, _NAME, "|".join(_SALES))


def read_sales(records: Table) -> pd.DataFrame:
    """Name, address and sales, which are NaN where the cell is empty or holds words such as 공사중."""
    names, column = records.texts("name"), records.needed("sales")
    cells = records.text(column)
    words = np.array([not re.match(r"[-+]?[\d.,]++(?![가-힣]{2})", cell) for cell in cells], dtype=bool)
    sales = np.full(len(records), np.nan)
    sales[~words] = records.select(~words).numbers(column, low=0, high=LARGEST_COUNT)
    records.findings.raise_faults()
    if not np.nansum(sales):
        raise records.error("korea.no_sales", column=records.headers[column])
    records.findings.note_names("matched", "korea.sales_read", names, column=records.headers[column])
    return pd.DataFrame({"name": names, "address": records.texts("address"), "sales": sales})
