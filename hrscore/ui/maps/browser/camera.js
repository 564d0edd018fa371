// Where the maps look. A camera is a longitude, a latitude and a zoom, as in deck.gl's view state.

const CLOSEST_FIT = 11.5
// Leaves room for the dot or the island on the very edge.
const FIT_MARGIN_PX = 8
const INSET = { margin: 4, roomForNames: 46, leastGain: 1.12 }

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high)

export const isSameCamera = (a, b) => ["longitude", "latitude", "zoom"].every((key) => Math.abs(a[key] - b[key]) < 1e-7)

export const viewportOf = ({ camera, box: { width, height } }) =>
  new deck.WebMercatorViewport({ ...camera, width, height })

export function fitting([west, south, east, north], { width, height }) {
  const corners = [[west, south], [east, north]]
  const fitted = new deck.WebMercatorViewport({ width, height }).fitBounds(corners, { padding: FIT_MARGIN_PX })
  return { longitude: fitted.longitude, latitude: fitted.latitude, zoom: Math.min(fitted.zoom, CLOSEST_FIT) }
}

/**
 * The camera that holds the scene's home. On a narrow map Korea's far eastern islands get a frame at the bottom
 * right, at the same scale, which leaves more room for the mainland. That `inset` has a box and a camera.
 */
export function homeView({ home, islands, mainlandEast }, size) {
  const whole = fitting(home, size)
  const camera = islands && fitting([home[0], home[1], mainlandEast, home[3]], size)
  if (!islands || 2 ** (camera.zoom - whole.zoom) < INSET.leastGain) return { camera: whole }
  const [west, south, east, north] = islands
  const viewport = viewportOf({ camera, box: size })
  const [[left, top], [right, bottom]] = [[west, north], [east, south]].map((corner) => viewport.project(corner))
  const [width, height] = [right - left, bottom - top].map((side) => Math.round(side) + INSET.roomForNames)
  const box = { x: size.width - width - INSET.margin, y: size.height - height - INSET.margin, width, height }
  const centre = { longitude: (west + east) / 2, latitude: (south + north) / 2, zoom: camera.zoom }
  return { camera, inset: { box, camera: centre } }
}

/** What a layer's expressions may use. `docs/maps.md` explains each. */
export function viewVariables(viewport, whole) {
  const magnification = 2 ** (viewport.zoom - whole.zoom)
  const side = Math.min(viewport.width, viewport.height)
  return {
    magnification,
    side,
    kmPerPixel: viewport.metersPerPixel / 1000,
    dotGrowth: clamp(Math.sqrt(side / 600) * magnification ** 0.3, 0.6, 1.6),
    circleGrowth: Math.min(magnification, magnification ** 0.62),
  }
}

/** A round distance that takes up to a quarter of the width. It is true at the middle of the map. */
export function scaleBar({ metersPerPixel, width }) {
  const most = metersPerPixel * clamp(width / 4, 60, 120)
  const power = 10 ** Math.floor(Math.log10(most))
  const metres = power * [5, 2, 1].find((step) => step * power <= most)
  const text = metres < 1000 ? `${metres} m` : `${(metres / 1000).toLocaleString("en")} km`
  return { text, pixels: metres / metersPerPixel }
}
