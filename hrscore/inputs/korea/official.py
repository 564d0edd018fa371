"""Official Korean files, recognised by their content and laid over the bundled tables.

Each file is kept in the dataset as it was read, under ``official_<kind>``. The tables that demand is
estimated from are made again from these, so the order in which files arrive makes no difference.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import pandas as pd

from hrscore.dataset import Dataset, Source
from hrscore.errors import InputError
from hrscore.inputs.korea import (
    candidates,
    garages,
    hydrogen,
    population,
    registrations,
    rest_areas,
    routes,
    stations,
)
from hrscore.inputs.korea.assemble import assembled
from hrscore.inputs.korea.bundled import bundled_dataset
from hrscore.inputs.korea.common import note_rows
from hrscore.inputs.reading import Findings, Note, Records, Sheet, find_records
from hrscore.inputs.reading.limits import MAX_PLACES
from hrscore.texts import message

#: By kind, in the order in which they are tried: how to find its records in a sheet, and how to read them.
KINDS: dict[str, tuple[Callable[[Sheet], Records | None], Callable[[Records], pd.DataFrame]]] = {
    "candidates": (candidates.find_candidates, candidates.read_candidates),
    "stations": (stations.find_stations, stations.read_stations),
    "rest_areas": (rest_areas.find_rest_areas, rest_areas.read_rest_areas),
    "sales": (rest_areas.find_sales, rest_areas.read_sales),
    "traffic": (routes.find_traffic, routes.read_traffic),
    "population": (population.find_population, population.read_population),
    "coordinates": (population.find_coordinates, population.read_coordinates),
    "hydrogen": (hydrogen.find_hydrogen, hydrogen.read_hydrogen),
    "vehicles": (registrations.find_registrations, registrations.read_registrations),
    "garages": (garages.find_garages, garages.read_garages),
}
# Cities publish their own garages and fuel stations, and population is downloaded by province, so such
# files add up. The columns say which rows are the same.
_ADDED_UP = {"garages": None, "population": ["id"], "candidates": ["name", "lat", "lon"]}
# The mark of a user's own demand table, whatever its other columns are called.
_DEMAND_COLUMN = r"(demand|수요)\d{4}년?"


class _File(NamedTuple):
    kind: str
    name: str
    rows: pd.DataFrame
    notes: list[Note]


def recognise(sheets: Sequence[Sheet]) -> str | None:
    """The key in KINDS of the publication that a file is, or None."""
    found = _find(sheets)
    return found[0] if found else None


def apply_official(
    base: Dataset, files: Sequence[Sequence[Sheet]], as_of_year: int | None
) -> tuple[Dataset, tuple[Note, ...]]:
    """The dataset with these files in it, and what became of their rows.

    A file replaces the one of its kind that the base holds. ``as_of_year`` leaves out stations built
    later; None counts all of a new list, and leaves the year of an earlier one as it is.
    """
    base = bundled_dataset() if base.is_own else base
    tables, sources, findings = dict(base.tables), dict(base.sources), Findings()
    read = _read_all(files)
    changed = {file.kind for file in read}
    for kind in (kind for kind in KINDS if kind in changed):
        rows, names = _combined([file for file in read if file.kind == kind], findings)
        tables[f"official_{kind}"] = rows.reset_index(drop=True)
        note = message("korea.official_source", title=message(f"korea.kind_{kind}"), file=names)
        sources[f"official_{kind}"] = Source("observed", note, ())
    if "stations" in changed or (as_of_year is not None and "official_stations" in tables):
        tables["official_stations"] = tables["official_stations"].assign(as_of_year=as_of_year or 0)
        changed.add("stations")
    if "road_pairs" in tables and changed - {"vehicles", "hydrogen", "sales", "traffic"}:
        findings.note("flagged", message("roads.earlier_places"), 0)
    return assembled(Dataset(tables, sources, base.outlines), changed, findings), tuple(findings.notes)


def _find(sheets: Sequence[Sheet]) -> tuple[str, Records] | None:
    for sheet in sheets:
        if find_records(sheet, _DEMAND_COLUMN) is not None:
            return None
        for name, (find, _) in KINDS.items():
            if (records := find(sheet)) is not None:
                return name, records
    return None


def _read_all(files: Sequence[Sequence[Sheet]]) -> list[_File]:
    read, findings = [], Findings()
    for sheets in files:
        with findings.collecting():
            read.append(_read(sheets))
    findings.raise_faults()
    return read


def _read(sheets: Sequence[Sheet]) -> _File:
    name, found = sheets[0].file if sheets else "", _find(sheets)
    if found is None:
        raise InputError(message("korea.not_official", file=name))
    kind, records = found
    if len(records) > MAX_PLACES:
        raise InputError(message("reader.too_many_rows", file=name, limit=MAX_PLACES))
    records.check_shape()
    records = records.without_remarks()
    if not len(records):
        raise InputError(message("korea.no_rows", file=records.sheet.label))
    findings, (_, read), title = records.findings, KINDS[kind], message(f"korea.kind_{kind}")
    findings.note("matched", message("korea.recognised", file=records.sheet.label, title=title), len(records))
    rows = read(records)
    findings.raise_faults()
    return _File(kind, name, rows, findings.notes)


def _combined(files: list[_File], findings: Findings) -> tuple[pd.DataFrame, str]:
    """The rows of the files of one kind, and the names of those that were used."""
    # The longest first, then the one with the most coordinates of its own.
    files = sorted(files, key=lambda file: (-len(file.rows), -_exact_places(file.rows), file.name))
    kind = files[0].kind
    used = files if kind in _ADDED_UP else files[:1]
    findings.notes.extend(note for file in used for note in file.notes)
    for file in files[len(used) :]:
        findings.note(
            "left_out", message("korea.superseded", file=file.name, used=used[0].name), len(file.rows)
        )
    rows = pd.concat([file.rows for file in used], ignore_index=True)
    if "capacity" in rows:
        rows["capacity"] = rows["capacity"].fillna(0).astype("int64")
    if kind in _ADDED_UP:
        repeated = rows.duplicated(_ADDED_UP[kind])
        note_rows(findings, "left_out", "korea.repeated_rows", rows["name"][repeated])
        rows = rows[~repeated]
    return rows, ", ".join(file.name for file in used)


def _exact_places(rows: pd.DataFrame) -> int:
    return int((rows["precision"] == "exact").sum()) if "precision" in rows else 0
