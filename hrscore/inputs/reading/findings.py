"""What reading found: faults that stop it, and notes on what became of the rows."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from hrscore.core.texts import Message, message
from hrscore.errors import InputError

NoteKind = Literal["matched", "merged", "left_out", "flagged"]


@dataclass(frozen=True)
class Note:
    kind: NoteKind
    text: Message
    #: The number of rows concerned.
    count: int = 1


@dataclass(frozen=True)
class Understood:
    """What one sheet was taken to be, for the user to check before it is used."""

    file: str
    #: The sheet's name within the file, or "".
    sheet: str
    kind: str
    #: Each column's header, and its field if it is read.
    columns: tuple[tuple[str, str | None], ...]
    #: The rows under the header, and those of them that are used.
    rows: int
    kept: int
    #: By field, such as demand_2030 or population.
    totals: Mapping[str, int]


@dataclass
class Findings:
    """The faults and notes of one import. Its tables share it, so that all faults are reported at once."""

    faults: list[Message] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    understood: list[Understood] = field(default_factory=list)

    def fault(self, text: Message) -> None:
        self.faults.append(text)

    def note(self, kind: NoteKind, text: Message, count: int = 1) -> None:
        self.notes.append(Note(kind, text, count))

    def warn(self, key: str, rows: int = 0, /, **values: object) -> None:
        self.notes.append(warning(key, rows, **values))

    def note_names(self, kind: NoteKind, key: str, names: Iterable[str], /, **values: object) -> None:
        """One note on some rows, with their ``count`` and the first few ``names``. None if there are none."""
        if rows := list(names):
            text = message(key, count=len(rows), names=examples(dict.fromkeys(rows)), **values)
            self.note(kind, text, len(rows))

    def warnings(self, start: int = 0) -> tuple[Message, ...]:
        """The texts of the flagged notes, from the note at ``start`` on."""
        return tuple(note.text for note in self.notes[start:] if note.kind == "flagged")

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep the faults of a step that fails, and go on after it."""
        try:
            yield
        except InputError as error:
            self.faults += [fault for fault in error.problems if fault not in self.faults]

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(*self.faults)


def warning(key: str, rows: int = 0, /, **values: object) -> Note:
    return Note("flagged", message(key, **values), rows)


def excerpt(text: str, length: int = 40) -> str:
    """A text shortened to one line, for quoting in a message."""
    line = " ".join(text[: 4 * length].split())
    return line if len(line) <= length else line[:length] + "…"


def examples(values: Iterable[object], most: int = 8, length: int = 40) -> str:
    """The first few values for a message, and how many more there are."""
    rest = iter(values)
    first = ", ".join(excerpt(str(value), length) for value in islice(rest, most))
    more = sum(1 for _ in rest)
    return f"{first} (+{more:,})" if more else first
