"""The atlas as sheets for the browser: the land, borders and names of one window, as fine as its size needs.

A map starts with the sheets of the whole data and of the chosen area. As the visitor zooms or drags, the
browser asks for the sheet around a cell of a grid, by a name that ends in the cell's level, column and row.
"""

import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

from hrscore import atlas
from hrscore.atlas import Extent, Label
from hrscore.dataset import Dataset
from hrscore.problem import Floats
from hrscore.ui.maps.component import Part, wanted_parts
from hrscore.ui.maps.encoding import as_json, positions
from hrscore.ui.state import Memo

#: A sheet is made for an extent that is this long on screen, and reaches as far again on every side.
_PIXELS = 450
_CELL = re.compile(r"(1?\d)/(-?\d{1,7})/(-?\d{1,7})")
_MOST_LABELS = 600
#: Named and marked at every scale.
_LANDMARKS = ("Dokdo", "Ulleungdo")
_METROPOLIS_KM = 31
#: The browser divides by an area.
_LEAST_SQUARE_KM = 0.1
_sheets: Memo[bytes] = Memo(6)


@dataclass(frozen=True)
class Territory:
    """What the maps need to know of a dataset."""

    key: str
    extent: Extent | None
    is_korea: bool


_territories: WeakKeyDictionary[Dataset, Territory] = WeakKeyDictionary()


def territory_of(dataset: Dataset) -> Territory:
    if dataset not in _territories:
        is_korea = atlas.ground_kind(dataset) == "korea"
        _territories[dataset] = Territory(secrets.token_hex(8), atlas.home_extent(dataset), is_korea)
    return _territories[dataset]


def series_of(dataset: Dataset, language: str) -> str:
    """How the names of a dataset's sheets begin."""
    return f"sheet:{territory_of(dataset).key}:{language}:"


def sheets(dataset: Dataset, language: str, extents: Iterable[Extent]) -> list[Part]:
    """Those of the extents, and any that the browser has asked for."""
    series = series_of(dataset, language)
    named = {series + ",".join(f"{degrees:.3f}" for degrees in extent): extent for extent in extents}
    for name in wanted_parts():
        if cell := _CELL.fullmatch(name.removeprefix(series)):
            named[name] = _cell(*map(int, cell.groups()))
    return [
        Part(name, partial(_sheets.get, name, partial(_sheet, dataset, language, extent)))
        for name, extent in named.items()
    ]


def town_key(region: str, municipality: str) -> str:
    return f"{region}/{municipality}"


def _cell(level: int, column: int, row: int) -> Extent:
    side = 360 / 2**level
    return Extent(column * side, max(row * side, -90), (column + 1) * side, min((row + 1) * side, 90))


def _sheet(dataset: Dataset, language: str, extent: Extent) -> bytes:
    window, ground = extent.padded(1), atlas.ground(dataset, extent, _PIXELS, margin=1)
    # The names of the middle first, lest a larger city outside the view take their place in the list.
    names = {label[:4]: label for each in (extent, window) for label in atlas.labels(dataset, each)}
    # Korea has no neighbours, so a sheet with all of it has all there is.
    has_all = territory_of(dataset).is_korea and window.holds(*np.reshape(atlas.korea.EXTENT, (2, 2)).T).all()
    sheet = {
        "window": None if has_all else window,
        "kmPerPixel": max(extent.size_m) / _PIXELS / 1000,
        "lands": [
            {
                "town": town_key(land.region, land.municipality),
                "km2": max(round(land.square_km, 1), _LEAST_SQUARE_KM),
                "rings": _lines(ring for polygon in land.polygons for ring in polygon),
            }
            for land in ground.lands
        ],
        "islets": positions([islet.lat for islet in ground.islets], [islet.lon for islet in ground.islets]),
        "majorBorders": _lines(ground.major_borders),
        "minorBorders": _lines(ground.minor_borders),
        "labels": _labels(sorted(names.values(), key=_has_room)[:_MOST_LABELS], language, dataset.is_own),
    }
    return as_json(sheet)


def _has_room(label: Label) -> bool:
    """A metropolis is named before the province around it, whose name can stand elsewhere."""
    return not (label.name_en in _LANDMARKS or (label.kind == "province" and label.width_km < _METROPOLIS_KM))


def _lines(lines: Iterable[Floats]) -> list[list[int]]:
    return [positions(line[:, 1], line[:, 0]) for line in lines]


def _labels(labels: list[Label], language: str, own_data: bool) -> dict[str, object]:
    return {
        "at": positions([label.lat for label in labels], [label.lon for label in labels]),
        "texts": [label.name(language) for label in labels],
        "kinds": [_style(label, own_data) for label in labels],
        "widthsKm": [label.width_km for label in labels],
    }


def _style(label: Label, own_data: bool) -> str:
    """Korea's demand points are neighbourhoods, and own ones may be whole cities."""
    if label.kind == "island" and label.name_en in _LANDMARKS:
        return "landmark"
    if label.kind == "place":
        return "place" if own_data else "locality"
    # The world's cities are points, with no width to tell at which scale they matter.
    return label.kind if label.width_km else "place"
