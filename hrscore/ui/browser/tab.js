// Tells the server which tab this is. See `state/address.py`.
export default function ({ data, setStateValue }) {
  let earlier = null
  try {
    earlier = sessionStorage.getItem("hrscore.tab")
    if (data.heard || (!earlier && !data.waiting)) return sessionStorage.setItem("hrscore.tab", data.token)
  } catch {
    if (!data.waiting) return
  }
  if (earlier !== data.token) setStateValue("earlier", earlier ?? "none")
}
