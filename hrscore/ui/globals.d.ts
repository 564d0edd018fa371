// For `deno check`, which finds misspelt names and wrong imports in the scripts.

/** deck.gl, once pydeck's bundle has loaded. */
declare const deck: any

interface Window {
  hrscoreArrived?: boolean
  hrscoreHistory?: boolean
  hrscoreRunEnded?: () => void
}

// The scripts have no type annotations, so they cannot say which kind of element a query or an event gives.
interface EventTarget {
  click(): void
  closest(selector: string): Element | null
  querySelector(selector: string): Element | null
  innerText?: string
  value?: any
}
