"""A travel table's costs and their unit."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from hrscore.core.arrays import Floats
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.columns.headers import TIME_HEADER
from hrscore.inputs.reading import Records, matches, plain

MAX_COST = 1_000_000_000_000
#: Of a table that does not say what it measures.
NO_UNIT = "cost"
#: By unit: the last word of a header that states it. dBase files cut Total_Minutes to Total_Minu.
UNITS = {
    "min": r"\w*(mins?|minu|minutes?|minuten|분)",
    "s": r"s|\w*(se[ck]s?|seconds?|sekunden|secondes|초)",
    "h": r"h|hrs?|\w*(hours?|stunden|heures)",
    "km": r"\w*(km|kilo|kilomet(er|re)s?)",
    "m": r"m|\w*(met(er|re)s?)",
    "mi": r"mi|\w*miles?",
}
#: Tools whose headers state no unit: the tool, headers that only it writes together, and its default unit.
_TOOLS = (
    ("r5py, r5r", ("fromid", "toid"), r"traveltime(p\d+)?", "min"),
    ("Valhalla", ("fromindex", "toindex"), "time", "s"),
    ("ArcGIS", ("destinationrank",), "total(travel)?time", "min"),
)
#: A cost that is not given, and one that is given as having no end. Tools write their largest float too.
_NOT_GIVEN = r"(?i)^(|-|–|\.|<?(null|none|nan|nat|na)>?|#?n/a|\\N)$"
_ENDLESS = r"(?i)^(\+?inf(inity)?|∞|unreachable|no (route|path)|\d([.,]\d+)?e\+?(3\d|\d{3}))$"
_CLOCK = r"^(\d+ days?,? )?\d+:[0-5]?\d:[0-5]?\d([.,]\d+)?$"
_TWO_PARTS = r"^\d+:[0-5]\d$"
_IN_WORDS = r"^(P(\dD)?T[\d.HMS]+|(\d+(\.\d+)? ?(h|hours?|mins?|minutes?|s|secs?|seconds?|시간|분|초) ?)+)$"
#: Into the spellings that pandas reads.
_RESPELT = {r"(\d),(\d)": r"\1.\2", "mins|분": "min", "secs|초": "sec", "시간": "h"}


def stated_unit(headers: Sequence[str], header: str) -> tuple[str, str | None]:
    """The unit of the column under ``header``, and the tool by whose habit it is known, if it is."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+|[^\W\d_a-zA-Z]+", header[:100])
    last = plain(words[-1]) if words else ""
    unit = next((unit for unit, pattern in UNITS.items() if re.fullmatch(pattern, last)), None)
    # After a time, m may be minutes or metres.
    if unit and not (unit == "m" and re.fullmatch(TIME_HEADER, plain("".join(words[:-1])))):
        return unit, None
    others = set(map(plain, headers))
    for tool, marks, pattern, unit in _TOOLS:
        if others.issuperset(marks) and re.fullmatch(pattern, plain(header)):
            return unit, tool
    return NO_UNIT, None


def check_unit(unit: str | None) -> None:
    if unit is not None and unit not in UNITS:
        raise InputError(message("tables.unknown_unit", unit=unit[:40], known=", ".join(UNITS)))


def read_costs(records: Records, column: int, unit: str) -> tuple[Floats, bool]:
    """NaN where none is given and infinity for no route, and whether they are durations turned to minutes."""
    cells = records.cells(column)
    endless = matches(cells, _ENDLESS)
    given = ~endless & ~matches(cells, _NOT_GIVEN)
    costs = np.where(endless, np.inf, np.nan)
    timed = matches(cells, f"{_CLOCK}|{_TWO_PARTS}|{_IN_WORDS}")
    if not timed.any():
        costs[given] = records.select(given).numbers(column, high=MAX_COST)
        # OSRM gives a little under 0 for two places on one stretch of road. A whole -1 means something else.
        costs[(costs < 0) & (costs > (-5 if unit in ("s", "m") else -0.2)) & (costs != -1)] = 0
        records.complain_of(costs < 0, column, "tables.negative_cost")
        return costs, False
    zero = matches(cells, r"^0([.,]0*)?$")
    costs[zero], costs[timed] = 0, _minutes(records.select(timed), column, unit)
    records.complain_of(given & ~timed & ~zero, column, "tables.not_a_duration")
    return costs, True


def _minutes(records: Records, column: int, unit: str) -> Floats:
    """From 1:05:00, 0 days 01:05:00, PT1H5M or 1 hour 5 mins. The unit says what 1:05 is."""
    cells, header = records.cells(column), plain(records.headers[column])
    if matches(cells, _TWO_PARTS).any():
        in_hours = unit == "h" or header.endswith("hmm")
        if not in_hours and unit != "min" and not header.endswith("mmss"):
            fault = message("tables.two_part_times", sheet=records.sheet.label)
            if fault not in records.findings.faults:  # A matrix has it in every column.
                records.findings.fault(fault)
        cells = pc.replace_substring_regex(cells, f"({_TWO_PARTS})", r"\1:00" if in_hours else r"0:\1")
    for written, usual in _RESPELT.items():
        cells = pc.replace_substring_regex(cells, written, usual)
    encoded = cells.dictionary_encode()
    seconds = pd.to_timedelta(encoded.dictionary.to_pylist(), errors="coerce").total_seconds().to_numpy()
    minutes = seconds[encoded.indices.to_numpy()] / 60
    records.complain_of(np.isnan(minutes), column, "tables.not_a_duration")
    return minutes
