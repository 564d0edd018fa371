"""What was understood of one sheet, in words: the rows used, why the rest are not, totals and columns."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hrscore.core.texts import Message, message
from hrscore.inputs.columns.mapper import Field
from hrscore.inputs.reading import Note, examples
from hrscore.inputs.reading.findings import Understood
from hrscore.inputs.tables.fields import year_of
from hrscore.ui.markdown import plain
from hrscore.ui.state import Context
from hrscore.ui.uploads.notes import notes_of_totals, rows_used

#: By the note on some lost rows: the fields that it rests on. With no column for them, the rows stay.
_FILTERS = {
    "korea.other_fuels": ("fuel",),
    "korea.closed_stations": ("status", "remarks"),
    "korea.research_stations": ("use",),
    "korea.not_for_vehicles": ("customers",),
    "korea.no_fuel": ("has_fuel",),
    "korea.not_expressway": ("road_type",),
}
_MOST_UNREAD = 6


@contextmanager
def card(file: str, sheet: str, key: str) -> Iterator[DeltaGenerator]:
    """The frame of a file's card. Gives the row of its title, which has room for the kind of file."""
    with st.container(border=True, key=f"file-card-{key}", gap="xsmall"):
        heading = st.container(horizontal=True, vertical_alignment="center")
        title = " · ".join(filter(None, (file, sheet))).strip()
        heading.markdown(f"**{plain(title)}**", width="stretch")
        yield heading


def field_label(name: str, known: Iterable[Field] = ()) -> Message:
    for kind in ("demand", "weight"):
        if year := year_of(name, kind):
            return message(f"fields.{kind}_in", year=year)
    return next((each.label for each in known if each.name == name), message(f"fields.{name}"))


def show_rows(context: Context, understood: Understood, notes: Sequence[Note]) -> list[Note]:
    """Draw the rows used, the totals, and the causes of the rest. Returns the notes that this has shown."""
    kept, causes = rows_used(notes, understood)
    totals = notes_of_totals(notes, understood)
    figures = [f"<b>{escape(context.t('data.rows_used', kept=kept, rows=understood.rows))}</b>"]
    for name, total in understood.totals.items():
        figures.append(f"<span>{escape(field_label(name).render(context.language))}: <b>{total:,}</b></span>")
    figures += [f"<span>{escape(note.text.render(context.language))}</span>" for note in totals]
    lost = [_cause(context, note.count, note.text, _remedy(context, note, understood)) for note in causes]
    if (others := understood.rows - kept - sum(note.count for note in causes)) > 0:
        lost.append(_cause(context, others, message("data.other_causes"), ""))
    st.html(f'<div class="hrs-rows"><p>{"".join(figures)}</p>{"".join(lost)}</div>')
    return causes + totals


def show_unread(context: Context, headers: Sequence[str]) -> None:
    if headers:
        st.caption(context.md("data.unread", columns=examples(headers, _MOST_UNREAD, 24)))


def show_columns(context: Context, columns: Iterable[tuple[str, str]], known: Iterable[Field] = ()) -> None:
    """List columns with their fields, where they cannot be changed."""
    pairs = (
        context.md("data.read_as", column=header, label=field_label(name, known)) for header, name in columns
    )
    if text := " · ".join(pairs):
        st.caption(text)


def _cause(context: Context, count: int, text: Message, remedy: str) -> str:
    """One line, which opens to give all the examples."""
    details = f"<details><summary>{escape(text.render(context.language))}</summary></details>"
    hint = f"<small>{escape(remedy)}</small>" if remedy else ""
    return f"<div><b>{escape(context.t('data.rows_lost', count=count))}</b><div>{details}{hint}</div></div>"


def _remedy(context: Context, note: Note, understood: Understood) -> str:
    read = {name for _, name in understood.columns}
    names = [name for name in _FILTERS.get(note.text.key, ()) if name in read]
    labels = (context.t("data.quoted", label=field_label(name)) for name in names)
    return (
        context.t("data.to_keep", fields=", ".join(labels), none=message("data.no_column")) if names else ""
    )
