"""Downloads that include what was typed just before the click, and that outlast a redraw.

A field sends its text when it loses the focus, which a click on a download button causes. Streamlit would
serve that click at once, with the file of the run before. So the browser holds it until the next run ends.

Streamlit also forgets a button's file at the end of each run, and refuses a click that was under way then,
as one may be whenever a search redraws the page. The browser repeats such a click, once.
"""

import streamlit as st

from hrscore.ui.browser import page_script


def release_downloads() -> None:
    """Call this last in each run. Its changing number is how the browser learns that the run has ended."""
    run = st.session_state["runs"] = st.session_state.get("runs", 0) + 1
    page_script("downloads")(key="downloads", data=run)
