// A canvas that deck.gl draws on, and the loading of deck.gl itself.

import { element } from "./panel.js"

let bundle

export function loadDeck(address) {
  return (bundle ??= new Promise((onload, onerror) => {
    element(document.head, "script", "", { src: new URL(address, location.href), onload, onerror })
  }))
}

export class Surface {
  /** Gives the options of a view's gestures, or nothing for a view that has none. */
  controllerOf = (_view) => null
  dependencies = []

  /** `gl` is null where the browser has no WebGL 2. `onLost` is for when it takes that away, as after sleep. */
  constructor(parent, onLost) {
    this.canvas = element(parent, "canvas", "")
    // Lines and dots smooth their own edges, which costs far less where WebGL runs in software.
    this.gl = this.canvas.getContext("webgl2", { antialias: false })
    this.canvas.addEventListener("webglcontextlost", () => this.canvas.isConnected && onLost())
  }

  start(onDrawn, props = {}) {
    // The canvas keeps its Deck, for the browser's console and for tests.
    this.deck = this.canvas.deck = new deck.Deck({
      canvas: this.canvas,
      layerFilter: ({ layer, viewport }) => layer.props.viewIds.includes(viewport.id),
      onAfterRender: () => {
        this.isBusy = false
        onDrawn()
      },
      // deck.gl would only log it, and leave the map blank.
      onError: (error) => this.gl.isContextLost() || reportError(error),
      ...props,
    })
  }

  /**
   * Draws `layers()`, unless all that they depend on is as it was the last time.
   * A view has an `id`, a `box` on the canvas and a `camera`. An inset wipes what is under it.
   */
  drawIfChanged(dependencies, views, layers) {
    const last = this.dependencies
    if (dependencies.length === last.length && dependencies.every((each, at) => each === last[at])) return
    this.dependencies = dependencies
    this.isBusy = true
    this.deck.setProps({
      layers: layers().filter(Boolean),
      viewState: Object.fromEntries(views.map(({ id, camera }) => [id, camera])),
      views: views.map((view) => {
        const { id, box, isInset } = view
        return new deck.MapView({ id, ...box, repeat: true, clear: isInset, controller: this.controllerOf(view) })
      }),
    })
  }

  remove() {
    this.deck?.finalize()
    this.canvas.remove()
    // A browser keeps only so many contexts, and frees one by itself much later.
    this.gl?.getExtension("WEBGL_lose_context")?.loseContext()
  }
}
