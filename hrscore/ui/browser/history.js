// Keeps one entry in the browser's history for each change. See `state/address.py`.
export default function ({ data }) {
  if (window.hrscoreHistory) return
  window.hrscoreHistory = true
  if (data.first) history.replaceState(history.state, "", `?${data.first}`)
  // After two quick Backs, the answer to the first would add its page anew and cut off Forward.
  let travelling = false
  addEventListener("popstate", () => (travelling = true))
  addEventListener("click", () => (travelling = false), true)
  const push = history.pushState.bind(history)
  const step = (url) => JSON.stringify([url.pathname, ...data.keys.map((key) => url.searchParams.get(key))])
  history.pushState = (state, title, address) => {
    const now = new URL(location.href), next = new URL(address, now)
    if (next.pathname !== now.pathname && travelling) return
    if (next.pathname !== now.pathname && !next.searchParams.has("s")) next.search = now.search
    if (step(next) === step(now)) history.replaceState(state, title, next)
    else push(state, title, next)
  }
}
