// Place names. They come most important first, and one that would touch an earlier one is left out.

// A name is shown while what it names is between `least` and `most` pixels wide, if its width is known,
// and only on a map that has less than `within` km to a pixel.
const LABEL_STYLES = {
  landmark: { size: 11.5, weight: 600, gap: 0, least: 0, most: Infinity },
  island: { size: 11, weight: 400, gap: 4, least: 0, most: Infinity, within: 0.9 },
  province: { size: 11, weight: 600, gap: 4, least: 0, most: 520, centred: true },
  city: { size: 12.5, weight: 600, gap: 7, least: 34, most: Infinity, centred: true },
  district: { size: 12, weight: 600, gap: 3, least: 30, most: Infinity, centred: true },
  place: { size: 12, weight: 600, gap: 16, least: 0, most: Infinity },
  locality: { size: 11, weight: 400, gap: 8, least: 0, most: Infinity, within: 0.13 },
}
// Once there is room for cities, which is within so many km a pixel, a province must stand out from them.
const CLOSER_PROVINCE = { ...LABEL_STYLES.province, size: 13.5, weight: 700, within: 1.1 }
// Between a place and a name that stands beside it, which leaves the dot there in view.
const LABEL_OFFSET_PX = 6
const MOST_LABELS = 70

function decodeLabels({ at, texts, kinds, widthsKm }) {
  const positions = decodePositions(at)
  return texts.map((text, row) => ({
    text,
    x: positions[2 * row],
    y: positions[2 * row + 1],
    style: LABEL_STYLES[kinds[row]],
    widthKm: widthsKm[row],
  }))
}

const overlap = (a, b, gap) =>
  a.left < b.right + gap && b.left < a.right + gap && a.top < b.bottom + gap && b.top < a.bottom + gap

const speck = ({ left, top }) => ({ left, right: left, top, bottom: top })
const contains = (a, b) => a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom

function suits(style, widthKm, kmPerPixel) {
  if (kmPerPixel > (style.within ?? Infinity)) return false
  return !widthKm || (style.least <= widthKm / kmPerPixel && widthKm / kmPerPixel <= style.most)
}

/** Where a name might stand, best first. */
function* labelBoxes(left, top, width, style, offset) {
  const [across, down] = [width / 2 + offset, style.size / 2 + offset]
  const beside = [0, 1, -1].flatMap(side => [-down, down].map(lower => [side * (width / 2 - 6), lower]))
  beside.push([across, 0], [-across, 0])
  for (const [right, lower] of style.centred ? [[0, 0], ...beside.slice(0, 2)] : beside) {
    const [x, y] = [left + right, top + lower]
    yield { left: x - width / 2, right: x + width / 2, top: y - style.size / 2, bottom: y + style.size / 2 }
  }
}

/** Of the free boxes, the first that hides the fewest dots. A name stays on its own side of an inset's frame. */
function bestBox(boxes, view, framed, taken, gap, dots) {
  const edges = framed ? view.frame : { left: 2, top: 2, right: view.width - 2, bottom: view.height - 2 }
  const others = framed || !view.frame ? taken : [...taken, view.frame]
  let [best, fewest] = [undefined, Infinity]
  for (const box of boxes) {
    if (!contains(edges, box) || others.some(other => overlap(box, other, gap))) continue
    const hidden = dots.filter(dot => overlap(box, speck(dot), dot.radius)).length
    if (hidden < fewest) [best, fewest] = [box, hidden]
    if (!hidden) break
  }
  return best
}

/** `taken` holds the boxes of the map's own buttons. Gives the names that were drawn. */
function drawLabels(pen, view, labels, { taken, dots, font, colour }) {
  const [drawn, kmPerPixel] = [[], view.kmPerPixel]
  Object.assign(pen, { textBaseline: "middle", lineJoin: "round", lineWidth: 3 })
  Object.assign(pen, { fillStyle: colour, strokeStyle: "#ffffffd9" })
  for (const { text, x, y, style: usual, widthKm } of labels) {
    if (drawn.length >= MOST_LABELS) break
    const style = usual === LABEL_STYLES.province && kmPerPixel < CLOSER_PROVINCE.within ? CLOSER_PROVINCE : usual
    const [left, top] = view.pixel(x, y)
    if (!view.holds(left, top) || !suits(style, widthKm, kmPerPixel)) continue
    // An island that must be on the map, and would be a speck on it, gets a mark.
    if (style === LABEL_STYLES.landmark && widthKm < 2 * kmPerPixel) {
      paintCircle(pen, { left, top, radius: 1.8 })
      pen.stroke()
      pen.fill()
    }
    pen.font = `${style.weight} ${style.size}px ${font}`
    const offset = Math.max(LABEL_OFFSET_PX, style.centred ? 0 : (0.65 * widthKm) / kmPerPixel)
    const boxes = labelBoxes(left, top, pen.measureText(text).width, style, offset)
    const box = bestBox(boxes, view, view.frame && contains(view.frame, speck({ left, top })), taken, style.gap, dots)
    if (!box) continue
    pen.strokeText(text, box.left, (box.top + box.bottom) / 2)
    pen.fillText(text, box.left, (box.top + box.bottom) / 2)
    taken.push(box)
    drawn.push(text)
  }
  return drawn
}
