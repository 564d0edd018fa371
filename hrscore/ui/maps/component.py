"""The way to the map in the browser, whose code is in ``browser/``.

A redraw sends a scene: the view and the layers. What seldom changes, such as the land, is a part, which a
scene only names. A part travels once a session over the app's own connection, so it needs no address.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import streamlit as st

from hrscore.ui.maps.encoding import as_json

_BROWSER = Path(__file__).with_name("browser")
#: One module, because a script that is sent inline cannot import another.
_SCRIPT = "\n".join(
    (_BROWSER / f"{name}.js").read_text(encoding="utf-8")
    for name in ("view", "ground", "marks", "labels", "gestures", "map")
)
_STYLE = (_BROWSER / "map.css").read_text(encoding="utf-8")


@dataclass(frozen=True)
class Part:
    #: "sheet:" or "points:", and then something that differs wherever the content does.
    name: str
    #: Gives JSON, and is called only when the part is sent.
    content: Callable[[], bytes]


@dataclass(frozen=True)
class Layer:
    json: bytes
    parts: tuple[Part, ...] = ()


def mount(
    key: str,
    settings: Mapping[str, object],
    layers: Sequence[Layer],
    parts: Sequence[Part],
    on_pick: Callable[[str, int], None] | None,
) -> None:
    named = [*parts, *(part for layer in layers for part in layer.parts)]
    due = [part for part in named if not _delivered().get(part.name)]
    scene = b'{"layers":[%b],"parts":{%b},%b' % (
        b",".join(layer.json for layer in layers),
        b",".join(b"%b:%b" % (as_json(part.name), part.content()) for part in due),
        as_json({**settings, "clickable": on_pick is not None}).removeprefix(b"{"),
    )
    st.components.v2.component("hrscore_map", js=_SCRIPT, css=_STYLE, isolate_styles=False)(
        key=key,
        data=scene,
        on_wanted_change=partial(_note_wanted, key),
        on_picked_change=partial(_report_pick, key, on_pick),
    )
    _delivered().update(dict.fromkeys((part.name for part in due), True))


def wanted_parts() -> list[str]:
    return [name for name, sent in _delivered().items() if not sent]


def _delivered() -> dict[str, bool]:
    """By name: True once a part has been sent, and False while the browser waits for it."""
    return st.session_state.setdefault("map-parts", {})


def _note_wanted(key: str) -> None:
    """The browser also asks for a part whose scene was replaced before it could be read."""
    _delivered().update(dict.fromkeys(st.session_state[key].get("wanted") or (), False))


def _report_pick(key: str, on_pick: Callable[[str, int], None] | None) -> None:
    if on_pick and (picked := st.session_state[key].get("picked")):
        on_pick(*picked)
