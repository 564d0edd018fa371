"""A user's own road network for flow refueling: its links, its trips and its sites."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from hrscore.core.dataset import Dataset, Source
from hrscore.core.graphs import gravity_trips, link_graph, nodes_of
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.columns import headers
from hrscore.inputs.columns.mapper import Field, Table, find_header, map_columns
from hrscore.inputs.columns.rows import choice_faults, data_rows, report
from hrscore.inputs.columns.words import yes_or_no
from hrscore.inputs.reading import Findings, Sheet, plain
from hrscore.inputs.reading.limits import MAX_PLACES, file_content
from hrscore.inputs.reading.reader import read_sheets
from hrscore.inputs.tables.fields import headers_by_table, year_of
from hrscore.inputs.tables.load import FilePath
from hrscore.inputs.tables.stations import read_stations
from hrscore.scenario import MAX_KM, MAX_YEARS

#: The tables in a dataset. They go beside whatever else it has.
LINKS, TRIPS, SITES = NETWORK_TABLES = "network_links", "network_trips", "network_sites"
MAX_TRIPS = 1e15
MAX_PAIRS = 200_000

_FROM = Field(
    "from",
    "from",
    (
        "(from|origin|source|start|tail)(id|node|nodeid|zone)?|fnode|o|u|(출발지?|기점|시점|시작)(노드|id|명)?",
    ),
)
_TO = Field(
    "to",
    "to",
    (
        "(to|destination|dest|target|end|head)(id|node|nodeid|zone)?|tnode|d|v|(도착지?|종점|목적지)(노드|id|명)?",
    ),
)
_TRIPS = "trips?|flows?|volume|demand|vehicles|count|통행량?|교통량"
_YEAR = r"((?:19|20|21)\d\d)년?"
_BY_YEAR = f"(?:{_TRIPS})?{_YEAR}|{_YEAR}(?:{_TRIPS})"
FIELDS: Mapping[str, Sequence[Field]] = {
    # Never a bare "length", which may be in metres or in miles.
    "links": (
        *(_FROM, _TO),
        Field("km", "km", ("(length|distance|dist|거리|연장|길이)?(in)?(km|kilomet(er|re)s)",)),
        Field("oneway", "oneway", ("(is)?oneway|일방(통행)?(여부)?",), hint="dire|oneway|twoway|방향"),
    ),
    "trips": (
        *(_FROM, _TO),
        Field("trips", "trips", (_TRIPS,)),
        Field("trips_by_year", "trips_2030", (_BY_YEAR,), several=True),
    ),
    "sites": (
        replace(headers.ID, headers=("node(id)?|노드(id|번호)?", *headers.ID.headers), fits=None),
        *(headers.NAME, headers.EXISTING, headers.STATUS, headers.FUEL, headers.MAX_STATIONS, headers.WEIGHT),
    ),
}
_NEEDED = {"links": ("from", "to", "km"), "trips": ("from", "to", "trips"), "sites": ("id",)}
#: Columns that would change the answer if they were read.
_TELLING = {"links": "", "trips": "year|연도|년도|vehicle.*|차종|range.*", "sites": "opened|capacity"}


def role_of(sheets: Sequence[Sheet]) -> str | None:
    """Which of the three tables a file is, by its headers."""
    return next((role for role in FIELDS if _is_complete(_mapped(sheets, role, {}))), None)


def read_network(
    dataset: Dataset,
    paths: Mapping[str, FilePath | None],
    findings: Findings,
    columns: Mapping[str, str | None] | None = None,
    encoding: str | None = None,
) -> Dataset:
    """As ``with_network``, from files by their role."""
    files = {}
    for role, path in paths.items():
        if path is not None:
            with findings.collecting():
                files[role] = read_sheets(Path(path).name, file_content(Path(path)), encoding)
    findings.raise_faults()
    return with_network(dataset, files, findings, columns)


def with_network(
    dataset: Dataset,
    files: Mapping[str, Sequence[Sheet]],
    findings: Findings,
    columns: Mapping[str, str | None] | None = None,
) -> Dataset:
    """The dataset with these links, trips and sites. Raises InputError with every fault and its row.

    ``columns`` names the header of a field such as links.km.
    """
    if "links" not in files:
        raise InputError(message("corridors.needs_links"))
    chosen, tables = headers_by_table(columns or {}, FIELDS), dict[str, Table]()
    for role, sheets in files.items():
        with findings.collecting():
            tables[role] = _rows(_mapped(sheets, role, chosen[role]), findings)
    findings.raise_faults()
    links = _read_links(tables["links"])
    nodes = nodes_of(links)
    sites = _read_sites(tables["sites"], nodes) if "sites" in tables else pd.DataFrame({"id": nodes})
    sites = sites.assign(name=sites.get("name", ""), existing=sites.get("existing", 0))
    if "trips" in tables:
        trips = _read_trips(tables["trips"], links, nodes)
    elif "weight" not in sites:
        findings.fault(message("corridors.needs_trips"))
    findings.raise_faults()
    if "trips" not in tables:
        trips = gravity_trips(links, nodes, sites.set_index("id")["weight"])
        if trips.empty:
            raise InputError(message("corridors.needs_trips"))
    if "max_stations" in sites:
        sites = sites[sites["max_stations"] > 0]
    named = ", ".join(table.sheet.file for table in tables.values())
    source = Source("observed", message("corridors.own_network", files=named), (), findings.warnings())
    sources = {LINKS: source}
    if "trips" not in tables:
        sources[TRIPS] = Source("modelled", message("corridors.own_gravity"), ())
    own = {LINKS: links, TRIPS: trips, SITES: sites[["id", "name", "existing"]].reset_index(drop=True)}
    rest = without_network(dataset)
    return replace(rest, tables={**rest.tables, **own}, sources={**rest.sources, **sources})


def without_network(dataset: Dataset) -> Dataset:
    return replace(
        dataset,
        tables={name: table for name, table in dataset.tables.items() if name not in NETWORK_TABLES},
        sources={name: source for name, source in dataset.sources.items() if name not in NETWORK_TABLES},
    )


def _mapped(sheets: Sequence[Sheet], role: str, chosen: Mapping[str, str | None]) -> Table:
    """The first sheet that has the table's columns, or else the first."""
    known = FIELDS[role]
    tables = [map_columns(find_header(sheet, known, chosen), role, known, chosen) for sheet in sheets]
    return next(filter(_is_complete, tables), tables[0])


