"""Prices and fleets against plausible ranges, and the rows that were kept against those of the file."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from hrscore.core.arrays import Floats
from hrscore.core.cost_settings import CostSettings
from hrscore.core.texts import Message, message
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.reading import matches
from hrscore.inputs.reading.records import TOTAL_LABEL

#: Far wider than any reported figure, and narrow enough to catch millions, won and tonnes. 0 always passes.
_PLAUSIBLE = {
    "station_usd": (50_000, 100_000_000),
    "budget_usd": (50_000, 50_000_000_000),
    "size_kg": (20, 100_000),
    "margin_usd": (0, 50),
    "fixed_usd": (1_000, 10_000_000),
    "krw_per_usd": (500, 5_000),
}
#: More than Korea's vehicles of all fuels.
_MOST_VEHICLES = 30_000_000
#: From this share of a list's rows, leaving them out needs the user's yes.
_LARGE_SHARE = 0.2
#: The warnings that say so.
LARGE_LOSS_KEYS = ("meaning.many_left_out", "korea.superseded")


def implausible(what: str, *values: float | None) -> list[Message]:
    """A warning for the first of the values that lies outside the range of ``what``, if one does."""
    low, high = _PLAUSIBLE[what]
    odd = [float(value) for value in values if value and not low <= value <= high]
    return [message(f"meaning.{what}_{'low' if value < low else 'high'}", value=value) for value in odd[:1]]


def price_warnings(costs: CostSettings) -> list[Message]:
    return [
        *implausible("station_usd", *(size.cost_usd for size in costs.sizes)),
        *implausible("size_kg", *(size.kg_per_day for size in costs.sizes)),
        *implausible("margin_usd", costs.margin_usd_per_kg),
        *implausible("fixed_usd", costs.fixed_usd_per_year),
        *implausible("krw_per_usd", costs.krw_per_usd),
    ]


def fleet_warnings(fleet: Mapping[int, int]) -> list[Message]:
    """``fleet`` is the vehicles by year."""
    odd = [(year, int(total)) for year, total in fleet.items() if total > _MOST_VEHICLES]
    return [message("meaning.many_vehicles", year=year, total=total) for year, total in odd[:1]]


def check_left_out(table: Table, kept: int) -> None:
    """Warn if a list has lost a large share of its rows, and give the cause that took the most."""
    lost = len(table) - kept
    notes = table.findings.notes
    causes = [note for note in notes if note.kind in ("left_out", "flagged") and note.count <= lost]
    if lost > 1 and lost >= _LARGE_SHARE * len(table) and causes:
        cause = max(causes, key=lambda note: (note.count, note.kind == "left_out")).text
        table.warn("meaning.many_left_out", lost, count=lost, rows=len(table), cause=cause)


def check_for_total(table: Table, amounts: Mapping[str, Floats]) -> None:
    """A row for the whole country, with coordinates like any other, would double the demand."""
    years = table.texts("year")
    figures = pd.DataFrame(amounts)
    sums, filled = (each.groupby(np.array(years)).transform("sum") for each in (figures, figures > 0))
    is_sum = (np.isclose(2 * figures, sums, rtol=1e-4) & (filled > 2)).all(axis=1).to_numpy()
    labelled = np.zeros(len(table), dtype=bool)
    for name in table.columns.keys() & {"id", "name"}:
        labelled |= matches(table.cells(table.at[name]), TOTAL_LABEL)
    table.complain_of(is_sum & labelled, None, "tables.total_row")
    # Among a few round figures, one may be the sum of the others by chance.
    doubtful = is_sum & ~labelled & (filled > 4).all(axis=1).to_numpy()
    table.note_rows("flagged", doubtful, "tables.may_be_total")
