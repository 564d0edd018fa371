"""Which place each row of a demand or sites table is: its id, and its year if a point has several rows."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from hrscore.core.arrays import Ints
from hrscore.inputs.columns.headers import SPOILT_BY_EXCEL
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.reading import Records, examples, matches
from hrscore.scenario import MAX_YEARS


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
    records.complain_of(blank, column, "tables.blank_id")
    first = first_rows(ids, years)
    repeated = (first != np.arange(len(ids))) & ~blank
    spoilt = [text for text in dict.fromkeys(ids) if re.match(SPOILT_BY_EXCEL, text)]
    if spoilt:
        about = {"column": records.headers[column], "ids": examples(spoilt)}
        if repeated.any():
            records.refuse("tables.spoilt_ids", **about)
            return ids
        records.warn("tables.spoilt_ids", len(spoilt), **about)

    records.complain_of(repeated, column, "tables.repeated_id", row=records.row_numbers[first])
    return ids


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

    records.complain_of(differs, None, "tables.point_differs", row=records.row_numbers[first])
    kept, point = np.unique(first, return_inverse=True)
    table, gaps = fixed.iloc[kept].reset_index(drop=True), []
    for year in listed:
        amounts = np.full(len(kept), np.nan)
        amounts[point[years == year]] = rows[kind][years == year]
        gaps += [f"{name} ({year})" for name in table["id"][np.isnan(amounts)]]
        table[f"{kind}_{year}"] = np.nan_to_num(amounts)
    if gaps:
        records.warn("tables.years_without_rows", len(gaps), points=examples(gaps))
    return table
