"""Which demand point and which site each end of a trip is."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from hrscore.core.arrays import Ints
from hrscore.core.texts import Message, message
from hrscore.core.travel import Pairs
from hrscore.inputs.columns.headers import SPOILT_BY_EXCEL
from hrscore.inputs.reading import Records, examples, excerpt
from hrscore.inputs.reading.findings import NoteKind


class Trips(NamedTuple):
    """Each pair once. A cost is NaN where none is given, and infinite where the table says no route."""

    records: Records
    pairs: Pairs
    unit: str


class Labels(NamedTuple):
    """A column's distinct cells, and which of them each row has."""

    distinct: list[str]
    codes: Ints

    @classmethod
    def of(cls, cells: pa.Array) -> "Labels":
        encoded = cells.dictionary_encode()
        return cls(encoded.dictionary.to_pylist(), encoded.indices.to_numpy())


@dataclass(frozen=True)
class Ends:
    """For each distinct label of the origins and of the destinations: its row in their table, or -1."""

    origins: Ints
    destinations: Ints
    #: Whether the origins are the sites.
    swapped: bool = False
    #: How they were matched, where that is worth telling: the kind of note, its key and its examples.
    notes: list[tuple[NoteKind, str, str]] = field(default_factory=list)

    @property
    def unknown(self) -> int:
        return int((self.origins < 0).sum() + (self.destinations < 0).sum())

    def tell(self, records: Records) -> None:
        for kind, key, labels in self.notes:
            records.note(kind, key, ids=labels)


def match_ends(
    origins: Sequence[str],
    destinations: Sequence[str],
    points: pd.DataFrame,
    sites: pd.DataFrame,
    *,
    positions: bool | None = False,
) -> Ends:
    """The first reading that knows every label, or else the one that comes nearest.

    ``positions`` says whether the labels count the tables' rows from 0. With None they may.
    """
    readings = []
    for reading in _readings(origins, destinations, points, sites, positions):
        if not reading.unknown:
            return reading
        readings.append(reading)
    return min(readings, key=lambda reading: reading.unknown)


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
    key = "tables.unknown_point" if role == "demand" else "tables.unknown_site"
    first_uses = np.unique(labels.codes, return_index=True)[1][unknown]
    records.complain_at(
        first_uses, column, lambda at: why_unknown(labels.distinct[labels.codes[at]], places, key)
    )


def why_unknown(label: str, places: pd.DataFrame, key: str) -> Message:
    """``key`` is the text for a label that is simply not there."""
    if not label:
        return message("tables.blank_id")
    if re.match(SPOILT_BY_EXCEL, label):
        return message("tables.spoilt_id", value=excerpt(label))
    likely = next((place for place in places["id"].tolist() if _as_number(place) == _as_number(label)), None)
    if likely is not None:
        return message("tables.lost_zeros", value=excerpt(label), likely=excerpt(likely))
    return message(key, value=excerpt(label))


def _readings(
    origins: Sequence[str],
    destinations: Sequence[str],
    points: pd.DataFrame,
    sites: pd.DataFrame,
    positions: bool | None,
) -> Iterator[Ends]:
    turns = ((False, points, sites), (True, sites, points))
    swap: list[tuple[NoteKind, str, str]] = [("flagged", "tables.ends_swapped", "")]
    counted = [
        Ends(
            _by_position(origins, len(first)),
            _by_position(destinations, len(second)),
            swapped,
            [("flagged", "tables.by_position", ""), *swap * swapped],
        )
        for swapped, first, second in (turns if positions is not False else ())
    ]
    for swapped, first, second in turns if not positions else ():
        notes = swap * swapped
        ends = Ends(_by_label(origins, first, notes), _by_label(destinations, second, notes), swapped, notes)
        if counted and not ends.unknown and not counted[0].unknown and not _same(ends, counted[0]):
            notes.append(("flagged", "tables.not_by_position", ""))
        yield ends
    yield from counted


def _same(one: Ends, other: Ends) -> bool:
    return np.array_equal(one.origins, other.origins) and np.array_equal(one.destinations, other.destinations)


def _by_label(labels: Sequence[str], places: pd.DataFrame, notes: list[tuple[NoteKind, str, str]]) -> Ints:
    """By id, or by name if only the names fit all. Letter case may differ where that leaves no doubt."""
    found, recased = _look_up(labels, places["id"].tolist())
    if (found < 0).any() and "name" in places:
        by_name, _ = _look_up(labels, places["name"].mask(places["name"].duplicated(keep=False), "").tolist())
        if (by_name >= 0).all():
            notes.append(("matched", "tables.by_name", examples(labels, 3)))
            return by_name
    if recased:
        notes.append(("matched", "tables.recased", examples(recased)))
    return found


def _look_up(labels: Sequence[str], keys: list[str]) -> tuple[Ints, list[str]]:
    exact = {key: row for row, key in enumerate(keys) if key}
    alike = Counter(key.casefold() for key in exact)
    loose = {key.casefold(): row for key, row in exact.items() if alike[key.casefold()] == 1}
    # Where a column of whole numbers has a gap, pandas writes them all as 7.0.
    loose = {f"{key}.0": row for key, row in exact.items() if key.isdecimal()} | loose
    found = [exact.get(label, loose.get(label.casefold(), -1)) for label in labels]
    recased = [each for each in labels if each not in exact and each.casefold() in loose]
    return np.array(found, np.int64), recased


def _by_position(labels: Sequence[str], count: int) -> Ints:
    rows = np.array([int(each) if re.fullmatch("[0-9]{1,9}", each) else -1 for each in labels], np.int64)
    return np.where(rows < count, rows, -1)


def _as_number(text: str) -> str:
    """An id as a spreadsheet would leave it after taking it for a number."""
    return (text.rstrip("0").rstrip(".") if "." in text else text).lstrip("0")
