"""The ids of a demand or sites table."""

import re

import numpy as np
import pandas as pd

from hrscore.core.arrays import Ints
from hrscore.core.texts import Message, message
from hrscore.inputs.reading import Records, examples, excerpt
from hrscore.inputs.reading.numerals import matches
from hrscore.inputs.tables.columns import ColumnMap

#: What Excel leaves of a long code that it took for a number, such as 1.11E+09.
SPOILT_BY_EXCEL = r"^\d([.,]\d+)?[Ee]\+\d\d$"


def with_id_column(mapped: ColumnMap, records: Records) -> dict[str, int]:
    """The columns by field. With no header for the ids, the names serve, or else a first column of codes."""
    columns = mapped.columns
    if "id" in columns or "id" in mapped.chosen:
        return columns
    years = records.text(columns["year"]) if "year" in columns else [""] * len(records)
    for column in (columns.get("name"), None if 0 in columns.values() else 0):
        if (
            column is None
            or records.blank(column).any()
            or matches(records.cells(column), r"^-?\d*[.,]\d+$").any()
        ):
            continue
        if len(set(zip(records.text(column), years, strict=True))) == len(records):
            return {"id": column, **columns}
    return columns


def first_rows(*keys: object) -> Ints:
    """For each row, the first that has the same keys."""
    codes = pd.DataFrame(dict(enumerate(keys))).groupby(list(range(len(keys))), dropna=False).ngroup()
    return np.unique(codes, return_index=True)[1][codes]


def read_ids(records: Records, column: int, years: Ints) -> list[str]:
    """Each stands once, or once a year where the table has a row for each."""
    ids, blank = records.text(column), records.blank(column)
    records.complain_of_cells(blank, column, "tables.blank_id")
    first = first_rows(ids, years)
    repeated = (first != np.arange(len(ids))) & ~blank
    spoilt = [text for text in dict.fromkeys(ids) if re.match(SPOILT_BY_EXCEL, text)]
    if spoilt:
        about = {"column": records.headers[column], "ids": examples(spoilt)}
        if repeated.any():
            records.refuse("tables.spoilt_ids", **about)
            return ids
        records.note("flagged", "tables.spoilt_ids", len(spoilt), **about)

    def say_repeated(position: int) -> Message:
        row = int(records.row_numbers[first[position]])
        return message("tables.repeated_id", value=excerpt(ids[position]), row=row)

    records.complain_of(repeated, column, say_repeated)
    return ids
