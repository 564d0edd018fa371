// Land and borders, and the street tiles that may lie over the land.

// An island too small to see is drawn this large, so that none is lost.
const ISLET_PX = 1.1
// A sheet may be magnified this much before a finer one is asked for.
const COARSEST_SHEET = 2.2
const DEEPEST_CELL = 12
const STREET_TILES = { address: "https://tile.openstreetmap.org", pixels: 256, deepest: 18, kept: 300 }

function decodeLine(steps) {
  const positions = decodePositions(steps)
  let [west, east, north, south] = [Infinity, -Infinity, Infinity, -Infinity]
  for (let at = 0; at < positions.length; at += 2) {
    west = Math.min(west, positions[at])
    east = Math.max(east, positions[at])
    north = Math.min(north, positions[at + 1])
    south = Math.max(south, positions[at + 1])
  }
  return { positions, x: (west + east) / 2, y: (north + south) / 2, width: east - west, height: south - north }
}

/** The lines that are in view, without the corners that lie within a pixel of the one before. None gives undefined. */
function trace(lines, view) {
  let path
  for (const { positions, x, y, width, height } of lines) {
    const [left, top, size] = [...view.pixel(x, y), Math.max(width, height) * view.scale]
    if (!view.holds(left, top, size / 2 + 2)) continue
    path ??= new Path2D()
    const step = Math.min(0.8, size / 8)
    for (let at = 0, lastLeft, lastTop; at < positions.length; at += 2) {
      const nextLeft = left + (positions[at] - x) * view.scale
      const nextTop = top + (positions[at + 1] - y) * view.scale
      const near = Math.abs(nextLeft - lastLeft) < step && Math.abs(nextTop - lastTop) < step
      if (near && at < positions.length - 2) continue
      if (at) path.lineTo(nextLeft, nextTop)
      else path.moveTo(nextLeft, nextTop)
      lastLeft = nextLeft
      lastTop = nextTop
    }
  }
  return path
}

/** What `ground.py` sends. Its paths are kept for the last view, which the maps side by side share. */
class Sheet {
  constructor(content) {
    Object.assign(this, content, {
      lands: content.lands.map(land => ({ ...land, rings: land.rings.map(decodeLine) })),
      islets: decodePositions(content.islets),
      majorBorders: content.majorBorders.map(decodeLine),
      minorBorders: content.minorBorders.map(decodeLine),
      labels: decodeLabels(content.labels),
    })
  }

  covers(view) {
    if (!this.window) return true
    const [west, south, east, north] = this.window
    const [middle, across] = [view.left(worldX((west + east) / 2)), ((east - west) / 720) * view.scale]
    const isWide = east - west > 359 || Math.abs(middle - view.width / 2) + view.width / 2 <= across
    const reachesTop = north > MERCATOR_LIMIT || view.top(worldY(north)) <= 0
    return isWide && reachesTop && (south < -MERCATOR_LIMIT || view.top(worldY(south)) >= view.height)
  }

  paths(view) {
    const key = JSON.stringify(view)
    if (this.traced?.key !== key) {
      const islets = new Path2D()
      for (const { left, top } of circlesInView(this.islets, view, () => ISLET_PX)) {
        islets.rect(left - ISLET_PX / 2, top - ISLET_PX / 2, ISLET_PX, ISLET_PX)
      }
      this.traced = {
        key,
        islets,
        lands: this.lands.map(land => ({ ...land, path: trace(land.rings, view) })).filter(land => land.path),
        majorBorders: trace(this.majorBorders, view) ?? new Path2D(),
        minorBorders: trace(this.minorBorders, view) ?? new Path2D(),
      }
    }
    return this.traced
  }
}

/** Of the sheets that cover the view, the one that was made for the nearest scale. */
function bestSheet(sheets, view) {
  const misfit = sheet => (sheet.covers(view) ? 0 : 100) + Math.abs(Math.log(sheet.kmPerPixel / view.kmPerPixel))
  return sheets.reduce((best, sheet) => (best && misfit(best) <= misfit(sheet) ? best : sheet), null)
}

