// The component: a row of maps that draws the scene that `component.py` sends, with a deck.gl view for each.

import { fitting, homeView, isSameCamera, viewportOf, viewVariables } from "./camera.js"
import { LayerSource } from "./layers.js"
import { placeNames } from "./names.js"
import { element, Panel, panelHeight } from "./panel.js"
import { Pointer } from "./pointer.js"
import { loadDeck, Surface } from "./surface.js"
import { storePart, tablesFor } from "./tables.js"

const [LEAST_MAGNIFICATION, MOST_ZOOM] = [1 / 10, 15]
// Asking for a part runs the page again, so it waits until the visitor has stopped zooming.
const STILL_MS = 250
const RESIZE_MS = 80
// Maps grow only by more than this, so they hold still while a slider adds and removes a line of a card.
const LEAST_GROWTH_PX = 48
const CONTROLLER = { dragRotate: false, doubleClickZoom: true, scrollZoom: { speed: 0.006 } }

// Where the visitor has moved to, by the maps' key. It outlives a page.
const cameras = new Map()
const mounted = new Map()

class Maps {
  panels = []
  /** The layers of the scene's two lists. */
  sources = {}
  /** The names of the parts that the maps lack, and of those that they have asked for. */
  missing = []
  asked = new Set()

  constructor(parent) {
    this.root = element(parent, "div", "hrs-maps", { onkeydown: (event) => this.pressKey(event) })
    // State, unlike a trigger, reaches the server even if another run overtakes it. The time makes it new.
    this.pointer = new Pointer(this.root, (...pick) => this.component.setStateValue("picked", [...pick, Date.now()]))
    this.redraw = () => {
      this.markBusy()
      this.frame ??= requestAnimationFrame(() => this.draw())
    }
    // A new plan changes the cards just before its scene arrives, and one drawing should do for both.
    this.resize = () => {
      this.markBusy()
      clearTimeout(this.resizing)
      this.resizing = setTimeout(this.redraw, RESIZE_MS)
    }
    this.sizes = new ResizeObserver(this.resize)
    // The page too: a card that grows by a line takes it from the maps under it.
    for (const box of [this.root, parent.closest('[data-testid="stMainBlockContainer"]')]) this.sizes.observe(box)
    addEventListener("resize", this.resize)
  }

  /** The ground has a canvas of its own, since a new plan leaves it as it is, and it takes most of the drawing. */
  async start() {
    // Not at once: a hidden tab would take WebGL from the one that has just taken it.
    const startAgain = () => {
      this.stop()
      this.redraw()
    }
    const surfaces = (this.surfaces = [0, 1].map(() => new Surface(this.root, startAgain)))
    const [ground, top] = surfaces
    if (!ground.gl || !top.gl) return this.fail("no_webgl")
    if (!(await loadDeck(this.scene.bundle).catch(() => false))) return this.fail("not_loaded")
    // deck.gl draws each letter once, so the font has to be there.
    this.font = getComputedStyle(this.root).fontFamily
    await document.fonts.load(`12px ${this.font}`).catch(() => {})
    if (this.surfaces !== surfaces) return
    ground.start(() => this.noteDrawn())
    // Every view hears a key, so only the first may act on it.
    top.controllerOf = ({ isInset, panel }) => !isInset && { ...CONTROLLER, keyboard: panel === 0 }
    top.start(() => this.noteDrawn(), {
      ...this.pointer.deckProps(top),
      // It also reports a new size, with the camera that it was given.
      onViewStateChange: ({ viewState }) => void (isSameCamera(viewState, this.camera) || this.steer(viewState)),
    })
    ground.canvas.inert = true
    top.canvas.tabIndex = 0
    this.redraw()
  }

  stop() {
    for (const surface of this.surfaces ?? []) surface.remove()
    this.surfaces = null
  }

  remove() {
    this.sizes.disconnect()
    removeEventListener("resize", this.resize)
    clearTimeout(this.resizing)
    cancelAnimationFrame(this.frame)
    clearTimeout(this.asking)
    this.stop()
    this.root.remove()
  }

  fail(reason) {
    this.component.setStateValue("failed", reason)
  }

  show(component) {
    const { parts, ...scene } = JSON.parse(new TextDecoder().decode(component.data))
    this.component = component
    this.scene = scene
    for (const [name, content] of Object.entries(parts)) storePart(name, content)
    // A request may have been overtaken by another run, so each new scene or view may make it again.
    this.asked.clear()
    if (String(cameras.get(scene.key)?.home) !== String(scene.home)) cameras.set(scene.key, { home: scene.home })
    this.showPanels()
    for (const maps of mounted.values()) maps.redraw()
  }

