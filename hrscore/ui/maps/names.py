"""Place names on the maps: their styles and layers. ``browser/names.js`` decides where each one goes."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import pydeck

from hrscore.geography.atlas import Label
from hrscore.output.report.colours import LABEL, rgba
from hrscore.ui.maps.encoding import as_json, degrees, position_columns
from hrscore.ui.maps.layers import Layer, specks, table

#: Named and marked at every scale. Ulleungdo lies north of Dokdo, so with its name above and Dokdo's below,
#: the two cannot seem swapped however close together the islands are drawn.
_LANDMARKS: dict[str, Literal["above", "below"]] = {"Ulleungdo": "above", "Dokdo": "below"}
_METROPOLIS_KM = 31
_MOST_NAMES = 600
_REGULAR, _BOLD = 500, 700
_ANY_SCALE = 1e9


class _Style(NamedTuple):
    #: The font size. This and ``gap``, the least distance to another name, are in pixels.
    size: float
    weight: int
    gap: float
    #: Where the name may go: centred on its place, anywhere around it, or on one side only.
    spots: Literal["centre", "around", "above", "below"]
    #: The name is shown only at scales in this range, in metres per pixel...
    scales: tuple[float, float] = (0, _ANY_SCALE)
    #: ...and only while the place's width on screen is in this range.
    widths_px: tuple[float, float] = (1 / _ANY_SCALE, _ANY_SCALE)


_PLACE = _Style(12, _BOLD, 16, "around")
#: Once there is room for cities, a province must stand out from them.
_PROVINCE = [
    _Style(11.5, _BOLD, 2, "centre", scales=(1100, _ANY_SCALE)),
    _Style(14, _BOLD, 4, "centre", scales=(0, 1100), widths_px=(1, 520)),
]
_STYLES = {
    "province": _PROVINCE,
    "island": [_Style(12, _REGULAR, 4, "around", scales=(0, 900))],
    "city": [_Style(12.5, _BOLD, 7, "centre", widths_px=(34, _ANY_SCALE))],
    "district": [_Style(12, _BOLD, 3, "centre", widths_px=(30, _ANY_SCALE))],
    "place": [_Style(12, _REGULAR, 8, "around", scales=(0, 130))],
}


def _text_layer(weight: int) -> pydeck.Layer:
    """The layer for names of one font weight. deck.gl cannot mix weights in a layer."""
    return pydeck.Layer(
        "TextLayer",
        table("names"),
        f"names-{weight}",
        get_text="text",
        get_position=["lon", "lat"],
        get_pixel_offset="offset",
        get_size="size",
        get_color=rgba(LABEL),
        font_weight=weight,
        character_set="'auto'",
        # Found by eye, for letters of about 12 px with a white halo of 1.5 px.
        font_settings={"sdf": True, "fontSize": 48, "buffer": 10, "radius": 16, "smoothing": 0.13},
        outline_width=10,
        outline_color=rgba("#ffffff", 225),
    )


# A dot for each landmark island that would be too small to see.
_MARKS = specks("landmarks", LABEL, 1.8)
NAME_LAYERS = tuple(Layer(as_json(each)) for each in (_MARKS, _text_layer(_REGULAR), _text_layer(_BOLD)))


def name_tables(labels: Iterable[Label], language: str, own_data: bool) -> dict[str, Any]:
    """The shared tables "names", most important first, and "landmarks"."""
    ranked = sorted(labels, key=_can_give_way)[:_MOST_NAMES]
    rows = [_row(label, style, language) for label in ranked for style in _styles(label, own_data)]
    too_small = [label for label in ranked if _is_landmark(label) and label.width_km < 1]
    return {
        "names": {column: [row[column] for row in rows] for column in (rows[0] if rows else ())},
        "landmarks": position_columns(too_small),
    }


def _is_landmark(label: Label) -> bool:
    return label.kind == "island" and label.name_en in _LANDMARKS


def _can_give_way(label: Label) -> bool:
    """The sort key of labels: False for landmarks and metropolitan cities, which are placed first.

    The province around a metropolitan city is larger, so its name can go elsewhere.
    """
    return not (_is_landmark(label) or (label.kind == "province" and label.width_km < _METROPOLIS_KM))


def _styles(label: Label, own_data: bool) -> list[_Style]:
    if _is_landmark(label):
        return [_Style(12, _BOLD, 0, _LANDMARKS[label.name_en])]
    # Korea's demand points are neighbourhoods, named only when zoomed in, but a user's own may be whole
    # cities. Those, and the world's cities, which have no width, are named at every scale.
    is_point = own_data if label.kind == "place" else not label.width_km
    return [_PLACE] if is_point else _STYLES[label.kind]


def _row(label: Label, style: _Style, language: str) -> dict[str, object]:
    least, most = style.scales
    if width_m := 1000 * label.width_km:
        least, most = max(least, width_m / style.widths_px[1]), min(most, width_m / style.widths_px[0])
    lon, lat = degrees([label.lon, label.lat])
    return {
        "text": label.name(language),
        "lon": lon,
        "lat": lat,
        "widthKm": label.width_km,
        "leastScale": round(least),
        "mostScale": round(most),
        **{field: getattr(style, field) for field in ("size", "weight", "gap", "spots")},
    }
