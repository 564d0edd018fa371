"""The ids of a demand or sites table."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from hrscore.core.arrays import Ints
from hrscore.core.texts import Message, message
from hrscore.inputs.columns.headers import SPOILT_BY_EXCEL
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.reading import Records, examples, excerpt
from hrscore.inputs.reading.numerals import matches


def with_id_column(table: Table) -> Table:
    """With no header for the ids, the names serve, or else a first column of codes."""
    at = table.at
    if "id" in at or "id" in table.chosen:
        return table
    for column in (at.get("name"), None if 0 in at.values() else 0):
        if column is None or matches(table.cells(column), r"^(-?\d*[.,]\d+)?$").any():
            continue
        if len(set(zip(table.text(column), table.texts("year"), strict=True))) == len(table):
            return replace(table, columns={"id": [column], **table.columns})
    return table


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
