"""The printed map, for a browser that cannot draw with deck.gl. It shows the same layers."""

import zlib
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from hrscore.core.dataset import Dataset
from hrscore.geography.atlas import Extent
from hrscore.output.export.svg_ground import Frame, borders, names_and_scale, sea_and_land
from hrscore.output.export.svg_map import PlanMaps
from hrscore.output.export.svg_shapes import FONTS, element, text
from hrscore.output.report.colours import INK
from hrscore.ui.maps.ground import territory_of
from hrscore.ui.maps.layers import Layer
from hrscore.ui.state import Memo

#: Width and height in pixels of a single map, and of one in a row. The page scales it to its column.
_ALONE, _IN_A_ROW = (620, 460), (350, 370)
_MARGIN, _FONT_SIZE = 10, 11.5
_TITLE_BOX = (0, 0, 60, 26)
#: Enough for a room's presets and a few moving sliders. They are kept compressed, to spare a small host.
_pictures: Memo[bytes] = Memo(60, slow=True)
_grounds: Memo[Markup] = Memo(6)


def printed_map(
    dataset: Dataset, extent: Extent, layers: Sequence[Layer], title: str, language: str, in_a_row: bool
) -> str:
    """The layers over the base map, as an SVG."""
    frame = Frame(dataset, extent, *(_IN_A_ROW if in_a_row else _ALONE), _MARGIN)
    content = hash(tuple((layer.json, *(part.name for part in layer.parts)) for layer in layers))
    view = territory_of(dataset).key, extent, in_a_row

    def draw() -> bytes:
        maps = PlanMaps(frame)
        picture = _draw(maps, _grounds.get(view, lambda: _ground(maps)), layers, title, language)
        return zlib.compress(picture.encode(), level=1)

    return zlib.decompress(_pictures.get((view, content, title, language), draw)).decode()


def _ground(maps: PlanMaps) -> Markup:
    """The base map as SVG. The shading reuses its shapes through the ids "lands" and "borders"."""
    land = sea_and_land(maps.frame, [element("use", href="#lands")])
    return element("defs", maps.lands()) + land + element("g", borders(maps.frame), id="borders")


def _draw(maps: PlanMaps, ground: Markup, layers: Sequence[Layer], title: str, language: str) -> Markup:
    frame = maps.frame
    marks = np.vstack([np.empty((0, 2)), *(layer.marks for layer in layers if layer.marks is not None)])
    return element(
        "svg",
        ground,
        *(layer.printed(maps) for layer in layers if layer.printed),
        names_and_scale(frame, language, _FONT_SIZE, frame.place(*marks.T), [_TITLE_BOX] if title else []),
        text(title, 8, 20, font_size=16, font_weight=700, fill=INK),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {frame.width} {frame.height}",
        lang=language,
        font_family=FONTS,
    )
