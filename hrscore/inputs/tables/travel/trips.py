"""What both forms of a travel table come to."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from hrscore.core.arrays import Ints
from hrscore.core.travel import Pairs
from hrscore.inputs.reading import Records, examples
from hrscore.inputs.tables.travel.ends import Ends, why_unknown


@dataclass(frozen=True)
class Trips:
    """Each pair once. A cost is NaN where none is given, and infinite where the table says no route."""

    records: Records
    pairs: Pairs
    unit: str


@dataclass(frozen=True)
class Labels:
    """A column's distinct cells, and which of them each row has."""

    distinct: list[str]
    codes: Ints

    @classmethod
    def of(cls, cells: pa.Array) -> "Labels":
        encoded = cells.dictionary_encode()
        return cls(encoded.dictionary.to_pylist(), encoded.indices.to_numpy())


def note_ends(records: Records, ends: Ends) -> None:
    for kind, key, labels in ends.notes:
        records.note(kind, key, ids=labels)


def complain_of_unknown(
    records: Records, column: int, labels: Labels, found: Ints, places: pd.DataFrame, role: str
) -> None:
    """Each label that is in no row of its table, where it first stands."""
    unknown = np.flatnonzero(found < 0)
    if not len(unknown):
        return
    if len(unknown) == len(found) > 1:
        about = {"column": records.headers[column], "found": examples(labels.distinct, 3)}
        records.refuse("tables.other_ids", role=role, ids=examples(places["id"].head(3)), **about)
        unknown = unknown[:3]  # They show what is wrong with all.
    first_use = np.zeros(len(records), dtype=bool)
    first_use[np.unique(labels.codes, return_index=True)[1][unknown]] = True
    key = "tables.unknown_point" if role == "demand" else "tables.unknown_site"
    records.complain_of(
        first_use, column, lambda position: why_unknown(labels.distinct[labels.codes[position]], places, key)
    )