def _is_complete(table: Table) -> bool:
    return {name.removesuffix("_by_year") for name in table.columns} >= set(_NEEDED[table.kind])


def _rows(table: Table, findings: Findings) -> Table:
    if faults := list(choice_faults(table)):
        raise InputError(*faults)
    needed = _NEEDED[table.kind]
    if not _is_complete(table):
        table.check_shape()
        names = {"needed": ", ".join(needed), "found": table.header_list, "role": table.kind}
        raise table.error("corridors.not_that_table", **names)
    if len(table) > (limit := MAX_PLACES if table.kind == "sites" else MAX_PAIRS):
        raise table.error("reader.too_many_rows", limit=limit)
    findings.notes += table.sheet.notes
    table = data_rows(table, findings, *(table.at[name] for name in needed[:2]), totals=True)
    report(table, len(table))
    if unread := [
        table.headers[at] for at in table.headed(_TELLING[table.kind] or "$^") if at in table.spare
    ]:
        table.warn("corridors.telling", columns=", ".join(unread))
    return table


def _read_links(table: Table) -> pd.DataFrame:
    ends = {end: _nodes(table, end) for end in ("from", "to")}
    length = table.numbers(table.at["km"], low=0, high=MAX_KM, unit="km")
    answers = [yes_or_no(cell or "no") for cell in table.texts("oneway")]
    # OpenStreetMap's -1 is one way against the order of the ends, which must not pass for a plain yes.
    unread = [
        answer is None or cell.startswith("-")
        for answer, cell in zip(answers, table.texts("oneway"), strict=True)
    ]
    table.complain_of(np.array(unread), table.at.get("oneway"), "corridors.yes_or_blank")
    return pd.DataFrame({**ends, "length_km": length, "oneway": np.array(answers, bool)})


def _read_sites(table: Table, nodes: pd.Index) -> pd.DataFrame:
    ids = _nodes(table, "id", nodes)
    table.complain_of(pd.Index(ids).duplicated(), table.at["id"], "corridors.site_twice")
    sites = pd.DataFrame({"id": ids, "name": table.texts("name"), **read_stations(table, ids)})
    if "weight" in table.at:
        sites["weight"] = table.numbers(table.at["weight"], counts=True, low=0, high=MAX_TRIPS, blank=0)
    return sites


def _read_trips(table: Table, links: pd.DataFrame, nodes: pd.Index) -> pd.DataFrame:
    trips = pd.DataFrame({end: _nodes(table, end, nodes) for end in ("from", "to")})
    columns = {"trips": table.at["trips"]} if "trips" in table.at else {}
    if by_year := table.read_columns("trips_by_year"):
        years = {at: re.search(_YEAR, plain(table.headers[at])) for at in by_year}
        columns = {f"trips_{year[1]}": at for at, year in years.items() if year}
        if len(columns) < len(by_year) or len(columns) > MAX_YEARS or "trips" in table.at:
            table.refuse("corridors.which_trips", limit=MAX_YEARS)
    for name in sorted(columns):
        trips[name] = table.numbers(columns[name], counts=True, low=0, high=MAX_TRIPS)
    start, end = (nodes.get_indexer(trips[end]) for end in ("from", "to"))
    is_known, is_loop = (start >= 0) & (end >= 0), (trips["from"] == trips["to"]).to_numpy()
    is_used = ~is_loop & (trips[list(columns)] != 0).any(axis=1).to_numpy()
    graph = link_graph(links, nodes)
    ends = {"start": trips["from"].to_numpy(str), "end": trips["to"].to_numpy(str)}
    for connection, key in (("weak", "corridors.unconnected"), ("strong", "corridors.no_way_back")):
        part = connected_components(graph, connection=connection)[1]
        table.complain_of(is_apart := is_known & is_used & (part[start] != part[end]), None, key, **ends)
        is_known &= ~is_apart
    table.note_rows("left_out", is_loop, "corridors.same_ends")
    table.note_rows("merged", trips.duplicated(["from", "to"]).to_numpy() & is_used, "corridors.pair_twice")
    for name, column in columns.items():
        if not trips[name][is_used].any(skipna=False):
            table.refuse("corridors.no_trips", column=table.headers[column])
    return trips[is_used].reset_index(drop=True)


def _nodes(table: Table, name: str, known: pd.Index | None = None) -> list[str]:
    column, cells = table.at[name], table.texts(name)
    table.complain_of(is_blank := table.blank(column), column, "reader.blank")
    if known is not None:
        table.complain_of((known.get_indexer(cells) < 0) & ~is_blank, column, "corridors.unknown_node")
    return cells


def trip_years(trips: pd.DataFrame) -> dict[str, int | None]:
    """By column of trips: its year, if it has one."""
    return {column: year_of(column, "trips") for column in trips.columns.drop(["from", "to"])}
