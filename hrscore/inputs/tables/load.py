"""A user's own demand, sites and travel tables as a Dataset."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

import pandas as pd

from hrscore.core.dataset import Dataset, Source
from hrscore.core.texts import message
from hrscore.inputs.columns.mapper import Headers, Table
from hrscore.inputs.meaning.places import compare_places
from hrscore.inputs.reading import Findings, Note, examples
from hrscore.inputs.reading.formats.parts import content_with_parts
from hrscore.inputs.reading.reader import read_sheets
from hrscore.inputs.tables.fields import ROLES, STATION_FIELDS, Given, Role, headers_by_table
from hrscore.inputs.tables.mapping import map_table
from hrscore.inputs.tables.places import read_places, unify_spellings
from hrscore.inputs.tables.roles import choose_sheet
from hrscore.inputs.tables.travel.costs import NO_UNIT, check_unit
from hrscore.inputs.tables.travel.table import read_travel
from hrscore.scenario import Scenario

FilePath = str | PathLike[str]


def read_tables(
    paths: Mapping[Role, FilePath | None], given: Given, columns: Headers, encoding: str | None = None
) -> tuple[Dataset, tuple[Note, ...]]:
    """With what was matched, merged, left out or flagged. Raises InputError with every fault found."""
    findings, chosen = Findings(), headers_by_table(columns)
    maps: dict[Role, Table | None] = {}
    for role in ROLES:
        if (named := paths.get(role)) is not None:
            path, maps[role] = Path(named), None
            with findings.collecting():
                sheets = read_sheets(path.name, content_with_parts(path), encoding, places=role != "travel")
                sheet = choose_sheet(sheets, role)
                maps[role] = map_table(sheet, role, chosen[role], weighted=bool(given.fleet))
        elif chosen[role]:
            findings.fault(message("importing.mapping_without_table", role=role))
    return build_dataset(maps, findings, given), tuple(findings.notes)


def build_dataset(maps: Mapping[Role, Table | None], findings: Findings, given: Given) -> Dataset:
    """Check the tables, each and together. None stands for a file whose fault is already found."""
    check_unit(given.travel_unit)
    given = replace(given, fleet=Scenario(own_fleet=given.fleet).own_fleet)  # Which checks it.
    if given.travel_unit and "travel" not in maps:
        findings.fault(message("importing.unit_without_table"))
    frames: dict[str, pd.DataFrame] = {}
    for role in ROLES[:2]:
        if mapped := maps.get(role):
            if role == "demand" and (sites_map := maps.get("sites")):
                mapped = _without_stations(mapped, sites_map, findings)
            with findings.collecting():
                frames[role] = read_places(mapped, findings, given, coordinates="travel" not in maps)
    for name in ("region", "route"):
        unify_spellings(list(frames.values()), name, findings)
    if "demand" in frames and "sites" in frames and (mapped := maps["sites"]):
        compare_places(frames["demand"], frames["sites"], mapped.sheet.label, findings)
    unit = NO_UNIT
    if mapped := maps.get("travel"):
        with findings.collecting():
            sites = frames.get("sites" if "sites" in maps else "demand")
            if travel := read_travel(mapped, frames.get("demand"), sites, findings, given.travel_unit):
                frames["travel"], unit = travel
    findings.raise_faults()
    sources: dict[str, Source] = {}
    for role, mapped in maps.items():
        if mapped:
            text = message(f"tables.read_{role}", sheet=mapped.sheet.label, count=len(frames[role]))
            findings.note("matched", text, len(frames[role]))
            sources[role] = Source("observed", text, ("custom",))
    if given.fleet:
        shared = message("tables.shared_source", source=sources["demand"].note)
        sources["demand"] = Source("derived", shared, ("custom",))
    # Own tables are only ever imported together, so their warnings can stay in one place.
    sources["demand"] = replace(sources["demand"], warnings=findings.warnings())
    return Dataset(frames, sources, travel_unit=unit)


def _without_stations(demand: Table, sites: Table, findings: Findings) -> Table:
    """Beside a sites table, that alone says where stations stand."""
    headers = [demand.headers[column] for name, column in demand.at.items() if name in STATION_FIELDS]
    if lost := [header for header in headers if header not in sites.headers]:
        findings.warn("tables.belongs_to_sites", sheet=demand.sheet.label, columns=examples(lost))
    return demand.without(STATION_FIELDS)
