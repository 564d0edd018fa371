"""A travel table with a row for each pair."""

import re
from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from hrscore.core.arrays import Floats, Ints
from hrscore.core.texts import Message, message
from hrscore.core.travel import Pairs
from hrscore.inputs.reading import Findings, Records
from hrscore.inputs.reading.numerals import matches
from hrscore.inputs.tables.body import data_rows, note_columns
from hrscore.inputs.tables.columns import ColumnMap
from hrscore.inputs.tables.headers import TIME_HEADER, plain
from hrscore.inputs.tables.travel.costs import read_costs, stated_unit
from hrscore.inputs.tables.travel.ends import Ends, match_ends
from hrscore.inputs.tables.travel.trips import Labels, Trips, complain_of_unknown, note_ends

#: A column, and the labels that it gives to one end of each trip.
_End = tuple[int, Labels]
#: Between the origin's name and the destination's, in the column Name of ArcGIS's lines.
_ARCGIS_DASH = " - "


def check_costs(mapped: ColumnMap, findings: Findings, unit: str | None) -> None:
    """All that can be done while the demand or the sites table has failed."""
    records = data_rows(mapped, findings, coordinates=False)
    read_costs(records, mapped.columns["cost"], unit or _unit(records, mapped))


def read_rows(
    mapped: ColumnMap, points: pd.DataFrame, sites: pd.DataFrame, findings: Findings, unit: str | None
) -> Trips:
    records, cost_column = data_rows(mapped, findings, coordinates=False), mapped.columns["cost"]
    unit = unit or _unit(records, mapped)
    cost, timed = read_costs(records, cost_column, unit)
    ends, origin, destination = _matched(records, mapped, points, sites)
    sides = [(*origin, ends.origins), (*destination, ends.destinations)][:: -1 if ends.swapped else 1]
    used = {"demand_id": sides[0][0], "site_id": sides[1][0], "cost": cost_column}
    note_columns(records, "travel", used, mapped.chosen)
    note_ends(records, ends)
    header = records.headers[origin[0]]
    if records.columns("destinationrank|destinatio") and "nam" not in plain(header):
        records.note("flagged", "tables.arcgis_numbers", column=header)
    for side, places, role in zip(sides, (points, sites), ("demand", "sites"), strict=True):
        complain_of_unknown(records, *side, places, role)
    point, site = (found[labels.codes] for _, labels, found in sides)
    known = (point >= 0) & (site >= 0)
    pairs = Pairs(point, site, cost).where(known)
    kept = _once_each(records.select(known), pairs.point * len(sites) + pairs.site, pairs.cost, cost_column)
    return Trips(records, pairs.where(kept), "min" if timed else unit)


def _unit(records: Records, mapped: ColumnMap) -> str:
    header = records.headers[mapped.columns["cost"]]
    unit, tool = stated_unit(records.headers, header)
    if tool:
        records.note(
            "matched", "tables.unit_of_tool", column=header, tool=tool, unit=message(f"words.unit_{unit}")
        )
    times = [each for each in records.headers if re.fullmatch(TIME_HEADER, plain(each))]
    if times and header not in times and "cost" not in mapped.chosen and plain(header) != "cost":
        records.note("flagged", "tables.time_not_used", column=header, time=times[0])
    return unit


def _matched(
    records: Records, mapped: ColumnMap, points: pd.DataFrame, sites: pd.DataFrame
) -> tuple[Ends, _End, _End]:
    """The first pair of columns in which every label is known, or else the likeliest pair."""
    tried = []
    for origin, destination in _ways(records, mapped):
        positions = _are_positions(records.headers[origin[0]])
        ends = match_ends(origin[1].distinct, destination[1].distinct, points, sites, positions=positions)
        if not ends.unknown:
            return ends, origin, destination
        tried.append((ends, origin, destination))
    return tried[0]


def _ways(records: Records, mapped: ColumnMap) -> Iterator[tuple[_End, _End]]:
    """The origins and destinations by each pair of columns that may hold them, the likeliest first."""
    name = records.column("name")
    if name is not None and not mapped.chosen.keys() & {"demand_id", "site_id"}:
        cells = records.cells(name)
        numbered = matches(records.cells(mapped.columns["demand_id"]), r"^\d+$").all()
        # The ids beside such names are ArcGIS's own, and count the places in the order of their loading.
        if numbered and pc.all(pc.equal(pc.count_substring(cells, _ARCGIS_DASH), 1)).as_py():
            parts = pc.split_pattern(cells, _ARCGIS_DASH)
            yield (name, Labels.of(pc.list_element(parts, 0))), (name, Labels.of(pc.list_element(parts, 1)))
    origins, destinations = (
        [
            (column, Labels.of(records.cells(column)))
            for column in sorted(
                mapped.candidates[end], key=lambda at: "name" not in plain(records.headers[at])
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
