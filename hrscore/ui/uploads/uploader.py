"""The field that files are dropped on."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from hrscore.core.texts import Message, message
from hrscore.inputs.reading.formats.parts import group_parts, zip_parts
from hrscore.inputs.reading.limits import MAX_FILE_BYTES, MEGABYTE
from hrscore.ui.state import Context

MAX_FILES = 20
_ROUND = "data-round"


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
    """The widget key for an uploader or for a question about its files."""
    return f"data-{name}-{st.session_state.get(_ROUND, 0)}"


def empty_uploaders() -> None:
    """Give the uploaders and their questions new keys, which empties them."""
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1


def ask_for_files(context: Context, label: str, name: str) -> list[Dropped]:
    """Draw an uploader and return its files. Of two with the same name, the later is used."""
    _translate(context)
    files = {
        file.name: file for file in st.file_uploader(label, accept_multiple_files=True, key=upload_key(name))
    }
    return [Dropped(lead, [files[part] for part in parts]) for lead, parts in group_parts(files).items()]


def ask_for_file(context: Context, label: str, name: str) -> Dropped | None:
    """Draw an uploader that holds one file at a time, and return that."""
    _translate(context)
    file = st.file_uploader(label, key=upload_key(name))
    return Dropped(file.name, [file]) if file else None


def size_faults(files: Sequence[Dropped]) -> tuple[Message, ...]:
    size_bytes = sum(part.size for file in files for part in file.parts)
    too_much = len(files) > MAX_FILES or size_bytes > MAX_FILE_BYTES
    return (message("data.too_much", files=MAX_FILES, limit=MAX_FILE_BYTES // MEGABYTE),) * too_much


def _translate(context: Context) -> None:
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
