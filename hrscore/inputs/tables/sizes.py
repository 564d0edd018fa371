"""A user's catalogue of station sizes."""

import numpy as np

from hrscore.core.cost_settings import MAX_PRICE_USD, MAX_SIZE_KG, MAX_SIZES, StationSize
from hrscore.core.texts import message
from hrscore.inputs.reading import Findings
from hrscore.inputs.reading.reader import find_table

_KG = "(size|capacity|용량|규모)?kg(per|a)?(day|d|일)"
#: Never a bare "cost", which might be in won or in millions.
_COST = "(cost|price|구축비|비용)(in)?(usd|달러)"


def read_sizes(name: str, content: bytes, findings: Findings) -> tuple[StationSize, ...]:
    """Raises InputError with every fault, each with its row."""
    records = find_table(name, content, {"kg_per_day": _KG, "cost_usd": _COST}, "costs.not_sizes", findings)
    (kg_column, *_), (cost_column, *_) = records.columns(_KG), records.columns(_COST)
    records = records.without_remarks().without_totals(kg_column)
    if not 0 < len(records) <= MAX_SIZES:
        records.refuse("costs.size_count", count=len(records), limit=MAX_SIZES)
    kg = records.numbers(kg_column, counts=True, low=0, high=MAX_SIZE_KG)
    cost = records.numbers(cost_column, counts=True, low=0, high=MAX_PRICE_USD)
    records.complain_of_cells(kg == 0, kg_column, "costs.zero_size")
    repeated = np.isfinite(kg)
    repeated[np.unique(kg, return_index=True)[1]] = False
    records.complain_of(repeated, kg_column, lambda row: message("costs.size_twice", kg=float(kg[row])))
    findings.raise_faults()
    return tuple(StationSize(kg_per_day=size, cost_usd=price) for size, price in zip(kg, cost, strict=True))
