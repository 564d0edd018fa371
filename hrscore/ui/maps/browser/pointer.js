// What the pointer does besides moving the map: tips, clicks, and keeping the wheel for the page.

import { clamp } from "./camera.js"
import { element } from "./panel.js"

const SNAP_PX = 4

export class Pointer {
  /** `onPick` gets a layer's id and a row's key, for the layers whose ids are in `clickable`. */
  constructor(root, onPick) {
    this.root = root
    this.onPick = onPick
    this.clickable = []
    this.tip = element(root, "div", "hrs-map-tip deck-tooltip", { hidden: true })
    this.hint = element(root, "div", "hrs-map-hint")
    root.addEventListener("wheel", (event) => this.guardWheel(event), { capture: true, passive: true })
    // One finger scrolls the page, so that a map never traps a phone. Two move the map.
    root.addEventListener("touchmove", (event) => event.touches.length > 1 && event.preventDefault())
  }

  deckProps(surface) {
    return {
      touchAction: "pan-y",
      pickingRadius: SNAP_PX,
      // By default a press of over 250 ms is no click, and on a slow computer picking alone may take that long.
      eventRecognizerOptions: { click: { time: 5000, threshold: SNAP_PX }, pan: { threshold: SNAP_PX } },
      getCursor: ({ isDragging }) => (isDragging ? "grabbing" : this.isOverClickable ? "pointer" : "grab"),
      // A finger leaves as soon as it is lifted, and its tip should stay to be read.
      onHover: (info, event) => event.pointerType === "touch" || this.showTip(info, this.find(surface.deck, info)),
      onClick: (info, event) => {
        const found = this.find(surface.deck, info)
        // A mouse has had its tip, which would now hide what the click brings up.
        this.showTip(info, found.pick && event.pointerType === "mouse" ? {} : found)
        if (found.pick) this.onPick(...found.pick)
      },
    }
  }

  /** The wheel scrolls the page until the map is clicked. A pinch on a touchpad comes as a wheel with Ctrl. */
  guardWheel(event) {
    if (this.root.contains(document.activeElement) || event.ctrlKey) return
    event.stopPropagation()
    this.hint.animate({ visibility: ["visible", "visible"], opacity: [1, 1, 0] }, 2000)
  }

  /** A dot that is nearly under the pointer wins over the shading that is. */
  find(picker, info) {
    const layerIds = picker.props.layers.filter((layer) => layer.props.snap).map((layer) => layer.id)
    const mayMiss = info.x >= 0 && layerIds.length > 0 && !info.layer?.props.snap
    const near = mayMiss && picker.pickObject({ x: info.x, y: info.y, radius: SNAP_PX, layerIds })
    const { layer, object } = near || info
    if (!object) return {}
    const { source } = layer.props
    const { id } = source.props
    return { text: source.tipOf(object), pick: this.clickable.includes(id) && [id, object.key] }
  }

  showTip({ x, y }, { text = "", pick = null }) {
    const { tip, root } = this
    this.isOverClickable = Boolean(pick)
    tip.hidden = !text
    if (!text) return
    tip.textContent = text
    const [width, height] = [tip.offsetWidth, tip.offsetHeight]
    tip.style.left = `${clamp(x - width / 2, 0, root.clientWidth - width)}px`
    tip.style.top = `${y + 16 + height < root.clientHeight ? y + 16 : y - 12 - height}px`
  }
}