/** The level, column and row of the cell whose sheet the view needs, or null if this one will do. */
function betterCell(sheet, view) {
  if (sheet.covers(view) && sheet.kmPerPixel < COARSEST_SHEET * view.kmPerPixel) return null
  // A sheet reaches a cell beyond its own on every side, so a cell of half the view is enough.
  const level = clamp(Math.floor(Math.log2((2 * view.scale) / Math.max(view.width, view.height))), 0, DEEPEST_CELL)
  const [lon, lat] = view.centre
  return [level, ...[lon, lat].map(degrees => Math.floor((degrees / 360) * 2 ** level))].join("/")
}

function fill(pen, path, colour, opacity = 1, rule = "nonzero") {
  Object.assign(pen, { fillStyle: colour, globalAlpha: opacity })
  pen.fill(path, rule)
  pen.globalAlpha = 1
}

function stroke(pen, path, colour, width, opacity = 1) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity, lineJoin: "bevel" })
  pen.stroke(path)
  pen.globalAlpha = 1
}

/** The land is filled over its outline, of which only the coast stays in view. */
function drawLand(pen, paths, colours) {
  for (const { path } of paths.lands) stroke(pen, path, colours.coast, 1.2)
  fill(pen, paths.islets, colours.coast)
  for (const { path } of paths.lands) fill(pen, path, colours.land, 1, "evenodd")
}

function drawBorders(pen, view, paths, colours) {
  const close = view.kmPerPixel < 0.8
  stroke(pen, paths.minorBorders, close ? colours.coast : colours.border, close ? 0.8 : 0.4)
  stroke(pen, paths.majorBorders, colours.coast, close ? 1.6 : 0.8)
}

/** The outer edge of the lands whose key is the given one, or goes on from it. */
function drawOutline(pen, view, paths, key, colour) {
  const chosen = ({ town }) => town === key || town.startsWith(key.endsWith("/") ? key : `${key} `)
  const [outline, outside] = [new Path2D(), new Path2D()]
  for (const { path } of paths.lands.filter(chosen)) outline.addPath(path)
  outside.rect(0, 0, view.width, view.height)
  outside.addPath(outline)
  pen.save()
  pen.clip(outside, "evenodd")
  stroke(pen, outline, colour, 3)
  pen.restore()
}

function drawFrame(pen, { left, top, right, bottom }, colour) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: 1 })
  pen.strokeRect(Math.round(left) + 0.5, Math.round(top) + 0.5, Math.round(right - left), bottom - top)
}

const tiles = new Map()

/** `redraw` is called when a tile arrives. One that does not leaves the land under it showing. */
function drawStreets(pen, view, redraw) {
  const zoom = clamp(Math.round(Math.log2(view.scale / STREET_TILES.pixels)), 0, STREET_TILES.deepest)
  const [count, size] = [2 ** zoom, view.scale / 2 ** zoom]
  const [west, north] = [view.x * count - view.width / 2 / size, view.y * count - view.height / 2 / size]
  for (let row = Math.max(Math.floor(north), 0); row < Math.min(north + view.height / size, count); row++) {
    for (let column = Math.floor(west); column < west + view.width / size; column++) {
      const address = `${STREET_TILES.address}/${zoom}/${((column % count) + count) % count}/${row}.png`
      if (!tiles.has(address)) keep(tiles, address, Object.assign(new Image(), { src: address }), STREET_TILES.kept)
      const tile = tiles.get(address)
      if (!tile.complete) tile.addEventListener("load", redraw, { once: true })
      else if (tile.naturalWidth) pen.drawImage(tile, (column - west) * size, (row - north) * size, size, size)
    }
  }
}

/** Put a value last in a map that forgets its oldest. */
function keep(values, key, value, most) {
  values.delete(key)
  values.set(key, value)
  if (values.size > most) values.delete(values.keys().next().value)
}
