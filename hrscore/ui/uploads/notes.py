"""An import's notes: the causes of a sheet's lost rows, the warnings, and a fold for the others."""

from collections.abc import Sequence
from itertools import takewhile

import streamlit as st

from hrscore.core.texts import Message
from hrscore.inputs.importing import Imported
from hrscore.inputs.reading import Note
from hrscore.inputs.reading.findings import Understood
from hrscore.ui.state import Context

#: The fingerprint of the data last imported, and its notes.
_LAST = "data-notes"
#: The notes on an official file begin with this one, and most of them name no file.
_RECOGNISED = "korea.recognised"
#: These count something other than the rows under a file's header that were not read.
_NO_LOST_ROWS = {"tables.titles", "tables.no_route", "importing.unused_sheet", "gis.other_members"}
#: Rows are left out for these after their file has been read, so they are among those that it kept.
_REPEATED, _BUILT_LATER = "korea.repeated_rows", "korea.later_stations"
#: The cards say this in plainer words.
_ON_THE_CARDS = {_RECOGNISED, "tables.renamed", "tables.ignored"}
_MOST_NOTES, _MOST_BOXES = 200, 8


def rows_used(notes: Sequence[Note], understood: Understood) -> tuple[int, list[Note]]:
    """How many of a sheet's rows are used, and the notes that say why others are not."""
    starts = (at for at, note in enumerate(notes) if note.text.key == _RECOGNISED)
    start = next((at for at in starts if _names(notes[at], "file", understood)), None)
    if start is None:
        own = [note for note in notes if _names(note, "sheet", understood)]
    else:
        own = list(takewhile(lambda note: note.text.key != _RECOGNISED, notes[start + 1 :]))
    causes, unexplained = [], understood.rows - understood.kept
    for note in own:
        is_cause = note.kind == "left_out" and note.text.key not in {*_NO_LOST_ROWS, _REPEATED, _BUILT_LATER}
        if is_cause and 0 < note.count <= unexplained:
            causes.append(note)
            unexplained -= note.count
    later = [note for note in own if note.text.key == _REPEATED]
    if understood.kind == "stations":
        later += [note for note in notes if note.text.key == _BUILT_LATER]
    later = [note for note in later if note.count <= understood.kept]
    return understood.kept - sum(note.count for note in later), causes + later


def notes_of_totals(notes: Sequence[Note], understood: Understood) -> list[Note]:
    """The notes that sum a sheet up: for the station list in use, its stations by network."""
    is_list_in_use = understood.kind == "stations" and understood.kept > 0
    return [note for note in notes if is_list_in_use and note.text.key == "korea.standing_stations"]


def show_warnings(context: Context, warnings: Sequence[Message]) -> None:
    """Draw each of the first warnings in a box of its own, and the rest in one."""
    for text in warnings[:_MOST_BOXES]:
        st.warning(context.say(text), icon=":material/warning:")
    context.show_faults(warnings[_MOST_BOXES:], "warning")


def show_other_notes(context: Context, notes: Sequence[Note], title: str = "data.notes") -> None:
    """Fold away the notes that are no warnings, those on what was left out first."""
    others = [note for note in notes if note.kind != "flagged" and note.text.key not in _ON_THE_CARDS]
    if not others:
        return
    others.sort(key=lambda note: note.kind != "left_out")
    with st.expander(context.t(title, count=len(others))):
        lines = (_line(context, note) for note in others[:_MOST_NOTES])
        st.markdown("\n".join(lines))
        if len(others) > _MOST_NOTES:
            st.caption(context.t("data.more_notes", count=len(others) - _MOST_NOTES))


def remember_notes(imported: Imported) -> None:
    st.session_state[_LAST] = imported.dataset.fingerprint, imported.notes


def show_last_notes(context: Context) -> None:
    """Draw the notes of the last import, if its data is still in use. Its warnings are beside the title."""
    fingerprint, notes = st.session_state.get(_LAST, ("", ()))
    if fingerprint == context.dataset.fingerprint:
        show_other_notes(context, notes, "data.last_notes")


def _names(note: Note, value: str, understood: Understood) -> bool:
    """Whether one of a note's values is the label of this sheet."""
    label = note.text.values.get(value)
    parts = label.values if isinstance(label, Message) else {}
    return (parts.get("file"), parts.get("sheet", "")) == (understood.file, understood.sheet)


def _line(context: Context, note: Note) -> str:
    badge = {"left_out": "data.left_out", "merged": "data.merged"}.get(note.kind)
    return f"- {f':gray-badge[{context.t(badge)}] ' if badge else ''}{context.say(note.text)}"
