"""What reading found: faults that stop it, and notes on what became of the rows."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from hrscore.core.texts import Message
from hrscore.errors import InputError

NoteKind = Literal["matched", "merged", "left_out", "flagged"]


@dataclass(frozen=True)
class Note:
    kind: NoteKind
    text: Message
    #: The number of rows concerned.
    count: int = 1


@dataclass
class Findings:
    """The faults and notes of one import. Its tables share it, so that all faults are reported at once."""

    faults: list[Message] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def fault(self, text: Message) -> None:
        self.faults.append(text)

    def note(self, kind: NoteKind, text: Message, count: int = 1) -> None:
        self.notes.append(Note(kind, text, count))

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