  showPanels() {
    const { scene, panels, root } = this
    const zoom = (step) => this.steer({ ...this.camera, zoom: this.camera?.zoom + step })
    const actions = {
      zoom_in: () => zoom(1),
      zoom_out: () => zoom(-1),
      reset: () => this.steer(null),
      full_screen: () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()),
    }
    for (const panel of panels.splice(scene.titles.length)) panel.root.remove()
    scene.titles.forEach((title, at) => (panels[at] ??= new Panel(root, actions)).show(scene, title))
    this.pointer.hint.textContent = scene.words.click_to_zoom
    this.pointer.clickable = scene.clickable
    this.fitHeight()
  }

  fitHeight() {
    const { box } = this.panels[0]
    const height = Math.floor(panelHeight(this.root, box.width, this.scene))
    const windowSize = [innerWidth, innerHeight, box.width].join()
    const holdsStill = windowSize === this.fittedTo && height >= box.height && height <= box.height + LEAST_GROWTH_PX
    if (!height || holdsStill || document.fullscreenElement) return
    this.root.style.setProperty("--height", `${height}px`)
    // Until the maps are drawn, the page around them is still arriving.
    this.fittedTo = this.camera && windowSize
  }

  /** All maps move together. Null goes back to the whole area. */
  steer(state) {
    if (!this.camera) return
    const leastZoom = Math.min(this.whole.zoom + Math.log2(LEAST_MAGNIFICATION), this.camera.zoom)
    if (state && (state.zoom > MOST_ZOOM || state.zoom < leastZoom)) return
    const moved = state && { longitude: state.longitude, latitude: state.latitude, zoom: state.zoom }
    cameras.get(this.scene.key).moved = moved
    this.asked.clear()
    this.pointer.tip.hidden = true
    // At once, since the next gesture starts from this camera.
    this.draw()
  }

  pressKey(event) {
    if (event.key === "Home") this.steer(null)
    if (event.key === "Home" || event.key.startsWith("Arrow")) event.preventDefault()
  }

  draw() {
    cancelAnimationFrame(this.frame)
    clearTimeout(this.resizing)
    this.frame = this.resizing = null
    this.fitHeight()
    if (!this.surfaces) return this.start()
    const { scene, panels } = this
    const [ground, top] = this.surfaces
    const size = panels[0].box
    if (!top.deck || size.width < 50) return
    const { moved } = cameras.get(scene.key)
    const { camera, inset } = moved ? { camera: moved } : homeView(scene, size)
    this.camera = camera
    this.whole = fitting(scene.whole, size)
    const viewport = viewportOf({ camera, box: size })
    const views = panels.flatMap((panel, at) => panel.viewsFor(at, viewport, camera, inset))
    const { tables, missing } = tablesFor(scene, viewport)
    const drawing = { tables, variables: viewVariables(viewport, this.whole), mainlandEast: scene.mainlandEast }
    const seen = [JSON.stringify([views, drawing.variables]), tables.lands]
    const groundVersion = JSON.stringify(scene.ground)
    ground.drawIfChanged([...seen, groundVersion], views, () => {
      return this.sourcesOf("ground", groundVersion).flatMap((source) => source.layers(views, drawing))
    })
    top.drawIfChanged([...seen, scene, ...Object.values(tables)], views, () => {
      const sources = this.sourcesOf("layers", scene)
      const names = this.namesFor(views, sources, drawing)
      return sources.flatMap((source) => source.layers(views, { ...drawing, names }))
    })
    this.askFor(missing)
    this.noteDrawn()
  }

  /** Of one of the scene's two lists. They hold their rows, so they are kept for as long as `version` is. */
  sourcesOf(list, version) {
    if (this.sources[list]?.version !== version) {
      this.sources[list] = { version, all: this.scene[list].map(([panel, json]) => new LayerSource(json, panel)) }
    }
    return this.sources[list].all
  }

  /** By view, the names that fit. */
  namesFor(views, sources, drawing) {
    const names = new Map()
    for (const view of views) {
      const solid = sources.filter((source) => source.props.keepNamesOff && source.isIn(view))
      const dots = solid.flatMap((source) => source.rows(drawing, view.isInset))
      const taken = view.isInset ? [] : this.panels[view.panel].furniture
      names.set(view, placeNames(drawing.tables.names ?? [], viewportOf(view), { taken, dots, font: this.font }))
    }
    this.panels.forEach((panel, at) => {
      const texts = views.filter((view) => view.panel === at).flatMap((view) => names.get(view)).map((name) =>
        name.text
      )
      panel.root.ariaLabel = `${this.scene.words.map} ${this.scene.titles[at]}: ${texts.join(", ")}`
    })
    return { byView: names, font: this.font }
  }

  /** The maps do without a part while they wait for it. */
  askFor(missing) {
    this.missing = missing
    clearTimeout(this.asking)
    this.asking = setTimeout(() => {
      const wanted = missing.filter((name) => !this.asked.has(name))
      for (const name of wanted) this.asked.add(name)
      if (wanted.length) this.component.setTriggerValue("wanted", wanted)
    }, STILL_MS)
  }

  markBusy(isBusy = true) {
    for (const panel of this.panels) panel.root.ariaBusy = isBusy
  }

  noteDrawn() {
    const isWaiting = !this.camera || this.frame || this.resizing || this.missing.length > 0
    this.markBusy(Boolean(isWaiting) || this.surfaces.some((surface) => surface.isBusy))
  }
}

/** Streamlit calls this with each new scene, and the function that it returns when the maps leave the page. */
export function mount(component) {
  const { parentElement } = component
  // The maps may have left the page while this script was loading.
  if (!parentElement.isConnected) return
  const maps = mounted.get(parentElement) ?? new Maps(parentElement)
  mounted.set(parentElement, maps)
  maps.show(component)
  return () => {
    // It also calls that function for a scene that was overtaken while this script was loading.
    if (maps.component !== component) return
    maps.remove()
    mounted.delete(parentElement)
  }
}
