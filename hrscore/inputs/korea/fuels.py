"""Which rows of a station list are hydrogen stations. In Korean, chargers and gas stations are 충전소 too."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import compress

import numpy as np

from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.columns import headers
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.columns.words import (
    HYDROGEN_SIGN,
    bare_fuel,
    is_hydrogen_station,
    other_fuel_in,
    stated_fuel,
)
from hrscore.inputs.reading import Mask, Records, excerpt, fold

_CHARGER_HEADER = "충전기(id|아이디|타입)|chger|chargerid|chargertype|connector|커넥터|kwh?$"
_HYDROGEN_HEADER = "공급방식|충전압력|디스펜서|kg|bar$"
#: A header that asks whether a station has another fuel as well.
_AS_WELL = "유무|여부|병설|복합|겸용"
#: Where chargers stand, and hydrogen stations next to never.
_CHARGER_PLACE = "주차장|아파트|주민센터|행정복지센터|마트|도서관"
#: Korea has about 300 hydrogen stations, and most have 수소 in their name.
_MOST_UNMARKED = 1_000


def _shows_fuels(table: Table, column: int) -> bool:
    fuels = set(map(bare_fuel, table.distinct(column))) - {""}
    return fuels > {"hydrogen"} and not _is_of_hosts(table, column)


def _is_of_hosts(table: Table, column: int) -> bool:
    """Whether a column is about what stands beside the stations, by its header, their names or the title."""
    names, fuels = table.sample(table.at.get("name", 0)), list(map(cache(bare_fuel), table.sample(column)))
    others = compress(names, (fuel not in ("", "hydrogen") for fuel in fuels))
    is_titled = "hydrogen" in fuels and is_hydrogen_station(table.title) and not other_fuel_in(table.title)
    is_aside = re.search(f"{_AS_WELL}|비고|원료|부지", table.headers[column])
    return bool(is_aside) or is_titled or any(map(is_hydrogen_station, others))


FUEL = replace(headers.FUEL, example="연료", shows=_shows_fuels)


def hydrogen_rows(records: Table) -> Mask:
    """Raises InputError for a list of something else, whatever the file is called.

    In a row, a name that says hydrogen station and no other fuel outweighs the column of fuels.
    """
    names = records.texts("name")
    stated = np.array(list(map(cache(stated_fuel), records.texts("fuel"))), dtype=object)
    named = np.array([is_hydrogen_station(name) and not other_fuel_in(name) for name in names], dtype=bool)
    disputed = named & np.isin(stated, ["gas", "electric"])
    stated[disputed] = "hydrogen"
    shown, warned = _shown_fuels(records), False
    others = ~np.isin(stated, ["hydrogen", ""])
    if "hydrogen" not in stated:
        if others.all() or (others.any() and "hydrogen" not in shown[~others]):
            commonest = Counter(stated[others].tolist()).most_common(1)[0][0]
            raise _refusal(records, commonest, "korea.by_column", column=records.headers[records.at["fuel"]])
        warned = _check_list(records.select(~others), shown[~others])
    unstated = (stated == "") & (shown != "hydrogen")
    chargers = unstated & (shown == "electric")
    doubtful = unstated & ~chargers & (others.any() | (shown == "gas")) & (not warned)
    records.findings.note_names("flagged", "korea.chargers_among_stations", compress(names, chargers))
    records.findings.note_names("flagged", "korea.doubtful_fuel", compress(names, doubtful))
    records.findings.note_names("flagged", "meaning.disputed_fuel", compress(names, disputed))
    records.findings.note_names("left_out", "korea.other_fuels", compress(names, others))
    return ~others & ~chargers


def _check_list(records: Table, shown: np.ndarray) -> bool:
    """Cells weigh more than headers, and headers more than the title. True if it had to warn."""
    rows = Counter(shown.tolist())
    if not len(records) or (rows["hydrogen"] and 2 * rows["hydrogen"] >= len(records)):
        return False
    names = records.texts("name")
    for fuel in ("electric", "gas"):
        if 2 * rows[fuel] > len(records):
            raise _refusal(records, fuel, "korea.by_rows", name=names[shown.tolist().index(fuel)])
    labels = [header for header in records.headers if not re.search(_AS_WELL, header)]
    if any(re.search(f"{HYDROGEN_SIGN}|{_HYDROGEN_HEADER}", fold(header)) for header in labels):
        return False
    for header in labels:
        if fuel := other_fuel_in(header) or ("electric" if re.search(_CHARGER_HEADER, fold(header)) else ""):
            raise _refusal(records, fuel, "korea.by_column", column=header)
    if rows["hydrogen"] and len(records) <= _MOST_UNMARKED:
        return False
    title = fold(records.title)
    titled = bool(re.search(HYDROGEN_SIGN, title))
    if not titled and (fuel := other_fuel_in(title)):
        raise _refusal(records, fuel, "korea.by_title")
    if 2 * len(places := [each for each in names if re.search(_CHARGER_PLACE, each)]) > max(len(records), 2):
        raise _refusal(records, "electric", "korea.by_rows", name=places[0])
    if len(records) > _MOST_UNMARKED:
        raise _refusal(records, "other", "korea.by_length", count=len(records))
    if not titled:
        records.warn("korea.fuel_not_named", len(records))
    return not titled


def _shown_fuels(records: Table) -> np.ndarray:
    """By row: the fuel that its name or other cells point to, or "". Any word of hydrogen settles it."""
    shown = np.array(list(map(cache(other_fuel_in), records.texts("name"))), dtype=object)
    hydrogen = np.zeros(len(records), dtype=bool)
    for column in sorted(set(range(len(records.headers))) - set(records.columns.get("address", ()))):
        cells = records.text(column)
        hydrogen |= [bool(re.search(HYDROGEN_SIGN, cell)) for cell in cells]
        if _is_of_fuels(records, column):
            shown = np.where(shown == "", list(map(cache(bare_fuel), cells)), shown)
    return np.where(hydrogen, "hydrogen", shown)


def _is_of_fuels(records: Table, column: int) -> bool:
    """A stray 전기 makes no column of fuels, and neither does what a station has besides hydrogen."""
    cells = records.distinct(column)
    are_fuels = 2 * sum(bool(bare_fuel(cell)) for cell in cells) > len(cells)
    return are_fuels and records.blank(column).mean() < 0.5 and not _is_of_hosts(records, column)


def _refusal(records: Records, fuel: str, evidence: str, **quoted: str | int) -> InputError:
    """``evidence`` is the key of the text that says how the fuel is known."""
    values = {name: excerpt(each) if isinstance(each, str) else each for name, each in quoted.items()}
    what = message(f"korea.list_of_{fuel}")
    return records.error("korea.not_hydrogen_stations", what=what, evidence=message(evidence, **values))
