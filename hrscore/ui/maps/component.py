"""Draws maps with deck.gl in the browser, using pydeck's bundle and the small component in ``browser/``.

``st.pydeck_chart`` cannot do this job. It draws every layer in every view, sends the land with each run, and
does not report its size or zoom, which the place names, the scale bar and the islands' inset need.

Each redraw sends a scene: the view and the layers. A ``Part`` that the browser already has is sent by name
only.
"""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, Literal, get_args

import pydeck
import streamlit as st
from streamlit.components.v1 import declare_component

from hrscore.ui.maps.encoding import as_json
from hrscore.ui.maps.layers import Layer

Failure = Literal["no_webgl", "not_loaded"]
#: Click handlers by layer id. Each is called with the key of the row that was clicked.
Clicks = Mapping[str, Callable[[Any], None]]

#: pydeck does not document this path, so pyproject.toml pins its version.
_BUNDLE = Path(pydeck.__file__).parent / "nbextension" / "static" / "index.js"
_BROWSER = Path(__file__).with_name("browser")
_ENTRY = (_BROWSER / "entry.js").read_text(encoding="utf-8")
_STYLE = (_BROWSER / "map.css").read_text(encoding="utf-8")
#: Part of the scripts' URL, so that no browser or proxy cache mixes files of two releases.
_VERSION = hashlib.sha256(b"".join(map(Path.read_bytes, sorted(_BROWSER.glob("*.js"))))).hexdigest()[:12]
_FAILURE = "map-failure"


def mount(
    key: str,
    settings: Mapping[str, object],
    ground: Sequence[Layer],
    maps: Sequence[Sequence[Layer]],
    over_all: Sequence[Layer],
    clicks: Clicks,
) -> None:
    """Send a row of maps to the browser.

    Layers are drawn from the bottom up: ``ground`` on all maps, each map's own, then ``over_all``.
    """
    needed = {part.name: part for layer in chain(ground, *maps) for part in layer.parts}
    due = [part for name, part in needed.items() if not _delivered().get(name)]
    bundle = f"{_served(f'deck-{pydeck.__version__}', _BUNDLE.parent)}/{_BUNDLE.name}"
    rest = {**settings, "key": key, "needs": list(needed), "clickable": list(clicks), "bundle": bundle}
    scene = b'{"ground":[%b],"layers":[%b],"parts":{%b},%b' % (
        _listed(ground),
        b",".join(filter(None, [*(_listed(own, at) for at, own in enumerate(maps)), _listed(over_all)])),
        b",".join(b"%b:%b" % (as_json(part.name), part.content()) for part in due),
        as_json(rest).removeprefix(b"{"),
    )
    script = _ENTRY.replace("MODULES", _served(_VERSION, _BROWSER))
    st.components.v2.component("hrscore_map", js=script, css=_STYLE, isolate_styles=False)(
        key=key,
        data=scene,
        on_wanted_change=partial(_note_wanted, key),
        on_picked_change=partial(_report_click, key, clicks),
        on_failed_change=partial(_note_failure, key),
    )
    _delivered().update(dict.fromkeys((part.name for part in due), True))


def wanted_parts() -> list[str]:
    return [name for name, sent in _delivered().items() if not sent]


def failure() -> Failure | None:
    """Why this visitor's browser cannot draw with deck.gl, once it has said so."""
    return st.session_state.get(_FAILURE)


def _listed(layers: Sequence[Layer], position: int | None = None) -> bytes:
    """JSON pairs of a map's position in the row and a layer. The position None means every map."""
    return b",".join(b"[%b,%b]" % (as_json(position), layer.json) for layer in layers)


def _served(name: str, folder: Path) -> str:
    """The address, relative to a page, at which the app's own server offers a folder's files."""
    return f"component/{declare_component(name, folder).name}"


def _delivered() -> dict[str, bool]:
    """The state of each part, by name: True once it is sent, False while the browser waits for it."""
    return st.session_state.setdefault("map-parts", {})


def _reported(key: str, name: str) -> Any:
    """A value that the browser sent for this map, or None if the visitor has since left its page."""
    return st.session_state.get(key, {}).get(name)


def _note_wanted(key: str) -> None:
    """Mark the parts that the browser asks for as unsent.

    That includes parts sent before, in a scene that was replaced before the browser could read it.
    """
    _delivered().update(dict.fromkeys(_reported(key, "wanted") or (), False))


def _note_failure(key: str) -> None:
    if (reason := _reported(key, "failed")) in get_args(Failure):
        st.session_state[_FAILURE] = reason


def _report_click(key: str, clicks: Clicks) -> None:
    layer, row_key, _ = _reported(key, "picked") or ("", None, None)
    if layer in clicks:
        clicks[layer](row_key)
