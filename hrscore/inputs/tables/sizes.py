"""A user's catalogue of station sizes."""

import numpy as np

from hrscore.core.cost_settings import MAX_PRICE_USD, MAX_SIZE_KG, MAX_SIZES, StationSize
from hrscore.inputs.columns.mapper import Field, Table
from hrscore.inputs.columns.rows import find_table
from hrscore.inputs.columns.words import yes_or_no
from hrscore.inputs.reading import Findings

_FIELDS = (
    Field("kg_per_day", "kg_per_day", ("(size|capacity|용량|규모)?kg(per|a)?(day|d|일)",)),
    # Never a bare "cost", which might be in won or in millions.
    Field("cost_usd", "cost_usd", ("(cost|price|구축비|비용)(in)?(usd|달러)",)),
    Field("buses", "buses", ("(for|serves?)?bus(es)?|버스(충전)?(가능)?(여부)?",)),
)
_DOLLARS = r"(US)? ?[$＄]|USD|달러"


def read_sizes(name: str, content: bytes, findings: Findings) -> tuple[StationSize, ...]:
    """Raises InputError with every fault, each with its row."""
    records = find_table(name, content, "sizes", _FIELDS, ("kg_per_day", "cost_usd"), findings)
    kg_column, cost_column = records.at["kg_per_day"], records.at["cost_usd"]
    if len(records) > MAX_SIZES:
        records.refuse("costs.size_count", count=len(records), limit=MAX_SIZES)
    kg = records.numbers(kg_column, counts=True, low=0, high=MAX_SIZE_KG, unit="kg(/d|/day|/일)?")
    cost = records.numbers(cost_column, counts=True, low=0, high=MAX_PRICE_USD, unit=_DOLLARS)
    records.complain_of(kg == 0, kg_column, "costs.zero_size")
    repeated = np.isfinite(kg)
    repeated[np.unique(kg, return_index=True)[1]] = False
    records.complain_of(repeated, kg_column, "costs.size_twice", kg=kg)
    buses = _for_buses(records)
    findings.raise_faults()
    return tuple(
        StationSize(kg_per_day=size, cost_usd=price, buses=said)
        for size, price, said in zip(kg, cost, buses, strict=True)
    )


def _for_buses(records: Table) -> list[bool | None]:
    """A blank in the column means no. With no such column, the size decides."""
    if "buses" not in records.at:
        return [None] * len(records)
    answers = [yes_or_no(cell or "no") for cell in records.texts("buses")]
    unread = np.array([answer is None for answer in answers], bool)
    records.complain_of(unread, records.at["buses"], "invest.yes_or_no")
    return answers
