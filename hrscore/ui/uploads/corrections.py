"""What the visitor says that a sheet is, and which columns hold its fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hrscore.inputs.columns.mapper import Headers
from hrscore.inputs.importing import Upload, guessed_roles
from hrscore.inputs.korea.official import recognise
from hrscore.inputs.reading import Sheet
from hrscore.inputs.tables.fields import Choice

#: A workbook's further sheets get a card only if they are used.
_MOST_SHEETS = 12
#: The kind of a sheet that is left out.
NOT_USED = ""


@dataclass
class Correction:
    """What the visitor has said of one sheet. It lasts while the sheet is in the uploader."""

    kind: str | None = None
    #: By kind, so that trying another kind loses none.
    columns: dict[str, dict[str, str | None]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Reading:
    """How a sheet is to be read: the guess, with the visitor's correction on top."""

    upload: Upload
    sheet: Sheet
    #: None if the file was not recognised.
    guess: str | None
    correction: Correction

    @property
    def key(self) -> str:
        return sheet_key(self.sheet)

    @property
    def kind(self) -> str | None:
        return self.guess if self.correction.kind is None else self.correction.kind

    @property
    def chosen(self) -> Headers:
        return self.correction.columns.get(self.kind or NOT_USED, {})

    @property
    def choice(self) -> Choice | None:
        """None if the guess stands."""
        if self.correction.kind is None and not self.chosen:
            return None
        return Choice(self.kind or None, dict(self.chosen))

    def choose_kind(self, kind: str) -> None:
        self.correction.kind = kind

    def choose_columns(self, columns: Headers) -> None:
        """Give these fields their columns. A field that was given one of them earlier loses it."""
        taken = set(filter(None, columns.values()))
        kept = {name: header for name, header in self.chosen.items() if header not in taken}
        self.correction.columns[self.kind or NOT_USED] = kept | dict(columns)

    def withdraw(self, name: str) -> None:
        """Leave a field to the guess again."""
        self.correction.columns.get(self.kind or NOT_USED, {}).pop(name, None)


def sheet_key(sheet: Sheet) -> str:
    """With the first rows in the key, an edited file of the same name starts from a fresh guess."""
    return f"data-map-{hash((sheet.file, sheet.name, *sheet.head(3)))}"


def readings_of(uploads: Sequence[Upload], earlier: Mapping[str, Correction]) -> list[Reading]:
    """One for each sheet that gets a card. ``earlier`` has the corrections by ``sheet_key``."""
    guesses, readings = guessed_roles(uploads), []
    for upload in uploads:
        sheets = [sheet for at, sheet in enumerate(upload.sheets) if at < _MOST_SHEETS or guesses[sheet]]
        if upload.official and guesses[sheets[0]] == upload.official:
            # An official file is read as a whole, so show one sheet. The others are mostly notes.
            sheets = [next((sheet for sheet in upload.sheets if recognise([sheet])), sheets[0])]
        unused = NOT_USED if any(map(guesses.get, sheets)) else None
        for sheet in sheets:
            correction = earlier.get(sheet_key(sheet), Correction())
            readings.append(Reading(upload, sheet, guesses[sheet] or unused, correction))
    return readings
