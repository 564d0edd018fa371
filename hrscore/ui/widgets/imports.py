"""Uploading files, switching to imported data and showing its notes, for the Data and Today pages."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.errors import InputError
from hrscore.inputs.korea.official import REPLACED_KEYS
from hrscore.inputs.reading import Note
from hrscore.inputs.reading.limits import MAX_FILE_BYTES, MEGABYTE
from hrscore.inputs.reading.shapefile_parts import group_parts, zip_parts
from hrscore.models.coverage.demand.build import fit_scenario
from hrscore.models.coverage.demand.units import reach_notes
from hrscore.output.share.fit import fit_to_data
from hrscore.scenario import Scenario
from hrscore.ui.state import Context, Memo

MAX_FILES = 20
_ROUND = "data-round"
#: The fingerprint of the data last imported, and its notes.
_NOTES = "data-notes"
_NOTE_KINDS = {
    "flagged": ("data.flagged", ":material/flag:"),
    "left_out": ("data.left_out", ":material/block:"),
    "merged": ("data.merged", ":material/merge:"),
    "matched": ("data.matched", ":material/check_circle:"),
}
_MOST_NOTES = 200
_reach_notes: Memo[list[Note]] = Memo(8)


@dataclass(frozen=True)
class Dropped:
    """An uploaded file, or the loose parts of a shapefile."""

    name: str
    parts: Sequence[UploadedFile]

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(part.file_id for part in self.parts)

    def content(self) -> bytes:
        if len(self.parts) == 1:
            return self.parts[0].getvalue()
        return zip_parts({part.name: part.getvalue() for part in self.parts})


def upload_key(name: str) -> str:
    """The widget key for an uploader or its options. It changes after each import, which empties them."""
    return f"data-{name}-{st.session_state.get(_ROUND, 0)}"


def show_uploader(context: Context, label: str, name: str = "files") -> list[Dropped]:
    """Draw a file uploader and return its files. Of two with the same name, the later is used."""
    translate_uploader(context)
    files = {
        file.name: file for file in st.file_uploader(label, accept_multiple_files=True, key=upload_key(name))
    }
    return [Dropped(lead, [files[part] for part in parts]) for lead, parts in group_parts(files).items()]


def size_faults(files: Sequence[Dropped]) -> tuple[Message, ...]:
    size_bytes = sum(part.size for file in files for part in file.parts)
    too_much = len(files) > MAX_FILES or size_bytes > MAX_FILE_BYTES
    return (message("data.too_much", files=MAX_FILES, limit=MAX_FILE_BYTES // MEGABYTE),) * too_much


def switch_data(
    context: Context,
    dataset: Dataset,
    asked: Scenario,
    notes: Sequence[Note],
    done: str,
    losses: Sequence[Message] = (),
) -> None:
    """Plan on this data and say ``done``, or else show why not and change nothing.

    ``losses`` say which of the visitor's settings ``asked`` has replaced. The page offers to undo them.
    """
    scenario, _ = fit_to_data(asked, dataset)
    if faults := _faults(context, dataset, scenario):
        context.show_faults(faults, lead=context.t("data.unchanged"))
        return
    st.session_state[_NOTES] = dataset.fingerprint, notes
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
    context.notify(message(done))
    losses = [*losses, *(note.text for note in notes if note.text.key in REPLACED_KEYS)]
    if scenario != fit_scenario(asked, dataset):
        losses.append(message("data.switched_and_reset"))
    context.visit.offer_undo(losses)
    context.adopt(scenario, {}, dataset)


def _faults(context: Context, dataset: Dataset, scenario: Scenario) -> tuple[Message, ...]:
    try:
        for network in scenario.networks:
            context.problem_for(scenario, network, dataset)
    except InputError as error:
        # A reach or backstop beyond the range of the road times does not block the switch: the page reports
        # it, and moving the slider fixes it.
        return tuple(fault for fault in error.problems if fault.key != "travel.beyond_range")
    return ()


def warn_of_travel_unit(context: Context, dataset: Dataset, scenario: Scenario) -> None:
    if "travel" in dataset.tables:
        with suppress(InputError):  # Any refusal is shown when the data is planned on.
            problem = context.problem_for(fit_scenario(scenario, dataset), "custom", dataset)
            notes = _reach_notes.get(problem.fingerprint, lambda: reach_notes(problem))
            context.show_faults([note.text for note in notes], "warning")


def show_last_notes(context: Context) -> None:
    """Draw the notes of the last import, if its data is still in use."""
    fingerprint, notes = st.session_state.get(_NOTES, ("", ()))
    if fingerprint == context.dataset.fingerprint:
        show_notes(context, notes, expanded=False)


def show_notes(context: Context, notes: Sequence[Note], expanded: bool = True) -> None:
    for kind, (title, icon) in _NOTE_KINDS.items():
        lines = [f"- {context.say(note.text)}" for note in notes if note.kind == kind]
        if not lines:
            continue
        with st.expander(context.t(title, count=len(lines)), expanded=expanded and len(lines) < 6, icon=icon):
            st.markdown("\n".join(lines[:_MOST_NOTES]))
            if len(lines) > _MOST_NOTES:
                st.caption(context.t("data.more_notes", count=len(lines) - _MOST_NOTES))


def translate_uploader(context: Context) -> None:
    """Streamlit's file uploader speaks only English, so a style sheet puts translated words in its place."""
    words = {
        '[data-testid="stFileUploaderDropzone"] button p': context.t("data.choose_files"),
        '[data-testid="stFileUploaderDropzoneInstructions"] span': context.t(
            "data.size_limit", limit=MAX_FILE_BYTES // MEGABYTE
        ),
    }
    rules = (
        f'{part} {{ font-size: 0; }} {part}::after {{ content: "{text}"; font-size: 0.875rem; }}'
        for part, text in words.items()
    )
    st.html(f"<style>{' '.join(rules)}</style>")
