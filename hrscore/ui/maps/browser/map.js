// The component: a map that draws the scene that `component.py` sends.

const PART_DECODERS = {
  sheet: content => new Sheet(content),
  points: ({ at, names }) => ({ positions: decodePositions(at), names }),
}
const MOST_PARTS = 24
const LEAST_ZOOM = 1 / 10
// Asking runs the page again, so it waits until the visitor has stopped zooming.
const STILL_MS = 250
const FILLING = { leastPx: 230, tallest: 1.45, stacked: 1.15, underPx: 6 }

// These outlive a map, and so a page: what the server sends only once, and where the visitor has zoomed to.
const parts = new Map()
const cameras = new Map()
const asked = new Set()
const maps = new Set()

function element(parent, tag, className, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, ...properties }))
}

class MapPanel {
  constructor(parent) {
    this.root = element(parent, "div", "hrs-map")
    // The names by which tests and scripts have found a map and its tip since the first release.
    this.root.dataset.testid = "stDeckGlJsonChart"
    this.canvas = element(this.root, "canvas", "", { tabIndex: 0, role: "img" })
    this.title = element(this.root, "b", "hrs-map-title")
    this.scaleBar = element(this.root, "span", "hrs-map-scale")
    this.credit = element(this.root, "span", "hrs-map-credit")
    this.groundCredit = element(this.credit, "span", "")
    this.streetCredit = element(this.credit, "a", "", {
      textContent: "© OpenStreetMap contributors",
      href: "https://www.openstreetmap.org/copyright",
      target: "_blank",
      rel: "noopener",
    })
    this.tools = element(this.root, "div", "hrs-map-buttons")
    this.buttons = {
      zoom_in: this.button("+", () => this.steer(KEYS["+"])),
      zoom_out: this.button("−", () => this.steer(KEYS["-"])),
      reset: this.button("↺", () => this.steer(KEYS.Home)),
      full_screen: this.button("⤢", () =>
        document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen(),
      ),
    }
    this.buttons.full_screen.hidden = !document.fullscreenEnabled
    this.tip = element(this.root, "div", "hrs-map-tip deck-tooltip", { hidden: true })
    this.pen = this.canvas.getContext("2d")
    this.redraw = () => (this.frame ??= requestAnimationFrame(() => this.draw()))
    followGestures(this.canvas, {
      steer: change => this.steer(change),
      hover: (left, top) => this.hover(left, top),
      click: (left, top) => this.click(left, top),
    })
    this.sizes = new ResizeObserver(this.redraw)
    // The page too: a card that grows by a line takes it from the maps under it.
    for (const box of [this.root, parent.closest('[data-testid="stMainBlockContainer"]')]) box && this.sizes.observe(box)
    addEventListener("resize", this.redraw)
    document.fonts.addEventListener("loadingdone", this.redraw)
    maps.add(this)
  }

  button(symbol, onclick) {
    const button = element(this.tools, "button", "", { type: "button", onclick })
    button.dataset.symbol = symbol
    return button
  }

  remove() {
    maps.delete(this)
    this.sizes.disconnect()
    removeEventListener("resize", this.redraw)
    document.fonts.removeEventListener("loadingdone", this.redraw)
    cancelAnimationFrame(this.frame)
    clearTimeout(this.asking)
    this.root.remove()
  }

  show(scene, report) {
    Object.assign(this, { scene, report, layers: null })
    const sent = Object.entries(scene.parts)
    for (const [name, content] of sent) keep(parts, name, PART_DECODERS[name.split(":")[0]](content), MOST_PARTS)
    scene.parts = {}
    // A request may have been overtaken by another run, so each new scene or view may make it again.
    asked.clear()
    if (String(cameras.get(scene.camera)?.home) !== String(scene.home)) {
      cameras.set(scene.camera, { home: scene.home, view: null })
    }
    this.title.textContent = scene.title
    this.groundCredit.textContent = scene.credit
    this.streetCredit.hidden = !scene.streets
    this.credit.hidden = !scene.credit && !scene.streets
    for (const [name, button] of Object.entries(this.buttons)) button.title = button.ariaLabel = scene.words[name]
    this.fitHeight()
    for (const map of sent.length ? maps : [this]) map.redraw()
  }

  /** Maps with one camera move together. A change to null goes back to the whole area. */
  steer(change) {
    if (!this.view) return
    const [now, next] = [this.currentView(), change(this.currentView())]
    if (next && next.scale < now.scale && this.zoomOf(next) < LEAST_ZOOM) return
    cameras.get(this.scene.camera).view = next
    asked.clear()
    this.hover()
    for (const map of maps) if (map.scene.camera === this.scene.camera) map.redraw()
  }

  currentView() {
    const { home, view } = cameras.get(this.scene.camera)
    const size = [this.root.clientWidth, this.root.clientHeight]
    if (view) return new View(view, ...size)
    return this.scene.inset ? InsetView.fitting(home, ...size, this.scene.inset) : View.fitting(home, ...size)
  }

  zoomOf(view) {
    return view.scale / View.fitting(this.scene.whole, view.width, view.height).scale
  }

