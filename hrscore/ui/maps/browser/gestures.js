// Mouse, touch and keys. One finger scrolls the page up and down, so that a map never traps a phone.

const CLICK_SLACK_PX = 5
const KEY_STEP_PX = 60
const ZOOM_STEP = 2
const KEYS = {
  ArrowLeft: view => view.moved(KEY_STEP_PX, 0),
  ArrowRight: view => view.moved(-KEY_STEP_PX, 0),
  ArrowUp: view => view.moved(0, KEY_STEP_PX),
  ArrowDown: view => view.moved(0, -KEY_STEP_PX),
  "+": view => view.zoomed(ZOOM_STEP),
  "=": view => view.zoomed(ZOOM_STEP),
  "-": view => view.zoomed(1 / ZOOM_STEP),
  Home: () => null,
}

/** `steer` takes a function from the view to the next one. `hover` is called with no pixel on leaving. */
function followGestures(canvas, { steer, hover, click }) {
  const pointers = new Map()
  let dragged = 0
  const pixel = event => [event.offsetX, event.offsetY]
  const grip = () => {
    const [first, second = first] = pointers.values()
    const spread = Math.hypot(first[0] - second[0], first[1] - second[1])
    return { left: (first[0] + second[0]) / 2, top: (first[1] + second[1]) / 2, spread }
  }
  const listeners = {
    pointerdown(event) {
      if (event.button) return
      dragged = pointers.size ? Infinity : 0
      pointers.set(event.pointerId, pixel(event))
      canvas.setPointerCapture(event.pointerId)
    },
    pointermove(event) {
      if (!pointers.has(event.pointerId)) return hover(...pixel(event))
      const before = grip()
      pointers.set(event.pointerId, pixel(event))
      const { left, top, spread } = grip()
      dragged += Math.hypot(left - before.left, top - before.top)
      if (dragged < CLICK_SLACK_PX) return
      const factor = spread && before.spread ? spread / before.spread : 1
      steer(view => view.moved(left - before.left, top - before.top).zoomed(factor, left, top))
    },
    pointerup(event) {
      if (pointers.delete(event.pointerId) && dragged < CLICK_SLACK_PX) click(...pixel(event))
    },
    pointercancel: event => pointers.delete(event.pointerId),
    // A finger leaves as soon as it is lifted, and its tip should stay to be read.
    pointerleave: event => event.pointerType === "mouse" && hover(),
    touchmove: event => event.touches.length > 1 && event.cancelable && event.preventDefault(),
    dblclick: event => steer(view => view.zoomed(ZOOM_STEP, ...pixel(event))),
    wheel(event) {
      event.preventDefault()
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1)
      steer(view => view.zoomed(2 ** clamp(-pixels / 300, -1, 1), ...pixel(event)))
    },
    keydown(event) {
      if (!(event.key in KEYS) || event.ctrlKey || event.metaKey || event.altKey) return
      event.preventDefault()
      steer(KEYS[event.key])
    },
  }
  for (const [name, listener] of Object.entries(listeners)) canvas.addEventListener(name, listener, { passive: false })
}
