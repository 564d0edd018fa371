"""The uploader, and the data that its files would give."""

from collections.abc import Sequence

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from hrscore.errors import InputError
from hrscore.inputs.importing import Choices, Imported, Upload, import_files, read_upload
from hrscore.inputs.limits import MAX_FILE_BYTES, MEGABYTE
from hrscore.texts import Message, message
from hrscore.ui.context import Context
from hrscore.ui.views.data_mapper import show_mapper

MAX_FILES = 20
_ENCODINGS = ("cp949", "cp1252", "cp1250", "cp1251", "cp1254", "cp932", "gbk", "big5")
_ROUND, _UPLOADS, _OUTCOME = "data-round", "data-uploads", "data-outcome"


def clear_uploads() -> None:
    """An uploader can only be emptied by giving it a new key."""
    st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1


def show_draft(context: Context) -> Imported | None:
    """The imported data, or None while there are no files or they have problems."""
    files = st.file_uploader(
        context.t("data.upload"),
        accept_multiple_files=True,
        key=f"data-files-{st.session_state.get(_ROUND, 0)}",
    )
    if not files:
        st.session_state.pop(_UPLOADS, None)
        st.session_state.pop(_OUTCOME, None)
        return None
    if len(files) > MAX_FILES or sum(file.size for file in files) > MAX_FILE_BYTES:
        too_much = message("data.too_much", files=MAX_FILES, limit=MAX_FILE_BYTES // MEGABYTE)
        context.show_problems([too_much], lead=context.t("data.unchanged"))
        return None
    mapper, options = st.container(), st.container(horizontal=True)
    encoding = options.selectbox(
        context.t("data.encoding"),
        _ENCODINGS,
        index=None,
        placeholder=context.t("data.detect"),
        help=context.t("data.encoding_help"),
        key="data-encoding",
    )
    with st.spinner(context.t("data.reading")):
        uploads = _read(files, encoding)
    with mapper:
        choices = show_mapper(context, uploads)
    as_of_year = None
    if any(upload.official for upload in uploads):
        as_of_year = options.number_input(
            context.t("data.as_of"),
            min_value=1990,
            max_value=2100,
            value=None,
            placeholder=context.t("data.all_years"),
            help=context.t("data.as_of_help"),
            key="data-as-of",
        )
    with st.spinner(context.t("data.reading")):
        outcome = _import(context, uploads, as_of_year, choices)
    if isinstance(outcome, Imported):
        return outcome
    context.show_problems(outcome, lead=context.t("data.unchanged"))
    return None


def _read(files: Sequence[UploadedFile], encoding: str | None) -> list[Upload]:
    """Each file is read once and kept in this session only. Of two with one name, the later counts."""
    known = st.session_state.get(_UPLOADS, {})
    latest = {file.name: file for file in files}.values()
    st.session_state[_UPLOADS] = {
        (file.file_id, encoding): known.get((file.file_id, encoding))
        or read_upload(file.name, file.getvalue(), encoding)
        for file in latest
    }
    return list(st.session_state[_UPLOADS].values())


def _import(
    context: Context, uploads: Sequence[Upload], as_of_year: int | None, choices: Choices
) -> Imported | tuple[Message, ...]:
    asked = (uploads, as_of_year, choices, context.dataset)
    before, outcome = st.session_state.get(_OUTCOME, (None, ()))
    if asked != before:
        try:
            outcome = import_files(uploads, base=context.dataset, as_of_year=as_of_year, choices=choices)
        except InputError as error:
            outcome = error.problems
        st.session_state[_OUTCOME] = asked, outcome
    return outcome
