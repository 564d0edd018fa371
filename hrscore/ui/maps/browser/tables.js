// The rows that layers draw. `layers.py` describes the tables, and `ground.py` the sheets.

const STEPS_A_DEGREE = 10_000
const MOST_PARTS = 24
// A sheet may be magnified this much before a finer one is asked for.
const COARSEST_SHEET = 2.2
const DEEPEST_CELL = 12
const MERCATOR_LIMIT = 85

// What the server sends only once. It outlives a map, and so a page. The least recently used goes first.
const parts = new Map()

function keep(name, part) {
  parts.delete(name)
  parts.set(name, part)
  if (parts.size > MOST_PARTS) parts.delete(parts.keys().next().value)
}

/** From the steps of longitude and latitude that `encoding.py` writes. */
function decodeLine(steps) {
  const line = []
  for (let at = 0, lon = 0, lat = 0; at < steps.length; at += 2) {
    line.push([(lon += steps[at]) / STEPS_A_DEGREE, (lat += steps[at + 1]) / STEPS_A_DEGREE])
  }
  return line
}

function rowsOf(columns) {
  const rows = []
  for (const [name, values] of Object.entries(columns)) {
    const decode = { path: decodeLine, polygon: (rings) => rings.map(decodeLine) }[name]
    values.forEach((value, row) => ((rows[row] ??= {})[name] = decode ? decode(value) : value))
  }
  return rows
}

export function storePart(name, { tables, ...rest }) {
  const decoded = Object.entries(tables).map(([table, columns]) => [table, rowsOf(columns)])
  keep(name, { ...rest, tables: Object.fromEntries(decoded) })
}

function findPart(name) {
  if (parts.has(name)) keep(name, parts.get(name))
  return parts.get(name)
}

/** A layer's own columns, the rows of a shared table, or both joined on `key`. */
export function layerRows({ columns }, shared) {
  if (!columns || !shared) return shared ?? rowsOf(columns)
  const byKey = new Map()
  for (const row of shared) byKey.set(row.key, [...(byKey.get(row.key) ?? []), row])
  return rowsOf(columns).flatMap((own) => (byKey.get(own.key) ?? []).map((row) => ({ ...row, ...own })))
}

function covers({ window: bounds }, viewport) {
  if (!bounds) return true
  const [west, south, east, north] = bounds
  const [left, bottom, right, top] = viewport.getBounds()
  const turn = 360 * Math.round((west + east - left - right) / 720)
  const isWide = east - west > 359 || (west <= left + turn && right + turn <= east)
  return isWide && south <= Math.max(bottom, -MERCATOR_LIMIT) && Math.min(top, MERCATOR_LIMIT) <= north
}

/** The best sheet at hand for a viewport, and the name of a better one if it needs that. */
function chooseSheet(series, viewport) {
  const kmPerPixel = viewport.metersPerPixel / 1000
  const misfit = (sheet) => (covers(sheet, viewport) ? 0 : 100) + Math.abs(Math.log(sheet.kmPerPixel / kmPerPixel))
  const held = [...parts].filter(([name]) => name.startsWith(series)).map(([, sheet]) => sheet)
  const [sheet] = held.sort((a, b) => misfit(a) - misfit(b))
  if (sheet && covers(sheet, viewport) && sheet.kmPerPixel < COARSEST_SHEET * kmPerPixel) return { sheet }
  // A sheet reaches a cell beyond its own on every side, so a cell of half the view is enough.
  const viewsAroundTheWorld = (512 * viewport.scale) / Math.max(viewport.width, viewport.height)
  const level = Math.min(Math.max(Math.floor(Math.log2(2 * viewsAroundTheWorld)), 0), DEEPEST_CELL)
  const lon = viewport.longitude - 360 * Math.round(viewport.longitude / 360)
  const cell = [lon, viewport.latitude].map((degrees) => Math.floor((degrees / 360) * 2 ** level))
  return { sheet, better: series + [level, ...cell].join("/") }
}

/** The shared tables by name, and the names of the parts that the scene or the view needs and that are not here. */
export function tablesFor({ needs, series }, viewport) {
  const missing = needs.filter((name) => !findPart(name))
  const { sheet, better } = chooseSheet(series, viewport)
  if (better && !missing.length && !findPart(better)) missing.push(better)
  const used = [...needs.filter((name) => !name.startsWith(series)).map(findPart), findPart(better) ?? sheet]
  return { tables: Object.assign({}, ...used.map((part) => part?.tables)), missing }
}
