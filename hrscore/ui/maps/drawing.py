"""Showing maps and their legends. They cover any part of the world and need no internet connection."""

import html
from collections.abc import Mapping, Sequence

import pydeck
import streamlit as st

from hrscore.core.dataset import Dataset
from hrscore.geography.atlas import Extent, korea
from hrscore.output.report import colours
from hrscore.ui.maps.component import Clicks, failure, mount
from hrscore.ui.maps.encoding import as_json
from hrscore.ui.maps.framing import Focus
from hrscore.ui.maps.ground import ground_layers, series_of, territory_of
from hrscore.ui.maps.layers import Layer
from hrscore.ui.maps.names import NAME_LAYERS
from hrscore.ui.maps.printed import printed_map
from hrscore.ui.state import Context

#: A narrow map of Korea shows Ulleungdo and Dokdo in an inset. These are the inset's bounds, and the
#: longitude at which the main map then ends.
_EASTERN_ISLANDS = {"islands": (130.78, 37.23, 131.88, 37.53), "mainlandEast": 129.65}
#: The licence of the city names requires this credit wherever they are shown.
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
    "click_to_zoom": "maps.click_to_zoom",
}
_FAILURES = {"no_webgl": "maps.no_webgl", "not_loaded": "maps.not_loaded"}

Layers = Sequence[Layer | pydeck.Layer]


def show_map(
    context: Context,
    layers: Layers | Mapping[str, Layers],
    *,
    key: str,
    around: Focus | None = None,
    dataset: Dataset | None = None,
    height: int = 480,
    clicks: Clicks | None = None,
    above: Sequence[str] = (),
) -> None:
    """Draw layers over the base map. A mapping of titles to layers gives a row of maps that move together.

    The map is as wide as its column. It opens on the area ``around``, or else on the whole dataset, and keeps
    the visitor's zoom until that changes. ``above`` lists keys of containers below the map: the map's height
    is then set so that the first visible one still fits in the window.
    """
    dataset = dataset or (context.current.dataset if context.current else context.dataset)
    territory = territory_of(dataset)
    if territory.extent is None:
        st.info(context.md("frame.no_coordinates"), icon=":material/location_off:")
        return
    home = around.extent if around else territory.extent
    outline = [around.outline] if around and around.outline else []
    maps = {
        title: [*(layer if isinstance(layer, Layer) else Layer(as_json(layer)) for layer in own), *outline]
        for title, own in (layers.items() if isinstance(layers, Mapping) else [("", layers)])
    }
    credit = "" if territory.is_korea else _WORLD_CREDIT
    if reason := failure():
        _show_printed(context, dataset, home, maps, key)
        st.caption(f"{context.md(_FAILURES[reason])} {credit}")
        return
    settings = {
        "titles": list(maps),
        "whole": territory.extent,
        "home": home,
        **(_EASTERN_ISLANDS if home == korea.EXTENT and not context.basemap else {}),
        "series": series_of(dataset, context.language),
        "streets": context.basemap,
        "credit": credit,
        "height": height,
        "above": [f".st-key-{container}" for container in above],
        "sea": colours.SEA,
        "words": {name: context.t(text) for name, text in _WORDS.items()},
    }
    ground = ground_layers(dataset, context.language, (territory.extent, home), context.basemap)
    mount(key, settings, ground, list(maps.values()), NAME_LAYERS, clicks or {})


def _show_printed(
    context: Context, dataset: Dataset, extent: Extent, maps: Mapping[str, Sequence[Layer]], key: str
) -> None:
    with st.container(key=f"printed-{key}"):
        for column, (title, layers) in zip(st.columns(len(maps)), maps.items(), strict=True):
            picture = printed_map(dataset, extent, layers, title, context.language, in_a_row=len(maps) > 1)
            column.image(picture, width="stretch")


def legend(*groups: Sequence[str | tuple[str, ...]]) -> None:
    """Draw a legend in one line, which wraps between groups first.

    An entry is a text, (colour, text), or (colour, text, shape) with "ring", "speck" or "line".
    """
    spans = ("".join(map(_legend_entry, group)) for group in groups)
    blocks = "".join(f'<div style="display:flex;flex-wrap:wrap;gap:0 0.8rem">{each}</div>' for each in spans)
    st.html(f'<div class="hrs-legend">{blocks}</div>')


def _legend_entry(entry: str | tuple[str, ...]) -> str:
    if isinstance(entry, str):
        return f'<span style="color:{colours.MUTED}">{html.escape(entry)}</span>'
    colour, text, *shape = entry
    return f'<span><i style="{_SWATCHES["".join(shape)].format(colour)}"></i>{html.escape(text)}</span>'
