// Turns the JSON of a pydeck layer into deck.gl layers.

import { layerRows } from "./tables.js"

const isExpression = (value) => typeof value === "string" && value.startsWith("@@=")
const longitudeOf = (row) => row.lon ?? (row.path ?? row.polygon?.[0])?.[0][0]

/** JSON cannot hold the function that a `TileLayer` needs for pictures, so it names this one. */
function bitmapTile({ data, ...props }) {
  return data && new deck.BitmapLayer(props, { image: data, bounds: props.tile.boundingBox.flat() })
}

export class LayerSource {
  /** `panel` is the position of the map that shows the layer, or null for all of them. */
  constructor({ data, tips, ...props }, panel) {
    const converter = new deck.JSONConverter({ configuration: { classes: deck, constants: { bitmapTile } } })
    // Data and tips stay out of the converter, which would read a name that starts with "@@" as code.
    this.template = converter.convert(props)
    if (!this.template) throw new Error(`deck.gl has no ${props["@@type"]}`)
    this.viewProps = Object.keys(props).filter((name) => isExpression(props[name]) && !name.startsWith("get"))
    this.panel = panel
    this.data = data ?? []
    this.tips = tips
    this.props = props
  }

  isIn(view) {
    return this.panel === null || this.panel === view.panel
  }

  /**
   * An inset gets only the rows that may lie east of the mainland.
   * deck.gl recomputes a layer whose rows are a new array, so they are kept while the shared table stays.
   */
  rows({ tables, mainlandEast }, isInset) {
    const { columns, shared: name } = this.data
    const shared = name && (tables[name] ?? [])
    if (!this.kept || this.kept.shared !== shared) {
      this.kept = { shared, all: columns || name ? layerRows(this.data, shared) : this.data }
    }
    const { all } = this.kept
    if (!isInset || !Array.isArray(all)) return all
    return (this.kept.islands ??= all.filter((row) => !(longitudeOf(row) < mainlandEast)))
  }

  /** One layer for the maps and one for their insets. Names differ from view to view, so each has its own. */
  layers(views, drawing) {
    if (this.data.shared === "names") {
      const { byView, font } = drawing.names
      const rowsIn = (view) => byView.get(view).filter((name) => name.weight === this.props.fontWeight)
      return views.map((view) => this.layer(rowsIn(view), [view], drawing.variables)?.clone({ fontFamily: font }))
    }
    return [false, true].map((isInset) => {
      const own = views.filter((view) => view.isInset === isInset && this.isIn(view))
      return own.length > 0 && this.layer(this.rows(drawing, isInset), own, drawing.variables)
    })
  }

  /** With its expressions worked out for the view's `variables`. A layer with no rows is not worth its set-up. */
  layer(data, views, variables) {
    if (data.length === 0) return null
    const { props } = this.template
    const now = Object.fromEntries(this.viewProps.map((name) => [name, props[name](variables)]))
    const updateTriggers = {}
    for (const [accessor, trigger] of Object.entries(props.updateTriggers)) {
      updateTriggers[accessor] = trigger(variables)
      now[accessor] = (row) => props[accessor]({ ...variables, ...row })
    }
    const viewIds = views.map((view) => view.id)
    return this.template.clone({ ...now, id: `${viewIds[0]}/${props.id}`, data, updateTriggers, viewIds, source: this })
  }

  /** A row's `tip` is its text, or the position of one of the layer's `tips`, which its figures fill in. */
  tipOf(row) {
    if (!this.tips) return row.tip
    return this.tips[row.tip].replace(/\{(\w+)\}/g, (_, field) => row[field].toLocaleString("en"))
  }
}
