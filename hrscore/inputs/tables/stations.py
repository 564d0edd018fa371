"""What a table says of the stations at each site: how many stand, from when, how large, and how many may."""

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.core.places import UNLIMITED
from hrscore.core.texts import Message, message
from hrscore.inputs.reading import Records, excerpt
from hrscore.inputs.reading.numerals import matches
from hrscore.inputs.tables.columns import ColumnMap
from hrscore.inputs.tables.status import read_statuses, statuses_of
from hrscore.inputs.tables.years import read_years

MAX_EXISTING = 10_000
_YES = "(?i)^(y|yes|true|예|유|있음|ja|wahr|oui|vrai)$"
_NO = "(?i)^(n|no|false|아니오|아니요|무|없음|nein|falsch|non|faux)$"


def read_stations(records: Records, mapped: ColumnMap, ids: list[str]) -> dict[str, Ints]:
    columns, found = mapped.columns, dict[str, Floats | Ints]()
    if "existing" in columns:
        found["existing"] = _existing(records, columns["existing"])
    if "max_stations" in columns:
        most = records.numbers(columns["max_stations"], whole=True, low=0, blank=UNLIMITED)
        found["max_stations"] = np.minimum(most, UNLIMITED)
    if "capacity" in columns:
        found["capacity"] = records.capacities(columns["capacity"])
    if "opened" in columns:
        found["opened"] = read_years(records, columns["opened"])
    if "status" in columns and "existing" in columns:
        _flag_contradictions(records, columns["status"], found["existing"])
    elif "status" in columns:
        found = _with_statuses(records, mapped, found)
    if "existing" in found and "max_stations" in columns:

        def say_too_few(position: int) -> Message:
            existing, most = (int(found[name][position]) for name in ("existing", "max_stations"))
            site = excerpt(ids[position])
            return message("tables.existing_above_max", site=site, existing=existing, most=most)

        records.complain_of(found["existing"] > found["max_stations"], columns["max_stations"], say_too_few)
    if "opened" in found:
        records.note_rows(
            "flagged", (found["opened"] > 0) & (found.get("existing", 0) == 0), "tables.nothing_opens"
        )
    return {name: np.nan_to_num(values).astype(np.int64) for name, values in found.items()}


def _existing(records: Records, column: int) -> Floats:
    """A count, or for one and none yes and no, or existing and candidate."""
    statuses = statuses_of(records.text(column))
    yes = matches(records.cells(column), _YES) | (statuses == "existing")
    no = matches(records.cells(column), _NO) | (statuses == "candidate")
    counts = yes.astype(float)
    counts[~yes & ~no] = records.select(~yes & ~no).numbers(
        column, whole=True, low=0, high=MAX_EXISTING, blank=0
    )
    return counts


def _with_statuses(
    records: Records, mapped: ColumnMap, found: dict[str, Floats | Ints]
) -> dict[str, Floats | Ints]:
    column = mapped.columns["status"]
    statuses = read_statuses(records, column, mapped.role, confirmed="status" in mapped.chosen)
    dated = found.get("opened", np.zeros(len(records))) > 0
    stands = (statuses == "existing") | ((statuses == "planned") & dated)
    records.note_rows("flagged", (statuses == "planned") & ~dated, "tables.planned_without_year")
    records.note_rows("flagged", statuses == "closed", "tables.closed_sites")
    found = {"existing": stands.astype(np.int64), **found}
    if (forbidden := statuses == "forbidden").any():
        found["max_stations"] = np.where(forbidden, 0, found.get("max_stations", UNLIMITED))
    counts = {"existing": int(stands.sum()), "forbidden": int(forbidden.sum())}
    records.note("matched", "tables.statuses", len(records), column=records.headers[column], **counts)
    return found


def _flag_contradictions(records: Records, column: int, existing: Floats | Ints) -> None:
    """Beside a count of existing stations, which decides."""
    statuses = statuses_of(records.text(column))
    at_odds = np.where(
        existing > 0, (statuses == "closed") | (statuses == "candidate"), statuses == "existing"
    )
    records.note_rows("flagged", at_odds | (statuses == "forbidden"), "tables.status_not_used")
