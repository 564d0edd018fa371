"""What the readers of the official files have in common."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from hrscore.inputs.columns.mapper import Field, Table, period_numbers
from hrscore.inputs.reading import Findings, Mask, fold

#: More than any count in these files, and little enough for sums to stay exact.
LARGEST_COUNT = 10**13
_TOTAL_WORDS = (
    "전국|전체|대한민국|(총합?|합|소|누)?계$|총합|(grand|sub)?total|nation(wide|al)?|wholecountry|korea"
)


PERIOD = Field(
    "period",
    "시점",
    (r"((기준|조회|등록|통계)?[년연]?월별?(monthly)?|시점){1,2}", "(기준)?[연년]도|year"),
    ("month",),
)


def digits(cell: str) -> str:
    """A code or a year that a spreadsheet took for a number: 2,019 and 2019.0 are 2019."""
    return fold(re.sub(r"[.,]0{1,2}$", "", cell))


def is_total(cell: str) -> bool:
    """Whether a label is the nation's or a sum's, whatever code it carries: 전국 (1000000000), 합 계."""
    label = re.sub(r"\d", "", fold(cell))
    return bool(label) and not re.sub(_TOTAL_WORDS, "", label)


def without_sums(records: Table, name: int) -> Table:
    """A list without its rows of totals. A station may be called Total, so that alone is not enough."""
    labelled = [is_total(cell) and not cell.isascii() for cell in records.text(name)]
    return records.leave_out(np.array(labelled, dtype=bool), "reader.totals").without_totals(name)


def without_code(name: str) -> str:
    """종로구 for "종로구 (1111000000)" and for "11110 종로구"."""
    return " ".join(re.sub(r"[(\[] ?\d{1,12} ?[)\]]|^\d{2,12} ", " ", name).split())


def filled_down(cells: Sequence[str]) -> list[str]:
    """A merged cell has its text in its first row only."""
    return pd.Series(cells, dtype="str").replace("", np.nan).ffill().fillna("").tolist()


def in_latest_period(table: Table) -> Mask:
    """Where years or months stand one below the other: the rows of the latest."""
    cells = filled_down(table.texts("period"))
    periods = period_numbers(cells)
    newest = max(periods)
    latest = np.array([period == newest for period in periods])
    earlier = (cell for cell, is_latest in zip(cells, latest, strict=True) if not is_latest)
    table.findings.note_names("left_out", "korea.earlier_rows", earlier, latest=cells[latest.argmax()])
    return latest


def check_total(findings: Findings, totals: Iterable[int], found: int) -> None:
    """Flag a file whose own total is not the sum of the rows that were read.

    Of several rows of totals, one may be the whole, or each may be a part of it.
    """
    stated = [int(total) for total in totals]
    if any(stated) and found not in (*stated, sum(stated)):
        findings.warn("korea.total_differs", stated=max(stated), found=found)


def numbered_repeats(names: pd.Series) -> pd.Series:
    """Ids from names: the second of a name ends in " #2"."""
    repeat = names.groupby(names).cumcount() + 1
    return names.where(repeat == 1, names + " #" + repeat.astype(str))
