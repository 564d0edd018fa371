"""A wide travel matrix: a row for each origin and a column for each destination."""

from collections import Counter
from collections.abc import Set
from dataclasses import replace

import numpy as np
import pandas as pd

from hrscore.core.arrays import Ints
from hrscore.core.texts import message
from hrscore.core.travel import Pairs
from hrscore.errors import InputError
from hrscore.inputs.columns.headers import COST
from hrscore.inputs.columns.mapper import Table, map_columns
from hrscore.inputs.columns.rows import data_rows, report
from hrscore.inputs.reading import Findings, Records, Sheet, examples, matches, records_at
from hrscore.inputs.reading.limits import MAX_ROWS
from hrscore.inputs.reading.records import HEADER_SEARCH_ROWS, MOST_LISTED
from hrscore.inputs.tables.travel.costs import read_costs, stated_unit
from hrscore.inputs.tables.travel.ends import Labels, Trips, complain_of_unknown, match_ends, why_unknown


def find_matrix(sheet: Sheet, labels: Set[str]) -> Table | None:
    """Under the first full row, if most of its cells are the ids or names of places, or count them from 0."""
    top = sheet.head(HEADER_SEARCH_ROWS)
    header_at = next((at for at, row in enumerate(top) if 2 * sum(map(bool, row[1:])) >= sheet.width), None)
    if header_at is None or sheet.width < 2:
        return None
    headers, known = [each for each in top[header_at][1:] if each], {label.casefold() for label in labels}
    counted = len(headers) > 1 and headers == [str(position) for position in range(len(headers))]
    if counted or 2 * sum(header.casefold() in known for header in headers) > len(headers):
        return map_columns(records_at(sheet, header_at), "travel", (replace(COST, several=True),), {})
    return None


def read_matrix(
    mapped: Table, points: pd.DataFrame, sites: pd.DataFrame, findings: Findings, unit: str | None
) -> Trips:
    findings.notes += mapped.sheet.notes
    sheet = mapped.sheet
    # Counted before they are read. The labels of the rows and columns may be numbers too.
    if matches(sheet.texts, r"^[\d.P]").sum() - len(sheet) - sheet.width > MAX_ROWS:
        raise InputError(message("tables.matrix_too_full", sheet=sheet.label, limit=MAX_ROWS))
    records = data_rows(mapped, findings, 0, totals=True)
    columns = _cost_columns(records, {*points["id"], *sites["id"]})
    origins, headers = Labels.of(records.cells(0)), [records.headers[column] for column in columns]
    ends = match_ends(origins.distinct, headers, points, sites, positions=None if "0" in headers else False)
    down, across = [(points, "demand"), (sites, "sites")][:: -1 if ends.swapped else 1]
    records.note("matched", "tables.matrix", rows=len(records), columns=len(columns))
    ends.tell(records)
    used = {"site_id" if ends.swapped else "demand_id": [0], "cost": columns}
    report(replace(records, columns=used), len(records))
    complain_of_unknown(records, 0, origins, ends.origins, *down)
    key = "tables.unknown_point" if ends.swapped else "tables.unknown_site"
    unknown = [header for header, found in zip(headers, ends.destinations, strict=True) if found < 0]
    for header in unknown[:MOST_LISTED]:
        records.refuse("tables.in_header", fault=why_unknown(header, across[0], key))
    rows = ends.origins[origins.codes]
    for found, (places, _) in ((rows, down), (ends.destinations, across)):
        if twice := [row for row, uses in Counter(found.tolist()).items() if uses > 1 and row >= 0]:
            records.refuse("tables.twice_in_matrix", ids=examples(places["id"].iloc[twice]))
    unit = unit or stated_unit((), records.headers[0])[0]
    pairs, timed = _cells(records, rows, dict(zip(columns, ends.destinations.tolist(), strict=True)), unit)
    pairs = Pairs(pairs.site, pairs.point, pairs.cost) if ends.swapped else pairs
    return Trips(records, pairs.where(np.lexsort((pairs.site, pairs.point))), "min" if timed else unit)


def _cost_columns(records: Records, ids: Set[str]) -> list[int]:
    """All but the first, and but for those such as the origins' names, which hold words and head no place."""
    columns = []
    for column, header in enumerate(records.headers[1:], 1):
        cells = records.cells(column)
        has_only_words = not matches(cells, r"^[\d.]").any() and matches(cells, r"\pL{5}|[가-힣]").any()
        if header in ids or not (has_only_words or (not header and records.blank(column).all())):
            columns.append(column)
    return columns


def _cells(records: Records, rows: Ints, columns: dict[int, int], unit: str) -> tuple[Pairs, bool]:
    """The cells that say something, from origin to destination, and whether they are written as durations."""
    parts, forms = [Pairs(rows[:0], rows[:0], np.zeros(0))], set()
    faults_before = len(records.findings.faults)
    for column, destination in columns.items():
        cost, timed = read_costs(records, column, unit)
        said = ~np.isnan(cost) & (rows >= 0) & (destination >= 0)
        parts.append(Pairs(rows, np.full(len(rows), destination), cost).where(said))
        forms |= {timed} if ((cost > 0) & (cost < np.inf)).any() else set()
        if len(records.findings.faults) - faults_before > MOST_LISTED:
            break
    if len(forms) > 1:
        records.refuse("tables.mixed_costs")
    return Pairs.joined(parts), True in forms
