"""Keeps the visit and the browser's address in step: on opening, on each change, and on Back and Forward.

The scenario travels in the address. Uploads and kept scenarios stay in the vault under a token that only the
tab's own session storage holds, so a reload finds them and a copied address does not.

The browser's history has one entry for each change, so that Back undoes it and Forward redoes it. Streamlit
adds an entry whenever the address is written, and two for a move to another page. On Back and Forward it runs
the app again with that entry's address.
"""

from collections.abc import Mapping
from urllib.parse import urlencode

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from hrscore.core.dataset import Dataset
from hrscore.core.texts import LANGUAGES, message
from hrscore.errors import InputError
from hrscore.output.share.link import LINK_KEYS, decode_link, encode_link
from hrscore.scenario import NetworkName
from hrscore.ui.browser import page_script
from hrscore.ui.state.vault import VAULT
from hrscore.ui.state.visit import Visit, default_dataset, default_scenario

#: The parameter that marks a tab with belongings in the vault. When it is present, nothing is drawn until the
#: browser has sent the tab's token.
_HELD = "held"
#: Only a change of page or of one of these parameters is a new step in the history. A change of language, for
#: example, is not.
_STEP_KEYS = (*LINK_KEYS, "network")


def current_visit() -> Visit:
    if "visit" not in st.session_state:
        params = st.query_params.to_dict()
        visit = Visit(default_scenario(default_dataset()), language=_language(params))
        _open_link(visit, params)
        st.session_state.update(visit=visit, opened_with=params, tab_heard=False)
    return st.session_state["visit"]


def recognise_tab(visit: Visit) -> bool:
    """Give a reloaded tab its belongings back. False while the page has to wait for the browser's answer."""
    state = st.session_state
    earlier = (state.get("tab") or {}).get("earlier")
    if isinstance(earlier, str) and not state["tab_heard"]:
        state["tab_heard"] = True
        _restore(visit, earlier, state["opened_with"])
    waiting = _HELD in state["opened_with"] and not state["tab_heard"]
    page_script("tab")(
        key="tab",
        data={"token": visit.token, "heard": state["tab_heard"], "waiting": waiting},
        on_earlier_change=lambda: None,
    )
    return not waiting


def link_params(visit: Visit) -> dict[str, str]:
    """The query parameters that encode the scenario, the language and the network on screen."""
    params = {**encode_link(visit.scenario, visit.dataset), "lang": visit.language}
    if visit.network != visit.dataset.networks[0]:
        params["network"] = visit.network
    return params


def write_address(visit: Visit) -> None:
    """Put the visit's settings in the address bar. Only a new step adds an entry to the history."""
    params = link_params(visit)
    if visit.belongings:
        params[_HELD] = "1"
    state, current = st.session_state, st.query_params.to_dict()
    # Setting the first address from here would add a second history entry, so the browser sets it in place.
    if state.setdefault("first_address", params) != params:
        state["first_address"] = None
    first = state["first_address"]
    page_script("history")(key="history", data={"first": urlencode(first or {}), "keys": _STEP_KEYS})
    if params != current and not (first and current == state["opened_with"]):
        st.query_params.from_dict(params)


def follow_history(visit: Visit) -> None:
    """After Back or Forward, load the scenario in the address. The language and the belongings stay."""
    # An old address alone does not prove Back or Forward: it may come with a message that was under way.
    run = get_script_run_ctx()
    if not (run and run.is_history_navigation):
        return
    params, now = st.query_params.to_dict(), link_params(visit)
    if params.get("d", now["d"]) != now["d"]:
        visit.toasts.append(message("frame.history_other_data"))
        return
    if params.get("s") != now["s"]:
        try:
            link = decode_link(params, visit.dataset)
        except InputError as error:
            visit.toasts += error.problems
            return
        visit.scenario = link.scenario if link else default_scenario(visit.dataset)
    visit.network = _network(params, visit.dataset, visit.dataset.networks[0])


def _language(params: Mapping[str, str]) -> str:
    wishes = (params.get("lang", ""), st.context.locale or "", "en")
    return next(wish[:2].lower() for wish in wishes if wish[:2].lower() in LANGUAGES)


def _open_link(visit: Visit, params: Mapping[str, str]) -> None:
    dataset = visit.dataset
    visit.scenario, visit.warnings, visit.shown = default_scenario(dataset), (), {}
    try:
        if link := decode_link({key: params[key] for key in LINK_KEYS if key in params}, dataset):
            visit.scenario, visit.warnings = link.scenario, link.faults
    except InputError as error:
        visit.warnings = (*error.problems, message("frame.link_unused"))
    visit.network = _network(params, dataset, visit.network)


def _network(params: Mapping[str, str], dataset: Dataset, otherwise: NetworkName) -> NetworkName:
    return next((name for name in dataset.networks if name == params.get("network")), otherwise)


def _restore(visit: Visit, token: str, params: Mapping[str, str]) -> None:
    found = VAULT.get(token)
    if not found:
        if _HELD in params:
            visit.warnings += (message("frame.belongings_elsewhere"),)
        return
    visit.store(adopted=found.adopted, kept=found.kept, left=found.left)
    own = found.dataset
    # Someone else's link, pasted into this tab, is opened on the deployment's data like anywhere else.
    if own and ("v" not in params or params.get("d") == encode_link(default_scenario(own), own).get("d")):
        visit.store(dataset=own)
        _open_link(visit, params)
