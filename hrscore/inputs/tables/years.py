"""Years in cells: when a station opens, and demand tables that have a row for each point and year."""

import re

import numpy as np
import pandas as pd

from hrscore.core.arrays import Ints
from hrscore.core.texts import Message, message
from hrscore.inputs.reading import Records, examples, fold
from hrscore.inputs.tables.ids import first_rows
from hrscore.scenario import MAX_YEARS

#: 2035, 2,035 as a spreadsheet may show it, 20350301, or a part of a date.
_YEAR = re.compile(r"(?<![0-9])(1[,. ]?9|2[,. ]?[01])([0-9]{2})([01][0-9][0-3][0-9])?(?![0-9])")


def read_years(records: Records, column: int) -> Ints:
    """A year, or a date with one. 0 stands for a blank."""
    cells = records.cells(column).dictionary_encode()
    found = map(_YEAR.search, cells.dictionary.to_pylist())
    years = np.array([int(fold(each[1] + each[2])) if each else 0 for each in found], np.int64)
    years = years[cells.indices.to_numpy()]
    records.complain_of_cells((years == 0) & ~records.blank(column), column, "tables.not_a_year")
    return years


def one_row_a_point(records: Records, rows: pd.DataFrame, years: Ints) -> pd.DataFrame:
    """From rows by point and year, with a column ``demand`` or ``weight``, to a column for each year."""
    if "weight" in rows and rows["id"].is_unique:
        return rows  # The year is only that of each place's last census.
    kind, first = "demand" if "demand" in rows else "weight", first_rows(rows["id"])
    listed = np.unique(years[years > 0]).tolist()
    if len(listed) > MAX_YEARS:
        records.refuse("tables.too_many_years", count=len(listed), limit=MAX_YEARS)
        listed = listed[:1]
    fixed = rows.drop(columns=kind)
    differs = first_rows(*(fixed[name] for name in fixed)) != first

    def say_differs(position: int) -> Message:
        return message("tables.point_differs", row=int(records.row_numbers[first[position]]))

    records.complain_of(differs, None, say_differs)
    kept, point = np.unique(first, return_inverse=True)
    table, gaps = fixed.iloc[kept].reset_index(drop=True), []
    for year in listed:
        amounts = np.full(len(kept), np.nan)
        amounts[point[years == year]] = rows[kind][years == year]
        gaps += [f"{name} ({year})" for name in table["id"][np.isnan(amounts)]]
        table[f"{kind}_{year}"] = np.nan_to_num(amounts)
    if gaps:
        records.note("flagged", "tables.years_without_rows", len(gaps), points=examples(gaps))
    return table
