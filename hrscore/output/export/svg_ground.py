"""A printed map's projection, and what it shows besides a plan: land, borders, names and a scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import cos, floor, log10, radians

import numpy as np
import pandas as pd
from markupsafe import Markup
from numpy.typing import ArrayLike

from hrscore.core.arrays import Floats
from hrscore.core.dataset import Dataset
from hrscore.geography import atlas
from hrscore.geography.atlas import Extent, Ground, Label, Land, PlacedLabel
from hrscore.geography.atlas.extent import METRES_PER_DEGREE
from hrscore.geography.atlas.placement import Box
from hrscore.geography.atlas.shapes import clipped_polygon
from hrscore.output.export.svg_shapes import dots, element, path_data, strokes, text
from hrscore.output.report import colours
from hrscore.output.report.words import travel_limit

_FONT_SCALES = {"province": 0.95, "city": 0.9, "place": 0.9, "island": 0.9, "district": 0.85}
#: Romanised names are twice as long, and can be read smaller.
_LANGUAGE_SCALES = {"ko": 1, "en": 0.88}
#: Widths on the map, in multiples of the font size. A wider province or a narrower town gets no label.
_WIDEST_PROVINCE, _NARROWEST_TOWN = 14, 1.1
#: The map area needed for each town label, in squares of the font size. More labels would hide the stations.
_ROOM_A_TOWN = 110
_LEAST_TOWNS, _MOST_ISLANDS = 12, 6
_ISLET_RADIUS = (0.35, 0.9)


@dataclass(frozen=True, eq=False)
class Frame:
    """A map's projection: it centres an extent in a rectangle of pixels, true to scale at the centre."""

    dataset: Dataset
    extent: Extent
    width: float
    height: float
    margin: float = 0

    @cached_property
    def metres_per_pixel(self) -> float:
        across, down = self.extent.size_m
        return max(across / (self.width - 2 * self.margin), down / (self.height - 2 * self.margin))

    @cached_property
    def view(self) -> Extent:
        """The extent that the whole rectangle shows, which includes ``extent``."""
        (lon, lat), (across, down) = self.extent.centre, (self.width, self.height) / self._pixels_a_degree / 2
        return Extent(lon - across, lat - down, lon + across, lat + down)

    @cached_property
    def ground(self) -> Ground:
        return atlas.ground(self.dataset, self.view, max(self.width, self.height), margin=0.01)

    def pixels(self, line: Floats) -> Floats:
        """Pixels for rows of longitude and latitude that are already unwrapped across the date line."""
        return (line - self.extent.centre) * self._pixels_a_degree * (1, -1) + (
            self.width / 2,
            self.height / 2,
        )

    def place(self, lon: ArrayLike, lat: ArrayLike) -> Floats:
        return self.pixels(np.column_stack([self.extent.unwrapped(lon), lat]))

    def place_rows(self, table: pd.DataFrame) -> Floats:
        return self.place(table["lon"], table["lat"])

    def outline(self, land: Land) -> str:
        window = self.view.padded(0.01)
        pieces = (piece for polygon in land.polygons for piece in clipped_polygon(polygon, window))
        return path_data((self.pixels(ring) for piece in pieces for ring in piece), closed=True)

    @cached_property
    def _pixels_a_degree(self) -> Floats:
        return np.array([cos(radians(self.extent.centre[1])), 1]) * METRES_PER_DEGREE / self.metres_per_pixel


def sea_and_land(frame: Frame, lands: Sequence[Markup] = ()) -> Markup:
    """The sea, coast and land. ``lands`` are the outlines, from a caller that has already defined them."""
    sea = element("rect", width=frame.width, height=frame.height, fill=colours.SEA)
    lands = lands or [element("path", d="".join(map(frame.outline, frame.ground.lands)))]
    # The coast is the outer half of a line under the land, whose own edge then closes the seams inland.
    coast = element("g", *lands, fill="none", stroke=colours.COAST, stroke_width=1.2)
    land = element("g", *lands, fill=colours.LAND, stroke=colours.LAND, stroke_width=0.3)
    return sea + _islets(frame) + element("g", coast, land, stroke_linejoin="round")


def borders(frame: Frame) -> Markup:
    """The minor and major borders, drawn finer on a map that has many of them."""
    width = 0.4 if len(frame.ground.minor_borders) > 150 else 0.7
    minor = strokes(map(frame.pixels, frame.ground.minor_borders), colours.BORDER, width)
    return minor + strokes(map(frame.pixels, frame.ground.major_borders), colours.COAST, width + 0.4)


def expressways(frame: Frame) -> Markup:
    """The expressways. Their lines are schematic, which the map's legend must say."""
    return roads([frame.pixels(line) for route in atlas.expressways(frame.dataset) for line in route.lines])


def roads(lines: Sequence[Floats]) -> Markup:
    return strokes(lines, colours.NETWORK_COLOURS["expressway"], 1.5, stroke_opacity=0.45)


