// Streamlit remembers an open sidebar, which on a phone would cover the answer at the next visit.
export default function ({ data }) {
  document.documentElement.lang = data.language
  document.documentElement.style.setProperty("--hrs-menu-label", JSON.stringify(data.label))
  if (!window.hrscoreArrived && matchMedia("(max-width: 767px)").matches) {
    document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click()
  }
  window.hrscoreArrived = true
}
