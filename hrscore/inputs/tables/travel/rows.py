"""A travel table with a row for each pair."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import Message, message
from hrscore.core.travel import Pairs
from hrscore.inputs.columns.headers import TIME_HEADER
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.columns.rows import report
from hrscore.inputs.meaning.travel import match_waypoints
from hrscore.inputs.reading import Findings, Records
from hrscore.inputs.reading.numerals import matches
from hrscore.inputs.reading.sheet import plain
from hrscore.inputs.tables.mapping import table_rows
from hrscore.inputs.tables.travel.costs import read_costs, stated_unit
from hrscore.inputs.tables.travel.ends import Ends, match_ends
from hrscore.inputs.tables.travel.trips import Labels, Trips, complain_of_unknown, note_ends

#: A column, and the labels that it gives to one end of each trip.
_End = tuple[int, Labels]
#: Between the origin's name and the destination's, in the column Name of ArcGIS's lines.
_ARCGIS_DASH = " - "


def check_costs(mapped: Table, findings: Findings, unit: str | None) -> None:
    """All that can be done while the demand or the sites table has failed."""
    records = table_rows(mapped, findings)
    read_costs(records, records.at["cost"], unit or _unit(records))


def read_rows(
    mapped: Table, points: pd.DataFrame, sites: pd.DataFrame, findings: Findings, unit: str | None
) -> Trips:
    records = table_rows(mapped, findings)
    unit, cost_column = unit or _unit(records), records.at["cost"]
    cost, timed = read_costs(records, cost_column, unit)
    if located := match_waypoints(records, cost, points, sites):
        report(records, len(records))
        return Trips(records, located, unit)
    ends, origin, destination = _matched(records, points, sites)
    sides = [(*origin, ends.origins), (*destination, ends.destinations)][:: -1 if ends.swapped else 1]
    used = {"demand_id": [sides[0][0]], "site_id": [sides[1][0]], "cost": [cost_column]}
    report(replace(records, columns=used), len(records))
    note_ends(records, ends)
    header = records.headers[origin[0]]
    if records.headed("destinationrank|destinatio") and "nam" not in plain(header):
        records.note("flagged", "tables.arcgis_numbers", column=header)
    for side, places, role in zip(sides, (points, sites), ("demand", "sites"), strict=True):
        complain_of_unknown(records, *side, places, role)
    point, site = (found[labels.codes] for _, labels, found in sides)
    known = (point >= 0) & (site >= 0)
    pairs = Pairs(point, site, cost).where(known)
    kept = _once_each(records.select(known), pairs.point * len(sites) + pairs.site, pairs.cost, cost_column)
    return Trips(records, pairs.where(kept), "min" if timed else unit)


def _unit(records: Table) -> str:
    header = records.headers[records.at["cost"]]
    unit, tool = stated_unit(records.headers, header)
    if tool:
        records.note(
            "matched", "tables.unit_of_tool", column=header, tool=tool, unit=message(f"words.unit_{unit}")
        )
    times = [
        each
        for at, each in enumerate(records.headers)
        if re.fullmatch(TIME_HEADER, plain(each)) and records.distinct(at)
    ]
    if times and header not in times and "cost" not in records.chosen:
        records.note("flagged", "tables.time_not_used", column=header, time=times[0])
    return unit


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
    origins, destinations = (
        [
            (column, Labels.of(records.cells(column)))
            for column in sorted(
                records.columns[end], key=lambda at: "name" not in plain(records.headers[at])
            )
        ]
        for end in ("demand_id", "site_id")
    )
    yield from product(origins, destinations)


def _are_positions(header: str) -> bool | None:
    """Routing engines count their origins and destinations from 0, but an index may also be an id."""
    return True if plain(header).endswith("position") else None if plain(header).endswith("index") else False


def _once_each(records: Records, pair: Ints, cost: Floats, cost_column: int) -> Ints:
    """The first row of each pair. A repeat is merged if its cost is the same, and a fault if not."""
    _, first, inverse = np.unique(pair, return_index=True, return_inverse=True)
    earlier = first[inverse]
    repeated = earlier != np.arange(len(pair))
    comparable = np.where(np.isnan(cost), np.inf, cost)

    def say_differs(position: int) -> Message:
        return message("tables.repeated_pair", row=int(records.row_numbers[earlier[position]]))

    records.complain_of(comparable != comparable[earlier], cost_column, say_differs)
    records.note_rows("merged", repeated, "tables.same_pair")
    return np.flatnonzero(~repeated)
