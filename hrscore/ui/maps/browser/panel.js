// The page's own elements around one map: its sea, title, scale bar, credit and buttons.

import { scaleBar } from "./camera.js"

const SYMBOLS = { zoom_in: "+", zoom_out: "−", reset: "↺", full_screen: "⤢" }
const HEIGHT = { leastPx: 230, tallest: 1.45, stacked: 1.15, underPx: 4 }

export function element(parent, tag, className, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, ...properties }))
}

export class Panel {
  /** `actions` has what each button does. */
  constructor(parent, actions) {
    this.root = element(parent, "div", "hrs-map", { role: "group", ariaBusy: "true" })
    // The name by which tests and scripts have found a map since the first release.
    this.root.dataset.testid = "stDeckGlJsonChart"
    this.title = element(this.root, "b", "hrs-map-title")
    this.scaleBar = element(this.root, "span", "hrs-map-scale")
    this.frame = element(this.root, "span", "hrs-map-inset", { hidden: true })
    this.credit = element(this.root, "span", "hrs-map-credit")
    this.groundCredit = element(this.credit, "span", "")
    this.streetCredit = element(this.credit, "a", "", {
      textContent: "© OpenStreetMap contributors",
      href: "https://www.openstreetmap.org/copyright",
      target: "_blank",
      rel: "noopener",
    })
    this.buttons = element(this.root, "div", "hrs-map-buttons")
    for (const [name, symbol] of Object.entries(SYMBOLS)) {
      const hidden = name === "full_screen" && !document.fullscreenEnabled
      element(this.buttons, "button", "", { type: "button", name, hidden, onclick: actions[name] }).dataset.symbol =
        symbol
    }
  }

  show({ credit, streets, words, sea }, title) {
    this.root.style.background = sea
    this.title.textContent = title
    this.groundCredit.textContent = credit
    this.streetCredit.hidden = !streets
    this.credit.hidden = !credit && !streets
    for (const button of this.buttons.children) button.title = button.ariaLabel = words[button.name]
  }

  /** Within the canvas. */
  get box() {
    const { offsetLeft: x, offsetTop: y, clientWidth: width, clientHeight: height } = this.root
    return { x, y, width, height }
  }

  /** Shows the scale and any inset's frame, and gives the views that the map at this position is drawn in. */
  viewsFor(panel, viewport, camera, inset) {
    const { box } = this
    const bar = scaleBar(viewport)
    this.scaleBar.textContent = bar.text
    this.scaleBar.style.width = `${bar.pixels}px`
    this.frame.hidden = !inset
    const main = { id: `map-${panel}`, panel, isInset: false, box, camera }
    if (!inset) return [main]
    Object.assign(this.frame.style, { width: `${inset.box.width}px`, height: `${inset.box.height}px` })
    const within = { ...inset.box, x: box.x + inset.box.x, y: box.y + inset.box.y }
    return [main, { id: `inset-${panel}`, panel, isInset: true, box: within, camera: inset.camera }]
  }

  /** The boxes that names must keep off. */
  get furniture() {
    return [this.title, this.scaleBar, this.frame, this.credit, this.buttons]
      .filter((part) => part.offsetWidth)
      .map(({ offsetLeft: left, offsetTop: top, offsetWidth, offsetHeight }) => (
        { left, top, right: left + offsetWidth, bottom: top + offsetHeight }
      ))
  }
}

/** As the scene asks, or else whatever leaves the first displayed element of `above` just within the window. */
export function panelHeight(maps, width, { height, above }) {
  const last = above.map((selector) => document.querySelector(selector)).find((found) => found?.offsetHeight)
  if (!last) return Math.min(height, HEIGHT.tallest * width)
  if (matchMedia("(max-width: 640px)").matches) return HEIGHT.stacked * width
  const box = maps.getBoundingClientRect()
  const scrolled = maps.closest('[data-testid="stMain"]')?.scrollTop ?? 0
  const under = last.getBoundingClientRect().bottom - box.bottom
  const room = innerHeight - box.top - scrolled - under - HEIGHT.underPx
  return Math.max(Math.min(room, HEIGHT.tallest * width), HEIGHT.leastPx)
}
