"""Where each table of a dataset comes from."""

import streamlit as st

from hrscore.core.dataset import Dataset
from hrscore.ui.state import Context

_KINDS = {
    "observed": ("data.observed", "green"),
    "derived": ("data.derived", "blue"),
    "modelled": ("data.modelled", "orange"),
}


def show_sources(context: Context, dataset: Dataset) -> None:
    lines = []
    for source in dataset.sources.values():
        title, colour = _KINDS[source.kind]
        lines.append(f"- :{colour}-badge[{context.t(title)}] {context.say(source.note)}")
    st.markdown("\n".join(lines))
