// Web Mercator. The world is the unit square, and a view is its centre (x, y) and its width in pixels (scale).

const EQUATOR_KM = 40075.017
const MERCATOR_LIMIT = 85
const SCALE = { least: 256, closestFit: 2 ** 20.5, most: 2 ** 24 }
// Leaves room for the dot or the island on the very edge.
const FIT_MARGIN_PX = 10

const clamp = (value, low, high) => Math.min(Math.max(value, low), high)
const worldX = lon => lon / 360 + 0.5

function worldY(lat) {
  const radians = (clamp(lat, -MERCATOR_LIMIT, MERCATOR_LIMIT) * Math.PI) / 180
  return 0.5 - Math.asinh(Math.tan(radians)) / (2 * Math.PI)
}

/** From steps of longitude and latitude, as `encoding.py` writes them, to x, y, x, y, ... */
function decodePositions(steps) {
  const positions = new Float64Array(steps.length)
  for (let at = 0, lon = 0, lat = 0; at < steps.length; at += 2) {
    positions[at] = worldX((lon += steps[at]) / 1e4)
    positions[at + 1] = worldY((lat += steps[at + 1]) / 1e4)
  }
  return positions
}

class View {
  constructor({ x, y, scale }, width, height) {
    Object.assign(this, { x, y: clamp(y, 0, 1), scale: clamp(scale, SCALE.least, SCALE.most), width, height })
  }

  static fitting([west, south, east, north], width, height) {
    const [left, right, top, bottom] = [worldX(west), worldX(east), worldY(north), worldY(south)]
    const room = side => Math.max(side - 2 * FIT_MARGIN_PX, 1)
    const scale = Math.min(room(width) / (right - left), room(height) / (bottom - top), SCALE.closestFit)
    return new View({ x: (left + right) / 2, y: (top + bottom) / 2, scale }, width, height)
  }

  /** The copy of the world that is nearest, so that a view may span the date line. */
  left(x) {
    const east = x - this.x
    return this.width / 2 + (east - Math.round(east)) * this.scale
  }

  top(y) {
    return this.height / 2 + (y - this.y) * this.scale
  }

  pixel(x, y) {
    return [this.left(x), this.top(y)]
  }

  holds(left, top, margin = 0) {
    return left > -margin && left < this.width + margin && top > -margin && top < this.height + margin
  }

  get centre() {
    const lat = (Math.atan(Math.sinh(2 * Math.PI * (0.5 - this.y))) * 180) / Math.PI
    return [360 * (this.x - Math.floor(this.x)) - 180, lat]
  }

  /** At the centre. */
  get kmPerPixel() {
    return EQUATOR_KM / this.scale / Math.cosh(2 * Math.PI * (0.5 - this.y))
  }

  moved(right, down) {
    const centre = { x: this.x - right / this.scale, y: this.y - down / this.scale }
    return new View({ ...centre, scale: this.scale }, this.width, this.height)
  }

  /** What lies under the given pixel stays there. */
  zoomed(factor, left = this.width / 2, top = this.height / 2) {
    const closer = new View({ ...this, scale: this.scale * factor }, this.width, this.height)
    const drift = 1 - closer.scale / this.scale
    return closer.moved((left - this.width / 2) * drift, (top - this.height / 2) * drift)
  }

  /** A round distance that takes up to a quarter of the width. */
  get scaleBar() {
    const most = this.kmPerPixel * clamp(this.width / 4, 60, 120)
    const power = 10 ** Math.floor(Math.log10(most))
    const km = power * [5, 2, 1].find(step => step * power <= most)
    const text = km < 1 ? `${Math.round(1000 * km)} m` : `${km.toLocaleString("en")} km`
    return { text, pixels: km / this.kmPerPixel }
  }
}

const INSET = { width: 92, height: 58, margin: 4, leastGain: 1.12 }

/**
 * A whole country on a narrow map. Its far eastern islands are drawn in a frame at the bottom right, at the same
 * scale, which leaves more room for the mainland. Zooming or dragging puts them back where they are.
 */
class InsetView extends View {
  /** The plain view where the frame would gain little. */
  static fitting(home, width, height, { islands, mainlandEast }) {
    const plain = View.fitting(home, width, height)
    const view = new InsetView(View.fitting([home[0], home[1], mainlandEast, home[3]], width, height), width, height)
    if (view.scale < INSET.leastGain * plain.scale) return plain
    const [west, south, east, north] = islands
    const across = Math.max(INSET.width, ((east - west) / 360) * view.scale + 3 * FIT_MARGIN_PX)
    const [right, bottom] = [width - INSET.margin, height - INSET.margin]
    view.frame = { left: right - across, right, top: bottom - INSET.height, bottom }
    view.islands = { from: worldX(mainlandEast), x: worldX((west + east) / 2), y: worldY((south + north) / 2) }
    return view
  }

  pixel(x, y) {
    const { frame, islands, scale } = this
    if (x < islands.from) return super.pixel(x, y)
    const [left, top] = [(frame.left + frame.right) / 2, (frame.top + frame.bottom) / 2 + INSET.margin]
    return [left + (x - islands.x) * scale, top + (y - islands.y) * scale]
  }
}
