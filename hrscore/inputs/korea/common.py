"""What the readers of the official files have in common."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.core.texts import message
from hrscore.inputs.korea.fields import Field
from hrscore.inputs.reading import Records, fold
from hrscore.inputs.reading.findings import Findings, NoteKind, examples
from hrscore.inputs.reading.records import CAPACITY_HEADER

#: More than any count in these files, and little enough for sums to stay exact.
LARGEST_COUNT = 10**13
#: In a folded title or header.
HYDROGEN = "수소|hydrogen|fcev|넥쏘"
_TOTAL_WORDS = (
    "전국|전체|대한민국|(총합?|합|소|누)?계$|총합|(grand|sub)?total|nation(wide|al)?|wholecountry|korea"
)


def counts_vehicles(cells: Sequence[str]) -> bool:
    """Under 충전가능차량 one list says how many vehicles a station serves, and another which types."""
    return any(re.fullmatch(r"[\d,. ]+대?", cell) for cell in cells)


#: No publisher gives a capacity in vehicles, but a planner may add the column to a list.
CAPACITY = Field(
    "capacity",
    "수용대수",
    (CAPACITY_HEADER,),
    unless=lambda header, cells: header == "충전가능차량" and not counts_vehicles(cells),
)


def title_of(records: Records) -> str:
    """The file's name, the sheet's, and all above the header, folded. They may say what a list is of."""
    sheet = records.sheet
    return fold(" ".join([sheet.file, sheet.name, *chain.from_iterable(sheet.head(records.header_at))]))


def with_capacities(records: Records, rows: pd.DataFrame) -> pd.DataFrame:
    column = CAPACITY.column(records)
    return rows if column is None else rows.assign(capacity=records.capacities(column))


def figures(records: Records, column: int, none: float, **limits: Any) -> Floats:
    """Numbers, with ``none`` for an empty cell and for the dash that Korean statistics put in one."""
    given = np.array([bool(fold(cell)) for cell in records.text(column)], dtype=bool)
    values = np.full(len(records), none, dtype=np.float64)
    values[given] = records.select(given).numbers(column, **limits)
    return values


def digits(cell: str) -> str:
    """A code or a year that a spreadsheet took for a number: 2,019 and 2019.0 are 2019."""
    return fold(re.sub(r"[.,]0{1,2}$", "", cell))


def yes_or_no(cell: str) -> bool | None:
    answer = fold(cell) or cell
    if re.fullmatch("y|yes|o|[○◯●]|예|네|유|여|있음|가능|1|true", answer):
        return True
    return False if re.fullmatch("n|no|x|[×✕]|아니[오요]|무|부|없음|불가능?|0|false", answer) else None


def is_total(cell: str) -> bool:
    """Whether a label is the nation's or a sum's, whatever code it carries: 전국 (1000000000), 합 계."""
    label = re.sub(r"\d", "", fold(cell))
    return bool(label) and not re.sub(_TOTAL_WORDS, "", label)


def without_sums(records: Records, name: int) -> Records:
    """A list without its rows of totals. A station may be called Total, so that alone is not enough."""
    labelled = [is_total(cell) and not cell.isascii() for cell in records.text(name)]
    return records.leave_out(np.array(labelled, dtype=bool), "reader.totals").without_totals(name)


def without_code(name: str) -> str:
    """종로구 for "종로구 (1111000000)" and for "11110 종로구"."""
    return " ".join(re.sub(r"[(\[] ?\d{1,12} ?[)\]]|^\d{2,12} ", " ", name).split())


def filled_down(cells: Sequence[str]) -> list[str]:
    """A merged cell has its text in its first row only."""
    return pd.Series(cells, dtype="str").replace("", np.nan).ffill().fillna("").tolist()


def note_rows(findings: Findings, kind: NoteKind, key: str, names: Iterable[str], **values: object) -> None:
    """One note on some rows, with the first few of their names; none where there are no rows."""
    rows = list(names)
    if rows:
        text = message(key, count=len(rows), names=examples(dict.fromkeys(rows)), **values)
        findings.note(kind, text, len(rows))


def check_total(findings: Findings, totals: Iterable[int], found: int) -> None:
    """Flag a file whose own total is not the sum of the rows that were read.

    Of several rows of totals, one may be the whole, or each may be a part of it.
    """
    stated = [int(total) for total in totals]
    if any(stated) and found not in (*stated, sum(stated)):
        findings.note("flagged", message("korea.total_differs", stated=max(stated), found=found))


def numbered_repeats(names: pd.Series) -> pd.Series:
    """Ids from names: the second of a name ends in " #2"."""
    repeat = names.groupby(names).cumcount() + 1
    return names.where(repeat == 1, names + " #" + repeat.astype(str))
