"""What a table says of the stations at each site: how many stand, from when, how large, and how many may."""

from functools import cache, partial

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.core.places import UNLIMITED
from hrscore.inputs.columns.headers import STATUS
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.columns.status import bare_status, may_be_other_businesses, status_of
from hrscore.inputs.columns.values import read_site_figures, read_years
from hrscore.inputs.columns.words import stated_fuel, yes_or_no
from hrscore.inputs.reading import examples, excerpt

MAX_EXISTING = 10_000
#: Headers that may stand over a status, and over nothing more particular.
_KINDS = "(site|station)?(type|kind|state|category)|typ|art|구분|유형"

_Figures = dict[str, Floats | Ints]


def read_stations(table: Table, ids: list[str]) -> _Figures:
    at, figures, found = table.at, read_site_figures(table), _Figures()
    if "existing" in at:
        found["existing"] = _existing(table, at["existing"])
    if "max_stations" in at:
        most = table.numbers(at["max_stations"], whole=True, low=0, blank=UNLIMITED)
        found["max_stations"] = np.minimum(most, UNLIMITED)
    if "capacity" in at:
        found["capacity"] = figures.pop("capacity")
        table.note_rows("flagged", np.isin(found["capacity"], range(1, 21)), "meaning.small_capacity")
    if "opened" in at:
        found["opened"] = read_years(table, "opened")
    if "status" in at and "existing" in at:
        _flag_contradictions(table, found["existing"])
    elif "status" in at:
        found = _with_statuses(table, found)
    if "existing" in found and "max_stations" in at:
        counts = {"existing": np.nan_to_num(found["existing"]), "most": np.nan_to_num(found["max_stations"])}
        too_few, names = found["existing"] > found["max_stations"], np.array(list(map(excerpt, ids)))
        table.complain_of(too_few, at["max_stations"], "tables.existing_above_max", site=names, **counts)
    if "opened" in found:
        opens_nothing = (found["opened"] > 0) & (found.get("existing", 0) == 0)
        table.note_rows("flagged", opens_nothing, "tables.nothing_opens")
    return {name: np.nan_to_num(values).astype(np.int64) for name, values in found.items()} | figures


def _existing(table: Table, column: int) -> Floats:
    """A count, or for one and none yes and no, or existing and candidate."""

    @cache
    def in_words(cell: str) -> float | None:
        answer = {"existing": True, "candidate": False}.get(bare_status(cell), yes_or_no(cell))
        return None if any(map(str.isdigit, cell)) else answer

    counts = np.array(list(map(in_words, table.text(column))), float)
    figures = np.isnan(counts)
    counts[figures] = table.select(figures).numbers(column, whole=True, low=0, high=MAX_EXISTING, blank=0)
    return counts


def _statuses(table: Table) -> np.ndarray:
    read = cache(partial(status_of, table.headers[table.at["status"]]))
    return np.array(list(map(read, table.texts("status"))))


def _with_statuses(table: Table, found: _Figures) -> _Figures:
    """A blank is a candidate, and so is a station that sells some other fuel."""
    statuses, column = _statuses(table), table.headers[table.at["status"]]
    if (unknown := np.isin(statuses, ("doubtful", "usable"))).any():
        values = examples(dict.fromkeys(table.select(unknown).texts("status")))
        table.refuse("tables.unknown_status", values=values, column=column, role=table.kind)
    elif status_is_in_doubt(table):
        values = examples(table.distinct(table.at["status"]))
        table.refuse("tables.status_of_what", values=values, column=column, role=table.kind)
    dated = found.get("opened", np.zeros(len(table))) > 0
    stands = np.isin(statuses, ("existing", "operating")) | ((statuses == "planned") & dated)
    fuels = np.array(list(map(cache(stated_fuel), table.texts("fuel"))))
    other_fuel = (fuels != "hydrogen") & ((fuels != "") | ((statuses == "operating") & ("fuel" in table.at)))
    table.note_rows("flagged", stands & other_fuel, "meaning.other_fuel_stands")
    table.note_rows("flagged", (statuses == "planned") & ~dated, "tables.planned_without_year")
    table.note_rows("flagged", statuses == "closed", "tables.closed_sites")
    found = {"existing": (stands & ~other_fuel).astype(np.int64), **found}
    if (forbidden := statuses == "forbidden").any():
        found["max_stations"] = np.where(forbidden, 0, found.get("max_stations", UNLIMITED))
    counts = {"existing": int(found["existing"].sum()), "forbidden": int(forbidden.sum())}
    table.note("matched", "tables.statuses", len(table), column=column, **counts)
    if "status" not in table.chosen and table.at["status"] not in table.headed(STATUS.pattern, _KINDS):
        table.warn("meaning.status_by_cells", column=column, role=table.kind)
    return found


def status_is_in_doubt(table: Table) -> bool:
    """Whether the status may be that of other businesses, as neither the user nor a column says otherwise."""
    is_guess = "status" in table.columns and "status" not in table.chosen
    if not is_guess or table.columns.keys() & {"existing", "fuel"}:
        return False
    return may_be_other_businesses(table.distinct(table.at["status"]))


def _flag_contradictions(table: Table, existing: Floats | Ints) -> None:
    """Beside a count of existing stations, which decides."""
    statuses = _statuses(table)
    at_odds = np.where(existing > 0, np.isin(statuses, ("closed", "candidate")), statuses == "existing")
    table.note_rows("flagged", at_odds | (statuses == "forbidden"), "tables.status_not_used")
