// Chooses the place names that fit. They come most important first, and one that would touch an earlier one is
// left out. `names.py` gives their styles and draws them. deck.gl's own collision filter fails with several views.

import { clamp } from "./camera.js"

const MOST_NAMES = 70
const EDGE_PX = 2
// Between a place and a name that stands beside it, which leaves the dot there in view.
const LEAST_OFFSET_PX = 6
// Steps from the place, where 1 is just beside it.
const SPOTS = {
  centre: [[0, 0], [0, -1], [0, 1]],
  around: [[0, -1], [0, 1], [0.65, -1], [0.65, 1], [-0.65, -1], [-0.65, 1], [1, 0], [-1, 0]],
  above: [[0, -1]],
  below: [[0, 1]],
}
const ruler = document.createElement("canvas").getContext("2d")

const overlap = (a, b, gap) =>
  a.left < b.right + gap && b.left < a.right + gap && a.top < b.bottom + gap && b.top < a.bottom + gap

/** In the nearest copy of the world, so that a view may span the date line. */
const pixelOf = (viewport, { lon, lat }) =>
  viewport.project([lon + 360 * Math.round((viewport.longitude - lon) / 360), lat])

/** Where a name might stand, best first. One that would cross the map's side slides back in. */
function boxesFor(name, [x, y], viewport, font) {
  ruler.font = `${name.weight} ${name.size}px ${font}`
  const [halfWidth, halfHeight] = [ruler.measureText(name.text).width / 2, name.size / 2]
  const clearance = name.spots === "centre" ? 0 : (650 * name.widthKm) / viewport.metersPerPixel
  const offset = Math.max(LEAST_OFFSET_PX, clearance)
  return SPOTS[name.spots].map(([right, down]) => {
    const margin = halfWidth + EDGE_PX + 1
    const across = clamp(x + right * (halfWidth + offset), margin, viewport.width - margin)
    const lower = y + down * (halfHeight + offset)
    return { left: across - halfWidth, right: across + halfWidth, top: lower - halfHeight, bottom: lower + halfHeight }
  })
}

/** The names with a `box` and its `offset` from the place. They keep off `taken`, and off the dots where they can. */
export function placeNames(names, viewport, { taken, dots, font }) {
  const { width, height, metersPerPixel } = viewport
  const isInView = ([x, y]) => x > 0 && x < width && y > 0 && y < height
  const fits = (box) => box.left >= EDGE_PX && box.top >= EDGE_PX && box.bottom <= height - EDGE_PX
  const marks = dots.map((dot) => pixelOf(viewport, dot)).filter(isInView)
    .map(([x, y]) => ({ left: x, right: x, top: y, bottom: y }))
  const hidden = (box) => marks.filter((mark) => overlap(box, mark, 2.5)).length
  const [placed, boxes] = [[], [...taken]]
  for (const name of names) {
    if (placed.length >= MOST_NAMES) break
    if (metersPerPixel < name.leastScale || metersPerPixel >= name.mostScale) continue
    const [x, y] = pixelOf(viewport, name)
    if (!isInView([x, y])) continue
    const [box] = boxesFor(name, [x, y], viewport, font)
      .filter((each) => fits(each) && !boxes.some((other) => overlap(each, other, name.gap)))
      .sort((a, b) => hidden(a) - hidden(b))
    if (!box) continue
    boxes.push(box)
    placed.push({ ...name, box, offset: [(box.left + box.right) / 2 - x, (box.top + box.bottom) / 2 - y] })
  }
  return placed
}
