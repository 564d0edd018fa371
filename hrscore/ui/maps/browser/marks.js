// What is drawn on the ground. `zoom` is how much closer the view is than the one that holds all the places.

const HOVER_SLACK_PX = 4
const SHADING = {
  // The share of a square map that the circles of all vehicles cover together, and the largest circle.
  cover: 0.11,
  largestPx: 13,
  largestZoomedPx: 22,
  // The zooms between which the wash evens out.
  evenFrom: 1.5,
  evenBy: 6.5,
}

const each = (values, row) => (Array.isArray(values) ? values[row] : values)

/** The row of the circle whose centre is nearest to a pixel, among those that reach it. */
function circleAt(circles, left, top) {
  let [found, least] = [undefined, Infinity]
  for (const mark of circles) {
    const distance = Math.hypot(mark.left - left, mark.top - top)
    if (distance < least && distance <= mark.radius + HOVER_SLACK_PX) [found, least] = [mark.row, distance]
  }
  return found
}

function circlesInView(positions, view, radiusOf) {
  const circles = []
  for (let row = 0; row < positions.length / 2; row++) {
    const [left, top, radius] = [...view.pixel(positions[2 * row], positions[2 * row + 1]), radiusOf(row)]
    if (radius > 0 && view.holds(left, top, radius)) circles.push({ row, left, top, radius })
  }
  return circles
}

function paintCircle(pen, { left, top, radius }) {
  pen.beginPath()
  pen.arc(left, top, radius, 0, 2 * Math.PI)
}

class Dots {
  constructor(layer) {
    Object.assign(this, layer, { positions: decodePositions(layer.at), circles: [] })
  }

  draw(pen, view, zoom) {
    const growth = clamp(Math.sqrt(Math.min(view.width, view.height) / 600) * zoom ** 0.3, 0.6, 1.6)
    const least = Math.min(zoom / 3, 3)
    this.circles = circlesInView(this.positions, view, row => Math.max(each(this.radius, row) * growth, least))
    Object.assign(pen, { globalAlpha: this.opacity, strokeStyle: "#fff", lineWidth: this.hollow ? 2 : 0.7 * growth })
    for (const mark of this.circles) {
      pen[this.hollow ? "strokeStyle" : "fillStyle"] = each(this.colour, mark.row)
      paintCircle(pen, mark)
      if (!this.hollow) pen.fill()
      if (this.hollow || this.edged) pen.stroke()
    }
    pen.globalAlpha = 1
  }

  find(left, top) {
    const at = this.tips ? circleAt(this.circles, left, top) : undefined
    return at === undefined ? undefined : { tip: this.tips[at], pick: [this.id, this.rows?.[at] ?? at] }
  }
}

class Lines {
  constructor(layer) {
    Object.assign(this, layer, { from: decodePositions(layer.from), to: decodePositions(layer.to) })
  }

  draw(pen, view) {
    const path = new Path2D()
    for (let at = 0; at < this.from.length; at += 2) {
      path.moveTo(...view.pixel(this.from[at], this.from[at + 1]))
      path.lineTo(...view.pixel(this.to[at], this.to[at + 1]))
    }
    stroke(pen, path, this.colour, this.width, 0.8)
  }

  find() {}
}

/** A circle on each demand point, whose area is its vehicles, over a wash on each municipality. */
class Shades {
  constructor(layer, points) {
    Object.assign(this, layer, { points, circles: [], lands: [] })
    this.total = layer.vehicles.reduce((sum, count) => sum + count, 0)
    this.most = layer.vehicles.reduce((most, count) => Math.max(most, count), 0)
  }

  /**
   * Over a whole country, empty mountains would outweigh the cities. So there a municipality's opacity follows
   * its vehicles a square km, and it turns into one wash for all as the visitor zooms in.
   */
  drawWash(pen, paths, zoom) {
    const close = clamp((zoom - SHADING.evenFrom) / (SHADING.evenBy - SHADING.evenFrom), 0, 1)
    this.lands = paths.lands.filter(({ town }) => town in this.towns)
    for (const { town, path, km2 } of this.lands) {
      const { shade, vehicles } = this.towns[town]
      const weighted = Math.min(((vehicles / this.total) * this.solidKm2) / km2, 1)
      fill(pen, path, this.colours[shade], close * this.wash + (1 - close) * weighted, "evenodd")
    }
  }

  draw(pen, view, zoom) {
    const side = Math.min(view.width, view.height)
    const covering = side * Math.sqrt(SHADING.cover / Math.PI / this.total)
    // Circles grow more slowly than the land, so that a city's come apart as the visitor zooms in.
    const largest = Math.min(covering * Math.sqrt(this.most), SHADING.largestPx) * Math.min(zoom, zoom ** 0.62)
    const unit = Math.min(largest, SHADING.largestZoomedPx) / Math.sqrt(this.most)
    this.circles = circlesInView(this.points.positions, view, row => unit * Math.sqrt(this.vehicles[row]))
    this.colours.forEach((colour, shade) => {
      Object.assign(pen, { fillStyle: colour, strokeStyle: "#0000002e", lineWidth: 0.6 })
      for (const mark of this.circles) {
        if (this.shades[mark.row] !== shade) continue
        paintCircle(pen, mark)
        pen.fill()
        if (zoom > 4 || mark.radius > 4) pen.stroke()
      }
    })
  }

  find(left, top, pen) {
    const row = circleAt(this.circles, left, top)
    if (row !== undefined) return { tip: this.tipOf(row) }
    const ratio = pen.getTransform().a
    const land = this.lands.find(({ path }) => pen.isPointInPath(path, left * ratio, top * ratio, "evenodd"))
    return land && { tip: this.towns[land.town].tip }
  }

  tipOf(row) {
    const [vehicles, unserved] = [this.vehicles[row], this.unserved[row]]
    const values = { vehicles, unserved, served: vehicles - unserved, travel: this.travel[row] }
    const lines = [this.words.served]
    if (values.served) lines.push(this.words.travel)
    if (unserved) lines.push(this.far[row] ? this.words.far : this.words.full)
    const figures = lines.join("\n").replace(/\{(\w+)\}/g, (_, name) => values[name].toLocaleString("en"))
    return `${this.points.names[row]}\n${figures}`
  }
}
