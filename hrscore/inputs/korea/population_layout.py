"""Where a population table has its places and its people: the register's layout, and those of KOSIS."""

import re
from itertools import chain

import numpy as np

from hrscore.core.arrays import Floats
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.columns.words import HYDROGEN
from hrscore.inputs.korea import placing
from hrscore.inputs.korea.common import LARGEST_COUNT, PERIOD, filled_down, in_latest_period, is_total
from hrscore.inputs.reading import Mask, Records, Sheet, examples, find_records, fold, records_at

_REGISTER_AREA, _REGISTER_PEOPLE = r"행정(구역|기관)명?", r"(\d+년(\d+월)?)?계?총인구수?명?"
# KOSIS says how far down its names go, and numbers a column for each level: 행정구역(동읍면)별(2).
_LEVEL_NAMES = "시도|시군구|읍면동|동읍면"
_AREA = rf"행정(구역|기관)(별|{_LEVEL_NAMES}){{0,4}}명?\d?|(시군구|읍면동|동읍면|행정동|자치구|동)별\d?"
_PERIOD = r"(19|20)\d\d[\d년월분기말p]{0,8}"
_ALL = "(소계|합계|총계|계|전체)"
_INHABITANTS = "(총|전체|주민등록){0,2}인구수?명?"
_MALE, _FEMALE = "(남|남자|남성)", "(여|여자|여성)"

CODE = Field("code", "행정구역코드", (r"행정(구역|기관|동)코드",), fallback=("areacode",))
AREA = Field("area", "행정구역", (_AREA,), fallback=("name|place|지역[명별]?|구분",), several=True)
_LEVELS = (
    Field("province", "시도명", ("시도[명별]?",), fallback=("region",)),
    Field("municipality", "시군구명", ("시군구명?|자치구명?",), fallback=("district",)),
    Field("town", "읍면동명", ("(읍면동|행정동|동읍면)명?",), fallback=("dong|동명?",)),
)
_PEOPLE = Field(
    "population",
    "총인구수",
    (
        _REGISTER_PEOPLE,
        "계|합계|인구수?",
        rf"({_PERIOD})?{_ALL}{{0,2}}{_INHABITANTS}({_ALL}명?){{0,3}}({_PERIOD})?",
        rf"({_PERIOD})?({_ALL}명?){{1,3}}",
        f"{_PERIOD}|데이터|값|수치값?",
    ),
    fallback=("people|residents|pop",),
    by_period=True,
)
#: They are added up where there is no total.
_SEXES = tuple(
    Field(name, example, (rf"({_PERIOD})?{sex}({_INHABITANTS}|명)?",), by_period=True)
    for name, example, sex in (("men", "남자", _MALE), ("women", "여자", _FEMALE))
)
_ITEM, _AGE = "항목명?", r"(\d+세|각세|연령대?|나이)별?\d?"
#: Columns that give a place several rows.
_BREAKDOWN = Field("breakdown", "성별", (rf"{_ITEM}|{_AGE}|(성|국적|내외국인|구분)별\d?",), several=True)
FIELDS = (AREA, CODE, *_LEVELS, _PEOPLE, *_SEXES, _BREAKDOWN, PERIOD)
_MOST_HEADER_ROWS = 4


def find_population(sheet: Sheet) -> Records | None:
    levels = [level.headers[0] for level in _LEVELS]
    register = find_records(sheet, _REGISTER_AREA, _REGISTER_PEOPLE) or find_records(
        sheet, *CODE.headers, *levels, "|".join(_PEOPLE.headers[:2])
    )
    records = register or find_records(sheet, _AREA) or find_records(sheet, *levels[1:])
    if records is None:
        return None
    records = _with_whole_header(records)
    return records if register or _counts_people(records) else None


def place_columns(records: Table) -> list[int]:
    """From the highest level down."""
    if "town" not in records.columns:
        records.needed("area")
    levels = ("province", "municipality", "area", "town")
    return list(dict.fromkeys(chain(*map(records.read_columns, levels))))


def people(records: Table) -> Floats:
    """Of the latest period, by row. NaN is a blank, or the dash of an area that did not exist then."""
    by_sex = "population" not in records.columns and {"men", "women"} <= records.columns.keys()
    columns = list(map(records.needed, ("men", "women") if by_sex else ("population",)))
    headers = " + ".join(records.headers[column] for column in columns)
    records.note("matched", "korea.population_column", column=headers)
    counts = [records.numbers(at, blank=np.nan, whole=True, low=0, high=LARGEST_COUNT) for at in columns]
    return np.sum(counts, axis=0)


def counted_rows(records: Table) -> tuple[Mask, list[str]]:
    """The rows that count each person once, and by row the part of its place's people that it is."""
    wanted, parts = in_latest_period(records), [""] * len(records)
    for column in records.columns.get("breakdown", ()):
        cells = filled_down(records.text(column))
        wanted &= np.isin(cells, _counted_labels(records, column, list(dict.fromkeys(cells))))
        parts = [f"{part}/{cell}" for part, cell in zip(parts, cells, strict=True)]
    return wanted, parts


def _counted_labels(records: Records, column: int, labels: list[str]) -> list[str]:
    """The total if there is one, or else the parts that add up to it."""
    everyone = [label for label in labels if re.fullmatch(_INHABITANTS, fold(label))]
    totals = everyone or [label for label in labels if is_total(fold(label).removesuffix("명"))]
    if totals:
        return totals[:1]
    sexes = [
        [label for label in labels if re.fullmatch(f"{sex}({_INHABITANTS}|명)?", fold(label))]
        for sex in (_MALE, _FEMALE)
    ]
    if all(sexes):
        return [found[0] for found in sexes]
    values = {"column": records.headers[column], "found": examples(labels)}
    if any(sexes) or column in records.headed(_ITEM):
        raise records.error("korea.not_everyone", **values)
    records.warn("korea.parts_added", len(labels), **values)
    return labels


def _with_whole_header(records: Records) -> Records:
    """KOSIS has a header row each for periods, items and ages. It repeats or merges the places' cell."""
    sheet, top = records.sheet, records.header_at
    place = next(iter(records.headed(_AREA, _LEVELS[1].pattern)), 0)
    depth = 1
    while depth < _MOST_HEADER_ROWS and top + depth < len(sheet):
        row = sheet.row(top + depth)
        if row[place] not in ("", records.headers[place]) or any(
            re.fullmatch(r"[\d,]+", cell) for cell in row
        ):
            break
        depth += 1
    return records_at(sheet, top, depth)


def _counts_people(records: Records) -> bool:
    """Other statistics have the same places and periods, and a user's own table has coordinates."""
    headers = fold("".join(records.headers))
    items = "".join(cell for column in records.headed(_ITEM) for cell in records.distinct(column))
    if records.headed(placing.LATITUDE) or re.search(HYDROGEN, headers + items):
        return False
    if not records.headed(_PEOPLE.pattern) and not all(records.headed(sex.pattern) for sex in _SEXES):
        return False
    title = fold(records.title)
    titled = re.search("인구|population", title) and not re.search(HYDROGEN, title)
    return bool(titled or re.search("인구|한국인", headers + items))