  /** As asked, or else whatever leaves the element `above` just within the window. */
  fitHeight() {
    const [box, last] = [this.root.getBoundingClientRect(), this.scene.above && document.querySelector(this.scene.above)]
    let height = Math.min(this.scene.height, FILLING.tallest * box.width || Infinity)
    if (last && matchMedia("(max-width: 640px)").matches) height = FILLING.stacked * box.width
    else if (last) {
      const scrolled = this.root.closest('[data-testid="stMain"]')?.scrollTop ?? 0
      // Of maps side by side, the tallest decides where the next row begins.
      const row = this.root.closest('[data-testid="stHorizontalBlock"]')
      const { bottom } = !row || row.contains(last) ? box : row.getBoundingClientRect()
      const under = last.getBoundingClientRect().bottom - bottom
      const room = innerHeight - box.top - scrolled - under - FILLING.underPx
      height = Math.max(Math.min(room, FILLING.tallest * box.width), FILLING.leastPx)
    }
    if (!document.fullscreenElement) this.root.style.height = `${Math.floor(height)}px`
  }

  /** A part that is not here is asked for, and the map is drawn without it meanwhile. */
  part(name) {
    if (parts.has(name)) keep(parts, name, parts.get(name), MOST_PARTS)
    else if (name) this.missing.push(name)
    return parts.get(name)
  }

  draw() {
    this.frame = null
    this.fitHeight()
    const { scene, pen, root, canvas } = this
    if (!root.clientWidth || !root.clientHeight) return
    const view = (this.view = this.currentView())
    const zoom = this.zoomOf(view)
    canvas.width = Math.round(view.width * devicePixelRatio)
    canvas.height = Math.round(view.height * devicePixelRatio)
    Object.assign(canvas.style, { width: `${view.width}px`, height: `${view.height}px` })
    pen.scale(canvas.width / view.width, canvas.height / view.height)
    root.style.background = scene.colours.sea

    this.missing = []
    const sheet = this.chooseSheet(view)
    const layers = this.readLayers()
    const shades = layers.filter(layer => layer instanceof Shades)
    const paths = sheet?.paths(view)
    if (paths) drawLand(pen, paths, scene.colours)
    if (scene.streets) drawStreets(pen, view, this.redraw)
    for (const layer of shades) {
      if (paths) layer.drawWash(pen, paths, zoom)
      layer.draw(pen, view, zoom)
    }
    if (paths) drawBorders(pen, view, paths, scene.colours)
    if (paths && scene.outlined) drawOutline(pen, view, paths, scene.outlined, scene.colours.label)
    if (view.frame) drawFrame(pen, view.frame, scene.colours.coast)
    for (const layer of layers) if (!shades.includes(layer)) layer.draw(pen, view, zoom)

    const bar = view.scaleBar
    this.scaleBar.textContent = bar.text
    this.scaleBar.style.width = `${bar.pixels}px`
    const named = drawLabels(pen, view, sheet?.labels ?? [], {
      taken: this.furniture(),
      dots: layers.filter(layer => layer.edged).flatMap(layer => layer.circles),
      font: getComputedStyle(root).fontFamily,
      colour: scene.colours.label,
    })
    canvas.ariaLabel = `${[scene.words.map, scene.title].join(" ").trim()}: ${named.join(", ")}`
    this.askForMissing()
  }

  chooseSheet(view) {
    const { series, sheets } = this.scene
    for (const name of sheets) this.part(name)
    const held = [...parts].filter(([name]) => name.startsWith(series))
    const sheet = bestSheet(held.map(([, each]) => each), view)
    const cell = !this.missing.length && betterCell(sheet, view)
    return (cell && this.part(series + cell)) || sheet
  }

  readLayers() {
    if (this.layers) return this.layers
    const layers = this.scene.layers.map(layer => {
      if (layer.kind !== "shades") return layer.kind === "dots" ? new Dots(layer) : new Lines(layer)
      const points = this.part(layer.points)
      return points && new Shades(layer, points)
    })
    if (layers.every(Boolean)) this.layers = layers
    return layers.filter(Boolean)
  }

  askForMissing() {
    this.root.ariaBusy = this.missing.length > 0
    clearTimeout(this.asking)
    this.asking = setTimeout(() => {
      const wanted = this.missing.filter(name => !asked.has(name) && !parts.has(name))
      for (const name of wanted) asked.add(name)
      if (wanted.length) this.report("wanted", wanted)
    }, STILL_MS)
  }

  furniture() {
    return [this.title, this.scaleBar, this.credit, this.tools]
      .filter(part => part.offsetWidth)
      .map(({ offsetLeft: left, offsetTop: top, offsetWidth, offsetHeight }) => ({
        left,
        top,
        right: left + offsetWidth,
        bottom: top + offsetHeight,
      }))
  }

  /** What the topmost layer has at a pixel. */
  find(left, top) {
    for (const layer of [...(this.layers ?? [])].reverse()) {
      const found = layer.find(left, top, this.pen)
      if (found) return found
    }
  }

  hover(left, top) {
    const found = left === undefined ? undefined : this.find(left, top)
    this.tip.hidden = !found
    this.canvas.style.cursor = found?.pick && this.scene.clickable ? "pointer" : ""
    if (!found) return
    this.tip.textContent = found.tip
    const [width, height] = [this.tip.offsetWidth, this.tip.offsetHeight]
    this.tip.style.left = `${clamp(left - width / 2, 0, this.view.width - width)}px`
    this.tip.style.top = `${top + 16 + height < this.view.height ? top + 16 : top - 12 - height}px`
  }

  click(left, top) {
    this.hover(left, top)
    const pick = this.find(left, top)?.pick
    if (pick && this.scene.clickable) this.report("picked", pick)
  }
}

const panels = new WeakMap()

export default function ({ data, parentElement, setTriggerValue }) {
  if (!maps.has(panels.get(parentElement))) panels.set(parentElement, new MapPanel(parentElement))
  const panel = panels.get(parentElement)
  panel.show(JSON.parse(new TextDecoder().decode(data)), setTriggerValue)
  return () => panel.remove()
}
