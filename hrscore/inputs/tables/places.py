"""The demand and sites tables, checked and typed."""

import unicodedata
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import message
from hrscore.inputs.reading import Findings, Records, excerpt
from hrscore.inputs.reading.limits import check_places
from hrscore.inputs.tables.body import data_rows, note_columns
from hrscore.inputs.tables.columns import ColumnMap
from hrscore.inputs.tables.coordinates import decimal_marks_of_degrees, read_coordinates
from hrscore.inputs.tables.fields import Given
from hrscore.inputs.tables.ids import first_rows, read_ids, with_id_column
from hrscore.inputs.tables.stations import read_stations
from hrscore.inputs.tables.vehicles import read_amounts, with_vehicles
from hrscore.inputs.tables.years import one_row_a_point, read_years

MAX_SPEED_KMH = 100_000


def read_places(mapped: ColumnMap, findings: Findings, given: Given, *, coordinates: bool) -> pd.DataFrame:
    """Faults in cells go to the findings; the frame is sound only if there are none."""
    check_places(mapped.sheet.file, len(mapped.sheet) - mapped.header_at - 1)
    records = data_rows(mapped, findings, coordinates=coordinates)
    records = replace(records, proven_marks=frozenset(decimal_marks_of_degrees(records, mapped)))
    columns = with_id_column(mapped, records)
    note_columns(records, mapped.role, columns, mapped.chosen)
    years = _years(records, columns.get("year"))
    ids = read_ids(records, columns["id"], years) if "id" in columns else None
    lat, lon = read_coordinates(records, mapped, given.crs, required=coordinates)
    if ids is None:
        ids = _numbered(records, mapped, lat, lon, has_travel=not coordinates)
    frame: dict[str, object] = {"id": ids, "lat": lat, "lon": lon}
    if mapped.role == "demand":
        frame |= read_amounts(records, mapped, given.fleet)
    if "name" in columns:
        frame["name"] = records.text(columns["name"])
    frame |= {name: _labels(records, columns[name]) for name in ("region", "route") if name in columns}
    if "speed_kmh" in columns:
        frame["speed_kmh"] = _speeds(records, columns["speed_kmh"])
    table = pd.DataFrame(frame | read_stations(records, mapped, ids))
    if "cost_factor" in columns:
        table["cost_factor"] = records.cost_factors(columns["cost_factor"])
    if "year" in columns:
        table = one_row_a_point(records, table, years)
    return with_vehicles(records, table, given.fleet) if mapped.role == "demand" else table


def _years(records: Records, column: int | None) -> Ints:
    if column is None:
        return np.zeros(len(records), np.int64)
    records.complain_of_cells(records.blank(column), column, "reader.blank")
    return read_years(records, column)


def _numbered(
    records: Records, mapped: ColumnMap, lat: Floats, lon: Floats, *, has_travel: bool
) -> list[str]:
    """Ids from 1, in the order of the rows. With a row for each year, a point is told by where it lies."""
    if not mapped.is_located:
        records.refuse("tables.no_ids", role=mapped.role)
    records.note("flagged" if has_travel else "matched", "tables.numbered", len(records), role=mapped.role)
    if "year" not in mapped.columns:
        return [str(number) for number in range(1, len(records) + 1)]
    first = first_rows(lat, lon)
    repeated = first_rows(first, records.text(mapped.columns["year"])) != np.arange(len(records))
    records.complain_of(repeated & np.isfinite(lat), None, lambda _: message("tables.repeated_point"))
    return [str(number + 1) for number in np.unique(first, return_inverse=True)[1]]


def _labels(records: Records, column: int) -> list[str]:
    """Regions or routes. A merged cell counts for all its rows."""
    labels, rows = records.text(column), records.row_numbers
    for top, bottom, merged_column in records.sheet.merged:
        start, stop = np.searchsorted(rows, [top, bottom + 1])
        if merged_column == column and start < stop:
            labels[start:stop] = [labels[start]] * (stop - start)
    return labels


def _speeds(records: Records, column: int) -> Floats:
    speeds = records.numbers(column, low=0, high=MAX_SPEED_KMH)
    records.complain_of_cells(speeds == 0, column, "tables.zero_speed")
    return speeds


def unify_spellings(frames: list[pd.DataFrame], name: str, findings: Findings) -> None:
    """Give regions or routes that differ only in case, spaces or a full stop their most common spelling."""
    having = [frame for frame in frames if name in frame]
    counts = Counter(label for frame in having for label in frame[name].tolist())
    usual: dict[str, str] = {}
    changes = {}
    for label, count in counts.most_common():
        spelling = usual.setdefault(_plain(label), label)
        if spelling != label:
            changes[label] = spelling
            findings.note(
                "merged", message("tables.spelling", found=excerpt(label), usual=excerpt(spelling)), count
            )
    for frame in having if changes else ():
        frame[name] = [changes.get(label, label) for label in frame[name].tolist()]


def _plain(label: str) -> str:
    return "".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
