"""The travel table, checked against the demand points and the sites."""

import numpy as np
import pandas as pd

from hrscore.core.arrays import Ints
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.meaning.travel import check_against_distances
from hrscore.inputs.reading import Findings, Records, examples
from hrscore.inputs.tables.mapping import missing_fields
from hrscore.inputs.tables.travel.completion import completed
from hrscore.inputs.tables.travel.matrix import find_matrix, read_matrix
from hrscore.inputs.tables.travel.rows import checked_costs, read_rows, with_columns_by_ids


def read_travel(
    mapped: Table,
    points: pd.DataFrame | None,
    sites: pd.DataFrame | None,
    findings: Findings,
    unit: str | None,
) -> tuple[pd.DataFrame, str] | None:
    """The pairs that have a route, and the unit of their costs. ``unit`` is the user's word on that.

    ``sites`` is ``points`` where there is no sites table. Either is None if its own table failed.
    """
    if points is None or sites is None:
        if not missing_fields(mapped):
            checked_costs(mapped, findings, unit)
        return None
    missing, trips = missing_fields(mapped), None
    if missing and not any(mapped.chosen.values()):
        # Where the headers do not say what the columns are, the ids of the other tables may.
        of_points, of_sites = ({*table["id"], *table.get("name", ())} - {""} for table in (points, sites))
        if matrix := find_matrix(mapped.sheet, of_points | of_sites):
            trips = read_matrix(matrix, points, sites, findings, unit)
        elif told := with_columns_by_ids(mapped, of_points, of_sites):
            mapped, columns = told, examples(f"{told.headers[told.at[name]]} → {name}" for name in missing)
            findings.warn("tables.told_by_cells", sheet=mapped.sheet.label, columns=columns)
    records, pairs, unit = trips or read_rows(mapped, points, sites, findings, unit)
    if count := int((~np.isfinite(pairs.cost)).sum()):
        records.note("left_out", "tables.no_route", count, count=count)
    pairs = completed(records, pairs.where(~np.isnan(pairs.cost)), points, sites)
    pairs = check_against_distances(records, pairs.where(np.isfinite(pairs.cost)), unit, points, sites)
    if not len(pairs.cost) and not findings.faults:
        records.refuse("tables.no_costs")
    _note_unlisted(records, points, pairs.point, "tables.points_without_travel")
    _note_unlisted(records, sites, pairs.site, "tables.sites_without_travel")
    ids = {"demand_id": points["id"].array.take(pairs.point), "site_id": sites["id"].array.take(pairs.site)}
    return pd.DataFrame({**ids, "cost": pairs.cost}), unit


def _note_unlisted(records: Records, places: pd.DataFrame, listed: Ints, key: str) -> None:
    absent = places["id"][np.bincount(listed, minlength=len(places)) == 0]
    if len(absent):
        records.warn(key, len(absent), count=len(absent), ids=examples(absent))
