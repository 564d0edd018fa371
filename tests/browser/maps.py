"""Reading the maps: their pixels, their names and their scale."""

from itertools import combinations

import numpy as np
from scipy import ndimage

from hrscore.output.report.colours import LABEL
from tests.browser.driver import MAP, painted

#: Each name that deck.gl was given for a map or its inset, with its box in the map's own pixels.
_NAMES = """(map) => {
  const { deck } = map.parentElement.querySelector("canvas:last-of-type")
  const at = [...map.parentElement.querySelectorAll(".hrs-map")].indexOf(map)
  return deck.getViewports().filter((view) => view.id.endsWith(`-${at}`)).flatMap((view) => {
    const [x, y] = [view.x - map.offsetLeft, view.y - map.offsetTop]
    const rows = deck.props.layers.filter((layer) => layer.id.startsWith(`${view.id}/names`))
      .flatMap((layer) => layer.props.data)
    return rows.map(({ text, box }) => [text, [x + box.left, y + box.top, x + box.right, y + box.bottom]])
  })
}"""


def names(app, index=0):
    """The boxes by name. None touches another or the map's edge, and each has letters in it."""
    ink = painted(app.map_pixels(index), LABEL, within=50)
    texts = app.page.locator(MAP).nth(index).evaluate(_NAMES)
    for (_, a), (_, b) in combinations(texts, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    for text, box in texts:
        left, top, right, bottom = np.round(box).astype(int)
        assert min(left, top) >= 0 and right <= ink.shape[1] and bottom <= ink.shape[0], text
        assert all(half.any() for half in np.array_split(ink[top:bottom, left:right], 2, axis=1)), text
    return dict(texts)


def km_per_pixel(app):
    bar = app.maps_drawn().page.locator(".hrs-map-scale").first
    length, unit = bar.inner_text().replace(",", "").split()
    return float(length) / (1000 if unit == "m" else 1) / bar.bounding_box()["width"]


def spot_of(app, colour, index=0):
    """The page's x and y in the middle of the largest patch of a colour."""
    depth = ndimage.distance_transform_edt(app.pixels_of(colour, index))
    assert depth.max() > 1
    y, x = map(int, np.unravel_index(depth.argmax(), depth.shape))
    box = app.page.locator(MAP).nth(index).bounding_box()
    return box["x"] + x + 0.5, box["y"] + y + 0.5


def click_at(app, spot):
    """Once, since a click that is lost must fail the test."""
    asked = app.runs.asked
    app.page.mouse.click(*spot)
    for _ in range(300):
        if app.runs.asked > asked:
            return app.idle()
        app.page.wait_for_timeout(100)
    raise AssertionError("The map did not report the click.")
