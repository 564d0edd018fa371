"""A card for each uploaded file: what it was taken for, and what was read from it."""

import streamlit as st

from hrscore.core.texts import message
from hrscore.inputs.importing import Imported
from hrscore.inputs.korea.official import KINDS
from hrscore.inputs.reading import Note
from hrscore.inputs.tables.fields import ROLES
from hrscore.ui.state import Context
from hrscore.ui.uploads.corrections import NOT_USED, Reading
from hrscore.ui.uploads.draft import Draft
from hrscore.ui.uploads.mapper import show_mapper
from hrscore.ui.uploads.summary import card, show_rows
from hrscore.ui.widgets.controls import one_of

_KIND_WIDTH_PX = 290
_ROAD_TOTALS = ("roads.read", "roads.routed")


def show_cards(context: Context, draft: Draft) -> list[Note]:
    """Draw the cards, and return the notes that they have shown."""
    imported = draft.outcome if isinstance(draft.outcome, Imported) else None
    shown = [note for each in draft.readings for note in _show_sheet(context, each, imported)]
    for upload in (upload for upload in draft.uploads if not upload.sheets):
        _show_whole(context, upload.name, "data.saved_folder" if upload.saved else "data.unreadable", [])
    of_roads = [note for note in (imported.notes if imported else ()) if note.text.key in _ROAD_TOTALS]
    for file in draft.roads:
        _show_whole(context, file.name, "data.road_network", of_roads)
    return shown + of_roads


def _show_whole(context: Context, name: str, what: str, notes: list[Note]) -> None:
    """The card of a file that has no columns to correct."""
    with card(name, "", f"data-file-{hash(name)}") as heading:
        heading.markdown(context.t(what), width="content")
        if notes:
            st.markdown("  \n".join(context.say(note.text) for note in notes))


def _show_sheet(context: Context, reading: Reading, imported: Imported | None) -> list[Note]:
    sheet, shown = reading.sheet, []
    about = imported.understood if imported else ()
    understood = next((each for each in about if (each.file, each.sheet) == (sheet.file, sheet.name)), None)
    with card(sheet.file, sheet.name, reading.key) as heading:
        with heading:
            _show_kind(context, reading)
        with st.container():  # It exists even when empty, so that the fields below keep their focus.
            if imported and understood:
                shown = show_rows(context, understood, imported.notes)
        if reading.kind:
            show_mapper(context, reading, reading.kind, understood)
    return shown


def _show_kind(context: Context, reading: Reading) -> None:
    names = {NOT_USED: context.t("data.not_used")}
    names |= {role: context.t("data.own_kind", kind=message(f"data.table_{role}")) for role in ROLES}
    names |= {kind: context.t("data.official_kind", kind=message(f"korea.kind_{kind}")) for kind in KINDS}
    one_of(
        context,
        st.selectbox,
        context.t("data.role"),
        names,
        f"{reading.key}-kind",
        reading.kind,
        reading.choose_kind,
        placeholder=context.t("data.choose_kind"),
        label_visibility="collapsed",
        width=_KIND_WIDTH_PX,
    )
