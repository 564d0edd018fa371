"""Downloads that include what was typed just before the click.

A field sends its text when it loses the focus, which a click on a download button causes. Streamlit would
serve that click at once, with the file of the run before. So the browser holds it until the next run ends.
"""

import streamlit as st

_SCRIPT = """
export default function () {
  if (window.hrscoreRunEnded) return window.hrscoreRunEnded()
  const BUTTON = '[data-testid="stDownloadButton"] button', LONGEST_WAIT_MS = 20000
  let unanswered = false, held = null, timer
  window.hrscoreRunEnded = () => {
    const label = held
    clearTimeout(timer)
    unanswered = false
    held = null
    setTimeout(() => [...document.querySelectorAll(BUTTON)].find((each) => each.innerText === label)?.click())
  }
  addEventListener("change", ({ target }) => {
    if (!target.closest('[data-testid="stTextInput"], [data-testid="stNumberInput"]')) return
    unanswered = true
    clearTimeout(timer)
    timer = setTimeout(window.hrscoreRunEnded, LONGEST_WAIT_MS)
  }, true)
  addEventListener("click", (event) => {
    const button = event.target.closest?.(BUTTON)
    if (!button || !unanswered) return
    event.stopPropagation()
    held = button.innerText
  }, true)
}
"""


def release_downloads() -> None:
    """Call this last in each run. Its changing number is how the browser learns that the run has ended."""
    run = st.session_state["runs"] = st.session_state.get("runs", 0) + 1
    st.components.v2.component("hrscore_downloads", js=_SCRIPT)(key="downloads", data=run)
