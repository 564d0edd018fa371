"""Expressway routes: one name for each, and the Korea Expressway Corporation's yearly traffic on them."""

import re

import numpy as np
import pandas as pd

from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.korea.common import (
    LARGEST_COUNT,
    PERIOD,
    check_total,
    filled_down,
    in_latest_period,
    is_total,
)
from hrscore.inputs.reading import Records, Sheet, find_records, fold

_ROUTE = r"(도로)?노선(명|별)?|구분"
_YEAR = r"(19|20)\d\d년?"
_VOLUME = r"(연간|총)?(교통량|이용차량|통행량)(대)?"
FIELDS = (
    Field("route", "노선명", (r"(도로)?노선(명|별)?", "구분"), ("expressway|highway",)),
    Field(
        "traffic",
        "교통량",
        (_YEAR, _VOLUME),
        ("volume|vehicles(peryear)?", _VOLUME, _YEAR),
        fits=lambda table, column: bool(table.distinct(column)),
        by_period=True,
    ),
    Field("vehicle_class", "차종", ("차종(별|구분)?",), ("class",)),
    PERIOD,
)
_ROWS_LOOKED_AT = 40
_LONGEST_ADDRESS = 300
#: In an address or a name.
EXPRESSWAY = "고속 ?(?:도로|국도)"
_BY_NUMBER = {
    "1": "경부선", "10": "남해선", "15": "서해안선", "20": "새만금포항선", "25": "호남선",
    "27": "순천완주선", "30": "당진영덕선", "35": "중부선", "40": "평택제천선", "45": "중부내륙선",
    "50": "영동선", "55": "중앙선", "60": "서울양양선", "65": "동해선", "100": "수도권제1순환선",
}  # fmt: skip
# Earlier names, and stretches whose traffic is published under the route that they belong to.
_SAME_ROUTE = {
    "중부선": ("대전통영선", "통영대전선", "중부대전통영선", "중부선대전통영선", "통영대전중부선"),
    "새만금포항선": ("대구포항선", "익산장수선", "익산포항선"),
    "당진영덕선": ("당진대전선", "청주영덕선", "상주영덕선", "당진상주선", "청원상주선", "서산영덕선"),
    "수도권제1순환선": ("서울외곽선", "서울외곽순환선"),
    "부산외곽순환선": ("부산외곽선",),
    "동해선": ("울산포항선", "부산포항선"),
    "함양울산선": ("밀양울산선",),
    "광주대구선": ("88선", "88올림픽선"),
    "남해제1지선": ("남해1지선",),
    "남해제2지선": ("남해2지선",),
}
_PRESENT_NAME = {other: route for route, others in _SAME_ROUTE.items() for other in others}


def route_name(text: str) -> str:
    """호남지선 for "호남선의 지선", 중부내륙선 for 중부내륙, 중부선 for 통영대전고속도로."""
    name = re.sub(r"선의?지선", "지선", fold(re.sub(r"\(.{0,100}\)", "", text)))
    name = re.sub(r"선?(고속도로|고속국도)?$", "", name) + "선"
    return _PRESENT_NAME.get(name, name)


def named_route(text: str) -> str:
    """The expressway in an address, or "": 경부고속도로 360, 경부 고속국도, (경부선), 고속국도 제1호선."""
    known = {*_BY_NUMBER.values(), *_SAME_ROUTE}
    text = text[:_LONGEST_ADDRESS]
    roads = re.findall(rf"(\w{{2,20}}?)( ?)(?:{EXPRESSWAY}|고속(?!\w))(?:의? ?((?:제?\d ?)?지선))?", text)
    spelt = [(name.removesuffix("선") + branch, bool(branch) or not space) for name, space, branch in roads]
    for name in (*(name for name, _ in spelt), *re.findall(r"\w{2,20}선(?:의? ?지선)?(?![가-힣])", text)):
        # With no spaces, the name of a town may run into it.
        for start in (0, *(town.end() for town in re.finditer("(?<=..)[시군구읍면동리]", name))):
            if (route := route_name(name[start:])) in known:
                return route
    if number := re.search(r"고속국도 ?제? ?(\d{1,3}) ?호|(\d{1,3}) ?[번호]선? ?고속", text):
        return _BY_NUMBER.get(number[1] or number[2], "")
    # Before a space, a word that is no known route may be the name of a town.
    return next((route_name(name) for name, is_route in spelt if is_route), "")


def find_traffic(sheet: Sheet) -> Records | None:
    """Many statistics have 구분 and years for headers; this one has routes in its rows."""
    records = find_records(sheet, _ROUTE, f"{_YEAR}|{_VOLUME}")
    cells = (cell for row in sheet.head(_ROWS_LOOKED_AT) for cell in row)
    return records if any(re.search(r"..(선|고속도로)$", cell) for cell in cells) else None


def read_traffic(records: Table) -> pd.DataFrame:
    """Vehicles a year on each route, all classes together, in the latest year."""
    route, column = records.needed("route"), records.needed("traffic")
    records = records.select(in_latest_period(records))
    year = max(records.texts("period")) or records.headers[column]
    vehicles = records.numbers(column, blank=0, whole=True, low=0, high=LARGEST_COUNT)
    records.findings.raise_faults()
    names, classes = records.text(route), records.texts("vehicle_class")
    rows = pd.DataFrame({"name": filled_down(names), "class": classes, "vehicles": vehicles.astype(np.int64)})
    unlabelled = np.array([not name and not kind for name, kind in zip(names, classes, strict=True)])
    national = unlabelled | rows["name"].map(_is_all_routes).astype(bool)
    subtotal = rows["class"].map(is_total).astype(bool)
    totals = national | (subtotal & rows["name"].isin(rows["name"][~subtotal]))
    routes = rows[~totals].groupby(rows["name"].map(route_name))["vehicles"].sum()
    total = int(routes.sum())
    if not total:
        raise records.error("korea.no_traffic")
    records.findings.note_names(
        "matched", "korea.traffic_read", rows["name"][~totals], year=year, vehicles=total
    )
    records.leave_out(totals.to_numpy(), "reader.totals")
    check_total(records.findings, rows["vehicles"][national], total)
    return routes.rename_axis("route").reset_index(name="vehicles_per_year")


def _is_all_routes(label: str) -> bool:
    return is_total(re.sub(f"노선|{EXPRESSWAY}", "", re.sub("^(전|모든) ?노선", "전체", label)))
