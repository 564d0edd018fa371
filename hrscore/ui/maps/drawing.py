"""Maps of any part of the world, which draw without a network."""

import html
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import streamlit as st
from numpy.typing import ArrayLike

from hrscore.atlas import korea
from hrscore.dataset import Dataset
from hrscore.report import colours
from hrscore.ui.maps.component import Layer, mount
from hrscore.ui.maps.encoding import as_json, located, positions
from hrscore.ui.maps.framing import Focus
from hrscore.ui.maps.ground import series_of, sheets, territory_of
from hrscore.ui.state import Context

#: Dots more solid than this get a white edge, which keeps neighbours apart.
_TRANSLUCENT = 200
_COLOURS = {
    "sea": colours.SEA,
    "land": colours.LAND,
    "coast": colours.COAST,
    "border": colours.BORDER,
    "label": colours.LABEL,
}
#: Ulleungdo and Dokdo, which a narrow map of Korea frames, and where the rest of it then ends.
_EASTERN_ISLANDS = {"islands": (130.78, 37.23, 131.88, 37.56), "mainlandEast": 129.65}
#: The cities' licence asks for this wherever they are shown.
_WORLD_CREDIT = "Natural Earth · GeoNames (CC BY 4.0) "
_SWATCHES = {
    "": "border:1px solid #0003;background:{}",
    "ring": "border-color:{}",
    "speck": "border:0;scale:0.4;background:{}",
    "line": "height:0;border-width:1px;border-radius:0;vertical-align:middle;border-color:{}",
}
_WORDS = {
    "map": "maps.map",
    "zoom_in": "maps.zoom_in",
    "zoom_out": "maps.zoom_out",
    "reset": "maps.reset",
    "full_screen": "maps.full_screen",
}


def dots(
    layer_id: str,
    lat: ArrayLike,
    lon: ArrayLike,
    *,
    colour: str | Sequence[str],
    radius: ArrayLike = 4,
    tips: Sequence[str] | None = None,
    hollow: bool = False,
    alpha: int = 230,
) -> Layer:
    """Circles with a radius in pixels on a large map. Only those with tips can be clicked."""
    drawn = located(lat, lon)

    def kept(values: Any) -> Any:
        values = np.asarray(values, object)
        return (values[drawn] if values.ndim else values).tolist()

    layer = {
        "kind": "dots",
        "id": layer_id,
        "at": positions(kept(lat), kept(lon)),
        "rows": None if drawn.all() else np.flatnonzero(drawn).tolist(),
        "colour": kept(colour),
        "radius": kept(np.nan_to_num(np.asarray(radius, float)).round(1)),
        "tips": kept(tips),
        "hollow": hollow,
        "edged": alpha > _TRANSLUCENT,
        "opacity": round(alpha / 255, 2),
    }
    return Layer(as_json(layer))


def lines(
    from_lat: ArrayLike,
    from_lon: ArrayLike,
    to_lat: ArrayLike,
    to_lon: ArrayLike,
    *,
    colour: str,
    width: float = 1.5,
) -> Layer:
    ends = np.array([from_lat, from_lon, to_lat, to_lon], float)
    ends = ends[:, np.isfinite(ends).all(axis=0)]
    layer = {"from": positions(*ends[:2]), "to": positions(*ends[2:]), "colour": colour, "width": width}
    return Layer(as_json({"kind": "lines", **layer}))


def show_map(
    context: Context,
    layers: Sequence[Layer],
    *,
    key: str,
    around: Focus | None = None,
    dataset: Dataset | None = None,
    height: int = 480,
    on_pick: Callable[[str, int], None] | None = None,
    title: str = "",
    camera: str | None = None,
    above: str | None = None,
) -> None:
    """Draw layers over the ground. A click on a dot calls ``on_pick`` with its layer and row.

    The map is as wide as its column. It holds the focus ``around``, or else all of the dataset, and the
    browser keeps the visitor's own zoom for as long as that stays the same. Maps with one ``camera`` move
    together. With ``above``, the key of a container further down, the map is as tall as leaves that in the
    window.
    """
    dataset = dataset or (context.current.dataset if context.current else context.dataset)
    whole = territory_of(dataset).extent
    if whole is None:
        st.info(context.md("frame.no_coordinates"), icon=":material/location_off:")
        return
    home = around.extent if around else whole
    ground = sheets(dataset, context.language, (whole, home))
    settings = {
        "whole": whole,
        "home": home,
        "outlined": around and around.outlined,
        "inset": _EASTERN_ISLANDS if home == korea.EXTENT and not context.basemap else None,
        "camera": camera or key,
        "series": series_of(dataset, context.language),
        "sheets": [sheet.name for sheet in ground],
        "streets": context.basemap,
        "credit": "" if territory_of(dataset).is_korea else _WORLD_CREDIT,
        "height": height,
        "above": above and f".st-key-{above}",
        "title": title,
        "colours": _COLOURS,
        "words": {name: context.t(text) for name, text in _WORDS.items()},
    }
    mount(key, settings, layers, ground, on_pick)


def legend(*groups: Sequence[str | tuple[str, ...]]) -> None:
    """A line of (colour, text), of (colour, text, shape) with "ring", "speck" or "line", or of text alone.

    Where there is no room for all, it breaks between groups first.
    """
    spans = ("".join(map(_legend_entry, group)) for group in groups)
    blocks = "".join(f'<div style="display:flex;flex-wrap:wrap;gap:0 0.8rem">{each}</div>' for each in spans)
    st.html(f'<div class="hrs-legend">{blocks}</div>')


def _legend_entry(entry: str | tuple[str, ...]) -> str:
    if isinstance(entry, str):
        return f'<span style="color:{colours.MUTED}">{html.escape(entry)}</span>'
    colour, text, *shape = entry
    return f'<span><i style="{_SWATCHES["".join(shape)].format(colour)}"></i>{html.escape(text)}</span>'
