"""Official Korean files, recognised by their content and laid over the bundled tables.

Each file is kept in the dataset as it was read, under ``official_<kind>``. The tables that demand is
estimated from are made again from these, so the order in which files arrive makes no difference.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import pandas as pd

from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.columns.coordinates import with_one_position
from hrscore.inputs.columns.mapper import Field, Headers, Table, fields_named, find_header, map_columns
from hrscore.inputs.columns.rows import choice_faults, data_rows, report
from hrscore.inputs.korea import (
    areas,
    candidates,
    garages,
    hydrogen,
    population,
    population_layout,
    registrations,
    rest_areas,
    roadways,
    routes,
    stations,
    tollgates,
)
from hrscore.inputs.korea.assemble import assembled
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.combining import ReadFile, add_files, title_of
from hrscore.inputs.korea.common import without_sums
from hrscore.inputs.meaning.amounts import check_left_out
from hrscore.inputs.reading import Findings, Records, Sheet, excerpt, find_records, fold
from hrscore.inputs.reading.limits import MAX_PLACES
from hrscore.inputs.register import sales
from hrscore.inputs.register.lists import list_names


class Kind(NamedTuple):
    #: The records of a sheet whose headers are those of this kind of file.
    find: Callable[[Sheet], Records | None]
    read: Callable[[Table], pd.DataFrame]
    fields: Sequence[Field]


#: In the order in which they are tried.
KINDS = {
    "station_sales": Kind(sales.find_sales, sales.read_sales, sales.FIELDS),
    "candidates": Kind(candidates.find_candidates, candidates.read_candidates, candidates.FIELDS),
    "stations": Kind(stations.find_stations, stations.read_stations, stations.FIELDS),
    "rest_areas": Kind(rest_areas.find_rest_areas, rest_areas.read_rest_areas, rest_areas.FIELDS),
    "sales": Kind(rest_areas.find_sales, rest_areas.read_sales, rest_areas.SALES_FIELDS),
    "traffic": Kind(routes.find_traffic, routes.read_traffic, routes.FIELDS),
    "population": Kind(
        population_layout.find_population, population.read_population, population_layout.FIELDS
    ),
    "coordinates": Kind(areas.find_coordinates, areas.read_coordinates, areas.FIELDS),
    "hydrogen": Kind(hydrogen.find_hydrogen, hydrogen.read_hydrogen, hydrogen.FIELDS),
    "vehicles": Kind(
        registrations.find_registrations, registrations.read_registrations, registrations.FIELDS
    ),
    "garages": Kind(garages.find_garages, garages.read_garages, garages.FIELDS),
    "centre_lines": Kind(roadways.find_centre_lines, roadways.read_centre_lines, roadways.LINE_FIELDS),
    "interchanges": Kind(roadways.find_interchanges, roadways.read_interchanges, roadways.INTERCHANGE_FIELDS),
    "tollgate_trips": Kind(tollgates.find_trips, tollgates.read_trips, tollgates.FIELDS),
}
#: The columns that are added up, besides population, and the field whose total each is.
_TOTALS = {"vehicles": "count", "fleet_weight": "buses", "vehicles_per_year": "traffic", "kg": "kg"}
#: The kinds that bring no demand point and no site, and so leave routed travel as it is.
_WITHOUT_PLACES = {"vehicles", "hydrogen", "sales", "traffic", "station_sales"}
_WITHOUT_PLACES |= {"centre_lines", "interchanges", "tollgate_trips"}
# The mark of a user's own demand table, whatever its other columns are called.
_DEMAND_COLUMN = r"(demand|수요)\d{4}년?"


@dataclass(frozen=True)
class OfficialFile:
    """A file, and what the user says about it."""

    sheets: Sequence[Sheet]
    #: A key of KINDS. None recognises the file by its content.
    kind: str | None = None
    #: Header by field, over the guess. None leaves the field out.
    columns: Headers = field(default_factory=dict)


def recognise(sheets: Sequence[Sheet]) -> str | None:
    """The key in KINDS of the publication that a file is, or None."""
    for sheet in sheets:
        if find_records(sheet, _DEMAND_COLUMN) is not None:
            return None
        for name, kind in KINDS.items():
            if kind.find(sheet) is not None:
                return name
    return None


def map_official(sheets: Sequence[Sheet], kind: str, chosen: Headers) -> Table:
    """The first sheet that is recognised and has the chosen headers, or else the likeliest."""
    if kind not in KINDS:
        raise InputError(message("korea.no_such_kind", kind=excerpt(kind), known=", ".join(KINDS)))
    find, _, known = KINDS[kind]
    wanted = {fold(header) for header in chosen.values() if header}
    recognised = [records for records in map(find, sheets) if records is not None]
    fitting = [records for records in recognised if wanted <= set(map(fold, records.headers))][:1]
    guesses = fitting or [*recognised, *(find_header(sheet, known, chosen) for sheet in sheets)]
    best = max(guesses, key=lambda records: fields_named(records.headers, known, chosen))
    return with_one_position(map_columns(best, kind, known, chosen))


def apply_official(
    base: Dataset,
    files: Sequence[OfficialFile],
    as_of_year: int | None,
    findings: Findings,
    crs: str | None = None,
) -> Dataset:
    """The dataset with these files in it. What became of their rows goes to the findings.

    A file replaces the one of its kind that the base holds, but lists of stations that tell different things
    are merged, and sales add up. Only sales can go with a user's own tables. ``as_of_year`` leaves out
    stations built later; None counts all of a new list, and leaves the year of an earlier one as it is.
    """
    read, failures = list[ReadFile](), Findings()
    for file in files:
        with failures.collecting():
            read.append(_read(file, crs))
    failures.raise_faults()
    changed = {file.kind for file in read}
    base = bundled_dataset() if base.is_own and changed != {"station_sales"} else base
    tables, sources = dict(base.tables), dict(base.sources)
    for kind in (kind for kind in KINDS if kind in changed):
        add_files(tables, sources, [file for file in read if file.kind == kind], findings)
    if "stations" in changed or (as_of_year is not None and "official_stations" in tables):
        tables |= {name: tables[name].assign(as_of_year=as_of_year or 0) for name in list_names(tables)}
        changed.add("stations")
    if "road_pairs" in sources and changed - _WITHOUT_PLACES:
        findings.warn("roads.earlier_places")
        roads = sources["road_pairs"]  # Routing again replaces it, and so clears the warning.
        sources["road_pairs"] = replace(roads, warnings=(*roads.warnings, findings.notes[-1].text))
    return assembled(replace(base, tables=tables, sources=sources), changed, findings)


def _read(file: OfficialFile, crs: str | None) -> ReadFile:
    name, kind, findings = file.sheets[0].file, file.kind or recognise(file.sheets), Findings()
    if kind is None:
        raise InputError(message("korea.not_official", file=name, known=", ".join(KINDS)))
    table = replace(map_official(file.sheets, kind, file.columns), crs=crs)
    if faults := list(choice_faults(table)):
        raise InputError(*faults)
    if len(table) > MAX_PLACES and kind not in ("station_sales", "tollgate_trips"):
        raise InputError(message("reader.too_many_rows", file=name, limit=MAX_PLACES))
    sheet = table.sheet.label
    findings.notes += table.sheet.notes
    # A list has a row for each named place. The other kinds are statistics, which check their own totals.
    is_list = KINDS[kind].fields[0].name == "name"
    key = table.needed("name") if is_list else table.at.get("station", table.at.get("from_gate", 0))
    table = data_rows(table, findings, key, totals=False)
    findings.note("matched", message("korea.recognised", file=sheet, title=title_of(kind)), len(table))
    table = without_sums(table, key) if is_list or kind == "station_sales" else table
    first_note = len(findings.notes)
    rows = KINDS[kind].read(table)
    findings.raise_faults()
    if is_list:
        check_left_out(table, len(rows))
    dropped = sum(note.count for note in findings.notes[first_note:] if note.kind == "left_out")
    summed = rows.columns.intersection([*_TOTALS, "population"])
    totals = {_TOTALS.get(name, name): int(rows[name].sum()) for name in summed}
    report(table, len(rows) if is_list else len(table) - dropped, totals)
    return ReadFile(kind, name, rows, findings)
