"""The browser's history: one entry for each change, so that Back undoes it and Forward redoes it.

Streamlit adds an entry whenever the address is written, and two for a move to another page. On Back and
Forward it runs the app again with that entry's address.
"""

from collections.abc import Mapping
from urllib.parse import urlencode

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from hrscore.share.link import LINK_KEYS
from hrscore.ui.browser import page_script

#: Addresses of one page that agree in these are the same step. The language, for one, is no step.
_STEP_KEYS = (*LINK_KEYS, "network")


def moved_in_history() -> bool:
    """Whether Back or Forward began this run. An old address alone may be a message that was under way."""
    run = get_script_run_ctx()
    return bool(run and run.is_history_navigation)


def record(params: Mapping[str, str], opened_with: Mapping[str, str]) -> None:
    """Make these the address's parameters, in a new entry only if they are a new step."""
    state, current = st.session_state, st.query_params.to_dict()
    # Written from here, the first address would be a second entry. The browser completes that one in place.
    if state.setdefault("first_address", params) != params:
        state["first_address"] = None
    first = state["first_address"]
    page_script("history")(key="history", data={"first": urlencode(first or {}), "keys": _STEP_KEYS})
    if params != current and not (first and current == opened_with):
        st.query_params.from_dict(params)
