"""Which rows of a station list are hydrogen stations. In Korean, chargers and gas stations are 충전소 too."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.korea import placing
from hrscore.inputs.korea.common import note_rows, title_of, yes_or_no
from hrscore.inputs.korea.fields import Field, distinct_cells
from hrscore.inputs.reading import Records, excerpt, fold
from hrscore.inputs.reading.numerals import Mask

_HYDROGEN = r"(?i)수소|hydrogen|fcev|(?<![a-z\d])h2(?!\d)|하이넷|개질|튜브 ?트레일러|(350|700) ?bar"
#: By fuel, a cell that holds nothing else, folded.
_BARE = {
    "hydrogen": "(액화|기체|액체)?수소(전기)?|hydrogen|l?h2|hy|fcev",
    "electric": r"전기|elec(tric(ity)?)?|ev|초?급속|완속|중속|[ad]c|콤보|차데모|3상|chademo|ccs|\d{1,4}kw",
    "gas": "l?cng|lng|lpg|엘피지|(압축|액화)?천연가스|액화석유가스|휘발유|경유|gasoline|diesel",
}
_BESIDE_A_FUEL = "충전[소기]?|자동차|차량?|가스|전용|및|stations?|chargers?|charging"
#: By fuel, part of a folded name, header or title.
_TELLTALE = {
    "electric": "전기(자동)?차|전기충전|급속|완속|차데모|evcharg|evstation|ev충전|electric|supercharger",
    "gas": "cng|lng|lpg|엘피지|천연가스|액화석유|가스충전",
}
_CHARGER_HEADER = "충전기(id|아이디|타입)|chger|chargerid|chargertype|connector|커넥터|kwh?$"
_HYDROGEN_HEADER = "공급방식|충전압력|디스펜서|kg|bar$"
#: A header that asks whether a station has another fuel as well.
_AS_WELL = "유무|여부|병설|복합|겸용"
#: Where chargers stand, and hydrogen stations next to never.
_CHARGER_PLACE = "주차장|아파트|주민센터|행정복지센터|마트|도서관"
#: Korea has about 300 hydrogen stations, and most have 수소 in their name.
_MOST_UNMARKED = 1_000


def _names_fuels(cells: Sequence[str]) -> bool:
    fuels = [_bare_fuel(cell) for cell in cells]
    return "hydrogen" in fuels and len(set(fuels) - {""}) > 1


FUEL = Field(
    "fuel",
    "연료",
    (
        "(충전|취급|공급|판매|사용)?(연료|유종|에너지원?)(명|종류|구분|유형|타입)?",
        "수소(충전소?)?(가능)?(여부|유무)",
    ),
    english="fueltype(code)?|energy|hydrogen|수소",
    fits=_names_fuels,
)


def hydrogen_rows(records: Records, name: int) -> Mask:
    """Raises InputError for a list of something else, whatever the file is called."""
    names = records.text(name)
    stated = np.array(list(map(cache(_stated_fuel), FUEL.text(records))))
    shown, warned = _shown_fuels(records, name), False
    others = ~np.isin(stated, ["hydrogen", ""])
    if "hydrogen" not in stated:
        if others.all() or (others.any() and "hydrogen" not in shown[~others]):
            raise _refusal(records, Counter(stated[others].tolist()).most_common(1)[0][0], _column(records))
        warned = _check_list(records.select(~others), name, shown[~others])
    unstated = (stated == "") & (shown != "hydrogen")
    chargers = unstated & (shown == "electric")
    doubtful = unstated & ~chargers & (others.any() | (shown == "gas")) & (not warned)
    for rows, key in ((chargers, "korea.chargers_among_stations"), (doubtful, "korea.doubtful_fuel")):
        note_rows(records.findings, "flagged", key, (names[row] for row in np.flatnonzero(rows)))
    note_rows(
        records.findings, "left_out", "korea.other_fuels", (names[row] for row in np.flatnonzero(others))
    )
    return ~others & ~chargers


def _check_list(records: Records, name: int, shown: np.ndarray) -> bool:
    """Cells weigh more than headers, and headers more than the title. True if it had to warn."""
    rows = Counter(shown.tolist())
    if not len(records) or (rows["hydrogen"] and 2 * rows["hydrogen"] >= len(records)):
        return False
    names = records.text(name)
    for fuel in _TELLTALE:
        if 2 * rows[fuel] > len(records):
            raise _refusal(records, fuel, _rows_such_as(names[shown.tolist().index(fuel)]))
    headers = [header for header in records.headers if not re.search(_AS_WELL, header)]
    if any(re.search(f"{_HYDROGEN}|{_HYDROGEN_HEADER}", fold(header)) for header in headers):
        return False
    for header in headers:
        if fuel := _told_fuel(header) or ("electric" if re.search(_CHARGER_HEADER, fold(header)) else ""):
            raise _refusal(records, fuel, message("korea.by_column", column=excerpt(header)))
    if rows["hydrogen"] and len(records) <= _MOST_UNMARKED:
        return False
    title = title_of(records)
    titled = bool(re.search(_HYDROGEN, title))
    if not titled and (fuel := _told_fuel(title)):
        raise _refusal(records, fuel, message("korea.by_title"))
    if 2 * len(places := [each for each in names if re.search(_CHARGER_PLACE, each)]) > max(len(records), 2):
        raise _refusal(records, "electric", _rows_such_as(places[0]))
    if len(records) > _MOST_UNMARKED:
        raise _refusal(records, "other", message("korea.by_length", count=len(records)))
    if not titled:
        records.note("flagged", "korea.fuel_not_named", len(records))
    return not titled


def _shown_fuels(records: Records, name: int) -> np.ndarray:
    """By row: the fuel that its name or other cells point to, or "". Any word of hydrogen settles it."""
    shown = np.array(list(map(cache(_told_fuel), records.text(name))), dtype=object)
    hydrogen = np.zeros(len(records), dtype=bool)
    for column in sorted(set(range(len(records.headers))) - set(placing.ADDRESS_FIELD.columns(records))):
        cells = records.text(column)
        hydrogen |= [bool(re.search(_HYDROGEN, cell)) for cell in cells]
        if _is_of_fuels(records, column):
            shown = np.where(shown == "", list(map(cache(_bare_fuel), cells)), shown)
    return np.where(hydrogen, "hydrogen", shown)


def _is_of_fuels(records: Records, column: int) -> bool:
    """A stray 전기 makes no column of fuels, and neither does what a station has besides hydrogen."""
    if re.search(f"{_AS_WELL}|비고|원료", records.headers[column]) or records.blank(column).mean() >= 0.5:
        return False
    cells = distinct_cells(records, column)
    return 2 * sum(bool(_bare_fuel(cell)) for cell in cells) > len(cells)


def _stated_fuel(cell: str) -> str:
    """Of a cell in the column of fuels, which may also answer whether there is hydrogen."""
    if (answer := yes_or_no(cell)) is not None:
        return "hydrogen" if answer else "other"
    return "hydrogen" if re.search(_HYDROGEN, cell) else _bare_fuel(cell) or _told_fuel(cell)


def _bare_fuel(cell: str) -> str:
    """The first fuel of a cell that names fuels and nothing else: DC콤보+AC3상, CNG 충전소."""
    text = fold(cell[:100])
    if re.sub("|".join((*_BARE.values(), _BESIDE_A_FUEL)), "", text):
        return ""
    return next((fuel for fuel, words in _BARE.items() if re.search(words, text)), "")


def _told_fuel(text: str) -> str:
    return next((fuel for fuel, words in _TELLTALE.items() if re.search(words, fold(text))), "")


def _column(records: Records) -> Message:
    return message("korea.by_column", column=excerpt(records.headers[FUEL.needed(records)]))


def _rows_such_as(name: str) -> Message:
    return message("korea.by_rows", name=excerpt(name))


def _refusal(records: Records, fuel: str, evidence: Message) -> InputError:
    what = message(f"korea.list_of_{fuel}")
    return InputError(
        message("korea.not_hydrogen_stations", file=records.sheet.label, what=what, evidence=evidence)
    )
