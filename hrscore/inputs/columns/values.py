"""The cells of the fields that own tables and official lists share: years, capacities and cost factors."""

import re

import numpy as np

from hrscore.core.arrays import Floats, Ints
from hrscore.core.cost_settings import MAX_COST_FACTOR
from hrscore.inputs.columns.mapper import Table
from hrscore.inputs.reading import fold
from hrscore.scenario import MAX_CAPACITY

#: 2035, 2,035 as a spreadsheet may show it, 203503, 20350301, or a part of a date.
_YEAR = re.compile(r"(?<![0-9])(1[,. ]?9|2[,. ]?[01])([0-9]{2})([01][0-9]([0-3][0-9]+)?)?(?![0-9])")


def read_years(table: Table, name: str) -> Ints:
    """A field of years, or of dates. 0 stands for a blank, and for all rows if the table lacks the field."""
    if (column := table.at.get(name)) is None:
        return np.zeros(len(table), np.int64)
    cells = table.cells(column).dictionary_encode()
    found = map(_YEAR.search, cells.dictionary.to_pylist())
    years = np.array([int(fold(each[1] + each[2])) if each else 0 for each in found], np.int64)
    years = years[cells.indices.to_numpy()]
    table.complain_of((years == 0) & ~table.holds_nothing(column), column, "tables.not_a_year")
    return years


def read_site_figures(table: Table) -> dict[str, Floats | Ints]:
    """Those that the table has of ``capacity``, with 0 for a blank, and ``cost_factor``, with NaN."""
    at, figures = table.at, dict[str, Floats | Ints]()
    if "cost_factor" in at:
        figures["cost_factor"] = table.numbers(at["cost_factor"], low=0, high=MAX_COST_FACTOR, blank=np.nan)
    if "capacity" in at:
        vehicles = table.numbers(at["capacity"], whole=True, low=1, high=MAX_CAPACITY, blank=0, unit="대")
        figures["capacity"] = np.nan_to_num(vehicles).astype(np.int64)
    return figures
