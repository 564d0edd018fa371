"""A travel table with a row for each pair."""

import re
from collections.abc import Iterator, Set
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import message
from hrscore.core.travel import Pairs
from hrscore.inputs.columns.headers import TRAVEL_HEADERS
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.columns.rows import report
from hrscore.inputs.meaning.travel import match_waypoints
from hrscore.inputs.reading import Findings, matches, plain
from hrscore.inputs.tables.mapping import missing_fields, table_rows
from hrscore.inputs.tables.travel.costs import NO_UNIT, read_costs, stated_unit
from hrscore.inputs.tables.travel.ends import Ends, Labels, Trips, complain_of_unknown, match_ends

#: A column, and the labels that it gives to one end of each trip.
_End = tuple[int, Labels]
#: Between the origin's name and the destination's, in the column Name of ArcGIS's lines.
_ARCGIS_DASH = " - "
_MOST_COLUMNS = 20


def with_columns_by_ids(mapped: Table, points: Set[str], sites: Set[str]) -> Table | None:
    """Under headers that say nothing, such as Var1, Var2 and value, the cells tell the columns.

    Each end is the first spare column that holds only its ids, and the cost is the one column left.
    """
    found = dict(mapped.columns)
    spare = [column for column in mapped.spare if mapped.headers[column] and column < _MOST_COLUMNS]
    for name, ids in (("demand_id", points), ("site_id", sites)):
        fitting = [column for column in spare if set(mapped.distinct(column) or [""]) <= ids]
        if name not in found and fitting:
            found[name] = [spare.pop(spare.index(fitting[0]))]
    completed = replace(mapped, columns=({"cost": spare} if len(spare) == 1 else {}) | found)
    return None if missing_fields(completed) else completed


def checked_costs(mapped: Table, findings: Findings, unit: str | None) -> tuple[Table, Floats, str]:
    """The rows, their costs and the unit. It is all that can be read if another table has failed."""
    records = table_rows(mapped, findings)
    unit = unit or _unit(records)
    cost, timed = read_costs(records, records.at["cost"], unit)
    return records, cost, "min" if timed else unit


def read_rows(
    mapped: Table, points: pd.DataFrame, sites: pd.DataFrame, findings: Findings, unit: str | None
) -> Trips:
    records, cost, unit = checked_costs(mapped, findings, unit)
    if located := match_waypoints(records, cost, points, sites):
        report(records, len(records))
        return Trips(records, located, unit)
    ends, origin, destination = _matched(records, points, sites)
    sides = [(*origin, ends.origins), (*destination, ends.destinations)][:: -1 if ends.swapped else 1]
    used = {"demand_id": [sides[0][0]], "site_id": [sides[1][0]]}
    report(replace(records, columns=records.columns | used), len(records))
    ends.tell(records)
    header = records.headers[origin[0]]
    if records.headed("destinationrank|destinatio") and "nam" not in plain(header):
        records.warn("tables.arcgis_numbers", column=header)
    for side, places, role in zip(sides, (points, sites), ("demand", "sites"), strict=True):
        complain_of_unknown(records, *side, places, role)
    point, site = (found[labels.codes] for _, labels, found in sides)
    known = (point >= 0) & (site >= 0)
    pairs = Pairs(point, site, cost).where(known)
    kept = _once_each(records.select(known), pairs.point * len(sites) + pairs.site, pairs.cost)
    return Trips(records, pairs.where(kept), unit)


def _unit(records: Table) -> str:
    header = records.headers[records.at["cost"]]
    unit, tool = stated_unit(records.headers, header)
    if tool:
        in_words = message(f"words.unit_{unit}")
        records.note("matched", "tables.unit_of_tool", column=header, tool=tool, unit=in_words)
    # A time goes before a distance, and either before a cost that may be money.
    better = TRAVEL_HEADERS[: 1 if records.at["cost"] in records.headed(*TRAVEL_HEADERS) else None]
    others = [records.headers[at] for at in records.headed(*better) if records.distinct(at)]
    if others and header not in others and "cost" not in records.chosen:
        records.warn("tables.time_not_used", column=header, time=others[0])
    in_title = re.search(r"(?i)(?:단위|units?)\W+(\w+)", records.title)
    return stated_unit((), in_title[1])[0] if in_title and unit == NO_UNIT else unit


def _matched(records: Table, points: pd.DataFrame, sites: pd.DataFrame) -> tuple[Ends, _End, _End]:
    """The first pair of columns in which every label is known, or else the likeliest pair."""
    tried = []
    for origin, destination in _ways(records):
        positions = _are_positions(records.headers[origin[0]])
        ends = match_ends(origin[1].distinct, destination[1].distinct, points, sites, positions=positions)
        if not ends.unknown:
            return ends, origin, destination
        tried.append((ends, origin, destination))
    return tried[0]


def _ways(records: Table) -> Iterator[tuple[_End, _End]]:
    """The origins and destinations by each pair of columns that may hold them, the likeliest first."""
    name = next(iter(records.headed("name")), None)
    if name is not None and not records.chosen.keys() & {"demand_id", "site_id"}:
        cells = records.cells(name)
        numbered = matches(records.cells(records.at["demand_id"]), r"^\d+$").all()
        # The ids beside such names are ArcGIS's own, and count the places in the order of their loading.
        if numbered and pc.all(pc.equal(pc.count_substring(cells, _ARCGIS_DASH), 1)).as_py():
            parts = pc.split_pattern(cells, _ARCGIS_DASH)
            yield (name, Labels.of(pc.list_element(parts, 0))), (name, Labels.of(pc.list_element(parts, 1)))

    def ends(field: str) -> list[_End]:
        names_first = sorted(records.columns[field], key=lambda at: "name" not in plain(records.headers[at]))
        return [(column, Labels.of(records.cells(column))) for column in names_first]

    yield from product(ends("demand_id"), ends("site_id"))


def _are_positions(header: str) -> bool | None:
    """Routing engines count their origins and destinations from 0, but an index may also be an id."""
    return True if plain(header).endswith("position") else None if plain(header).endswith("index") else False


def _once_each(records: Table, pair: Ints, cost: Floats) -> Ints:
    """The first row of each pair. A repeat is merged if its cost is the same, and a fault if not."""
    _, first, inverse = np.unique(pair, return_index=True, return_inverse=True)
    earlier = first[inverse]
    repeated = earlier != np.arange(len(pair))
    comparable = np.where(np.isnan(cost), np.inf, cost)

    differs = comparable != comparable[earlier]
    records.complain_of(differs, records.at["cost"], "tables.repeated_pair", row=records.row_numbers[earlier])
    records.note_rows("merged", repeated, "tables.same_pair")
    return np.flatnonzero(~repeated)
