"""The Data page: the uploader, the data in use, and the ways back to earlier data."""

from functools import partial

import streamlit as st

from hrscore.core.texts import message
from hrscore.inputs.storage.folder import FOLDER_NAME, zip_folder
from hrscore.output.export.templates import TEMPLATE_NAMES, template
from hrscore.ui.state import Context
from hrscore.ui.state.vault import DataKind, Workspace
from hrscore.ui.state.visit import default_scenario
from hrscore.ui.uploads.panel import show_upload_panel
from hrscore.ui.uploads.places import show_places
from hrscore.ui.views.data.sources import show_sources
from hrscore.ui.widgets.controls import download

_BACK: dict[DataKind, str] = {"korean": "data.back_korean", "own": "data.back_own", "default": "data.back"}


def render(context: Context) -> None:
    below, beside = partial(_show_help, context), partial(_show_data_in_use, context)
    show_upload_panel(context, context.t("data.upload"), "files", below=below, beside=beside)


def _show_data_in_use(context: Context) -> None:
    st.subheader(context.t("data.in_use"), anchor=False)
    _show_actions(context)
    show_places(context, context.dataset)
    show_sources(context, context.dataset)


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
