// Holds and repeats clicks on download buttons. `release_downloads` in `shell/frame.py` says why.
export default function () {
  if (window.hrscoreRunEnded) return window.hrscoreRunEnded()
  const BOX = '[data-testid="stDownloadButton"]', BUTTON = `${BOX} button`
  const REFUSAL = '[data-testid="stDownloadButtonError"]', LONGEST_WAIT_MS = 10000, REDRAW_MS = 300
  const FIELD = '[data-testid="stTextInput"] input, [data-testid="stNumberInput"] input'
  let unanswered = false, held = null, timer
  window.hrscoreRunEnded = () => {
    const label = held
    clearTimeout(timer)
    unanswered = false
    held = null
    setTimeout(() => [...document.querySelectorAll(BUTTON)].find((each) => each.innerText === label)?.click())
  }
  // A field sends its text on Enter or on losing the focus, and only if the text has changed.
  let sent
  const noteSending = ({ target }) => {
    if (!target.matches(FIELD) || target.value === sent) return
    sent = target.value
    unanswered = true
    clearTimeout(timer)
    timer = setTimeout(window.hrscoreRunEnded, LONGEST_WAIT_MS)
  }
  addEventListener("focusin", ({ target }) => (sent = target.value), true)
  addEventListener("focusout", noteSending, true)
  addEventListener("keydown", (event) => event.key === "Enter" && noteSending(event), true)
  let repeating = false
  const refusals = new MutationObserver(([{ target: box }]) => {
    if (!box.querySelector(REFUSAL)) return
    refusals.disconnect()
    setTimeout(() => {
      repeating = true
      box.querySelector("button").click()
      repeating = false
    }, REDRAW_MS)
  })
  addEventListener("click", (event) => {
    const button = event.target.closest?.(BUTTON)
    if (!button) return
    if (unanswered) {
      event.stopPropagation()
      held = button.innerText
    } else if (!repeating) {
      refusals.disconnect()
      refusals.observe(button.closest(BOX), { childList: true })
    }
  }, true)
}
