"""Uploading a road network of one's own: its links, trips and sites."""

from collections.abc import Sequence

import streamlit as st

from hrscore.core.dataset import Dataset
from hrscore.core.texts import message
from hrscore.errors import InputError
from hrscore.inputs.reading import Findings, Sheet
from hrscore.inputs.reading.reader import read_sheets
from hrscore.inputs.tables.network import NETWORK_TABLES, role_of, with_network, without_network
from hrscore.models.corridors.flow.build import goal_of, has_own_network
from hrscore.ui.state import Context
from hrscore.ui.state.corridors import corridor_settings
from hrscore.ui.uploads.uploader import Dropped, ask_for_files, empty_uploaders, size_faults, upload_key


def ask_for_network(context: Context) -> None:
    """Nothing changes until the visitor takes it into use, and that can be undone."""
    st.markdown(context.t("corridors.own_help"))
    files = ask_for_files(context, context.t("corridors.own_upload"), "network")
    if has_own_network(context.dataset) and st.button(
        context.t("corridors.own_remove"), key="network-remove"
    ):
        _switch(context, without_network(context.dataset), "corridors.own_removed")
    if not files:
        return
    key, read = tuple(file.key for file in files), st.session_state.get(upload_key("network-read"))
    if not read or read[0] != key:  # A large network takes seconds, and the page runs again at every click.
        read = st.session_state[upload_key("network-read")] = key, *_read(context.dataset, files)
    _, dataset, findings = read
    context.show_faults(findings.faults)
    if dataset:
        context.show_faults([note.text for note in findings.notes if note.kind != "matched"], "warning")
        links, trips, sites = (len(dataset.tables[name]) for name in NETWORK_TABLES)
        st.markdown(context.t("corridors.own_read", links=links, trips=trips, sites=sites))
        if st.button(context.t("corridors.own_use"), type="primary", key="network-use"):
            del st.session_state[upload_key("network-read")]
            _switch(context, dataset, "corridors.own_taken")


def _read(dataset: Dataset, files: Sequence[Dropped]) -> tuple[Dataset | None, Findings]:
    findings, by_role = Findings(list(size_faults(files))), dict[str, Sequence[Sheet]]()
    for file in files if not findings.faults else ():
        with findings.collecting():
            sheets = read_sheets(file.name, file.content())
            if (role := role_of(sheets)) is None:
                raise InputError(message("corridors.unknown_table", file=file.name))
            if role in by_role:
                raise InputError(
                    message("corridors.table_twice", first=by_role[role][0].file, second=file.name)
                )
            by_role[role] = sheets
    with findings.collecting():
        findings.raise_faults()
        return with_network(dataset, by_role, findings), findings
    return None, findings


def _switch(context: Context, dataset: Dataset, done: str) -> None:
    """The goal starts afresh with one value, since other trips may have other years."""
    empty_uploaders()
    context.visit.offer_undo([message(done)])
    field, values = goal_of(corridor_settings(context))
    context.adopt(
        context.scenario.with_corridors(question="trips", years=(), **{field: values[:1]}), {}, dataset
    )
