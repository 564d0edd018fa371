"""Demand tables that have a row for each point and year."""

import numpy as np
import pandas as pd

from hrscore.core.arrays import Ints
from hrscore.core.texts import Message, message
from hrscore.inputs.reading import Records, examples
from hrscore.inputs.tables.ids import first_rows
from hrscore.scenario import MAX_YEARS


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