def names_and_scale(
    frame: Frame,
    language: str,
    font_size: float,
    marks: Floats,
    taken: Sequence[Box] = (),
    insets: Sequence[Extent] = (),
) -> Markup:
    """Place names and the scale bar. Names avoid the ``taken`` boxes, and the ``marks`` where they can.

    Towns within ``insets`` are left out, since the insets name them.
    """
    bar, corner = _scale_bar(frame, language, font_size)
    labels = _labels(frame, font_size, insets)
    placed = atlas.place_labels(
        labels,
        frame.place([label.lon for label in labels], [label.lat for label in labels]),
        (frame.width, frame.height),
        language,
        lambda label: font_size * _FONT_SCALES[label.kind] * _LANGUAGE_SCALES[language],
        gap=font_size / 5,
        taken=[corner, *taken],
        marks=marks,
    )
    names = [_name(each) for each in placed]
    halo = element("g", *names, fill="#fff", stroke="#fff", stroke_width=font_size / 4.5, opacity=0.85)
    letters = element("g", *names, fill=colours.LABEL)
    named = element("g", halo, letters, text_anchor="middle", stroke_linejoin="round")
    return _named_islets(frame, [each.label for each in placed], font_size) + named + bar


def _labels(frame: Frame, font_size: float, insets: Sequence[Extent]) -> list[Label]:
    """Islands, provinces and towns. The smallest provinces go first, as they have least room to give way."""
    labels = [label for label in atlas.labels(frame.dataset, frame.view) if _suits(label, frame, font_size)]
    islands = [label for label in labels if label.kind == "island"]
    provinces = sorted((each for each in labels if each.kind == "province"), key=lambda each: each.width_km)
    towns = [label for label in labels if label.kind not in ("island", "province")]
    towns = [town for town in towns if not any(inset.holds(town.lon, town.lat) for inset in insets)]
    most_towns = max(round(frame.width * frame.height / font_size**2 / _ROOM_A_TOWN), _LEAST_TOWNS)
    return [*islands[:_MOST_ISLANDS], *provinces, *towns[:most_towns]]


def _suits(label: Label, frame: Frame, font_size: float) -> bool:
    letters = 1000 * label.width_km / frame.metres_per_pixel / font_size
    match label.kind:
        case "province":
            return letters < _WIDEST_PROVINCE
        case "island":
            # A large island is already labelled by its province and towns.
            return letters < 2
        case "place":
            return frame.dataset.is_own
    return not label.width_km or letters >= _NARROWEST_TOWN


def _name(placed: PlacedLabel) -> Markup:
    style = {"font_weight": 700} if placed.label.kind == "province" else {}
    return text(
        placed.text, placed.x, placed.y + 0.35 * placed.font_size, font_size=placed.font_size, **style
    )


def _islets(frame: Frame) -> Markup:
    lon, lat, width_m = np.reshape([islet[:3] for islet in frame.ground.islets], (-1, 3)).T
    radius = np.clip(0.3 + 0.56 * width_m / frame.metres_per_pixel, *_ISLET_RADIUS)
    centres = frame.place(lon, lat)
    # Keep one dot a pixel: that of the largest islet, which comes first.
    _, first = np.unique(centres.round(), axis=0, return_index=True)
    return dots(centres[first], radius[first], colours.COAST)


def _named_islets(frame: Frame, labels: Sequence[Label], font_size: float) -> Markup:
    """Rings on labelled islands too small to see, such as Dokdo. Unlike stations, they are hollow."""
    radius = font_size / 6
    least_km = radius * frame.metres_per_pixel / 1000
    small = [label for label in labels if label.kind == "island" and label.width_km < least_km]
    centres = frame.place([label.lon for label in small], [label.lat for label in small])
    return dots(centres, radius, colours.LABEL) + dots(centres, 0.6 * radius, colours.LAND)


def _scale_bar(frame: Frame, language: str, font_size: float) -> tuple[Markup, Box]:
    """The scale bar, and the box that it takes up in the bottom right corner."""
    longest_km = frame.width / 4 * frame.metres_per_pixel / 1000
    power = 10.0 ** floor(log10(longest_km))
    km = max(step * power for step in (1, 2, 5) if step * power <= longest_km)
    right, bottom = frame.width - font_size, frame.height - 0.8 * font_size
    left, tick = right - 1000 * km / frame.metres_per_pixel, bottom - font_size / 3
    line = np.array([[left, tick], [left, bottom], [right, bottom], [right, tick]])
    words = text(travel_limit(km, "km", language), (left + right) / 2, tick - 1, font_size=0.9 * font_size)
    bar = element(
        "g", strokes([line], colours.LABEL, font_size / 11), words, fill=colours.LABEL, text_anchor="middle"
    )
    return bar, (left, tick - font_size, frame.width, frame.height)
