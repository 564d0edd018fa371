"""The base map ("ground"): its layers, and the sheets of data that they draw.

A sheet holds the land, borders and place names of one rectangle as shared tables, in the detail that its size
needs. A map starts with the sheets of the whole dataset and of the chosen area. As the visitor zooms or
drags, the browser asks for the sheet around a grid cell, by a name that ends in the cell's level, column and
row.
"""

import os
import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np
import pydeck

from hrscore.core.dataset import Dataset
from hrscore.geography import atlas
from hrscore.geography.atlas import Extent, Land
from hrscore.geography.atlas.shapes import outer_edges
from hrscore.output.report import colours
from hrscore.ui.maps.component import wanted_parts
from hrscore.ui.maps.encoding import as_json, path_column, position_columns, steps
from hrscore.ui.maps.layers import Layer, Part, paths, specks, table
from hrscore.ui.maps.names import name_tables
from hrscore.ui.state import Memo

#: A sheet has the detail for an extent this many pixels long, and a margin as wide on every side.
SHEET_PIXELS = 450
_CELL = re.compile(r"(1?\d)/(-?\d{1,7})/(-?\d{1,7})")
#: Never 0, because the shading of municipalities divides by their area.
_LEAST_SQUARE_KM = 0.1
_STREET_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_sheets: Memo[bytes] = Memo(6)


# An island too small to see is drawn as a speck, so that none is lost.
_ISLETS = specks("islets", colours.COAST, 0.45)
_LAND = pydeck.Layer(
    "SolidPolygonLayer",
    table("lands"),
    "land",
    get_polygon="polygon",
    get_fill_color=colours.rgba(colours.LAND),
)
_BORDERS = (
    # On a small map of the whole country they would be mere texture.
    paths("minor-borders", table("minorBorders"), colours.BORDER, 1, visible="kmPerPixel < 1.2"),
    paths("major-borders", table("majorBorders"), colours.COAST, "kmPerPixel < 0.8 ? 1.8 : 1"),
    paths("coast", table("coast"), colours.COAST, 0.8),
)


def ground_layers(dataset: Dataset, language: str, extents: Iterable[Extent], streets: bool) -> list[Layer]:
    """The base map's layers from the bottom up, carrying a sheet for each of the extents."""
    land = Layer(as_json(_LAND), _sheets_for(dataset, language, extents))
    over_it = [*([_street_map()] if streets else []), *_BORDERS]
    return [Layer(as_json(_ISLETS)), land, *(Layer(as_json(layer)) for layer in over_it)]


def _street_map() -> pydeck.Layer:
    """The optional layer of street tiles. Where a tile fails to load, the land under it shows."""
    return pydeck.Layer(
        "TileLayer",
        os.environ.get("HRSCORE_TILES") or _STREET_TILES,
        "streets",
        tile_size=256,
        max_zoom=18,
        render_sub_layers="'@@#bitmapTile'",
        # OpenStreetMap refuses a request with no referrer, which a host's own policy may leave out.
        load_options={"core": {"fetch": {"referrerPolicy": "origin"}}},
    )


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
    """The prefix of the names of a dataset's sheets."""
    return f"sheet:{territory_of(dataset).key}:{language}:"


def _sheets_for(dataset: Dataset, language: str, extents: Iterable[Extent]) -> tuple[Part, ...]:
    """The sheets of these extents, and any that the browser has asked for."""
    series = series_of(dataset, language)
    named = {series + ",".join(f"{degrees:.3f}" for degrees in extent): extent for extent in extents}
    for name in wanted_parts():
        if cell := _CELL.fullmatch(name.removeprefix(series)):
            named[name] = _cell(*map(int, cell.groups()))
    return tuple(
        Part(name, partial(_sheets.get, name, partial(_sheet, dataset, language, extent)))
        for name, extent in named.items()
    )


def town_key(region: str, municipality: str) -> str:
    return f"{region}/{municipality}"


def _cell(level: int, column: int, row: int) -> Extent:
    side = 360 / 2**level
    return Extent(column * side, max(row * side, -90), (column + 1) * side, min((row + 1) * side, 90))


def _sheet(dataset: Dataset, language: str, extent: Extent) -> bytes:
    window, ground = extent.padded(1), atlas.ground(dataset, extent, SHEET_PIXELS, margin=1)
    # Names inside the extent come first, so that larger cities in the margin do not crowd them out.
    names = {label[:4]: label for each in (extent, window) for label in atlas.labels(dataset, each)}
    # The map of Korea shows no other country, so a sheet that covers all of Korea is complete.
    has_all = territory_of(dataset).is_korea and window.holds(*np.reshape(atlas.korea.EXTENT, (2, 2)).T).all()
    tables = {
        "lands": _lands(ground.lands),
        "islets": position_columns(ground.islets),
        "coast": path_column(outer_edges(ground.lands)),
        "majorBorders": path_column(ground.major_borders),
        "minorBorders": path_column(ground.minor_borders),
        **name_tables(names.values(), language, dataset.is_own),
    }
    km_per_pixel = max(extent.size_m) / SHEET_PIXELS / 1000
    return as_json({"window": None if has_all else window, "kmPerPixel": km_per_pixel, "tables": tables})


def _lands(lands: Iterable[Land]) -> dict[str, object]:
    """A row for each polygon, with the area of its whole municipality."""
    keys, areas, polygons = [], [], []
    for land in lands:
        keys += [town_key(land.region, land.municipality)] * len(land.polygons)
        areas += [max(round(land.square_km, 1), _LEAST_SQUARE_KM)] * len(land.polygons)
        polygons += [[steps(ring) for ring in polygon] for polygon in land.polygons]
    return {"key": keys, "km2": areas, "polygon": polygons}
