"""Passing the scenario on: as a link, a scenario file or an export."""

import re
import threading
from collections.abc import Callable
from urllib.parse import urlsplit

import streamlit as st

from hrscore.core.texts import Message
from hrscore.errors import InputError
from hrscore.output.export.brief import brief
from hrscore.output.export.csv_files import csv_archive
from hrscore.output.export.geojson import geojson
from hrscore.output.export.workbook import workbook
from hrscore.output.report.verified import VerifiedResult
from hrscore.output.share.link import fits_a_link
from hrscore.output.share.scenario_file import MAX_NAME_LENGTH, SUFFIX, dump_scenario_file
from hrscore.ui.state import Context, Memo
from hrscore.ui.state.corridors import flow_plan_to_save
from hrscore.ui.state.investing import programme_to_save
from hrscore.ui.uploads.scenario_file import SCENARIO_NAME, open_scenario_file
from hrscore.ui.uploads.uploader import ask_for_file
from hrscore.ui.widgets.controls import download

#: Mail and chat programs cut addresses longer than about this.
_LONG_LINK = 2000
_LOCAL_HOSTS = ("localhost", "127.0.0.1", "::1")
#: A national workbook takes seconds and tens of MB, so only one export is made at a time.
_one_at_a_time = threading.Lock()
_refusals: Memo[tuple[Message, ...]] = Memo(16)


def render(context: Context) -> None:
    verified = _on_screen(context)
    link, file = st.columns(2, gap="large")
    with link:
        _link(context)
    with file:
        st.header(context.t("share.file"), anchor=False)
        st.write(context.t("share.file_note"))
        saving = st.container()
        # Opening a file sets the name, which must happen before its field is drawn.
        if dropped := ask_for_file(context, context.t("share.open"), "scenario"):
            open_scenario_file(context, dropped)
        with saving:
            _save(context, verified)
    st.header(context.t("share.exports"), anchor=False)
    if not verified.solutions:
        st.info(context.t("share.no_plans"))
    elif not all(shown.final for shown in context.shown.values()):
        st.caption(context.t("share.improving"))
    _exports(context, verified)


def _on_screen(context: Context) -> VerifiedResult:
    """The plans that belong to the present settings. They were verified before they were shown."""
    shown = context.up_to_date
    return VerifiedResult(
        context.dataset,
        context.scenario,
        {network: each.problem for network, each in shown.items()},
        {
            network: each.solution if each.final else each.solution.model_copy(update={"cut_short": True})
            for network, each in shown.items()
        },
        st.session_state.get(SCENARIO_NAME, ""),
        programme_to_save(context),
        flow_plan_to_save(context),
    )


def _link(context: Context) -> None:
    st.header(context.t("share.link"), anchor=False)
    if not fits_a_link(context.scenario):
        st.warning(context.t("share.link_too_large"))
        return
    link = context.link
    st.write(context.t("share.link_note"))
    st.code(link, language=None, wrap_lines=True)
    if context.own_data:
        st.warning(context.t("share.link_lacks_data"))
    if len(link) > _LONG_LINK:
        st.warning(context.t("share.link_long", length=len(link)))
    if urlsplit(link).hostname in _LOCAL_HOSTS:
        st.caption(context.t("share.link_local"))
    st.markdown(context.t("share.link_lacks"))


def _save(context: Context, verified: VerifiedResult) -> None:
    complete = len(verified.solutions) == len(context.networks)
    refusal = _size_refusal(verified) if complete and context.own_data else ()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            context.t("share.name"),
            max_chars=MAX_NAME_LENGTH,
            help=context.t("share.name_help"),
            key=SCENARIO_NAME,
            persist_state="session",
        )
        ready = complete and not refusal
        _download(context.t("share.save"), verified, SUFFIX, dump_scenario_file, ready)
    context.show_faults(refusal, "warning")
    if not complete:
        st.caption(context.t("share.save_needs_plans"))


def _size_refusal(verified: VerifiedResult) -> tuple[Message, ...]:
    """The faults that saving a scenario file would give, found by trying it once for each dataset.

    They are needed in advance because a download button cannot show an error.
    """

    def attempt() -> tuple[Message, ...]:
        try:
            dump_scenario_file(verified)
        except InputError as error:
            return error.problems
        return ()

    return _refusals.get(verified.dataset.fingerprint, attempt)


def _exports(context: Context, verified: VerifiedResult) -> None:
    language = context.language
    exports: list[tuple[str, str, str, Callable[[VerifiedResult], bytes]]] = [
        ("share.brief", "share.brief_note", ".html", lambda each: brief(each, language)),
        ("share.excel", "share.excel_note", ".xlsx", lambda each: workbook(each, language)),
        ("share.csv", "share.csv_note", ".zip", csv_archive),
        ("share.geojson", "share.geojson_note", ".geojson", geojson),
    ]
    for column, (label, note, suffix, write) in zip(st.columns(4, border=True), exports, strict=True):
        with column:
            _download(context.t(label), verified, suffix, write, ready=bool(verified.solutions))
            st.caption(context.t(note))


def _download(
    label: str, verified: VerifiedResult, suffix: str, write: Callable[[VerifiedResult], bytes], ready: bool
) -> None:
    def content() -> bytes:
        with _one_at_a_time:
            return write(verified)

    stem = re.sub(r"\W+", "-", verified.name).strip("-")[:60] or "hrscore"
    kind, key = "application/octet-stream", f"share-download{suffix}"
    download(label, content, stem + suffix, mime=kind, key=key, disabled=not ready)
