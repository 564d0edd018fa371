"""The Data page. Uploads are only a draft until the visitor chooses to plan on them."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from hrscore.core.dataset import Dataset
from hrscore.core.texts import Message, message
from hrscore.inputs.importing import Imported
from hrscore.inputs.reading import Note
from hrscore.inputs.storage.folder import FOLDER_NAME, zip_folder
from hrscore.inputs.tables.templates import TEMPLATE_NAMES, template
from hrscore.models.coverage.demand.travel import has_own_travel
from hrscore.scenario import Scenario
from hrscore.ui.state import Context
from hrscore.ui.state.vault import DataKind, Workspace
from hrscore.ui.state.visit import default_scenario
from hrscore.ui.views.data.draft import show_draft
from hrscore.ui.views.data.summary import show_preview, show_sources
from hrscore.ui.widgets.controls import download
from hrscore.ui.widgets.imports import (
    show_last_notes,
    show_notes,
    show_uploader,
    switch_data,
    warn_of_travel_unit,
)

_BACK: dict[DataKind, str] = {"korean": "data.back_korean", "own": "data.back_own", "default": "data.back"}
#: A click is noted here. A button's own value is lost if another control stops the run before it is read.
_USE_PRESSED = "use_data_pressed"


def render(context: Context) -> None:
    left, right = st.columns([6, 5], gap="large")
    with left:
        draft = _show_import(context)
        _show_help(context)
    with right:
        st.subheader(context.t("data.preview" if draft else "data.in_use"), anchor=False)
        if not draft:
            _show_actions(context)
        dataset = draft.dataset if draft else context.dataset
        show_preview(context, dataset)
        show_sources(context, dataset)


def _show_import(context: Context) -> Imported | None:
    st.subheader(context.t("data.bring"), anchor=False)
    files = show_uploader(context, context.t("data.upload"))
    questions, verdict = st.container(), st.container()  # Above the mapper, which can fill the screen.
    outcome = show_draft(context, files, questions)
    if isinstance(outcome, Imported):
        with verdict:
            warn_of_travel_unit(context, outcome.dataset, context.scenario.replace(travel_model="auto"))
        with verdict.container(horizontal=True, vertical_alignment="center"):
            press = partial(st.session_state.update, {_USE_PRESSED: True})
            st.button(context.t("data.use"), type="primary", icon=":material/check:", on_click=press)
            st.caption(context.t("data.not_yet"), width="content")
        if st.session_state.pop(_USE_PRESSED, False):
            with verdict:
                _switch(context, outcome.dataset, outcome.notes)
        show_notes(context, outcome.notes)
        return outcome
    st.session_state.pop(_USE_PRESSED, None)
    with verdict:
        context.show_faults(outcome, lead=context.t("data.unchanged"))
    if not files:
        show_last_notes(context)
    return None


def _show_actions(context: Context) -> None:
    st.markdown(context.t("data.yours" if context.own_data else "data.default"))
    with st.container(horizontal=True):
        if context.own_data:
            label, why = context.t("data.download"), context.t("data.download_help")
            folder = partial(zip_folder, context.dataset)
            download(label, folder, f"{FOLDER_NAME}.zip", mime="application/zip", help=why)
        for kind, workspace in _ways_back(context).items():
            label, why = context.t(_BACK[kind]), context.t("data.back_help")
            st.button(label, icon=":material/undo:", help=why, on_click=_go_back, args=(context, workspace))


def _go_back(context: Context, workspace: Workspace) -> None:
    context.notify(message("data.restored"))
    context.restore(workspace)


def _ways_back(context: Context) -> dict[DataKind, Workspace]:
    """The workspaces that the visitor can go back to. On other data, the default data is always one."""
    left, deployed = context.visit.belongings.left, context.default_dataset
    fresh = {"default": Workspace(deployed, default_scenario(deployed))} if context.own_data else {}
    return {kind: found for kind in _BACK if (found := left.get(kind) or fresh.get(kind))}


def _show_help(context: Context) -> None:
    st.markdown(context.t("data.official_help"))
    st.markdown(context.t("data.roads_help"))
    st.markdown(context.t("data.own_help"))
    with st.container(horizontal=True):
        for name in TEMPLATE_NAMES:
            download(name, partial(template, name), name)


def _switch(context: Context, dataset: Dataset, notes: Sequence[Note]) -> None:
    asked, losses = _settings_for(context, dataset)
    # Whoever brings a travel table or a road network means to plan on it.
    if has_own_travel(dataset, dataset.networks[0]):
        asked = asked.replace(travel_model="auto")
    switch_data(context, dataset, asked, notes, "data.switched", losses)


def _settings_for(context: Context, dataset: Dataset) -> tuple[Scenario, list[Message]]:
    """The scenario to start from on new data, and messages about the visitor's settings that it drops."""
    now, fresh = context.scenario, default_scenario(dataset)
    if dataset.is_own != context.dataset.is_own:
        # Only the effort and the prices mean the same in another country.
        earlier = None if dataset.is_own else context.visit.belongings.left.get("default")
        start = earlier.scenario if earlier and not earlier.dataset.is_own else fresh
        had_own = context.own_data or now != default_scenario(context.dataset)
        return start.replace(solver=now.solver, costs=now.costs), [message("data.set_aside")] * had_own
    if not dataset.is_own:
        return now, []
    # A new table's demand is used as it stands, so settings that scaled the old table's are reset.
    asked = now.replace(own_fleet={}, demand_factor=fresh.demand_factor, uptake={})
    return asked, [message("data.demand_reset")] * (asked != now)
